#pragma once

#include <functional>

#include "daemon/system/aging_table.hpp"

namespace bloat::daemon {

/// Keeps the kernel's answers about routes for a moment, so that it is not asked for each packet.
template <class Answer>
class FlowCache {
 public:
  using Ask = std::function<Answer(const IpAddress& source, const IpAddress& destination)>;

  explicit FlowCache(Ask ask) : ask_(std::move(ask)) {}

  Answer get(const IpAddress& source, const IpAddress& destination, Time now) {
    const Flow flow{source, destination};
    if (const Answer* known = answers_.find(flow, now)) return *known;
    const Answer answer = ask_(source, destination);
    answers_.put(flow, answer, now);
    return answer;
  }

 private:
  struct Flow {
    IpAddress source;
    IpAddress destination;
    bool operator==(const Flow&) const = default;
  };

  Ask ask_;
  AgingTable<Flow, Answer> answers_{1024, std::chrono::milliseconds(250)};
};

}  // namespace bloat::daemon
