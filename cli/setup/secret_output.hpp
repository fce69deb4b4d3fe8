#pragma once

namespace bloat::cli {

/// The shell makes the file of `bloat genkey > FILE` by its umask, which lets everybody read it.
/// If standard output is such a file and still empty, this leaves it to its owner alone. False if
/// others can read it even so.
bool keep_output_private();

}  // namespace bloat::cli
