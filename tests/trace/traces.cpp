#include "trace/traces.hpp"

#include <stdexcept>

#include "bloat/trace/append.hpp"
#include "support/packets.hpp"

namespace bloat::trace {
namespace {

using test::Choices;

void insist(const Result<void>& done) {
  if (!done) throw std::logic_error(done.error().message());
}

std::string any_text(Choices& choices) {
  return choices.pick<std::string>({"eth0", " a\tb\r\n", "<&>\"'</comment>]]>",
                                    "caf\xc3\xa9 \xf0\x9f\x93\xa8",
                                    "\nFrom a@b Mon Jan  1 00:00:00 2024\n--bloat-part--", " ",
                                    "\x1b[2J\xff", std::string(1500, '"')});
}

Notes any_notes(Choices& choices) {
  Notes notes;
  while (choices.one_in(4) && notes.comments.size() < 3) notes.add_comment(any_text(choices));
  if (choices.one_in(6))
    notes.options.push_back({OptionCode{2989}, choices.octets(choices.up_to(9))});
  return notes;
}

Buffer any_link_frame(Choices& choices, LinkType link_type) {
  if (link_type == LinkType::ethernet && !choices.one_in(8)) return test::any_frame(choices);
  const Buffer packet = test::any_packet(choices);
  const Bytes type =
      as_octets(packet.empty() || packet[0] >> 4 != 6 ? std::string_view("\x08\0", 2) : "\x86\xdd");
  Buffer frame;
  if (link_type == LinkType::ethernet) {
    frame = choices.octets(12);
    frame.insert(frame.end(), {0x00, 0x40, 0xaa, 0xaa, 0x03, 0, 0, 0});
    append_octets(frame, type);
  } else if (link_type == LinkType::linux_sll) {
    frame = choices.octets(14);
    append_octets(frame, type);
  } else if (link_type == LinkType::linux_sll2) {
    append_octets(frame, type);
    append_octets(frame, choices.octets(18));
  } else if (link_type == LinkType::null) {
    frame = {2, 0, 0, 0};
  }
  append_octets(frame, packet);
  return frame;
}

Interface any_interface(Choices& choices, bool is_pcapng) {
  Interface interface {
    .link_type = choices.pick({LinkType::ethernet, LinkType::raw, LinkType::linux_sll,
                               LinkType::linux_sll2, LinkType::null, LinkType{147}}),
    .snap_length = choices.pick<std::uint32_t>({default_snap_length, 96, 0}),
    .resolution = choices.pick({Resolution::microseconds, Resolution::nanoseconds})
  };
  if (!is_pcapng) {
    interface.link_flags = choices.pick({0, 0x2400});
    return interface;
  }
  if (choices.one_in(4))
    interface.resolution = choices.pick({Resolution{3}, Resolution{0x80 | 30}});
  if (const std::string name = any_text(choices); is_plain_text(name)) interface.name = name;
  interface.notes = any_notes(choices);
  return interface;
}

void put_any_packet(Choices& choices, const std::vector<Interface>& interfaces, bool is_pcapng,
                    Sink& sink) {
  Packet packet{.interface = static_cast<std::uint32_t>(choices.up_to(interfaces.size() - 1))};
  const Interface& interface = interfaces[packet.interface];
  Buffer frame = any_link_frame(choices, interface.link_type);
  if (choices.one_in(3) && !frame.empty()) {
    frame[choices.up_to(std::min<std::size_t>(frame.size() - 1, 70))] = choices.up_to(255);
  }
  packet.length = frame.size();
  if (choices.one_in(3)) frame.resize(std::min<std::size_t>(frame.size(), choices.up_to(100)));
  packet.frame = frame;
  const std::uint64_t far_off = is_pcapng && choices.one_in(8) ? UINT64_MAX : 0;
  packet.time = Timestamp::from_ticks(far_off ^ choices.up_to(std::uint64_t{1} << 46),
                                      interface.resolution, 0)
                    .value_or(Timestamp{});
  if (is_pcapng) {
    packet.direction = choices.pick({Direction::unknown, Direction::in, Direction::out});
    if (choices.one_in(8)) packet.dropped = "bad_checksum";
    packet.notes = any_notes(choices);
  }
  insist(sink.put(packet));
}

}  // namespace

std::string any_capture(Choices& choices, Format format) {
  const bool is_pcapng = format == Format::pcapng;
  Output out;
  const auto writer = make_writer(format, out);
  do {
    insist(writer->put(Capture{.container = is_pcapng ? Container::pcapng : Container::pcap,
                               .byte_order = choices.pick({std::endian::little, std::endian::big}),
                               .zone = choices.pick<std::uint32_t>({0, UINT32_MAX}),
                               .notes = any_notes(choices)}));
    std::vector<Interface> interfaces;
    for (std::uint64_t records = choices.between(1, 6); records > 0; --records) {
      if (interfaces.empty() || (is_pcapng && choices.one_in(5))) {
        insist(writer->put(interfaces.emplace_back(any_interface(choices, is_pcapng))));
      } else if (is_pcapng && choices.one_in(5)) {
        insist(writer->put(choices.pick({Block{5, Buffer(12)}, Block{4, choices.octets(8)}})));
      } else {
        put_any_packet(choices, interfaces, is_pcapng, *writer);
      }
    }
  } while (is_pcapng && choices.one_in(5));
  insist(writer->finish());
  return std::string(out.text());
}

std::string file_of(std::span<const Buffer> frames, Format format, LinkType link_type) {
  Output out;
  const auto writer = make_writer(format, out);
  insist(writer->put(Capture{}));
  insist(writer->put(Interface{.link_type = link_type}));
  std::uint64_t second = 1'700'000'000;
  for (const Buffer& frame : frames) {
    insist(writer->put(Packet{
        .time = {second++}, .frame = frame, .length = static_cast<std::uint32_t>(frame.size())}));
  }
  insist(writer->finish());
  return std::string(out.text());
}

Result<void> read_file_into(std::string_view file, Intake& intake, std::size_t piece) {
  Input input(Source([&](MutableBytes room) -> Result<std::size_t> {
    const std::size_t size =
        file.copy(reinterpret_cast<char*>(room.data()), std::min(room.size(), piece));
    file.remove_prefix(size);
    return size;
  }));
  const auto format = recognise(input);
  return format ? read_trace(*format, input, intake) : format.error();
}

Result<std::string> rewrite(std::string_view file, Format format, const ReadOptions& options,
                            std::size_t piece) {
  Output out;
  const auto writer = make_writer(format, out);
  Intake intake(*writer, options);
  auto done = read_file_into(file, intake, piece);
  if (done) done = writer->finish();
  if (done) done = out.flush();
  return done ? Result<std::string>(std::string(out.text())) : done.error();
}

Frames Collector::frames() const {
  Frames all;
  all.reserve(held.size());
  for (const HeldPacket& packet : held)
    all.emplace_back((*packet).frame.begin(), (*packet).frame.end());
  return all;
}

Result<void> Collector::put_packet(const Packet& packet, const Interface& /*interface*/) {
  held.emplace_back(packet);
  return {};
}

}  // namespace bloat::trace
