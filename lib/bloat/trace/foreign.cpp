#include "bloat/trace/foreign.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "bloat/base/text.hpp"
#include "bloat/trace/capture/pcap.hpp"
#include "bloat/trace/capture/pcapng.hpp"

namespace bloat::trace {
namespace {

using namespace std::string_view_literals;

struct ForeignFormat {
  std::string_view magic;
  std::string_view what;
  std::string_view command = "editcap -F pcapng FILE out.pcapng";
  std::size_t offset = 0;
};

constexpr auto foreign_formats = std::to_array<ForeignFormat>({
    {"snoop\0\0\0"sv, "a snoop capture"},
    {"btsnoop\0"sv, "a btsnoop capture"},
    {"GMBU", "a Network Monitor capture"},
    {"RTSS", "a Network Monitor capture"},
    {"TRSNIFF data", "a Sniffer capture"},
    {"XCP\0"sv, "a NetXRay or Sniffer capture"},
    {"\177ver", "an OmniPeek capture"},
    {"ObserverPktBuffer", "an Observer capture"},
    {"iptrace ", "an AIX iptrace capture"},
    {"TR\0\x64\0"sv, "an HP-UX nettl capture"},
    {"\5VNF", "a Visual Networks capture"},
    {"\xaa\xaa\xaa\xaa", "a 5View capture"},
    {"\3757zXZ", "compressed with xz", "xz -dc FILE"},
    {"\x5d\0\0"sv, "compressed with lzma", "xz -dc FILE"},
    {"BZh", "compressed with bzip2", "bzip2 -dc FILE"},
    {"LZIP", "compressed with lzip", "lzip -dc FILE"},
    {"\x89LZO", "compressed with lzop", "lzop -dc FILE"},
    {"\x1f\x9d", "compressed with compress", "gzip -dc FILE"},
    {"\x02\x21\x4c\x18", "in lz4's legacy format", "lz4 -dc FILE"},
    // gzip, zstd and lz4 are found here only inside another compression.
    {"\x1f\x8b", "compressed twice", "gzip -dc, after the outer decompressor"},
    {"\x28\xb5\x2f\xfd", "compressed twice", "zstd -dc, after the outer decompressor"},
    {"\x04\x22\x4d\x18", "compressed twice", "lz4 -dc, after the outer decompressor"},
    {"PK\3\4", "a zip archive", "unzip FILE"},
    {"7z\xbc\xaf", "a 7-Zip archive", "7z x FILE"},
    {"ustar", "a tar archive", "tar -xf FILE", 257},
    {"1MOyo", "a capture in base64", "base64 -di FILE"},
    {"TTyyo", "a capture in base64", "base64 -di FILE"},
    {"obLD1", "a capture in base64", "base64 -di FILE"},
    {"Cg0NC", "a capture in base64", "base64 -di FILE"},
});

std::string with_command(std::string_view what, std::string_view command) {
  return fmt::format("the file is {}; convert it with: {}", what, command);
}

/// Whether `text` begins like `shape`, in which # is a hex digit.
bool has_shape(std::string_view text, std::string_view shape) {
  return text.size() >= shape.size() &&
         std::equal(shape.begin(), shape.end(), text.begin(), [](char wanted, char found) {
           return wanted == '#' ? std::isxdigit(static_cast<unsigned char>(found)) != 0
                                : found == wanted;
         });
}

/// The first octets of a dump, from its digits.
Buffer dumped_octets(std::string_view digits) {
  std::string joined(digits.substr(0, 16));
  std::erase(joined, ' ');
  return from_hex(joined.substr(0, 8)).value_or(Buffer());
}

std::string describe_dump(std::string_view digits, std::string_view to_text2pcap,
                          std::string_view to_binary) {
  const Buffer first = dumped_octets(digits);
  if (is_pcap(first) || is_pcapng(first)) return with_command("a hex dump of a capture", to_binary);
  // Without -l 101, text2pcap takes the octets for an Ethernet frame.
  const bool is_ip = !first.empty() && (first[0] == 0x45 || first[0] == 0x60);
  return with_command("a hex dump", fmt::format("{} | text2pcap {}- out.pcapng", to_text2pcap,
                                                is_ip ? "-l 101 " : ""));
}

std::optional<std::string> describe_dump_line(std::string_view line) {
  if (has_shape(line, "0x0000:  ####")) {
    return describe_dump(
        line.substr(9),
        R"(sed -nE 's/^\s+0x(\w+):  (.{1,39}).*/\1 \2/; T; s/ (\w\w)(\w\w)/ \1 \2/g; p' FILE)", "");
  }
  if (has_shape(line, "00000000: ##")) {
    return describe_dump(line.substr(10), "xxd -r FILE | od -Ax -tx1 -v", "xxd -r FILE");
  }
  const std::size_t zeros = line.find_first_not_of('0');
  if (zeros >= 4 && zeros < line.size() && line[zeros] == ' ' &&
      has_shape(trim(line.substr(zeros)), "## ## ##")) {
    return describe_dump(trim(line.substr(zeros)), "cat FILE",
                         R"(sed -E 's/^\w+/&:/; s/ +/ /g' FILE | xxd -r)");
  }
  return std::nullopt;
}

std::optional<std::string> describe_foreign_text(std::string_view text) {
  // Dumps of packets often have a line or two of summary before the digits.
  std::string_view rest = text;
  for (int lines = 0; lines < 8 && !rest.empty(); ++lines) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    if (auto dump = describe_dump_line(trim(line))) return dump;
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
  }
  if (has_shape(text, "################") || has_shape(text, "## ## ## ## ## ##") ||
      has_shape(text, "#### #### #### ####")) {
    return describe_dump(text, "xxd -r -p FILE | od -Ax -tx1 -v", "xxd -r -p FILE");
  }
  if (has_shape(text, "##:##:##.######")) {
    return "the file holds summary lines, from which no packet can be restored; record with -w";
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> describe_foreign_file(Bytes start, std::string_view text) {
  for (const ForeignFormat& format : foreign_formats) {
    const std::string_view place = as_text(start).substr(std::min(format.offset, start.size()));
    if (place.starts_with(format.magic)) return with_command(format.what, format.command);
  }
  return describe_foreign_text(text);
}

std::optional<std::string> describe_dissection(std::string_view text) {
  const std::string_view start = text.substr(0, 512);
  const auto has = [&](std::string_view part) { return start.find(part) != start.npos; };
  if (has("<pdml ") || has("<psml ") || has(R"("_index": "packets-)") ||
      has(R"("_index":"packets-)")) {
    return "the file is a dissection by tshark, not a trace; give bloat the capture itself, or "
           "save it with: tshark -w out.pcapng";
  }
  return std::nullopt;
}

}  // namespace bloat::trace
