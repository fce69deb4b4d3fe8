// The files that hold traces: their names, how to tell them apart, and their readers and writers.
#pragma once

#include <memory>

#include "bloat/stream/output.hpp"
#include "bloat/trace/intake.hpp"

namespace bloat::trace {

enum class Format : std::uint8_t {
  pcap,
  pcapng,
  xml,
  jsonl,
  mbox,
  hessian,
  json_b,
  json_c,
  page,      ///< HTML.
  document,  ///< One ip, tcp or udp document. It is only read.
};

/// "json-b" and so on, in any letter case.
std::optional<Format> parse_format(std::string_view name);
/// By the extension, or by the one before that of a compression.
std::optional<Format> format_of_path(std::string_view path);
constexpr bool is_capture(Format format) {
  return format == Format::pcap || format == Format::pcapng;
}
constexpr bool is_text(Format format) {
  return format == Format::xml || format == Format::jsonl || format == Format::mbox ||
         format == Format::page;
}

/// The format of a file, by its first octets, which stay in `input`. It reads no more than it
/// needs.
Result<Format> recognise(Input& input);

/// Gives each record to `intake` as soon as it is whole.
Result<void> read_trace(Format format, Input& input, Intake& intake);

/// If the trace is `live`, no packet is held back for the sake of records that may follow it.
std::unique_ptr<Sink> make_writer(Format format, Output& out, bool live = false);

}  // namespace bloat::trace
