#pragma once

#include "bloat/trace/payload/payload_follower.hpp"
#include "cli/watch/destination.hpp"

namespace bloat::cli {

/// --payload: adds each value, in JSON, as a comment on the packet that completes it. What cannot
/// be shown is named on standard error, so that every comment is a value that was sent.
class PayloadComments {
 public:
  PayloadComments(ValueFormat format, Destination& destination)
      : follower_(format), destination_(destination) {}

  /// `number` counts the packets that are shown, from 1.
  void add_to(trace::Packet& packet, trace::LinkType link_type, std::uint64_t number);
  /// Ends the capture, and shows the values that still waited behind a hole.
  void finish();

 private:
  bool add_line(const trace::Notes& original, trace::Notes& added, const std::string& json) const;
  void report(std::string_view place, std::string_view problem);

  trace::PayloadFollower follower_;
  Destination& destination_;
  std::uint64_t problems_ = 0;
};

}  // namespace bloat::cli
