#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/setup/secret_output.hpp"
#include "common/config/key.hpp"

namespace bloat::cli {
namespace {

Exit print_new_key(const Arguments& /*arguments*/) {
  if (!keep_output_private()) {
    warn("others can read the file that the key goes to, so bloatd will refuse it");
  }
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
