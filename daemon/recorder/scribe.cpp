#include "daemon/recorder/scribe.hpp"

#include <fmt/core.h>

#include <climits>

#include "bloat/base/text.hpp"
#include "bloat/trace/append.hpp"
#include "bloat/trace/wire/carried.hpp"

namespace bloat::daemon {
namespace {

constexpr std::uint64_t batch_size = std::uint64_t{256} << 10;

EtherType ether_type_for(const TraceEvent& event) {
  if (!event.is_datagram) return ether_type_of_ip(event.octets);
  const bool is_compact = trace::begins_like_datagram(event.octets) && event.octets[0] != '<';
  return is_compact ? EtherType::bloat_compact : EtherType::bloat;
}

Result<trace::Format> format_to_record(const trace::OutputName& name) {
  const auto promised = name.format();
  if (!promised) return promised.error();
  if (*promised == trace::Format::page) {
    return Error{
        "a page cannot be recorded: name a .pcapng file, and make the page with bloat encode"};
  }
  return promised->value_or(trace::Format::pcapng);
}

}  // namespace

Scribe::Scribe(const RecorderSettings& settings)
    : settings_(settings),
      name_(trace::OutputName::parse(settings.path)),
      file_(settings, name_ ? *name_ : trace::OutputName{}) {}

// The results of put() are ignored: no writer refuses one interface and the system clock's times.

Result<void> Scribe::begin() {
  const auto format = name_ ? format_to_record(*name_) : name_.error();
  if (!format) {
    return Error{fmt::format("cannot write the trace file {}: {}",
                             printable(settings_.path, PATH_MAX), format.error().cause)};
  }
  if (auto opened = file_.begin(); !opened) return opened;
  if (name_->compression != nullptr) compressor_ = name_->compression->make_compressor();
  writer_ = trace::make_writer(*format, pending_, true);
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
  auto done = write_pending(trace::Flush::sync);
  if (done && has_events_ && file_.room() == 0) done = end();
  return done && !writer_ ? begin() : done;
}

Result<void> Scribe::end() {
  if (writer_) std::ignore = std::exchange(writer_, nullptr)->finish();
  return write_pending(trace::Flush::finish);
}

Result<void> Scribe::write_pending(trace::Flush flush) {
  if (!compressor_) {
    trace::append_octets(unwritten_, pending_.octets());
  } else if (flush == trace::Flush::finish || !pending_.octets().empty()) {
    compressor_->compress(pending_.octets(), flush, unwritten_);
  }
  if (flush == trace::Flush::finish) compressor_.reset();
  pending_.clear();
  Bytes rest = unwritten_;
  auto done = file_.write(rest);
  unwritten_.erase(unwritten_.begin(), unwritten_.end() - std::ssize(rest));
  return done;
}

}  // namespace bloat::daemon
