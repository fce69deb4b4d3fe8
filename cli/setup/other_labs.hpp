// The interfaces and ports that this host's other labs use, so that a new one can run beside them.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "cli/setup/lab_file.hpp"

namespace bloat::cli {

class OtherLabs {
 public:
  /// Reads the other configurations in the folder of `lab`, whether they run now or not. One that
  /// has an address in a subnet of `addresses` is for another host, and does not count.
  OtherLabs(const LabFile& lab, const std::vector<Prefix>& addresses);

  /// The first of bloat0, bloat1 and so on that no file names and no device has.
  [[nodiscard]] std::string free_interface() const;
  /// The first port from 3252 on that no file names and nothing listens on, by UDP or TCP.
  [[nodiscard]] Port free_port() const;

 private:
  std::set<std::string> interfaces_;
  std::set<Port> ports_;
};

}  // namespace bloat::cli
