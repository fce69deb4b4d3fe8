#include "daemon/tunnel/dense_merger.hpp"

#include <tuple>

namespace bloat::daemon {

void DenseMerger::add(Bytes packet, dense::Writer& writer) {
  if (writer_ != &writer) flush();
  writer_ = &writer;
  if (!merger_) merger_.emplace(static_cast<MergedSink&>(*this), has_ethernet_);
  merger_->add(packet);
}

void DenseMerger::flush() {
  if (writer_ != nullptr) merger_->flush();
  writer_ = nullptr;
}

void DenseMerger::deliver(Bytes packet, const Offload& offload, std::size_t count) {
  if (count == 1) {
    std::ignore = writer_->add(packet);
  } else if (!writer_->add_run(packet, offload)) {
    copy_.assign(packet.begin(), packet.end());
    std::ignore = splitter_.start(copy_, offload, has_ethernet_);
    while (const auto segment = splitter_.next()) std::ignore = writer_->add(*segment);
  }
}

}  // namespace bloat::daemon
