#include "cli/watch/filter.hpp"

#include <fmt/core.h>
#include <pcap/pcap.h>

#include "bloat/base/text.hpp"
#include "cli/command.hpp"
#include "cli/watch/live_capture.hpp"

namespace bloat::cli {

using trace::LinkType;

Filter::Filter(std::string expression) : expression_(std::move(expression)) {
  if (expression_.empty()) return;
  const auto program = compile(DLT_EN10MB);
  if (program) {
    programs_[DLT_EN10MB] = *program;
  } else if (!compile(DLT_LINUX_SLL2) && !compile(DLT_IEEE802_11_RADIO)) {
    throw UsageError(program.error().cause);
  }
}

Result<Filter::Program> Filter::compile(int data_link) const {
  const PcapHandle handle(pcap_open_dead(data_link, trace::default_snap_length), pcap_close);
  if (!handle) throw std::bad_alloc();
  const Program program(new bpf_program{}, [](bpf_program* compiled) {
    pcap_freecode(compiled);
    delete compiled;
  });
  if (pcap_compile(handle.get(), program.get(), expression_.c_str(), 1, PCAP_NETMASK_UNKNOWN) ==
      0) {
    return program;
  }
  return Error{fmt::format("filter '{}': {}", printable(expression_),
                           printable(pcap_geterr(handle.get()), PCAP_ERRBUF_SIZE))};
}

const Filter::Program& Filter::program_for(int data_link) {
  const auto [known, is_new] = programs_.try_emplace(data_link);
  if (!is_new) return known->second;
  if (const auto program = compile(data_link)) {
    known->second = *program;
  } else {
    warn(fmt::format("{}, so it matches no packet of link type {}", program.error().cause,
                     pcap_datalink_val_to_description_or_dlt(data_link)));
  }
  return known->second;
}

bool Filter::matches(const trace::Packet& packet, LinkType link_type) {
  if (expression_.empty()) return true;
  Bytes frame = packet.frame;
  int data_link = static_cast<int>(link_type);
  switch (link_type) {
    // Loopback headers number address families by system, so only the IP packet is filtered.
    case LinkType::null:
    case LinkType::loop:
      frame = parse_link(link_type, frame).value_or(trace::LinkFrame{}).payload;
      [[fallthrough]];
    case LinkType::openbsd_raw:
    case LinkType::raw:
    case LinkType::ipv4:
    case LinkType::ipv6: data_link = DLT_RAW; break;
    default: break;
  }
  const Program& program = program_for(data_link);
  if (!program) return false;
  const pcap_pkthdr header{{}, static_cast<bpf_u_int32>(frame.size()), packet.length};
  return pcap_offline_filter(program.get(), &header, frame.data()) != 0;
}

}  // namespace bloat::cli
