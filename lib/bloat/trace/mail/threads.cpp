#include "bloat/trace/mail/threads.hpp"

#include <algorithm>
#include <bit>

namespace bloat::trace {

std::uint64_t flow_of(const std::optional<LinkFrame>& link, const std::optional<IpView>& ip) {
  if (!link) return 0;
  std::array<std::uint64_t, 2> ends{};
  if (ip) {
    const Bytes ports = ip->ports();
    ends = {stable_hash(ports.first(ports.size() / 2), stable_hash(ip->source().octets())),
            stable_hash(ports.last(ports.size() / 2), stable_hash(ip->destination().octets()))};
  } else {
    ends = {stable_hash(link->source.octets), stable_hash(link->destination.octets)};
  }
  const unsigned kind =
      ip ? static_cast<unsigned>(ip->protocol) : static_cast<unsigned>(link->type);
  const auto [low, high] = std::minmax(ends[0], ends[1]);
  constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
  return (std::rotl(low * golden_ratio, 32) + high + kind) * golden_ratio;
}

bool SeenFlows::add(std::uint64_t flow) {
  bool is_new = false;
  for (const int shift : {39, 26, 13}) {
    auto bit = bits_[(flow >> shift) % bits_.size()];
    is_new |= !bit;
    bit = true;
  }
  return is_new;
}

}  // namespace bloat::trace
