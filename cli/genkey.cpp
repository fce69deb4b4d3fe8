#include <sys/stat.h>
#include <unistd.h>

#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "common/config/key.hpp"

namespace bloat::cli {
namespace {

// The shell makes the file of `bloat genkey > FILE` by its umask, which lets everybody read it.
void keep_output_private() {
  struct stat output {};
  if (::fstat(STDOUT_FILENO, &output) != 0 || !S_ISREG(output.st_mode)) return;
  if ((output.st_mode & (S_IRWXG | S_IRWXO)) == 0) return;
  if (output.st_size > 0 || ::fchmod(STDOUT_FILENO, output.st_mode & S_IRWXU) != 0) {
    warn("others can read the file that the key goes to, so bloatd will refuse it");
  }
}

Exit print_new_key(const Arguments& /*arguments*/) {
  keep_output_private();
  print(must(generate_key_file()));
  return Exit::success;
}

}  // namespace

const Command genkey_command{
    .name = "genkey",
    .summary = "Print a new key for bloatd's --key-file",
    .synopsis = "> FILE",
    .details =
        "Both ends of a tunnel need the same key. If the output is an empty file, it is\n"
        "first made readable by its owner alone, as bloatd demands.\n",
    .examples = "  bloat genkey > lab.key\n",
    .run = print_new_key,
};

}  // namespace bloat::cli
