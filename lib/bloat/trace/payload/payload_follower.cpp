#include "bloat/trace/payload/payload_follower.hpp"

#include <fmt/core.h>

namespace bloat::trace {
namespace {

Findings take_findings(const Flow& flow, StreamDecoder& decoder) {
  Findings findings = decoder.take_findings();
  for (std::string& problem : findings.problems) problem.insert(0, to_string(flow) + ": ");
  return findings;
}

}  // namespace

std::string to_string(const Flow& flow) {
  return fmt::format("{}.{} > {}.{}", to_string(flow.source),
                     static_cast<unsigned>(flow.source_port), to_string(flow.destination),
                     static_cast<unsigned>(flow.destination_port));
}

Findings PayloadFollower::put(const IpView& ip, std::uint64_t second) {
  if (const auto tcp = ip.tcp()) return put_segment(ip, *tcp, second);
  if (const auto udp = ip.udp()) return put_datagram(ip, *udp);
  return {};
}

Findings PayloadFollower::put_datagram(const IpView& ip, UdpView udp) const {
  const std::size_t length = udp.length() == 0 ? ip.payload_length : udp.length();
  if (length <= udp_header_size) return {};
  StreamDecoder decoder(format_);
  decoder.begin(true);
  if (length > udp.datagram.size()) {
    decoder.gap(length - udp.datagram.size());
  } else {
    decoder.data(udp.payload().first(length - udp_header_size));
    decoder.end();
  }
  Findings findings =
      take_findings({ip.source(), ip.destination(), udp.source(), udp.destination()}, decoder);
  if (!findings.problems.empty()) findings.values.clear();
  return findings;
}

Findings PayloadFollower::put_segment(const IpView& ip, TcpView tcp, std::uint64_t second) {
  const std::size_t header_size = tcp.header_size();
  // The data in a reset is an explanation, and no part of the stream.
  if (header_size < tcp_header_size || header_size > ip.payload_length || tcp.has(tcp_flag::rst)) {
    return {};
  }
  const Flow flow{ip.source(), ip.destination(), tcp.source(), tcp.destination()};
  const TcpSegment segment{.sequence = tcp.sequence(),
                           .data = tcp.payload(),
                           .missing = ip.payload_length - header_size - tcp.payload().size(),
                           .syn = tcp.has(tcp_flag::syn),
                           .fin = tcp.has(tcp_flag::fin) && !ip.is_fragment(),
                           .second = second};
  if (const auto other = by_flow_.find(flow.reversed());
      other != by_flow_.end() && tcp.has(tcp_flag::ack)) {
    other->second->reassembler.acknowledge(tcp.acknowledgement());
  }

  const auto [entry, is_new] = by_flow_.try_emplace(flow);
  if (is_new) entry->second = streams_.insert(streams_.end(), {flow, StreamDecoder(format_)});
  streams_.splice(streams_.end(), streams_, entry->second);
  Stream& stream = streams_.back();
  stream.reassembler.put(segment, stream.decoder);
  Findings findings = take_findings(flow, stream.decoder);
  if (!findings.values.empty()) stream.reassembler.fix_start();

  memory_ -= stream.memory;
  stream.memory = stream.reassembler.memory() + stream.decoder.memory();
  memory_ += stream.memory;
  forget_idle_streams(findings);
  return findings;
}

void PayloadFollower::forget_idle_streams(Findings& findings) {
  while (streams_.size() > max_streams || memory_ > max_memory) {
    Stream& idle = streams_.front();
    idle.decoder.abandon("too many streams are open, and this one is forgotten");
    for (std::string& problem : take_findings(idle.flow, idle.decoder).problems) {
      findings.problems.push_back(std::move(problem));
    }
    memory_ -= idle.memory;
    by_flow_.erase(idle.flow);
    streams_.pop_front();
  }
}

std::vector<std::pair<Flow, Findings>> PayloadFollower::finish() {
  std::vector<std::pair<Flow, Findings>> left;
  for (Stream& stream : streams_) {
    stream.reassembler.flush(stream.decoder);
    stream.decoder.abandon("the capture ends");
    Findings findings = take_findings(stream.flow, stream.decoder);
    if (findings.values.empty() && findings.problems.empty()) continue;
    left.emplace_back(stream.flow, std::move(findings));
  }
  *this = PayloadFollower(format_);
  return left;
}

}  // namespace bloat::trace
