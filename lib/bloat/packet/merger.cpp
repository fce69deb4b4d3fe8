#include "bloat/packet/merger.hpp"

#include <utility>

namespace bloat {
namespace {

// With its Ethernet header too a merged packet stays below 64 KiB, as every device expects.
constexpr std::size_t max_merged_size = 65'535;

bool equal_between(Bytes a, Bytes b, std::size_t begin, std::size_t end) {
  return std::memcmp(a.data() + begin, b.data() + begin, end - begin) == 0;
}

bool has_psh(Bytes packet, const TcpLayout& layout) {
  return (packet[layout.tcp + tcp_field::flags] & tcp_flag::psh) != 0;
}

/// Plain data without IP options or a trailer. The kernel does not check a merged packet, so its
/// checksums must be right.
bool is_mergeable(Bytes packet, const TcpLayout& layout) {
  const Bytes ip = packet.subspan(layout.ip);
  const Bytes tcp = packet.subspan(layout.tcp);
  if (packet.size() == layout.payload || packet.size() > max_merged_size / 2) return false;
  if ((load<std::uint16_t>(tcp, tcp_field::offset) & 0xfff & ~(tcp_flag::psh | tcp_flag::ece)) !=
      tcp_flag::ack) {
    return false;
  }
  const std::size_t ip_size = layout.tcp - layout.ip;
  const bool ip_is_plain =
      layout.ipv6
          ? ip_size == ipv6_header_size &&
                load<std::uint16_t>(ip, ipv6_field::payload_length) == tcp.size()
          : ip_size == ipv4_header_size &&
                load<std::uint16_t>(ip, ipv4_field::total_length) == ip.size() &&
                is_as_computed(Ipv4View{ip}.checksum(), InternetChecksum().add(ip.first(ip_size)));
  return ip_is_plain &&
         is_as_computed(TcpView{tcp}.checksum(), layout.pseudo_header(packet).add(tcp));
}

/// All that splitting copies from the first segment into the others, but for addresses and ports.
bool have_equal_headers(Bytes a, Bytes b, const TcpLayout& layout) {
  const std::size_t ip = layout.ip;
  const std::size_t tcp = layout.tcp;
  const bool equal_ip =
      layout.ipv6 ? equal_between(a, b, 0, ip + ipv6_field::payload_length) &&
                        equal_between(a, b, ip + ipv6_field::next_header, ip + ipv6_field::source)
                  : equal_between(a, b, 0, ip + ipv4_field::total_length) &&
                        equal_between(a, b, ip + ipv4_field::flags, ip + ipv4_field::checksum);
  return equal_ip &&
         equal_between(a, b, tcp + tcp_field::acknowledgement, tcp + tcp_field::flags) &&
         ((a[tcp + tcp_field::flags] ^ b[tcp + tcp_field::flags]) & ~tcp_flag::psh) == 0 &&
         equal_between(a, b, tcp + tcp_field::window, tcp + tcp_field::checksum) &&
         equal_between(a, b, tcp + tcp_field::urgent, layout.payload);
}

}  // namespace

Merger::Merger(MergedSink& sink, bool has_ethernet) : sink_(sink), has_ethernet_(has_ethernet) {
  for (Run& run : runs_) run.space.resize(max_merged_size);
}

void Merger::add(Bytes packet) {
  const std::optional<TcpLayout> layout = TcpLayout::find(packet, has_ethernet_);
  if (!layout) return sink_.deliver(packet, {}, 1);

  const bool mergeable = is_mergeable(packet, *layout);
  const Bytes payload = packet.subspan(layout->payload);
  Run* const run = find_flow(packet, *layout);
  if (run != nullptr && mergeable && continues(*run, packet, *layout)) {
    std::memcpy(&run->space[run->size], payload.data(), payload.size());
    run->size += payload.size();
    ++run->count;
    run->space[layout->tcp + tcp_field::flags] = packet[layout->tcp + tcp_field::flags];
    if (payload.size() < run->segment_size || has_psh(packet, *layout)) deliver(*run);
    return;
  }

  if (run != nullptr) deliver(*run);
  if (!mergeable || has_psh(packet, *layout)) return sink_.deliver(packet, {}, 1);
  Run& fresh = free_run();
  std::memcpy(fresh.space.data(), packet.data(), packet.size());
  fresh.size = packet.size();
  fresh.count = 1;
  fresh.segment_size = payload.size();
  fresh.layout = *layout;
}

void Merger::flush() {
  for (Run& run : runs_) {
    if (run.count != 0) deliver(run);
  }
}

Merger::Run* Merger::find_flow(Bytes packet, const TcpLayout& layout) {
  const std::size_t begin = layout.ip + (layout.ipv6 ? ipv6_field::source : ipv4_field::source);
  const std::size_t end = layout.ip + (layout.ipv6 ? ipv6_header_size : ipv4_header_size);
  const auto ports = load<std::uint32_t>(packet, layout.tcp);
  for (Run& run : runs_) {
    if (run.count != 0 && run.layout.ip == layout.ip && run.layout.ipv6 == layout.ipv6 &&
        load<std::uint32_t>(run.space, run.layout.tcp) == ports &&
        equal_between(run.space, packet, begin, end)) {
      return &run;
    }
  }
  return nullptr;
}

Merger::Run& Merger::free_run() {
  if (auto* const run = std::ranges::find(runs_, 0U, &Run::count); run != runs_.end()) return *run;
  Run& victim = runs_[next_victim_++ % runs_.size()];
  deliver(victim);
  return victim;
}

bool Merger::continues(const Run& run, Bytes packet, const TcpLayout& layout) {
  const std::size_t payload_size = packet.size() - layout.payload;
  if (layout != run.layout || payload_size > run.segment_size ||
      run.size + payload_size > max_merged_size) {
    return false;
  }
  const std::size_t sequence = layout.tcp + tcp_field::sequence;
  const std::size_t id = layout.ip + ipv4_field::id;
  const std::uint32_t next_sequence =
      load<std::uint32_t>(run.space, sequence) + (run.size - layout.payload);
  const std::uint16_t next_id = load<std::uint16_t>(run.space, id) + run.count;
  return load<std::uint32_t>(packet, sequence) == next_sequence &&
         (layout.ipv6 || load<std::uint16_t>(packet, id) == next_id) &&
         have_equal_headers(run.space, packet, layout);
}

void Merger::deliver(Run& run) {
  const MutableBytes packet = MutableBytes(run.space).first(run.size);
  const TcpLayout& layout = run.layout;
  const std::size_t count = std::exchange(run.count, 0);
  if (count == 1) return sink_.deliver(packet, {}, 1);

  layout.finish_ip_header(packet);
  store<std::uint16_t>(packet, layout.tcp + tcp_field::checksum,
                       layout.pseudo_header(packet).sum());
  const Offload offload{
      .segmentation = layout.ipv6 ? Offload::Segmentation::tcp6 : Offload::Segmentation::tcp4,
      .segment_size = static_cast<std::uint16_t>(run.segment_size),
      .header_size = static_cast<std::uint16_t>(layout.payload),
      .needs_checksum = true,
      .checksum_start = static_cast<std::uint16_t>(layout.tcp),
      .checksum_offset = tcp_field::checksum};
  sink_.deliver(packet, offload, count);
}

}  // namespace bloat
