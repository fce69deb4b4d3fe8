#include "bloat/trace/wire/datagram_reader.hpp"

#include "bloat/codec/dense/probe.hpp"
#include "bloat/packet/splitter.hpp"

namespace bloat::trace {
namespace {

/// Keeps more partial packets than a daemon, and for longer: a capture may be edited or merged.
DecodeOptions patient_options(bool verify) {
  return {.verify = verify,
          .explain = true,
          .max_partial = 384,
          .max_partial_per_sender = 384,
          .fragment_timeout = std::chrono::minutes(1)};
}

}  // namespace

DatagramReader::DatagramReader(bool verify)
    : decoder_(patient_options(verify)), dense_(patient_options(verify)) {}

std::uint64_t DatagramReader::incomplete_packets() const {
  return decoder_.abandoned_packets() + decoder_.partial_packets() + dense_.abandoned_packets() +
         dense_.partial_packets();
}

DatagramReader::Reading DatagramReader::read(Bytes datagram, SenderId sender,
                                             std::chrono::nanoseconds now) {
  if (repair::is_parity(datagram)) {
    read_parity(datagram, sender, now);
  } else if (repair::is_report(datagram)) {
    if (!repair::read_report(datagram)) reading_ = {Outcome::malformed, "a report of loss"};
  } else if (dense::is_probe(datagram)) {
    if (!dense::read_probe(datagram)) reading_ = {Outcome::malformed, "a probe"};
  } else if (const auto tagged = repair::read_tagged(datagram)) {
    if (rebuilder_.add(sender, *tagged)) read_data(tagged->data, sender, now);
  } else {
    read_data(datagram, sender, now);
  }
  return std::exchange(reading_, {});
}

void DatagramReader::read_parity(Bytes datagram, SenderId sender, std::chrono::nanoseconds now) {
  const auto parity = repair::read_parity(datagram);
  if (!parity) {
    reading_ = {Outcome::malformed, "a parity frame"};
    return;
  }
  for (const Buffer& frame : rebuilder_.add(sender, *parity)) {
    ++rebuilt_frames_;
    read_data(frame, sender, now);
  }
}

void DatagramReader::read_data(Bytes data, SenderId sender, std::chrono::nanoseconds now) {
  const bool is_dense = dense::is_frame(data);
  Decoded decoded;
  if (is_dense) {
    decoded.outcome = dense_.read(data, sender, now, *this);
    dense_.flush(*this);
  } else if (decoded = decoder_.decode(data, sender, now); decoded.outcome == Outcome::ok) {
    reading_.packets.push_back({{decoded.packet.begin(), decoded.packet.end()}, decoded.layer});
  }
  // Copies are no fault: `tcpdump -i any` sees a frame once on each device that it passes.
  if (decoded.outcome == Outcome::ok || decoded.outcome == Outcome::pending ||
      decoded.outcome == Outcome::duplicate_fragment) {
    return;
  }
  reading_.outcome = decoded.outcome;
  reading_.cause = is_dense ? "a dense frame" : decoder_.explanation().cause;
}

void DatagramReader::take(const dense::Packets& packets) {
  Buffer octets(packets.octets.begin(), packets.octets.end());
  if (packets.count == 1) return reading_.packets.push_back({std::move(octets), packets.layer});
  Splitter splitter;
  if (!splitter.start(octets, packets.offload, packets.layer == Layer::ethernet)) return;
  while (const auto segment = splitter.next()) {
    reading_.packets.push_back({{segment->begin(), segment->end()}, packets.layer});
  }
}

}  // namespace bloat::trace
