#include "bloat/codec/repair/erasure/reed_solomon.hpp"

#include <isa-l/erasure_code.h>

#include "bloat/base/cursor.hpp"

namespace bloat::repair {
namespace {

/// A matrix over GF(2^8), row by row without gaps.
using Matrix = std::array<std::uint8_t, max_parity_rows * max_group_size>;
using Sources = std::array<std::uint8_t*, max_group_size>;

/// A Cauchy matrix: every square part of it has an inverse, so any rows rebuild as many symbols.
std::uint8_t coefficient(std::size_t row, std::size_t index) {
  return gf_inv((max_group_size + row) ^ index);
}

void multiply(Matrix& matrix, Sources& sources, std::size_t count, std::size_t size,
              std::span<std::uint8_t*> results) {
  constexpr std::size_t table_size = 32;  // For each coefficient.
  std::array<std::uint8_t, table_size * sizeof(Matrix)> tables;
  const auto columns = static_cast<int>(count);
  const auto rows = static_cast<int>(results.size());
  ec_init_tables(columns, rows, matrix.data(), tables.data());
  ec_encode_data(static_cast<int>(size), columns, rows, tables.data(), sources.data(),
                 results.data());
}

/// The matrix that gives the missing symbols from the group with parity rows in their places.
bool make_decoding_matrix(std::size_t count, std::span<const std::size_t> missing,
                          std::span<const ParityRow> rows, Matrix& out) {
  const std::size_t holes = missing.size();
  Matrix square;
  Matrix inverse;
  for (std::size_t i = 0; i < holes * holes; ++i) {
    square[i] = coefficient(rows[i / holes].row, missing[i % holes]);
  }
  if (gf_invert_matrix(square.data(), inverse.data(), static_cast<int>(holes)) != 0) return false;

  for (std::size_t hole = 0; hole < holes; ++hole) {
    const Bytes weights = Bytes(inverse).subspan(hole * holes, holes);
    const MutableBytes line = MutableBytes(out).subspan(hole * count, count);
    std::ranges::fill(line, 0);
    for (std::size_t i = 0; i < holes * count; ++i) {
      line[i % count] ^= gf_mul(weights[i / count], coefficient(rows[i / count].row, i % count));
    }
    for (std::size_t i = 0; i < holes; ++i) line[missing[i]] = weights[i];
  }
  return true;
}

}  // namespace

void Symbol::assign(Bytes frame) {
  octets_.resize(length_size + frame.size());
  store<std::uint16_t>(octets_, 0, frame.size());
  std::copy(frame.begin(), frame.end(), octets_.begin() + length_size);
}

Bytes Symbol::frame() const {
  return Bytes(octets_).subspan(length_size, load<std::uint16_t>(octets_, 0));
}

std::optional<Bytes> Symbol::checked_frame() const {
  ReadCursor in(octets_);
  const Bytes frame = in.take(in.read<std::uint16_t>());
  const bool is_zero_filled = std::ranges::all_of(in.rest(), [](auto octet) { return octet == 0; });
  return !frame.empty() && is_zero_filled ? std::optional(frame) : std::nullopt;
}

std::uint8_t* Symbol::extend_to(std::size_t size) { return at_least(octets_, size).data(); }

void compute_parity(std::span<Symbol> group, std::size_t size, std::span<std::uint8_t*> rows) {
  Sources sources;
  Matrix matrix;
  for (std::size_t index = 0; index < group.size(); ++index) {
    sources[index] = group[index].extend_to(size);
    for (std::size_t row = 0; row < rows.size(); ++row) {
      matrix[row * group.size() + index] = coefficient(row, index);
    }
  }
  multiply(matrix, sources, group.size(), size, rows);
}

bool rebuild(std::span<Symbol*> group, std::span<const std::size_t> missing,
             std::span<const ParityRow> rows) {
  const std::size_t size = rows[0].symbol.size();
  for (const std::size_t index : missing) group[index]->assign({});
  Sources sources;
  for (std::size_t index = 0; index < group.size(); ++index) {
    if (group[index]->size() > size) return false;
    sources[index] = group[index]->extend_to(size);
  }
  std::array<std::uint8_t*, max_parity_rows> results;
  for (std::size_t hole = 0; hole < missing.size(); ++hole) {
    results[hole] = sources[missing[hole]];
    sources[missing[hole]] = rows[hole].symbol.data();
  }
  Matrix matrix;
  if (!make_decoding_matrix(group.size(), missing, rows, matrix)) return false;
  multiply(matrix, sources, group.size(), size, std::span(results).first(missing.size()));
  return std::ranges::all_of(
      missing, [group](std::size_t index) { return group[index]->checked_frame().has_value(); });
}

}  // namespace bloat::repair
