#include "cli/watch/payload_comments.hpp"

#include <fmt/core.h>

#include "bloat/stream/utf8.hpp"
#include "cli/command.hpp"

namespace bloat::cli {
namespace {

constexpr std::uint64_t max_named_problems = 10;

/// JSON that a terminal or an XML file could not take as it is becomes ASCII, with \u escapes.
std::string as_plain_json(std::string json) {
  if (trace::is_plain_text(json)) return json;
  std::string plain;
  for (std::string_view rest = json; !rest.empty();) {
    const auto [code, size] = utf8::first_character(rest);
    rest.remove_prefix(std::max<std::size_t>(size, 1));
    const auto escape = [&plain](char32_t unit) {
      plain += fmt::format("\\u{:04x}", static_cast<unsigned>(unit));
    };
    if (code < 0x7f) {
      plain += static_cast<char>(code);
    } else if (code <= 0xffff) {
      escape(code);
    } else {
      escape(utf8::high_surrogate(code));
      escape(utf8::low_surrogate(code));
    }
  }
  return plain;
}

}  // namespace

void PayloadComments::add_to(trace::Packet& packet, trace::LinkType link_type,
                             std::uint64_t number) {
  const auto link = parse_link(link_type, packet.frame);
  const auto ip = link ? view_ip(*link, packet.missing()) : std::nullopt;
  if (!ip || !packet.dropped.empty()) return;
  trace::Findings findings = follower_.put(*ip, packet.time.seconds);

  trace::Notes added;
  std::uint64_t too_long = 0;
  for (std::string& value : findings.values) {
    too_long += add_line(packet.notes, added, as_plain_json(std::move(value))) ? 0 : 1;
  }
  for (const std::string& comment : added.comments) packet.notes.add_comment(comment);
  if (too_long > 0) {
    findings.problems.push_back(
        fmt::format("{} too long for a packet's comments; --format text shows all",
                    counted(too_long, "value")));
  }
  for (const std::string& problem : findings.problems) {
    report(fmt::format("packet {}", number), problem);
  }
}

/// Adds a line to the last of the `added` comments, or begins another. False if there is no room.
bool PayloadComments::add_line(const trace::Notes& original, trace::Notes& added,
                               const std::string& json) const {
  std::vector<std::string>& comments = added.comments;
  const bool has_room =
      json.size() <= trace::max_note_size &&
      original.octets() + added.octets() + json.size() + 64 <= trace::max_notes_size &&
      original.comments.size() + original.options.size() + comments.size() < trace::max_notes;
  if (!has_room && !destination_.is_text()) return false;
  if (comments.empty() || comments.back().size() + json.size() >= trace::max_note_size) {
    comments.push_back(json);
  } else {
    comments.back() += '\n' + json;
  }
  return true;
}

void PayloadComments::finish() {
  constexpr std::string_view place = "end of capture";
  for (auto& [flow, findings] : follower_.finish()) {
    for (const std::string& problem : findings.problems) report(place, problem);
    if (findings.values.empty()) continue;
    if (!destination_.is_text()) {
      report(place,
             fmt::format("{}: no packet is left for {} behind a gap; --format text shows all",
                         to_string(flow), counted(findings.values.size(), "value")));
      continue;
    }
    std::string text = fmt::format("{}: {}, behind a gap:\n", place, to_string(flow));
    for (std::string& value : findings.values) {
      text += fmt::format("    {}\n", as_plain_json(std::move(value)));
    }
    destination_.put_text(text);
  }
  if (problems_ > max_named_problems) {
    warn(counted(problems_ - max_named_problems, "more payload problem") + " not named");
  }
}

void PayloadComments::report(std::string_view place, std::string_view problem) {
  if (++problems_ > max_named_problems) return;
  destination_.flush();
  warn(fmt::format("{}: {}", place, problem));
}

}  // namespace bloat::cli
