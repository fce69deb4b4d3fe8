#include "bloat/xml/writer.hpp"

#include "bloat/packet/ip.hpp"
#include "bloat/vocabulary/value_text.hpp"

namespace bloat::xml {

using namespace vocabulary;

namespace {

constexpr std::uint8_t max_checksum_digits = 5;

/// Walks a part and hands its markup and values to Derived::put_markup() and put_value().
template <class Derived>
struct Layout : WritingVisitor<Derived> {
  template <class Name>
  void leaf(Name /*name*/, const auto&... attributes) {
    self().put_markup(tag_start<Name>);
    (put_attribute(attributes), ...);
    self().put_markup(Literal("/>"));
  }

  template <class Name>
  void parent(Name /*name*/, const auto& body, const auto&... attributes) {
    self().put_markup(tag_start<Name>);
    (put_attribute(attributes), ...);
    self().put_markup(Literal(">"));
    body();
    self().put_markup(end_tag<Name>);
  }

 private:
  void put_attribute(const auto& attribute) {
    if (!attribute.is_present()) return;
    self().put_markup(attribute_start<decltype(attribute.name)>);
    self().put_value(attribute.value);
    self().put_markup(Literal("\""));
  }

  Derived& self() { return static_cast<Derived&>(*this); }
};

/// Counts all characters but those of the lengths, the padding and the checksum.
struct Measure : Layout<Measure> {
  void put_markup(const auto& markup) { size += markup.view().size(); }
  void put_value(const auto& value) { size += formatted_size(value); }
  void put_value(const Length& /*length*/) {}
  void put_value(const Checksum& /*checksum*/) {}
  void put_value(const Padding& /*padding*/) {}

  std::size_t size = 0;
};

struct Pen : Layout<Pen> {
  void put_markup(const auto& markup) {
    std::memcpy(next, markup.chars, markup.view().size());
    next += markup.view().size();
  }
  void put_value(const auto& value) { next = format_value(value, next); }
  void put_value(const Checksum& value) {
    checksum = next;
    next = format_value(value, next);
  }

  char* next = nullptr;
  char* checksum = nullptr;
};

// Flattened, so that the visitors' members stay in registers.

[[gnu::flatten]] std::size_t fixed_text_size(const auto& header) {
  Measure measure;
  walk(measure, header);
  return measure.size;
}

[[gnu::flatten]] Pen write_part(const auto& part, char* out) {
  Pen pen{.next = out};
  walk(pen, part);
  return pen;
}

/// Finds the fewest words that hold `size` characters and the digits that those words need.
void fit_words(auto& header, std::size_t size, const auto& digits_for) {
  auto words = static_cast<std::uint32_t>(size / 4);
  while (size + digits_for(words) > std::size_t{4} * words) ++words;
  header.words = {words};
  header.padding.zeros = std::size_t{4} * words - size - digits_for(words);
}

// Each sets the lengths and padding of a header whose other characters number `size`, and returns
// the size of the whole element, given that of its `envelope`.

std::uint32_t lay_out(IpHeader& header, std::size_t size, std::uint32_t envelope) {
  fit_words(header, size, [envelope](std::uint32_t words) {
    return decimal_digits(words) + decimal_digits(4 * words + envelope);
  });
  return header.total_length.value = 4 * header.words.value + envelope;
}

std::uint32_t lay_out(TcpHeader& header, std::size_t size, std::uint32_t envelope) {
  fit_words(header, size, decimal_digits);
  return 4 * header.words.value + envelope;
}

std::uint32_t lay_out(UdpHeader& header, std::size_t size, std::uint32_t envelope) {
  const std::size_t others = size + envelope;
  auto total = static_cast<std::uint32_t>(others);
  while (others + decimal_digits(total) > total) ++total;
  return header.total_length.value = total;
}

/// As sum_with_zero(), for a `checksum` that is all zeros. Most have five, and then one pass will
/// do.
InternetChecksum sum_with_zeros(std::string_view text, std::string_view checksum) {
  if (checksum.size() != max_checksum_digits) return sum_with_zero(text, checksum);
  constexpr std::uint16_t without_four_zeros = 0xffff - 2 * ('0' << 8 | '0');
  return InternetChecksum().add_word(without_four_zeros).add(as_octets(text));
}

/// The iteration that RFC 3252 asks for. `checksum_of(sum, total)` completes the header's sum.
template <class Header>
void finalize_header(Header& header, std::size_t payload_size, HeaderText& out,
                     const auto& checksum_of) {
  const std::size_t size = fixed_text_size(header);
  // Writes the header with room for `digits`, and says whether the checksum has just so many.
  const auto attempt = [&](std::uint8_t digits) {
    Checksum& checksum = header.checksum.text = {0, digits};
    const std::uint32_t total =
        lay_out(header, size + digits, Envelope<Header>::size(payload_size));
    const Pen pen = write_part(header, out.chars.data());
    out.size = pen.next - out.chars.data();
    checksum.value = checksum_of(sum_with_zeros(out.view(), {pen.checksum, digits}), total);
    if (decimal_digits(checksum.value) <= digits)
      format_digits(checksum.value, digits, pen.checksum);
    return decimal_digits(checksum.value) == digits;
  };
  if (attempt(max_checksum_digits)) return;
  if (attempt(decimal_digits(header.checksum.text.value))) return;
  attempt(max_checksum_digits);  // It does not converge, so the first result gets leading zeros.
}

std::uint8_t* put_text(std::string_view text, std::uint8_t* out) {
  std::memcpy(out, text.data(), text.size());
  return out + text.size();
}

/// Writes all that follows the header and returns its end.
template <class Header>
std::uint8_t* put_payload(Bytes payload, std::uint8_t* out) {
  out = put_text(Envelope<Header>::middle.view(), out);
  base64_encode(payload, reinterpret_cast<char*>(out));
  return put_text(Envelope<Header>::closing.view(), out + base64_size(payload.size()));
}

template <class Header>
Bytes write_transport(Header& header, const IpHeader& ip, Bytes payload, Buffer& space) {
  // The payload is written first, since the checksum needs it, and the header is put before it.
  HeaderText text;
  const std::size_t room = text.chars.size() + Envelope<Header>::opening.view().size();
  std::uint8_t* const middle =
      at_least(space, room + Envelope<Header>::size(payload.size())).data() + room;
  const Bytes rest(middle, put_payload<Header>(payload, middle));

  constexpr bool is_udp = std::same_as<Header, UdpHeader>;
  const bool has_checksum = !is_udp || header.checksum.text.value != 0;
  const InternetChecksum rest_sum = InternetChecksum().add(has_checksum ? rest : Bytes());
  finalize_header(
      header, payload.size(), text, [&](const InternetChecksum& sum, std::uint32_t total) {
        if (!has_checksum) return std::uint16_t{0};
        const PseudoHeader<Header> pseudo_header{ip.source, ip.destination, {total}};
        const std::uint16_t value = sum_of_opening(pseudo_header).add(sum).add(rest_sum).value();
        return checksum_field(Header::protocol, value);
      });

  const std::string_view opening = Envelope<Header>::opening.view();
  std::uint8_t* const start = middle - text.size - opening.size();
  put_text(text.view(), put_text(opening, start));
  return {start, rest.data() + rest.size()};
}

}  // namespace

void finalize(IpHeader& header, std::size_t payload_size, HeaderText& out) {
  finalize_header(header, payload_size, out,
                  [](const InternetChecksum& sum, std::uint32_t /*total*/) { return sum.value(); });
}

std::size_t largest_header_size(const IpHeader& header) {
  constexpr std::size_t length_digits = 3 + decimal_digits(max_total_length);
  return (fixed_text_size(header) + length_digits + max_checksum_digits + 3) / 4 * 4;
}

void write_datagram(const HeaderText& header, Bytes payload, MutableBytes out) {
  static constexpr auto opening = prolog + Envelope<IpHeader>::opening;
  std::uint8_t* next = put_text(header.view(), put_text(opening.view(), out.data()));
  next = put_payload<IpHeader>(payload, next);
  std::fill(next, out.data() + out.size(), ' ');
}

Bytes write_ip_payload(Datagram& datagram, Buffer& space) {
  switch (datagram.transport) {
    case Transport::tcp: return write_transport(datagram.tcp, datagram.ip, datagram.payload, space);
    case Transport::udp: return write_transport(datagram.udp, datagram.ip, datagram.payload, space);
    case Transport::none: break;
  }
  return datagram.payload;
}

void finalize(Datagram& datagram, Buffer& space) {
  HeaderText text;
  finalize(datagram.ip, write_ip_payload(datagram, space).size(), text);
}

template <class Header>
InternetChecksum sum_of_opening(const PseudoHeader<Header>& pseudo_header) {
  std::array<char, 256> text;
  Pen pen{.next = text.data()};
  pen.put_markup(Envelope<Header>::opening);
  const char* const end = write_part(pseudo_header, pen.next).next;
  return InternetChecksum().add(as_octets({text.data(), end}));
}
template InternetChecksum sum_of_opening(const PseudoHeader<TcpHeader>& pseudo_header);
template InternetChecksum sum_of_opening(const PseudoHeader<UdpHeader>& pseudo_header);

}  // namespace bloat::xml
