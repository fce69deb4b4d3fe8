#include "cli/setup/armour.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <cctype>

#include "bloat/base/cursor.hpp"
#include "common/text/words.hpp"

namespace bloat::cli {
namespace {

constexpr std::string_view base32_digits = "abcdefghijklmnopqrstuvwxyz234567";
constexpr std::string_view invitation_mark = "bloatinvitev";
constexpr std::string_view invitation_version = "1";
constexpr std::size_t length_size = 2;
constexpr std::size_t checksum_size = 4;
constexpr std::size_t group_octets = 5;
constexpr std::size_t group_digits = 8;

/// Zeros before the checksum fill the last group, so that no digit has a bit that goes unchecked.
constexpr std::size_t framed_size(std::size_t contents) {
  return (length_size + contents + checksum_size + group_octets - 1) / group_octets * group_octets;
}

std::uint32_t crc_of(Bytes octets) {
  boost::crc_32_type crc;
  crc.process_bytes(octets.data(), octets.size());
  return crc.checksum();
}

/// Regroups a string of `from`-bit numbers as `to`-bit numbers. Bits left over are dropped.
Buffer regroup(Bytes numbers, unsigned from, unsigned to) {
  Buffer regrouped;
  std::uint32_t bits = 0;
  unsigned count = 0;
  for (const std::uint8_t number : numbers) {
    bits = (bits << from | number) & 0xffff;
    for (count += from; count >= to; count -= to) {
      regrouped.push_back(bits >> (count - to) & ((1U << to) - 1));
    }
  }
  return regrouped;
}

std::optional<Buffer> from_base32(std::string_view digits) {
  Buffer values;
  for (const char digit : digits) {
    const std::size_t value = base32_digits.find(digit);
    if (value == std::string_view::npos) return std::nullopt;
    values.push_back(value);
  }
  return regroup(values, 5, 8);
}

/// The letters and digits of a text.
struct Letters {
  std::string text;
  std::vector<bool> ends_word;  ///< For each of them.
};

bool is_letter_or_digit(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0; }

/// Some mail programs quote with the writer's initials, as in "JD> ". Initials in lower case look
/// like the last digits of an invitation in angle brackets, so they are a second guess.
enum class Initials : std::uint8_t { capitals, any };

std::string_view without_quoting(std::string_view line, Initials initials) {
  constexpr std::size_t longest_quoting = 24;
  const std::size_t quote = line.substr(0, longest_quoting).rfind('>');
  if (quote == std::string_view::npos) return line;
  if (initials == Initials::any) return line.substr(quote + 1);
  const std::size_t first_digit = line.find_first_of(base32_digits);
  const std::size_t mark = line.rfind('>', std::min(quote, first_digit));
  return mark == std::string_view::npos ? line : line.substr(mark + 1);
}

Letters letters_of(std::string_view text, Initials initials) {
  Letters letters;
  for (std::string_view line : split_at_any(text, "\r\n")) {
    line = without_quoting(line, initials);
    for (std::size_t i = 0; i < line.size(); ++i) {
      if (!is_letter_or_digit(line[i])) continue;
      letters.text += line[i];
      letters.ends_word.push_back(i + 1 == line.size() || !is_letter_or_digit(line[i + 1]));
    }
  }
  return letters;
}

Unarmoured refused(std::string cause, bool needs_more = false) {
  return {Error{std::move(cause)}, true, needs_more};
}

Unarmoured damaged() {
  return refused("the invitation is damaged: its checksum does not match; copy it again, whole");
}

Unarmoured cut_short() {
  return refused("the invitation is cut short or damaged; copy it again, to its end", true);
}

/// Reads the invitation whose version stands at `start`.
Unarmoured unarmour_at(const Letters& letters, std::size_t start) {
  const std::string_view text = letters.text;
  const std::size_t body = std::min(text.find_first_not_of("0123456789", start), text.size());
  if (text.size() - body < group_digits) return cut_short();
  const std::string_view version = text.substr(start, body - start);
  if (version.empty() || version.size() > 3) return damaged();
  if (version != invitation_version) {
    return refused(fmt::format(
        "the invitation is in format {}, and this bloat reads format {}; install a newer one",
        version, invitation_version));
  }

  const auto head = from_base32(text.substr(body, group_digits));
  const std::size_t size = head ? load<std::uint16_t>(*head, 0) : SIZE_MAX;
  if (size > max_armoured_size) return damaged();
  const std::size_t digits = framed_size(size) / group_octets * group_digits;
  if (text.size() - body < digits) return cut_short();
  const auto framed = from_base32(text.substr(body, digits));
  if (!framed || !letters.ends_word[body + digits - 1]) return damaged();
  const Bytes checked = Bytes(*framed).first(framed->size() - checksum_size);
  if (load<std::uint32_t>(*framed, checked.size()) != crc_of(checked)) return damaged();
  const Bytes contents = checked.subspan(length_size, size);
  return {Buffer(contents.begin(), contents.end()), true, false};
}

Unarmoured find_invitation(const Letters& letters) {
  const std::string folded = lower_case(letters.text);
  Unarmoured best{
      Error{"there is no invitation here; it is one line from `bloat invite` that "
            "begins with bloat-invite-v1-"}};
  // A mail may also speak of an invitation, or quote the same one twice.
  for (std::size_t at = folded.find(invitation_mark); at != std::string::npos;
       at = folded.find(invitation_mark, at + 1)) {
    Unarmoured found = unarmour_at(letters, at + invitation_mark.size());
    if (!best.contents) {
      best = std::move(found);
    } else if (found.contents && *found.contents != *best.contents) {
      return refused("there are several invitations here; give only the one for this site");
    }
  }
  return best;
}

}  // namespace

std::string armour(Bytes contents) {
  Buffer framed(framed_size(contents.size()));
  const std::size_t checked = framed.size() - checksum_size;
  store<std::uint16_t>(framed, 0, contents.size());
  std::ranges::copy(contents, framed.begin() + length_size);
  store<std::uint32_t>(framed, checked, crc_of(Bytes(framed).first(checked)));

  std::string line = fmt::format("bloat-invite-v{}-", invitation_version);
  for (const std::uint8_t value : regroup(framed, 8, 5)) line += base32_digits[value];
  return line;
}

Unarmoured unarmour(std::string_view text) {
  Unarmoured found = find_invitation(letters_of(text, Initials::capitals));
  if (found.contents) return found;
  Unarmoured second = find_invitation(letters_of(text, Initials::any));
  return second.contents || !found.has_begun ? second : found;
}

}  // namespace bloat::cli
