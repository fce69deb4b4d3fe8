#include "cli/watch/selector.hpp"

namespace bloat::cli {

void Selector::set_destination(Destination& destination) {
  next_ = &destination;
  if (options_.payload) payloads_.emplace(*options_.payload, destination);
}

Result<void> Selector::finish() {
  if (payloads_ && !has_enough()) payloads_->finish();
  return next_->finish();
}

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
  if (payloads_) payloads_->add_to(shown, interface.link_type, selected_ + 1);
  if (auto done = next_->put(std::move(shown)); !done) return done;
  if (options_.flushes_each_packet) next_->flush();
  ++selected_;
  return has_enough() ? Error{"enough packets"} : Result<void>();
}

}  // namespace bloat::cli
