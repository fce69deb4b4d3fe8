#pragma once

#include "bloat/base/token_bucket.hpp"
#include "bloat/codec/decoder.hpp"
#include "bloat/vocabulary/datagram.hpp"

namespace bloat::codec {

/// Reads IPoXML from the wire: with the canonical reader where it can, and otherwise with libxml2,
/// as far as the budget goes.
class XmlReceiver {
 public:
  /// Whatever its size, a text that is not canonical costs this much of the budget.
  static constexpr std::size_t least_charge = 2048;

  /// `explanation` is written to if the options ask for it, and must outlive this.
  XmlReceiver(const DecodeOptions& options, Error& explanation);

  /// Fills in the IP header and the payload, which lasts until the next call.
  Outcome read_ip(Bytes datagram, std::chrono::nanoseconds now, vocabulary::Datagram& out);

  /// If the payload is a tcp or udp element, fills in that header and the payload inside it.
  Outcome read_transport(std::chrono::nanoseconds now, vocabulary::Datagram& out);

 private:
  Outcome read(std::string_view text, std::chrono::nanoseconds now, vocabulary::Datagram& out,
               Buffer& space, auto read_canonical, auto read_leniently);
  bool charge(std::size_t octets, std::chrono::nanoseconds now);

  DecodeOptions options_;
  Error& explanation_;
  Buffer ip_payload_;
  Buffer transport_payload_;
  std::optional<TokenBucket> budget_;  // One token is one octet.
};

}  // namespace bloat::codec
