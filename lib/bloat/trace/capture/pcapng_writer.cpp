#include "bloat/trace/append.hpp"
#include "bloat/trace/capture/pcap_dialect.hpp"
#include "bloat/trace/capture/pcapng.hpp"
#include "bloat/trace/capture/pcapng_blocks.hpp"

namespace bloat::trace {
namespace {

class PcapngWriter final : public RecordSink {
 public:
  explicit PcapngWriter(Output& out) : out_(out) {}

  /// A trace without records still gets a section header, so that other programs read the file.
  Result<void> finish() override { return has_section_ ? Result<void>() : put_capture({}); }

 private:
  Result<void> put_capture(const Capture& section) override {
    has_section_ = true;
    number<std::uint32_t>(pcapng::byte_order_magic);
    number<std::uint16_t>(pcapng::major_version);
    number<std::uint16_t>(0);
    number<std::uint64_t>(UINT64_MAX);  // The section's size is not known.
    add_notes(section.notes);
    return write_block(pcapng::BlockType::section);
  }

  Result<void> put_interface(const Interface& interface) override {
    number<std::uint16_t>(static_cast<std::uint16_t>(interface.link_type));
    number<std::uint16_t>(0);
    number<std::uint32_t>(interface.snap_length);
    if (!interface.name.empty()) add_option(OptionCode::name, interface.name);
    if (!interface.description.empty()) add_option(OptionCode::description, interface.description);
    if (interface.resolution != Resolution::microseconds) {
      add_option(OptionCode::resolution, std::string(1, static_cast<char>(interface.resolution)));
    }
    add_notes(interface.notes);
    return write_block(pcapng::BlockType::interface);
  }

  Result<void> put_packet(const Packet& packet, const Interface& interface) override {
    const auto ticks = packet.time.ticks(interface.resolution,
                                         pcapng::time_offset(interface, capture().byte_order));
    if (!ticks) return Error{"its time is beyond what its interface's clock can count"};
    number<std::uint32_t>(packet.interface);
    number<std::uint32_t>(*ticks >> 32);
    number<std::uint32_t>(*ticks & UINT32_MAX);
    number<std::uint32_t>(packet.frame.size());
    number<std::uint32_t>(packet.length);
    add_padded(as_text(packet.frame));
    if (packet.direction != Direction::unknown && packet.notes.find(OptionCode::flags) == nullptr) {
      Output flags;
      append_binary<std::uint32_t>(flags, static_cast<std::uint32_t>(packet.direction),
                                   capture().byte_order);
      add_option(OptionCode::flags, flags.text());
    }
    if (!packet.dropped.empty()) {
      add_option(OptionCode::comment, std::string(pcapng::dropped_prefix) + packet.dropped);
    }
    add_notes(packet.notes);
    return write_block(pcapng::BlockType::enhanced_packet);
  }

  Result<void> put_block(const Block& block) override {
    add_padded(as_text(block.body));
    return write_block(static_cast<pcapng::BlockType>(block.type));
  }

  template <std::unsigned_integral T>
  void number(std::type_identity_t<T> value) {
    append_binary<T>(body_, value, capture().byte_order);
  }

  void add_padded(std::string_view octets) {
    body_.append(octets);
    for (std::size_t left = pcapng::padding_after(octets.size()); left > 0; --left) body_.put(0);
  }

  void add_option(OptionCode code, std::string_view value) {
    value = value.substr(0, max_note_size);
    number<std::uint16_t>(static_cast<std::uint16_t>(code));
    number<std::uint16_t>(value.size());
    add_padded(value);
    has_options_ = true;
  }

  void add_notes(const Notes& notes) {
    for (const std::string& comment : notes.comments) add_option(OptionCode::comment, comment);
    for (const RawOption& option : notes.options) {
      if (capture().container == Container::pcap && is_pcap_option(option.code)) continue;
      add_option(option.code, as_text(option.value));
    }
  }

  Result<void> write_block(pcapng::BlockType type) {
    if (has_options_) add_option(OptionCode::end, {});
    const std::endian order = capture().byte_order;
    const std::size_t size = body_.octets().size() + pcapng::block_overhead;
    append_binary<std::uint32_t>(out_, static_cast<std::uint32_t>(type), order);
    append_binary<std::uint32_t>(out_, size, order);
    out_.append(body_.octets());
    append_binary<std::uint32_t>(out_, size, order);
    body_.clear();
    has_options_ = false;
    return {};
  }

  Output& out_;
  Output body_;
  bool has_options_ = false;
  bool has_section_ = false;
};

}  // namespace

std::unique_ptr<Sink> make_pcapng_writer(Output& out) {
  return std::make_unique<PcapngWriter>(out);
}

}  // namespace bloat::trace
