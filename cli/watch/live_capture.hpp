#pragma once

#include <functional>
#include <memory>

#include "bloat/trace/record.hpp"

struct pcap;

namespace bloat::cli {

using PcapHandle = std::unique_ptr<pcap, void (*)(pcap*)>;

/// Captures frames on an interface. Throws Failure.
class LiveCapture {
 public:
  LiveCapture(const std::string& interface, bool promiscuous);

  /// Runs until Ctrl-C or an error. `on_idle` is called before each wait.
  Result<void> run(trace::Sink& sink, const std::function<void()>& on_idle);

  struct Counts {
    std::uint64_t received = 0;
    std::uint64_t dropped = 0;  ///< By the kernel, for want of room.
  };
  [[nodiscard]] Counts counts() const;
  [[nodiscard]] std::string link_description() const;

 private:
  /// Returns false if no frame waits.
  Result<bool> pass_frame(trace::Sink& sink);

  std::string name_;
  PcapHandle handle_;
  trace::Interface interface_;
};

}  // namespace bloat::cli
