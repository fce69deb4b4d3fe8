#include "bloat/trace/capture/pcap.hpp"

#include "bloat/trace/append.hpp"

namespace bloat::trace {
namespace {

constexpr std::uint32_t microsecond_magic = 0xa1b2c3d4;
constexpr std::uint32_t nanosecond_magic = 0xa1b23c4d;
constexpr std::uint16_t pcap_major_version = 2;

std::optional<std::endian> pcap_byte_order(Bytes start) {
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    const auto magic = ReadCursor(start, order).read<std::uint32_t>();
    if (magic == microsecond_magic || magic == nanosecond_magic) return order;
  }
  return std::nullopt;
}

std::uint64_t nanoseconds_per_tick(const Interface& interface) {
  return is_finer_than_microseconds(interface.resolution) ? 1 : 1000;
}

class PcapReader {
 public:
  explicit PcapReader(Intake& intake) : intake_(intake) {}

  Result<std::size_t> read_record(Bytes input) {
    return tick_ == 0 ? read_header(input) : read_packet(input);
  }

 private:
  Result<std::size_t> read_header(Bytes input) {
    order_ = pcap_byte_order(input).value_or(std::endian::little);
    ReadCursor fields(input, order_);
    Capture capture{.byte_order = order_};
    Interface interface;
    if (fields.read<std::uint32_t>() == nanosecond_magic) {
      interface.resolution = Resolution::nanoseconds;
    }
    const auto major_version = fields.read<std::uint16_t>();
    capture.minor_version = fields.read<std::uint16_t>();
    capture.zone = fields.read<std::uint32_t>();
    capture.accuracy = fields.read<std::uint32_t>();
    interface.snap_length = fields.read<std::uint32_t>();
    const auto link = fields.read<std::uint32_t>();
    if (!fields.ok()) return 0;
    if (!is_pcap(input) || major_version != pcap_major_version) {
      return Error{"not a pcap file of version 2 (convert it with editcap)"};
    }
    interface.link_type = static_cast<LinkType>(link & 0xffff);
    interface.link_flags = link >> 16;
    tick_ = nanoseconds_per_tick(interface);
    if (auto done = intake_.put(capture); !done) return done.error();
    if (auto done = intake_.put(interface); !done) return done.error();
    return input.size() - fields.rest().size();
  }

  Result<std::size_t> read_packet(Bytes input) {
    ReadCursor fields(input, order_);
    Packet packet;
    packet.time.seconds = fields.read<std::uint32_t>();
    packet.time.nanoseconds = fields.read<std::uint32_t>() * tick_;
    const auto captured = fields.read<std::uint32_t>();
    if (captured > max_frame_size) {
      return intake_.in_packet(
          {fmt::format("it claims {} octets, and the limit is {} (is the file damaged?)", captured,
                       max_frame_size)});
    }
    packet.length = fields.read<std::uint32_t>();
    packet.frame = fields.take(captured);
    if (!fields.ok()) return 0;
    if (auto done = intake_.put(std::move(packet)); !done) return done.error();
    return input.size() - fields.rest().size();
  }

  Intake& intake_;
  std::endian order_ = std::endian::little;
  std::uint64_t tick_ = 0;  // In nanoseconds; 0 until the header is read.
};

/// The header waits for the first packet, since of several interfaces only one may be in use.
class PcapWriter final : public RecordSink {
 public:
  explicit PcapWriter(Output& out) : out_(out) {}

  Result<void> finish() override {
    if (tick_ == 0) write_header(interfaces().empty() ? Interface{} : interfaces().front());
    return {};
  }

 private:
  Result<void> put_packet(const Packet& packet, const Interface& interface) override {
    if (tick_ == 0) write_header(interface);
    if (interface.link_type != link_type_) {
      return Error{
          fmt::format("pcap holds one link type, and here are {} and {} (write a .pcapng file)",
                      static_cast<int>(link_type_), static_cast<int>(interface.link_type))};
    }
    if (tick_ > 1 && packet.time.nanoseconds % tick_ != 0 && nanoseconds_per_tick(interface) == 1) {
      return Error{
          "pcap holds one resolution, and this interface's is finer (write a .pcapng file)"};
    }
    if (packet.time.seconds > last_pcap_second || packet.time.nanoseconds / tick_ > UINT32_MAX) {
      return Error{"its time is beyond what pcap holds (write a .pcapng file)"};
    }
    append_binary<std::uint32_t>(out_, packet.time.seconds, order_);
    append_binary<std::uint32_t>(out_, packet.time.nanoseconds / tick_, order_);
    append_binary<std::uint32_t>(out_, packet.frame.size(), order_);
    append_binary<std::uint32_t>(out_, packet.length, order_);
    out_.append(packet.frame);
    return {};
  }

  void write_header(const Interface& first) {
    order_ = capture().byte_order;
    link_type_ = first.link_type;
    tick_ = nanoseconds_per_tick(first);
    std::uint32_t snap_length = first.snap_length;
    for (const Interface& other : interfaces()) {
      if (other.link_type != link_type_) continue;
      tick_ = std::min(tick_, nanoseconds_per_tick(other));
      // In pcapng, 0 means no limit.
      const bool unlimited = other.snap_length == 0 && capture().container == Container::pcapng;
      snap_length = std::max(snap_length, unlimited ? default_snap_length : other.snap_length);
    }
    append_binary<std::uint32_t>(out_, tick_ == 1 ? nanosecond_magic : microsecond_magic, order_);
    append_binary<std::uint16_t>(out_, pcap_major_version, order_);
    append_binary<std::uint16_t>(out_, capture().minor_version, order_);
    append_binary<std::uint32_t>(out_, capture().zone, order_);
    append_binary<std::uint32_t>(out_, capture().accuracy, order_);
    append_binary<std::uint32_t>(out_, snap_length, order_);
    append_binary<std::uint32_t>(
        out_, std::uint32_t{first.link_flags} << 16 | static_cast<std::uint16_t>(link_type_),
        order_);
  }

  Output& out_;
  std::endian order_ = std::endian::little;
  LinkType link_type_{};
  std::uint64_t tick_ = 0;  // In nanoseconds; 0 until the header is written.
};

}  // namespace

bool is_pcap(Bytes start) { return pcap_byte_order(start).has_value(); }

Result<void> read_pcap(Input& input, Intake& intake) {
  PcapReader reader(intake);
  return read_sized_records(input, intake, [&](Bytes rest) { return reader.read_record(rest); });
}

std::unique_ptr<Sink> make_pcap_writer(Output& out) { return std::make_unique<PcapWriter>(out); }

}  // namespace bloat::trace
