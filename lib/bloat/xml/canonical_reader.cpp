#include "bloat/xml/canonical_reader.hpp"

#include "bloat/packet/ip.hpp"
#include "bloat/vocabulary/value_text.hpp"
#include "bloat/xml/writer.hpp"

namespace bloat::xml {

using namespace vocabulary;

namespace {

/// The visitor that reads. After unexpected text it drops the rest, so all later steps fail.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : next_(text.data()), end_(next_ + text.size()) {}

  template <class Name>
  void leaf(Name /*name*/, auto... attributes) {
    expect(tag_start<Name>);
    (read_attribute(attributes), ...);
    expect(Literal("/>"));
  }

  template <class Name>
  void parent(Name /*name*/, const auto& body, auto... attributes) {
    expect(tag_start<Name>);
    (read_attribute(attributes), ...);
    expect(Literal(">"));
    body();
    expect(end_tag<Name>);
  }

  template <class Parts>
  void repeat(Parts& parts) {
    parts.clear();
    const auto read_part = [&]<class Part>(std::type_identity<Part>) {
      if (!is_at_start_of<Part>()) return false;
      Part::walk(*this, add_part<Part>(parts));
      return true;
    };
    while (!is_at(Literal("</")) && parts.size() < parts.capacity()) {
      if (!any_alternative<typename Parts::value_type>(read_part)) return;
    }
  }

  template <class Part>
  void maybe(std::optional<Part>& part) {
    part.reset();
    if (is_at_start_of<Part>()) Part::walk(*this, part.emplace());
  }

  void require(bool condition, std::string_view /*fault*/ = {}) {
    if (condition) return;
    ok_ = false;
    next_ = end_;
  }
  void require_length(std::size_t stated, std::size_t actual) { require(stated == actual); }

  void expect(const auto& markup) { require(skip(markup)); }

  [[nodiscard]] bool ok() const { return ok_; }
  [[nodiscard]] std::string_view rest() const { return {next_, end_}; }
  [[nodiscard]] std::string_view checksum() const { return checksum_; }

 private:
  [[nodiscard]] bool is_at(const auto& markup) const {
    const std::size_t size = markup.view().size();
    return rest().size() >= size && std::memcmp(next_, markup.chars, size) == 0;
  }

  /// Every part that may or may not stand in a place has attributes.
  template <class Part>
  [[nodiscard]] bool is_at_start_of() const {
    static constexpr auto markup = tag_start<decltype(Part::name)> + Literal(" ");
    return is_at(markup);
  }

  bool skip(const auto& markup) {
    if (!is_at(markup)) return false;
    next_ += markup.view().size();
    return true;
  }

  template <class Attribute>
  void read_attribute(Attribute& attribute) {
    if (!skip(attribute_start<decltype(Attribute::name)>)) {
      if constexpr (Attribute::presence == Presence::implied) attribute.value = {};
      return require(Attribute::presence == Presence::implied);
    }
    const char* const stop = scan(next_, end_, attribute.value);
    if (stop == nullptr) return require(false);
    if constexpr (std::same_as<decltype(attribute.value), Checksum&>) checksum_ = {next_, stop};
    next_ = stop;
    expect(Literal("\""));
  }

  const char* next_;
  const char* end_;
  std::string_view checksum_;
  bool ok_ = true;
};

/// Where the pieces of an ip, tcp or udp element lie.
struct Pieces {
  std::string_view header;
  std::string_view checksum;
  std::string_view from_header;  // To the element's end.
  Bytes payload;
};

/// Flattened, so that the scanner stays in registers.
template <class Header>
[[gnu::flatten]] std::optional<Pieces> scan_element(std::string_view text, Header& header,
                                                    Buffer& space) {
  Scanner scanner(text);
  scanner.expect(Envelope<Header>::opening);
  const std::string_view from_header = scanner.rest();
  walk(scanner, header);
  const std::size_t header_size = from_header.size() - scanner.rest().size();
  scanner.expect(Envelope<Header>::middle);

  std::string_view base64 = scanner.rest();
  const std::string_view closing = Envelope<Header>::closing.view();
  if (!scanner.ok() || !base64.ends_with(closing)) return std::nullopt;
  base64.remove_suffix(closing.size());
  const MutableBytes payload = at_least(space, base64.size() / 4 * 3);
  const std::optional<std::size_t> size = base64_decode(base64, payload.data());
  if (!size) return std::nullopt;
  return Pieces{from_header.substr(0, header_size), scanner.checksum(), from_header,
                payload.first(*size)};
}

bool has_true_lengths(const auto& header, std::size_t header_size, std::size_t total) {
  if constexpr (requires { header.words; }) {
    if (std::size_t{4} * header.words.value != header_size) return false;
  }
  if constexpr (requires { header.total_length; }) return header.total_length.value == total;
  return true;
}

template <class Header>
Verdict scan_transport(std::string_view text, bool verify, Header& header, Datagram& out,
                       Buffer& space) {
  const std::optional<Pieces> pieces = scan_element(text, header, space);
  if (!pieces) return Verdict::not_canonical;
  out.payload = pieces->payload;
  if (!verify) return Verdict::ok;
  if (!has_true_lengths(header, pieces->header.size(), text.size())) return Verdict::bad_length;

  constexpr bool is_udp = std::same_as<Header, UdpHeader>;
  const std::uint16_t stated = header.checksum.text.value;
  if (is_udp && stated == 0) return Verdict::ok;
  const PseudoHeader<Header> pseudo_header{
      out.ip.source, out.ip.destination, {static_cast<std::uint32_t>(text.size())}};
  const std::uint16_t computed = sum_of_opening(pseudo_header)
                                     .add(sum_with_zero(pieces->from_header, pieces->checksum))
                                     .value();
  return stated == checksum_field(Header::protocol, computed) ? Verdict::ok : Verdict::bad_checksum;
}

}  // namespace

Verdict read_canonical_ip(std::string_view text, bool verify, Datagram& out, Buffer& space) {
  if (!text.starts_with(prolog.view())) return Verdict::not_canonical;
  text = without_filler(text.substr(prolog.view().size()));
  const std::optional<Pieces> pieces = scan_element(text, out.ip, space);
  if (!pieces) return Verdict::not_canonical;
  out.payload = pieces->payload;
  if (!verify) return Verdict::ok;
  if (!has_true_lengths(out.ip, pieces->header.size(), text.size())) return Verdict::bad_length;
  const std::uint16_t computed = sum_with_zero(pieces->header, pieces->checksum).value();
  return out.ip.checksum.text.value == computed ? Verdict::ok : Verdict::bad_checksum;
}

Verdict read_canonical_transport(std::string_view text, bool verify, Datagram& out, Buffer& space) {
  return out.transport == Transport::tcp ? scan_transport(text, verify, out.tcp, out, space)
                                         : scan_transport(text, verify, out.udp, out, space);
}

}  // namespace bloat::xml
