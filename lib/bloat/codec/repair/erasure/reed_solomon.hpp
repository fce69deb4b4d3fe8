// The erasure code of docs/repair.md, computed by ISA-L.
#pragma once

#include "bloat/codec/repair/frames.hpp"

namespace bloat::repair {

/// A data frame as the code sees it: two octets of length, the frame, and zeros without end.
class Symbol {
 public:
  void assign(Bytes frame);
  /// Nothing if the length is not that of a frame, or if more than zeros follows it.
  [[nodiscard]] std::optional<Bytes> checked_frame() const;
  [[nodiscard]] Bytes frame() const;

  /// The size without the zeros.
  [[nodiscard]] std::size_t size() const { return length_size + frame().size(); }
  /// The first `size` octets, which last until the symbol changes.
  std::uint8_t* extend_to(std::size_t size);

 private:
  static constexpr std::size_t length_size = 2;
  Buffer octets_;
};

/// Computes parity rows 0 and up over `group`. Each of `rows` must have room for `size` octets,
/// which is at least the size of each symbol.
void compute_parity(std::span<Symbol> group, std::size_t size, std::span<std::uint8_t*> rows);

struct ParityRow {
  std::size_t row = 0;
  MutableBytes symbol;
};

/// Rebuilds the symbols of `group` whose indexes are in `missing`, from as many different `rows`
/// of one size. False if those do not fit the group, or give something that is no frame.
[[nodiscard]] bool rebuild(std::span<Symbol*> group, std::span<const std::size_t> missing,
                           std::span<const ParityRow> rows);

}  // namespace bloat::repair
