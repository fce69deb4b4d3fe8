#include "bloat/xml/verifier.hpp"

#include <fmt/core.h>

#include "bloat/base/text.hpp"
#include "bloat/packet/ip.hpp"
#include "bloat/vocabulary/value_text.hpp"
#include "bloat/xml/canonical_text.hpp"
#include "bloat/xml/writer.hpp"

namespace bloat::xml {

using namespace vocabulary;

namespace {

/// An attribute that states a number. Where it is missing, the tree reader has said so.
class Statement {
 public:
  Statement(const Element* element, std::string_view attribute)
      : text_(element != nullptr ? element->attribute(attribute) : nullptr),
        line_(element != nullptr ? element->line : 0) {}

  [[nodiscard]] bool exists() const { return text_ != nullptr; }
  [[nodiscard]] std::uint64_t line() const { return line_; }

  [[nodiscard]] bool is(std::size_t number) const {
    std::uint32_t stated = 0;
    const char* const end = text_->data() + text_->size();
    return scan(text_->data(), end, stated) == end && stated == number;
  }

  void expect(std::size_t number, Fault::Kind kind, std::string_view what, Faults& faults) const {
    if (!exists() || is(number)) return;
    const std::string stated = text_->empty() ? "empty" : printable(*text_, 20);
    faults.push_back({kind, line_, fmt::format("{} is {}, expected {}", what, stated, number)});
  }

 private:
  const std::string* text_;
  std::uint64_t line_;
};

std::string canonical_of(const Element& element) {
  std::string text;
  append_canonical(element, text);
  return text;
}

/// The sum of canonical text, with the value of its first checksum element as "0".
InternetChecksum sum_of_text(std::string_view text) {
  constexpr std::string_view attribute = " value=\"";
  const std::size_t found = text.find(attribute, text.find("<checksum "));
  if (found == std::string_view::npos) return {};
  const std::string_view rest = text.substr(found + attribute.size());
  return sum_with_zero(text, rest.substr(0, rest.find('"')));
}

void verify_words(const Element& header, std::size_t size, const Statement& words,
                  std::string_view what, Faults& faults) {
  const Element* const padding = header.child("padding");
  const std::string* const pad = padding != nullptr ? padding->attribute("pad") : nullptr;
  if (pad != nullptr && size % 4 != 0) {
    const std::size_t bare = size - pad->size();
    const std::size_t zeros = (4 - bare % 4) % 4;
    faults.push_back(
        {Fault::Kind::length, padding->line,
         fmt::format(R"(<{}> has {} octets, which is not whole words: pad is "{}", )"
                     R"(expected "{}")",
                     header.name, size, printable(*pad, 20), std::string(zeros, '0'))});
    size = bare + zeros;
  }
  words.expect(size / 4, Fault::Kind::length, what, faults);
}

}  // namespace

void verify_ip(const Element& ip, Faults& faults) {
  const Element* const header = ip.child(IpHeader::name.text);
  if (header == nullptr) return;
  const std::string text = canonical_of(*header);
  verify_words(*header, text.size(), {header, "length"}, "header length", faults);
  Statement(header->child("total.length"), "value")
      .expect(canonical_of(ip).size(), Fault::Kind::length, "total.length", faults);
  Statement(header->child(ChecksumElement::name.text), "value")
      .expect(sum_of_text(text).value(), Fault::Kind::checksum, "IP checksum", faults);
}

template <class Header>
void verify_transport(const Element& root, const IpHeader* around, Faults& faults) {
  constexpr bool is_udp = std::same_as<Header, UdpHeader>;
  constexpr std::string_view length_name = is_udp ? "udp.length" : "tcp.length";
  const Element* const header = root.child(Header::name.text);
  const Element* const pseudo_header = root.child(PseudoHeader<Header>::name.text);
  if (header == nullptr) return;

  const std::string_view opening = Envelope<Header>::opening.view();
  const std::string rest = canonical_content(root).append(end_tag<decltype(Header::root)>.view());
  const auto size = static_cast<std::uint32_t>(opening.size() + rest.size());
  if (!is_udp) {
    verify_words(*header, canonical_of(*header).size(), {header->child("offset"), "number"},
                 "TCP offset", faults);
  }
  for (const Element* const holder : {pseudo_header, header}) {
    if (holder == nullptr) continue;
    Statement(holder->child(length_name), "value")
        .expect(size, Fault::Kind::length, length_name, faults);
  }

  const Statement checksum(header->child(ChecksumElement::name.text), "value");
  const std::string_view what = is_udp ? "UDP checksum" : "TCP checksum";
  if (!checksum.exists() || (is_udp && checksum.is(0))) return;
  InternetChecksum sum;
  if (pseudo_header != nullptr) {
    sum.add(as_octets(opening)).add(as_octets(canonical_of(*pseudo_header)));
  } else if (around != nullptr) {
    sum = sum_of_opening(PseudoHeader<Header>{around->source, around->destination, {size}});
  } else {
    return faults.push_back({Fault::Kind::unverified, checksum.line(),
                             fmt::format("{} cannot be verified without a <{}>", what,
                                         PseudoHeader<Header>::name.text)});
  }
  const std::uint16_t computed = sum.add(sum_of_text(rest)).value();
  checksum.expect(checksum_field(Header::protocol, computed), Fault::Kind::checksum, what, faults);
}
template void verify_transport<TcpHeader>(const Element&, const IpHeader*, Faults&);
template void verify_transport<UdpHeader>(const Element&, const IpHeader*, Faults&);

}  // namespace bloat::xml
