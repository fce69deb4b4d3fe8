// The syntax of one dense frame.
#pragma once

#include <vector>

#include "bloat/codec/dense/header.hpp"
#include "bloat/codec/types.hpp"

namespace bloat::dense {

/// What the segments of a run share.
struct Run {
  Header header;
  TcpLayout layout;
  std::size_t segment_size = max_run_size;

  bool operator==(const Run&) const = default;
};

/// Where a piece belongs.
struct Place {
  std::uint32_t number = 0;
  std::size_t offset = 0;
  bool last = false;
};

/// A packet, a run, or a piece of either.
struct Item {
  std::optional<Run> run;      ///< Absent from a packet that goes as it is, and from most pieces.
  std::optional<Place> place;  ///< Absent if `data` is whole.
  Bytes data;
};

struct Items {
  Layer layer = Layer::ip;
  std::vector<Item> list;
};

/// Checks all of `frame`, with its CRC if `verify` is set. The items point into it.
[[nodiscard]] Outcome read_items(Bytes frame, bool verify, Items& out);

}  // namespace bloat::dense
