#include "bloat/base/text.hpp"
#include "bloat/codec/decoder.hpp"
#include "bloat/stream/utf8_source.hpp"
#include "bloat/trace/append.hpp"
#include "bloat/trace/formats/entry.hpp"
#include "bloat/trace/mail/mbox.hpp"
#include "bloat/trace/mail/mime.hpp"
#include "bloat/trace/tree/base64_text.hpp"
#include "bloat/trace/tree/value_tree_reader.hpp"

namespace bloat::trace {
namespace {

using xml::Fault;

/// A frame of the largest size takes about 8 MiB.
constexpr std::size_t max_mail_size = std::size_t{16} << 20;
constexpr std::size_t max_line_size = std::size_t{1} << 20;

/// Errors name the message's first line, since line numbers inside its JSON are not in the file.
void move_to_line(xml::Element& tree, std::uint64_t line) {
  tree.line = line;
  for (xml::Element& child : tree.children) move_to_line(child, line);
}

Fault::Kind fault_kind_of(Outcome outcome) {
  if (outcome == Outcome::bad_length) return Fault::Kind::length;
  return outcome == Outcome::bad_checksum ? Fault::Kind::checksum : Fault::Kind::value;
}

bool is_start_of_separator(std::string_view line) {
  return !line.empty() && std::string_view("From ").starts_with(line.substr(0, 5));
}

std::string without_breaks(std::string_view text) {
  std::string joined;
  for (std::size_t end = 0; (end = text.find(field_continuation)) != std::string_view::npos;) {
    joined += text.substr(0, end);
    text.remove_prefix(end + field_continuation.size());
  }
  return joined += text;
}

class MboxReader {
 public:
  explicit MboxReader(Intake& intake)
      : intake_(intake),
        entries_(intake),
        decoder_({.verify = intake.options().verify, .explain = true}) {}

  Result<void> read(Input& input) {
    bool ends_in_separator = false;  // After a whole message, in one that is cut short.
    for (std::uint64_t number = 1; input.has(1); ++number) {
      const auto line = take_mail_line(input);
      if (!line || message_.size() > max_mail_size) {
        return intake_.in_packet(
            {fmt::format("a line or a message passes the limit of {} or {} octets", max_line_size,
                         max_mail_size),
             {},
             number});
      }
      if (is_separator(*line)) {
        if (line->find('\r') != std::string_view::npos) {
          return Error{R"(its lines end in CR alone (mend that with tr '\r' '\n'))", {}, number};
        }
        if (auto done = end_message(false); !done) return done;
        first_line_ = number;
      } else if (first_line_ != 0) {
        ends_in_separator = message_.ends_with("--\n\n") && is_start_of_separator(*line);
        message_.append(*line) += '\n';
      } else if (!trim(*line).empty()) {
        return Error{"a mailbox must begin with \"From \", an address and a date", {}, number};
      }
    }
    if (const auto& failure = input.failure()) return *failure;
    const auto done = end_message(true);
    return done && ends_in_separator ? intake_.cut_off() : done;
  }

 private:
  /// The next line without its LF or CRLF, or nothing if it is too long.
  static std::optional<std::string_view> take_mail_line(Input& input) {
    std::size_t size = 0;
    do {
      const std::string_view text = as_text(input.window());
      size = std::min(text.find('\n', size), text.size());
      if (size > max_line_size) return std::nullopt;
    } while (size == input.window().size() && input.has(size + 1));
    const std::string_view line =
        as_text(input.take(std::min(size + 1, input.window().size()))).substr(0, size);
    return line.substr(0, line.size() - (line.ends_with('\r') ? 1 : 0));
  }

  Result<void> end_message(bool is_last) {
    if (first_line_ == 0) return {};
    const auto done = read_message(MimeEntity(message_), is_last);
    message_.clear();
    return done ? done : Error{done.error().cause, {}, done.error().line.value_or(first_line_)};
  }

  Result<void> read_message(const MimeEntity& message, bool is_last) {
    // Some IMAP servers keep their own notes in a first message.
    if (message.header("X-IMAP") && !message.header(record_header)) return {};
    const auto parts = message.parts();
    const auto header = message.header(record_header);
    if (!parts && is_last && (header || trim(message.body()).empty())) return intake_.cut_off();
    if (!header) {
      return Error{fmt::format("this message is not a packet: it has no {} header", record_header)};
    }
    if (!parts) return intake_.in_packet({"its MIME parts do not end with their boundary"});
    const auto record = parse_base64(*header);
    if (!record || record->empty()) return damaged_record();

    std::optional<Result<void>> done;
    Intake unused = intake_;  // A short header is no reason to call the mailbox cut off.
    std::ignore = read_json_trees(*record, jsonb::Dialect::json, unused, [&](xml::Element& tree) {
      move_to_line(tree, first_line_);
      done =
          entries_.read(tree, stated_fields(*parts), [&](xml::Element& rest, xml::Faults& faults) {
            return read_packet(rest, faults, intake_.options().verify,
                               [&](Fields& fields) { return join_frame(fields, *parts); });
          });
      return Error{};  // Stops the reader: a header holds one object.
    });
    return done.value_or(damaged_record());
  }

  /// Reads the lines that add_fields_part() of the writer has written.
  [[nodiscard]] FlatFields stated_fields(const std::vector<MimeEntity>& parts) const {
    FlatFields fields;
    for (const MimeEntity& part : parts) {
      if (trim(part.header("Content-Description").value_or("")) != fields_description) continue;
      const std::string text = without_breaks(as_text(part.content().value_or(Buffer())));
      for (std::string_view rest = text; !rest.empty();) {
        const std::string_view line = rest.substr(0, rest.find('\n'));
        rest.remove_prefix(std::min(line.size() + 1, rest.size()));
        if (trim(line).empty()) continue;
        const std::size_t equals = std::min(line.find('='), line.size() - 1);
        fields.push_back({std::string(trim(line.substr(0, equals))),
                          std::string(trim(line.substr(equals + 1))), first_line_});
      }
    }
    return fields;
  }

  [[nodiscard]] Error damaged_record() const {
    return intake_.in_packet({fmt::format("its {} header is damaged", record_header)});
  }

  Buffer join_frame(Fields& fields, const std::vector<MimeEntity>& parts) {
    Buffer frame = fields.take_octets("head");
    const SenderId sender{first_line_};
    Outcome outcome = Outcome::ok;
    bool has_datagram = false;
    for (const MimeEntity& part : parts) {
      if (!part.has_type(datagram_media_type)) continue;
      has_datagram = true;
      const Buffer datagram = part.content().value_or(Buffer());
      const Decoded decoded = decoder_.decode(datagram, sender);
      outcome = decoded.outcome;
      if (outcome == Outcome::pending) continue;
      if (outcome != Outcome::ok) break;
      append_octets(frame, decoded.packet);
    }
    const std::string* const size = fields.element().attribute("captured") != nullptr
                                        ? fields.element().attribute("captured")
                                        : fields.element().attribute("length");
    if (outcome == Outcome::pending || (!has_datagram && size != nullptr && *size != "0")) {
      fields.faults().push_back({Fault::Kind::structure, first_line_, "an attachment is missing"});
    } else if (outcome != Outcome::ok) {
      fields.faults().push_back({fault_kind_of(outcome), first_line_,
                                 "in its attachment: " + decoder_.explanation().cause});
    }
    append_octets(frame, fields.take_octets("trailer"));
    return frame;
  }

  Intake& intake_;
  EntryReader entries_;
  Decoder decoder_;
  std::string message_;
  std::uint64_t first_line_ = 0;  // Of message_; 0 before the first.
};

}  // namespace

Result<void> read_mbox(Input& input, Intake& intake) {
  Input text{Source(Utf8Source(input))};
  return MboxReader(intake).read(text);
}

}  // namespace bloat::trace
