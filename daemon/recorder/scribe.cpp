#include "daemon/recorder/scribe.hpp"

#include "bloat/codec/decoder.hpp"

namespace bloat::daemon {
namespace {

constexpr std::uint64_t batch_size = std::uint64_t{256} << 10;

EtherType ether_type_for(const TraceEvent& event) {
  if (!event.is_datagram) return ether_type_of_ip(event.octets);
  const Framing framing = detect_framing(event.octets).value_or(Framing::xml);
  return framing == Framing::xml ? EtherType::bloat : EtherType::bloat_compact;
}

}  // namespace

Scribe::Scribe(const RecorderSettings& settings) : settings_(settings), file_(settings) {}

// The writers refuse nothing that is put here: one interface, and the clock's own times.

Result<void> Scribe::begin() {
  if (auto opened = file_.begin(); !opened) return opened;
  const auto format = trace::format_of_path(settings_.path).value_or(trace::Format::pcapng);
  writer_ = trace::make_writer(format, pending_, true);
  has_events_ = false;
  std::ignore = writer_->put(trace::Capture{.container = trace::Container::pcapng});
  return writer_->put(trace::Interface{
      .resolution = trace::Resolution::nanoseconds,
      .name = trace::is_plain_text(settings_.interface) ? settings_.interface : ""});
}

void Scribe::add(const TraceEvent& event) {
  Bytes frame = event.octets;
  if (event.is_datagram || settings_.layer == Layer::ip) {
    make_frame(trace::LinkType::ethernet, {}, ether_type_for(event), event.octets, frame_);
    frame = frame_;
  }
  has_events_ = true;
  std::ignore = writer_->put(trace::Packet{
      .time = {static_cast<std::uint64_t>(event.time.tv_sec),
               static_cast<std::uint64_t>(event.time.tv_nsec)},
      .frame = frame,
      .length = static_cast<std::uint32_t>(frame.size()),
      .direction = event.way == Recorder::Way::in ? trace::Direction::in : trace::Direction::out,
      .dropped = std::string(event.reason)});
}

bool Scribe::is_full() const {
  return has_events_ && pending_.octets().size() >= std::min(batch_size, file_.room());
}

Result<void> Scribe::save() {
  auto done = write_pending();
  if (done && has_events_ && file_.room() == 0) done = end();
  return done && !writer_ ? begin() : done;
}

Result<void> Scribe::end() {
  if (writer_) std::ignore = std::exchange(writer_, nullptr)->finish();
  return write_pending();
}

Result<void> Scribe::write_pending() {
  Bytes rest = pending_.octets().subspan(saved_);
  auto done = file_.write(rest);
  if (done) pending_.clear();
  saved_ = pending_.octets().size() - rest.size();
  return done;
}

}  // namespace bloat::daemon
