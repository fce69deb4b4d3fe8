// The XML trace: one document, whose root holds an element for each record.
#pragma once

#include "bloat/trace/format.hpp"

namespace bloat::trace {

inline constexpr std::string_view xml_trace_root = "trace";

std::unique_ptr<Sink> make_xml_trace_writer(Output& out);
Result<void> read_xml_trace(Input& input, Intake& intake);

}  // namespace bloat::trace
