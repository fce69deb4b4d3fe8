#include "daemon/tunnel/peer_sender.hpp"

namespace bloat::daemon {

void PeerSender::swap_buffers(Buffers& buffers) {
  std::swap(untagged_, buffers.untagged);
  std::swap(queue_.batch(), buffers.queued);
}

void PeerSender::prepare(const EncodeOptions& options, bool keyed, bool repair) {
  options_ = options;
  keyed_ = keyed;
  if (!repair) return repair_.reset();
  if (!repair_) repair_ = std::make_unique<repair::Sender>(std::random_device()());
  const std::size_t room = std::max(options.max_datagram, repair::overhead) - repair::overhead;
  options_.max_datagram = std::min(room, repair::max_data_size);
}

Outcome PeerSender::encode(Encoder& encoder, Bytes packet, std::uint8_t traffic_class, Time now) {
  end_dense(now);
  const Outcome outcome = encoder.encode(packet, options_, fragments_, frames());
  if (outcome == Outcome::ok) push({1, packet.size()}, traffic_class, now);
  return outcome;
}

dense::Writer& PeerSender::dense_writer(std::uint8_t traffic_class, Time now) {
  if (traffic_class != traffic_class_) end_dense(now);
  traffic_class_ = traffic_class;
  if (writer_) return *writer_;
  const dense::WriteOptions options{.max_frame = options_.max_datagram,
                                    .layer = options_.layer,
                                    .crc = !keyed_,
                                    .equal_sizes = options_.equal_sizes};
  return writer_.emplace(options, pieces_, frames());
}

void PeerSender::end_dense(Time now) {
  if (!writer_) return;
  writer_->finish();
  writer_.reset();
  push(std::exchange(dense_packets_, {}), traffic_class_, now);
}

void PeerSender::push(const Traffic& packets, std::uint8_t traffic_class, Time now) {
  for (; tagged_ < untagged_.size(); ++tagged_)
    repair_->add(untagged_[tagged_], now, queue_.batch());
  queue_.push(packets, traffic_class_ = traffic_class);
}

void PeerSender::add_notice(Encoder& encoder, Bytes packet, Time now) {
  end_dense(now);
  EncodeOptions options = options_;
  options.layer = Layer::ip;
  if (encoder.encode(packet, options, fragments_, queue_.batch()) == Outcome::ok) {
    queue_.push(std::nullopt, 0);
  }
}

void PeerSender::add_report(const repair::Report& report, Time now) {
  end_dense(now);
  repair::write_report(report, queue_.batch());
  queue_.push(std::nullopt, 0);
}

void PeerSender::add_probe(const dense::Probe& probe, Time now) {
  end_dense(now);
  dense::write_probe(probe, queue_.batch());
  queue_.push(std::nullopt, 0);
}

void PeerSender::take(const repair::Report& report, Time now) {
  if (repair_) repair_->take(report, now);
}

void PeerSender::flush(Carrier& carrier, Peer& peer, Ledger& ledger, Time now) {
  end_dense(now);
  if (repair_) {
    untagged_.clear();
    tagged_ = 0;
    repair_->advance(now, queue_.batch());
    queue_.push(Traffic{}, traffic_class_);
  }
  queue_.flush(carrier, peer, ledger, now);
  if (queue_.backlogged()) load.note_backlog(now);
}

void PeerSender::discard(Ledger& ledger, Drop reason, Time now) {
  end_dense(now);
  queue_.discard(ledger, reason);
  untagged_.clear();
  tagged_ = 0;
  repair_.reset();
}

void PeerSender::shrink() {
  queue_.shrink();
  if (repair_) repair_->shrink();
}

std::optional<RepairSentStatus> PeerSender::repair_status(Time now) const {
  if (!repair_) return std::nullopt;
  const repair::ParityControl& control = repair_->control();
  const std::string_view without_parity = control.backing_off(now) ? "paused" : "off";
  const std::string_view state = control.is_untested() ? "testing" : without_parity;
  return RepairSentStatus{control.wants_parity(now) ? "on" : state, control.reported_loss(),
                          repair_->parity_frames()};
}

}  // namespace bloat::daemon
