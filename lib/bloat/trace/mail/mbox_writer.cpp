#include <fmt/chrono.h>

#include "bloat/codec/encoder.hpp"
#include "bloat/trace/append.hpp"
#include "bloat/trace/comments.hpp"
#include "bloat/trace/formats/entry.hpp"
#include "bloat/trace/frame/summary.hpp"
#include "bloat/trace/mail/mbox.hpp"
#include "bloat/trace/mail/threads.hpp"
#include "bloat/trace/tree/base64_text.hpp"

namespace bloat::trace {
namespace {

constexpr std::string_view mail_address = "trace@bloat.invalid";
/// A fixed MIME boundary is safe: no line of base64 or of the text part begins with two hyphens.
constexpr std::string_view part_boundary = "bloat-part";
constexpr std::size_t mail_dump_size = 128;

void append_base64_lines(std::string& out, Bytes octets, std::string_view indent) {
  constexpr std::size_t per_line = 57;
  for (std::size_t at = 0; at < octets.size(); at += per_line) {
    out += indent;
    append_base64(out, octets.subspan(at, std::min(per_line, octets.size() - at)));
    out += '\n';
  }
}

/// Quotes text in ASCII behind a bar, so that no line can pass for a separator or a boundary.
void append_quoted(std::string& out, std::string_view title, std::string_view text) {
  constexpr std::size_t per_line = 200;
  append(out, "\n{}:\n", title);
  while (!text.empty()) {
    std::string_view line = text.substr(0, per_line);
    if (const std::size_t end = line.find('\n'); end != std::string_view::npos) {
      line = line.substr(0, end + 1);
    }
    text.remove_prefix(line.size());
    if (line.ends_with('\n')) line.remove_suffix(line.ends_with("\r\n") ? 2 : 1);
    out += "| ";
    const auto start = static_cast<std::ptrdiff_t>(out.size());
    out += line;
    std::replace_if(
        out.begin() + start, out.end(), [](char c) { return c < ' ' || c > '~'; }, '.');
    out += '\n';
  }
}

/// Writes "path = value". A long value goes on in further lines.
void append_field(std::string& out, const FlatField& field) {
  constexpr std::size_t per_line = 600;
  append(out, "{} = ", field.path);
  std::string_view rest = field.value;
  while (rest.size() > per_line) {
    append(out, "{}{}", rest.substr(0, per_line), field_continuation);
    rest.remove_prefix(per_line);
  }
  append(out, "{}\n", rest);
}

class MboxWriter final : public EntrySink {
 public:
  MboxWriter(Output& out, bool live) : EntrySink(live), out_(out) {}

 private:
  /// A frame is `head`, what the datagrams carry, and `trailer`.
  struct Pieces {
    Bytes head;
    Bytes carried;
    Bytes trailer;
    Layer layer = Layer::ip;
  };

  Result<void> write(const Entry& entry) override {
    const Packet none;
    const Packet& packet = entry.packet != nullptr ? *entry.packet : none;
    const LinkType link_type = entry.interface.link_type;
    link_ = parse_link(link_type, packet.frame);
    ip_ = link_ ? view_ip(*link_, packet.missing()) : std::nullopt;
    const Layer layer = link_ && link_type == LinkType::ethernet ? Layer::ethernet : Layer::ip;
    const Pieces pieces = ip_ ? Pieces{link_->header, ip_->packet(), ip_->trailer}
                              : Pieces{.carried = packet.frame, .layer = layer};
    record_.clear();
    write_entry_tree(*record_tree_, entry, [&] {
      if (!pieces.head.empty()) record_tree_->octets("head", pieces.head);
      if (!pieces.trailer.empty()) record_tree_->octets("trailer", pieces.trailer);
    });

    message_.clear();
    add_headers(entry, packet);
    add_text_part(entry);
    add_fields_part(flat_fields_of(packet, link_type));
    auto done = add_datagrams(pieces);
    append(message_, "\n--{}--\n\n", part_boundary);
    if (done) out_.append(message_);
    return done;
  }

  void add_headers(const Entry& entry, const Packet& packet) {
    const std::tm time = fmt::gmtime(packet.time.calendar_time());
    append(message_, "From {} {:%a %b %e %H:%M:%S %Y}\n", mail_address, time);
    append(message_, "Date: {:%a, %d %b %Y %H:%M:%S} +0000\n", time);
    add_party("From", ip_ ? to_string(ip_->source()) : "link");
    add_party("To", ip_ ? to_string(ip_->destination()) : "link");
    message_ += "Subject: ";
    add_summary(entry, {});
    add_thread(entry);
    append(message_, "{}: {}\n{}:\n", version_header, format_version, record_header);
    append_base64_lines(message_, record_.octets(), " ");
    append(message_, "MIME-Version: 1.0\nContent-Type: multipart/mixed; boundary=\"{}\"\n",
           part_boundary);
  }

  void add_party(std::string_view header, std::string_view name) {
    append(message_, "{}: \"{}\" <{}>\n", header, name, mail_address);
  }

  void add_summary(const Entry& entry, SummaryStyle style) {
    const std::size_t start = message_.size();
    if (entry.packet == nullptr) {
      message_ += "Facts about the capture, without a packet";
    } else {
      append_summary(message_, *entry.packet, entry.interface.link_type, style);
    }
    constexpr std::size_t max_summary_size = 900;  // A line of mail has at most 998 characters.
    if (message_.size() - start > max_summary_size) {
      message_.replace(start + max_summary_size, std::string::npos, "...");
    }
    // A mail reader would decode what follows "=?" (RFC 2047).
    for (std::size_t at = start; (at = message_.find("=?", at)) != std::string::npos;) {
      message_[++at] = '.';
    }
    message_ += '\n';
  }

  /// A flow's first message has the flow's id, to which all later ones refer.
  void add_thread(const Entry& entry) {
    // Mail readers take equal ids for duplicates, also across mailboxes.
    if (messages_++ == 0) trace_id_ = stable_hash(record_.octets());
    const std::uint64_t flow = flow_of(link_, ip_);
    const std::string flow_id = fmt::format("{:016x}.{:016x}@bloat.invalid", flow, trace_id_);
    if (entry.packet != nullptr && flows_.add(flow)) {
      return append(message_, "Message-ID: <{}>\n", flow_id);
    }
    append(message_, "Message-ID: <{}.{}>\n", messages_, flow_id);
    if (entry.packet != nullptr)
      append(message_, "In-Reply-To: <{0}>\nReferences: <{0}>\n", flow_id);
  }

  void add_text_part(const Entry& entry) {
    append(message_, "\n--{}\nContent-Type: text/plain; charset=us-ascii\n\n", part_boundary);
    if (entry.packet == nullptr) return add_summary(entry, {});
    const Packet& packet = *entry.packet;
    append(message_, "Packet {} at {}.{:09}, {} octets\n", entry.number,
           packet.time.carried().seconds, packet.time.carried().nanoseconds, packet.length);
    add_summary(entry, {.verbose = true});
    message_ += '\n';
    append_hex_dump(message_, packet.frame.first(std::min(packet.frame.size(), mail_dump_size)));
    for (const std::string& comment : shown_comments(packet.notes))
      append_quoted(message_, "Comment", comment);
    if (const Bytes payload = ip_ ? ip_->application_payload() : Bytes(); !payload.empty()) {
      append_quoted(message_, "Payload", as_text(payload));
    }
  }

  void add_fields_part(const FlatFields& fields) {
    if (fields.empty()) return;
    append(message_,
           "\n--{}\nContent-Type: text/plain; charset=us-ascii\nContent-Description: {}\n\n",
           part_boundary, fields_description);
    for (const FlatField& field : fields) append_field(message_, field);
  }

  /// Attaches one datagram, or several if the packet is too large for the RFC's lengths.
  Result<void> add_datagrams(const Pieces& pieces) {
    const EncodeOptions options{.max_datagram = max_frame_size, .layer = pieces.layer};
    datagrams_.clear();
    for (Bytes rest = pieces.carried; !rest.empty();) {
      const Bytes piece = rest.first(std::min(rest.size(), max_packet_size));
      rest = rest.subspan(piece.size());
      const Outcome outcome = encoder_.encode(piece, options, counter_, datagrams_);
      if (outcome != Outcome::ok)
        return Error{fmt::format("it has no datagram: {}", to_string(outcome))};
    }
    for (std::size_t i = 0; i < datagrams_.size(); ++i) {
      append(
          message_,
          "\n--{}\nContent-Type: {}\nContent-Disposition: attachment; filename=\"datagram.xml\"\n"
          "Content-Transfer-Encoding: base64\n\n",
          part_boundary, datagram_media_type);
      append_base64_lines(message_, datagrams_[i], {});
    }
    return {};
  }

  Output& out_;
  std::string message_;
  std::optional<LinkFrame> link_;
  std::optional<IpView> ip_;
  Output record_;
  std::unique_ptr<TreeWriter> record_tree_ = make_json_tree_writer(record_, jsonb::Dialect::json);
  Encoder encoder_;
  FragmentCounter counter_;
  DatagramBatch datagrams_;
  SeenFlows flows_;
  std::uint64_t trace_id_ = 0;
  std::uint64_t messages_ = 0;
};

}  // namespace

std::unique_ptr<Sink> make_mbox_writer(Output& out, bool live) {
  return std::make_unique<MboxWriter>(out, live);
}

}  // namespace bloat::trace
