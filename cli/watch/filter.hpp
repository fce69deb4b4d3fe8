#pragma once

#include <map>
#include <memory>

#include "bloat/trace/record.hpp"

struct bpf_program;

namespace bloat::cli {

/// An expression of pcap-filter(7), for frames of any link type.
class Filter {
 public:
  /// Throws UsageError if the expression compiles for no common link type.
  explicit Filter(std::string expression);

  /// If the expression does not compile for `link_type`, warns once and matches nothing.
  bool matches(const trace::Packet& packet, trace::LinkType link_type);

 private:
  using Program = std::shared_ptr<bpf_program>;
  [[nodiscard]] Result<Program> compile(int data_link) const;
  const Program& program_for(int data_link);

  std::string expression_;
  std::map<int, Program> programs_;  // By libpcap's number for the link type.
};

}  // namespace bloat::cli
