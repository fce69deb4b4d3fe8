#pragma once

#include "bloat/xml/canonical_reader.hpp"
#include "bloat/xml/lenient_reader.hpp"

namespace bloat::test {

/// Reads one text with both readers, first as a datagram and then the element in its payload.
class Comparison {
 public:
  /// Whether libxml2 has come to the same result wherever the canonical reader has come to one.
  bool readers_agree(std::string_view text, bool verify) {
    const xml::Checks checks{.verify = verify};
    verdict = xml::read_canonical_ip(text, verify, fast_, spaces_[0]);
    if (!is_matched_by(xml::read_ip(text, checks, slow_, spaces_[1]))) return false;
    if (verdict != xml::Verdict::ok) return true;

    fast_.transport = slow_.transport = vocabulary::transport_in(fast_.ip, fast_.payload);
    if (fast_.transport == vocabulary::Transport::none) return true;
    const std::string_view inner = as_text(fast_.payload);
    verdict = xml::read_canonical_transport(inner, verify, fast_, spaces_[2]);
    return is_matched_by(xml::read_transport(inner, checks, slow_, spaces_[3]));
  }

  /// The canonical reader's last.
  xml::Verdict verdict{};

 private:
  bool is_matched_by(const xml::Faults& faults) {
    using Kind = xml::Fault::Kind;
    if (verdict == xml::Verdict::not_canonical) return true;
    if (verdict != xml::Verdict::ok) {
      const Kind expected = verdict == xml::Verdict::bad_length ? Kind::length : Kind::checksum;
      return !faults.empty() && xml::most_severe(faults).kind == expected;
    }
    fast_.transport = slow_.transport;
    Buffer one;
    Buffer other;
    return faults.empty() && fast_.ip.offset.value == slow_.ip.offset.value &&
           fast_.ip.mf == slow_.ip.mf && fast_.ip.id == slow_.ip.id &&
           std::ranges::equal(assemble(fast_, one), assemble(slow_, other));
  }

  vocabulary::Datagram fast_;
  vocabulary::Datagram slow_;
  std::array<Buffer, 4> spaces_;
};

}  // namespace bloat::test
