#include "bloat/trace/page/row.hpp"

#include <algorithm>

#include "bloat/base/text.hpp"
#include "bloat/jsonb/reader.hpp"
#include "bloat/trace/append.hpp"
#include "bloat/trace/comments.hpp"
#include "bloat/trace/frame/summary.hpp"

namespace bloat::trace::page {
namespace {

/// A packet's protocols and ends. They come from its JSON, so a new protocol needs no code here.
struct Outline {
  std::string layers;  ///< The protocols from the outermost in, between spaces.
  std::string source, destination, source_port, destination_port;
};

bool is_layer(std::string_view member) {
  constexpr auto others = std::to_array<std::string_view>(
      {"link", "binary", "interface", "capture", "before", "after", "comment", "items"});
  return std::ranges::find(others, member) == others.end();
}

/// Where the value of the record's member `layer`.`key` belongs, if anywhere.
std::string* place_of(Outline& outline, std::string_view layer, std::string_view key) {
  if (layer == "link" || layer == "ip" || layer == "ipv6") {
    if (key == "source") return &outline.source;
    if (key == "destination") return &outline.destination;
  } else if (layer == "tcp" || layer == "udp") {
    if (key == "src") return &outline.source_port;
    if (key == "dest") return &outline.destination_port;
  }
  return nullptr;
}

Outline outline_of(std::string_view record) {
  using jsonb::Kind;
  jsonb::Reader reader(as_octets(record), {.dialect = jsonb::Dialect::json});
  Outline outline;
  std::vector<std::string> path;  // The keys of the open containers; the record's own is empty.
  for (std::string key;;) {
    const jsonb::Token& token = reader.next();
    if (token.kind == Kind::end || token.kind == Kind::error) return outline;
    if (token.kind == Kind::key) {
      key = token.text;
    } else if (token.kind == Kind::close) {
      path.pop_back();
    } else if (token.kind == Kind::object || token.kind == Kind::array) {
      const bool is_in_packet = path.size() == 1 || (path.size() > 1 && path.back() == "inner");
      if (is_in_packet && key != "inner" && is_layer(key)) outline.layers += key + ' ';
      path.push_back(std::exchange(key, {}));
    } else if (auto* place = path.size() == 2 ? place_of(outline, path[1], key) : nullptr) {
      *place =
          token.kind == Kind::string ? std::string(token.text) : std::to_string(token.magnitude);
    }
  }
}

void append_column(std::string& out, std::string text) {
  constexpr std::size_t max_column_size = 1000;
  std::ranges::replace_if(
      text, [](char c) { return c == '\t' || c == '\n' || c == '\r'; }, ' ');
  out += '\t';
  out += printable(trim(text), max_column_size);
}

}  // namespace

void append_row(std::string& out, const Packet& packet, LinkType link_type, std::string_view record,
                std::size_t record_line) {
  const Timestamp time = packet.time.carried();
  append(out, "{}\t{}\t{}\t{}\t{}", record_line, time.seconds, time.nanoseconds, packet.length,
         packet.frame.size());
  Outline outline = outline_of(record);
  std::string summary;
  append_summary(summary, packet, link_type);
  std::string comments;
  for (const std::string& comment : shown_comments(packet.notes)) comments += comment + ' ';
  for (std::string* column :
       {&outline.layers, &outline.source, &outline.source_port, &outline.destination,
        &outline.destination_port, &summary, &comments}) {
    append_column(out, std::move(*column));
  }
  append_column(out, packet.dropped);
  out += '\n';
}

}  // namespace bloat::trace::page
