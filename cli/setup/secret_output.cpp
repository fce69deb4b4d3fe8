#include "cli/setup/secret_output.hpp"

#include <sys/stat.h>
#include <unistd.h>

namespace bloat::cli {

bool keep_output_private() {
  struct stat output {};
  if (::fstat(STDOUT_FILENO, &output) != 0 || !S_ISREG(output.st_mode)) return true;
  if ((output.st_mode & (S_IRWXG | S_IRWXO)) == 0) return true;
  return output.st_size == 0 && ::fchmod(STDOUT_FILENO, output.st_mode & S_IRWXU) == 0;
}

}  // namespace bloat::cli
