#include "bloat/trace/output_name.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "bloat/base/text.hpp"

namespace bloat::trace {
namespace {

constexpr auto unwritten_compressions = std::to_array<std::string_view>(
    {"7z",  "br",  "bz",   "bz2", "bzip2", "lz",   "lzma", "lzo", "rar", "sz",
     "tar", "tbz", "tbz2", "tgz", "txz",   "tzst", "xz",   "z",   "zip", "zz"});

/// The formats that one might expect of a packet tool, and that are no traces.
constexpr auto unwritten_formats = std::to_array<std::string_view>(
    {"avro", "bson", "btsnoop", "cbor",   "csv",     "db",      "docx", "eml", "erf",  "etl",
     "har",  "hex",  "jpg",     "jsond",  "md",      "msgpack", "ods",  "pdf", "pdml", "parquet",
     "png",  "ps",   "psml",    "sqlite", "sqlite3", "snoop",   "sql",  "svg", "text", "toml",
     "tsv",  "txt",  "xhtml",   "xls",    "xlsx",    "yaml",    "yml"});

bool is_among(std::string_view extension, std::span<const std::string_view> list) {
  return std::ranges::any_of(
      list, [&](std::string_view listed) { return equals_ignoring_case(extension, listed); });
}

std::string_view extension_of(std::string_view path) {
  const std::size_t dot = path.find_last_of("./");
  return dot != std::string_view::npos && path[dot] == '.' ? path.substr(dot + 1) : "";
}

const Compression* compression_of(std::string_view extension) {
  for (const Compression* compression : compressions) {
    if (is_among(extension, compression->extensions)) return compression;
  }
  return nullptr;
}

}  // namespace

Result<OutputName> OutputName::parse(std::string_view path) {
  OutputName name{.plain = std::string(path), .compression = compression_of(extension_of(path))};
  if (name.compression != nullptr) {
    name.plain.resize(path.rfind('.'));
    name.compression_extension = path.substr(name.plain.size());
  }
  name.extension = extension_of(name.plain);
  if (compression_of(name.extension) == nullptr &&
      !is_among(name.extension, unwritten_compressions)) {
    return name;
  }
  return Error{
      fmt::format("bloat writes no .{}{} files: to compress, add one of .gz, .zst and .lz4",
                  name.extension, name.compression_extension)};
}

Result<std::optional<Format>> OutputName::format() const {
  if (!is_among(extension, unwritten_formats)) return parse_format(extension);
  return Error{fmt::format(
      "a .{} file is no trace: use .pcap, .pcapng, .xml, .jsonl, .html, .mbox, .hessian, .jsonb or "
      ".jsonc",
      extension)};
}

bool OutputName::is_text() const {
  return equals_ignoring_case(extension, "txt") || equals_ignoring_case(extension, "text");
}

std::string OutputName::numbered(std::string_view number) const {
  std::string path = plain;
  const bool is_page = parse_format(extension) == Format::page;
  path.insert(is_page ? path.rfind('.') : path.size(), number);
  return path + compression_extension;
}

}  // namespace bloat::trace
