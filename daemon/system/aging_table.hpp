#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "common/net/location.hpp"
#include "daemon/system/clock.hpp"

namespace bloat::daemon {

/// A map that forgets: what is too old, and the oldest of its bucket when that is full. It takes
/// all its memory at the start, so no flood of new keys can make it grow or slow down.
template <class Key, class Value>
class AgingTable {
 public:
  AgingTable(std::size_t capacity, Duration lifetime)
      : buckets_(capacity / ways), lifetime_(lifetime) {}

  [[nodiscard]] const Value* find(const Key& key, Time now) const {
    for (const Entry& entry : buckets_[bucket_of(key)]) {
      if (entry.expires > now && entry.key == key) return &entry.value;
    }
    return nullptr;
  }

  void put(const Key& key, const Value& value, Time now) {
    Bucket& bucket = buckets_[bucket_of(key)];
    auto entry = std::ranges::find(bucket, key, &Entry::key);
    if (entry == bucket.end()) entry = std::ranges::min_element(bucket, {}, &Entry::expires);
    *entry = {now + lifetime_, key, value};
  }

  void erase(const Key& key) { expire_by(key, long_ago); }

  /// Shortens the life of an entry.
  void expire_by(const Key& key, Time deadline) {
    for (Entry& entry : buckets_[bucket_of(key)]) {
      if (entry.key == key) entry.expires = std::min(entry.expires, deadline);
    }
  }

  /// Calls `visit(key, value, age)` for each entry.
  template <class Visit>
  void for_each(Time now, Visit visit) const {
    for (const Bucket& bucket : buckets_) {
      for (const Entry& entry : bucket) {
        if (entry.expires > now) visit(entry.key, entry.value, now + lifetime_ - entry.expires);
      }
    }
  }

  void clear() { std::ranges::fill(buckets_, Bucket{}); }

 private:
  static constexpr std::size_t ways = 8;
  struct Entry {
    Time expires = long_ago;
    Key key{};
    Value value{};
  };
  using Bucket = std::array<Entry, ways>;

  [[nodiscard]] std::size_t bucket_of(const Key& key) const {
    if constexpr (requires { key.hash(); }) {
      return key.hash() % buckets_.size();
    } else {
      return hash_octets(key) % buckets_.size();
    }
  }

  std::vector<Bucket> buckets_;
  Duration lifetime_;
};

}  // namespace bloat::daemon
