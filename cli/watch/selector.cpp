#include "cli/watch/selector.hpp"

#include "bloat/base/text.hpp"
#include "bloat/trace/frame/link.hpp"

namespace bloat::cli {
namespace {

void comment_on_payload(trace::Packet& packet, trace::LinkType link_type, ValueFormat format) {
  const auto link = parse_link(link_type, packet.frame);
  const auto ip = link ? view_ip(*link, packet.missing()) : std::nullopt;
  if (!ip || ip->is_fragment() || ip->payload.size() < ip->payload_length) return;
  const Bytes payload = ip->application_payload();
  if (payload.empty()) return;
  const auto json = to_json_text(payload, format);
  if (!json || json->size() > trace::max_note_size || trim(*json).empty()) return;
  trace::Notes notes = packet.notes;
  notes.add_comment(trim(*json));
  if (notes.check_limits()) packet.notes = std::move(notes);
}

}  // namespace

Result<void> Selector::put_interface(const trace::Interface& interface) {
  trace::Interface cut = interface;
  if (options_.snap_length != 0) cut.snap_length = options_.snap_length;
  return next_->put(cut);
}

Result<void> Selector::put_packet(const trace::Packet& packet, const trace::Interface& interface) {
  if (!filter_.matches(packet, interface.link_type)) return {};
  trace::Packet shown = packet;
  if (options_.snap_length != 0 && options_.snap_length < shown.frame.size()) {
    shown.frame = shown.frame.first(options_.snap_length);
  }
  if (options_.payload) comment_on_payload(shown, interface.link_type, *options_.payload);
  if (auto done = next_->put(std::move(shown)); !done) return done;
  ++selected_;
  return has_enough() ? Error{"enough packets"} : Result<void>();
}

}  // namespace bloat::cli
