#include "bloat/codec/repair/frames.hpp"

#include <charconv>

#include "bloat/codec/dense/values.hpp"

namespace bloat::repair {
namespace {

// Each is a Hessian list of six values, of which the first is its kind and version.
constexpr std::string_view parity_start = "\x7e\x02p1";
constexpr std::string_view report_start = "\x7e\x02r1";
constexpr std::uint32_t max_report_count = INT32_MAX;

// A tag is 48 bits: in XML twelve hex digits in a comment, and otherwise a Hessian binary.
constexpr std::string_view comment_start = "<!--r";
constexpr std::string_view comment_end = "-->";
constexpr std::size_t tag_digits = 12;
constexpr std::size_t comment_size = comment_start.size() + tag_digits + comment_end.size();
static_assert(comment_size <= overhead);

constexpr std::size_t binary_tag_size = 8;
constexpr std::uint64_t binary_tag_frame =
    std::uint64_t{dense::code::binary_of(binary_tag_size - 1)} << 56 | 0xb1;
constexpr std::uint64_t binary_tag_mask = 0xff00'0000'0000'00ff;

constexpr bool is_xml(Bytes frame) { return !frame.empty() && frame[0] == '<'; }

constexpr std::uint64_t bits_of(const Tag& tag) {
  return std::uint64_t{tag.sequence % sequence_range} << 24 | tag.position << 16 | tag.ticks;
}

std::optional<Tagged> tagged_with(Bytes data, std::uint64_t bits) {
  const Tag tag{static_cast<std::uint32_t>(bits >> 24) % sequence_range,
                static_cast<std::uint8_t>(bits >> 16), static_cast<std::uint16_t>(bits)};
  if (tag.position > max_group_size || data.size() > max_data_size) return std::nullopt;
  return Tagged{data, tag};
}

std::optional<Tagged> read_comment(Bytes datagram) {
  if (datagram.size() <= comment_size) return std::nullopt;
  const std::string_view comment = as_text(datagram.last(comment_size));
  if (!comment.starts_with(comment_start) || !comment.ends_with(comment_end)) return std::nullopt;
  const char* const digits = comment.data() + comment_start.size();
  std::uint64_t bits = 0;
  if (std::from_chars(digits, digits + tag_digits, bits, 16).ptr != digits + tag_digits) return {};
  return tagged_with(datagram.first(datagram.size() - comment_size), bits);
}

void add_frame(Bytes head, Bytes rest, DatagramBatch& out) {
  WriteCursor frame(out.add(head.size() + rest.size()));
  frame.append(head);
  frame.append(rest);
}

}  // namespace

void write_tagged(Bytes data, const Tag& tag, DatagramBatch& out) {
  std::array<std::uint8_t, overhead> space;
  WriteCursor trailer(space);
  if (is_xml(data)) {
    trailer.append(as_octets(comment_start));
    for (std::size_t digit = tag_digits; digit-- > 0;) {
      trailer.write<std::uint8_t>("0123456789abcdef"[bits_of(tag) >> 4 * digit & 15]);
    }
    trailer.append(as_octets(comment_end));
  } else {
    trailer.write<std::uint64_t>(binary_tag_frame | bits_of(tag) << 8);
  }
  add_frame(data, trailer.written(), out);
}

std::optional<Tagged> read_tagged(Bytes datagram) {
  // Ethernet fills a short frame with zeros.
  while (!datagram.empty() && datagram.back() == 0) datagram = datagram.first(datagram.size() - 1);
  if (is_xml(datagram)) return read_comment(datagram);
  if (datagram.size() <= binary_tag_size || is_parity(datagram) || is_report(datagram)) return {};
  const std::size_t size = datagram.size() - binary_tag_size;
  const auto trailer = load<std::uint64_t>(datagram, size);
  if ((trailer & binary_tag_mask) != binary_tag_frame) return std::nullopt;
  return tagged_with(datagram.first(size), trailer >> 8);
}

bool is_parity(Bytes datagram) { return as_text(datagram).starts_with(parity_start); }
bool is_report(Bytes datagram) { return as_text(datagram).starts_with(report_start); }

void write_parity(const Parity& parity, DatagramBatch& out) {
  std::array<std::uint8_t, overhead> space;
  WriteCursor head(space);
  head.append(as_octets(parity_start));
  for (const std::size_t number :
       {std::size_t{parity.first % sequence_range}, parity.count, parity.row, parity.rows}) {
    dense::write_int(head, number);
  }
  dense::write_long_binary_head(head, parity.symbol.size());
  add_frame(head.written(), parity.symbol, out);
}

void write_report(const Report& report, DatagramBatch& out) {
  std::array<std::uint8_t, 32> space;
  WriteCursor frame(space);
  frame.append(as_octets(report_start));
  for (const std::uint32_t count :
       {report.frames, report.lost, report.bursts, report.queued_frames, report.queued_lost}) {
    dense::write_int(frame, std::min(count, max_report_count));
  }
  add_frame(frame.written(), {}, out);
}

std::optional<Parity> read_parity(Bytes datagram) {
  if (!is_parity(datagram)) return std::nullopt;
  dense::ValueReader in(datagram.subspan(parity_start.size()));
  const Parity parity{.first = in.integer(0, sequence_range - 1),
                      .count = in.integer(1, max_group_size),
                      .row = in.integer(0, max_parity_rows - 1),
                      .rows = in.integer(1, max_parity_rows),
                      .symbol = in.binary()};
  // A symbol begins with two octets of length.
  const std::size_t size = parity.symbol.size();
  if (!in.ok() || parity.row >= parity.rows || size <= 2 || size > 2 + max_data_size) return {};
  return parity;
}

std::optional<Report> read_report(Bytes datagram) {
  if (!is_report(datagram)) return std::nullopt;
  dense::ValueReader in(datagram.subspan(report_start.size()));
  Report report;
  report.frames = in.integer(0, max_report_count);
  report.lost = in.integer(0, report.frames);
  report.bursts = in.integer(report.lost == 0 ? 0 : 1, report.lost);
  report.queued_frames = in.integer(0, max_report_count);
  report.queued_lost = in.integer(0, report.queued_frames);
  return in.ok() ? std::optional(report) : std::nullopt;
}

}  // namespace bloat::repair
