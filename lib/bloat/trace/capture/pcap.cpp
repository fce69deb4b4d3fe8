#include "bloat/trace/capture/pcap.hpp"

#include "bloat/trace/append.hpp"
#include "bloat/trace/capture/pcap_dialect.hpp"

namespace bloat::trace {
namespace {

std::optional<std::endian> pcap_byte_order(Bytes start) {
  for (const std::endian order : {std::endian::little, std::endian::big}) {
    if (PcapDialect::read(start, order).has_known_magic()) return order;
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
    const Bytes start = fields.take(PcapDialect::size);
    dialect_ = PcapDialect::read(start, order_);
    if (dialect_.magic == PcapDialect::nanosecond_magic) {
      interface.resolution = Resolution::nanoseconds;
    }
    if (dialect_.is_usual()) {
      capture.minor_version = dialect_.minor_version;
    } else {
      capture.notes.options.push_back({pcap_dialect_option, {start.begin(), start.end()}});
    }
    capture.zone = fields.read<std::uint32_t>();
    capture.accuracy = fields.read<std::uint32_t>();
    interface.snap_length = fields.read<std::uint32_t>();
    const auto link = fields.read<std::uint32_t>();
    if (!fields.ok()) return 0;
    if (!dialect_.is_known()) {
      return Error{fmt::format("pcap has no version {}.{} (is the file damaged?)",
                               dialect_.major_version, dialect_.minor_version)};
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
    auto captured = fields.read<std::uint32_t>();
    packet.length = fields.read<std::uint32_t>();
    if (!fields.ok()) return 0;
    if (dialect_.swaps_lengths()) {
      std::swap(captured, packet.length);
    } else if (dialect_.may_swap_lengths() && captured > packet.length) {
      std::swap(captured, packet.length);
      packet.notes.options.push_back({pcap_swapped_option, {}});
    }
    if (captured > max_frame_size) {
      return intake_.in_packet(
          {fmt::format("it claims {} octets, and the limit is {} (is the file damaged?)", captured,
                       max_frame_size)});
    }
    if (const Bytes extension = fields.take(dialect_.extension_size()); !extension.empty()) {
      packet.notes.options.push_back({pcap_extension_option, {extension.begin(), extension.end()}});
    }
    packet.frame = fields.take(captured);
    if (!fields.ok()) return 0;
    if (auto done = intake_.put(std::move(packet)); !done) return done.error();
    return input.size() - fields.rest().size();
  }

  Intake& intake_;
  PcapDialect dialect_;
  std::endian order_ = std::endian::little;
  std::uint64_t tick_ = 0;  // In nanoseconds; 0 until the header is read.
};

/// The header is written with the first packet, whose interface decides the file's link type.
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
    const bool is_swapped =
        dialect_.swaps_lengths() ||
        (dialect_.may_swap_lengths() && packet.notes.find(pcap_swapped_option) != nullptr &&
         packet.missing() > 0);
    append_binary<std::uint32_t>(out_, is_swapped ? packet.length : packet.frame.size(), order_);
    append_binary<std::uint32_t>(out_, is_swapped ? packet.frame.size() : packet.length, order_);
    if (dialect_.extension_size() > 0) {
      const RawOption* const kept = packet.notes.find(pcap_extension_option);
      Buffer extension = kept != nullptr ? kept->value : Buffer();
      extension.resize(dialect_.extension_size());
      out_.append(extension);
    }
    out_.append(packet.frame);
    return {};
  }

  /// The dialect that the capture was read in, if that can hold its times.
  [[nodiscard]] PcapDialect choose_dialect() const {
    if (const RawOption* const kept = capture().notes.find(pcap_dialect_option)) {
      const PcapDialect old = PcapDialect::read(kept->value, order_);
      if (old.is_known() && (old.magic == PcapDialect::nanosecond_magic) == (tick_ == 1))
        return old;
    }
    return {.magic = tick_ == 1 ? PcapDialect::nanosecond_magic : PcapDialect::microsecond_magic,
            .minor_version = capture().minor_version};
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
    dialect_ = choose_dialect();
    append_binary<std::uint32_t>(out_, dialect_.magic, order_);
    append_binary<std::uint16_t>(out_, dialect_.major_version, order_);
    append_binary<std::uint16_t>(out_, dialect_.minor_version, order_);
    append_binary<std::uint32_t>(out_, capture().zone, order_);
    append_binary<std::uint32_t>(out_, capture().accuracy, order_);
    append_binary<std::uint32_t>(out_, snap_length, order_);
    append_binary<std::uint32_t>(
        out_, std::uint32_t{first.link_flags} << 16 | static_cast<std::uint16_t>(link_type_),
        order_);
  }

  Output& out_;
  PcapDialect dialect_;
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
