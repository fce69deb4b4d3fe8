#pragma once

#include <functional>

#include "bloat/jsonb/token.hpp"
#include "bloat/trace/intake.hpp"
#include "bloat/xml/element.hpp"

namespace bloat::trace {

/// For one record as text or in memory. The largest that is ever written takes about 8 MiB.
inline constexpr std::size_t max_record_size = std::size_t{12} << 20;
/// The limits on one record, which leave room for the most protocol fields that a packet can have.
inline constexpr std::size_t max_record_depth = 32;
inline constexpr std::size_t max_record_elements = 5120;

using TreeHandler = std::function<Result<void>(xml::Element&)>;

// Each turns the objects of a stream back into the trees that a TreeWriter was given, with octets
// in base64. An error of the handler's that has no line gets the record's place.
Result<void> read_json_trees(Input input, jsonb::Dialect dialect, Intake& intake,
                             const TreeHandler& handle);
Result<void> read_hessian_trees(Input input, Intake& intake, const TreeHandler& handle);

}  // namespace bloat::trace
