#include "daemon/carrier/ethernet/capture_ring.hpp"

#include <fmt/core.h>
#include <linux/filter.h>
#include <linux/if_packet.h>
#include <pcap/pcap.h>

#include "bloat/packet/protocol.hpp"
#include "daemon/carrier/sockets.hpp"
#include "daemon/system/errors.hpp"

namespace bloat::daemon {
namespace {

/// A ring of 2 MiB is about as fast; the rest is room for bursts.
constexpr int ring_octets = 10 << 20;
constexpr std::size_t room_for_tags = 8;

// Either type, in Ethernet II or behind LLC/SNAP. The kernel has taken any outer tag out by now.
constexpr std::string_view capture_filter =
    "(ether[12:2] = {1} or ether[12:2] = {2} or (ether[12:2] <= 1500 and ether[14:4] = 0xaaaa0300"
    " and (ether[18:4] = {1} or ether[18:4] = {2})))"
    " and (ether dst {0} or ether broadcast) and not ether src {0}";

/// Refuses a frame whose tag has a VLAN's number, which is for that VLAN's own interface. A tag
/// that holds only a priority passes, for which libpcap's language has no words.
constexpr std::array<bpf_insn, 5> vlan_filter{{
    BPF_STMT(BPF_LD | BPF_B | BPF_ABS,
             static_cast<bpf_u_int32>(SKF_AD_OFF + SKF_AD_VLAN_TAG_PRESENT)),
    BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, 0, 3, 0),
    BPF_STMT(BPF_LD | BPF_B | BPF_ABS, static_cast<bpf_u_int32>(SKF_AD_OFF + SKF_AD_VLAN_TAG)),
    BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, 0xfff, 0, 1),
    BPF_STMT(BPF_RET | BPF_K, 0),
}};

bool set_capture_filter(pcap_t* handle, const MacAddress& mac) {
  const std::string text =
      fmt::format(capture_filter, to_string(mac), static_cast<int>(EtherType::bloat),
                  static_cast<int>(EtherType::bloat_compact));
  bpf_program program{};
  if (pcap_compile(handle, &program, text.c_str(), 1, PCAP_NETMASK_UNKNOWN) != 0) return false;
  std::vector<bpf_insn> code(vlan_filter.begin(), vlan_filter.end());
  code.insert(code.end(), program.bf_insns, program.bf_insns + program.bf_len);
  pcap_freecode(&program);
  program = {static_cast<u_int>(code.size()), code.data()};
  return pcap_setfilter(handle, &program) == 0;
}

}  // namespace

Result<CaptureRing> CaptureRing::open(const Link& link) {
  const std::string action = "capture on " + link.name;
  std::array<char, PCAP_ERRBUF_SIZE> message{};
  pcap_t* handle = pcap_create(link.name.c_str(), message.data());
  if (handle == nullptr) return Error{fmt::format("cannot {}: {}", action, message.data())};
  CaptureRing ring;
  ring.handle_.reset(handle, pcap_close);

  // In immediate mode every slot of the ring has the snap length, so that must be no more than
  // needed.
  pcap_set_immediate_mode(handle, 1);
  pcap_set_snaplen(handle, static_cast<int>(link.mtu + ethernet_header_size + room_for_tags));
  pcap_set_buffer_size(handle, ring_octets);
  const int status = pcap_activate(handle);
  if (status == PCAP_ERROR_PERM_DENIED) return cannot(action, EPERM);
  if (status < 0 || pcap_setnonblock(handle, 1, message.data()) != 0 ||
      !set_capture_filter(handle, link.mac.value_or(MacAddress{}))) {
    return Error{fmt::format("cannot {}: {}", action, pcap_geterr(handle))};
  }
  // Spares the kernel a copy of each frame that we send. Before Linux 4.20 the filter drops them.
  set_option(ring.descriptor(), SOL_PACKET, PACKET_IGNORE_OUTGOING, 1);

  // Whatever came before the filter is none of our loss.
  ring.handed_over_ = static_cast<unsigned>(ring.unread());
  ring.overflows_ = 0;
  return ring;
}

// On Linux, libpcap asks for a timeout beside it only to notice that a link has gone, which netlink
// tells us sooner.
int CaptureRing::descriptor() const { return pcap_get_selectable_fd(handle_.get()); }

std::optional<std::size_t> CaptureRing::read(int limit, const Handler& handler) {
  const auto relay = [](u_char* user, const pcap_pkthdr* header, const u_char* frame) {
    (*reinterpret_cast<const Handler*>(user))({frame, header->caplen});
  };
  auto* user = reinterpret_cast<u_char*>(const_cast<Handler*>(&handler));
  const int count = pcap_dispatch(handle_.get(), limit, relay, user);
  if (count < 0) return std::nullopt;
  handed_over_ += count;
  return count;
}

void CaptureRing::update_statistics() {
  pcap_stat statistics{};
  if (pcap_stats(handle_.get(), &statistics) != 0) return;
  overflows_ += statistics.ps_drop - dropped_;
  dropped_ = statistics.ps_drop;
  arrived_ = statistics.ps_recv;
}

std::uint64_t CaptureRing::overflows() {
  update_statistics();
  return overflows_;
}

std::uint64_t CaptureRing::unread() {
  update_statistics();
  return std::max(0, static_cast<int>(arrived_ - dropped_ - handed_over_));
}

}  // namespace bloat::daemon
