// Traces in memory, for tests and fuzzers.
#pragma once

#include "bloat/trace/format.hpp"
#include "support/choices.hpp"

namespace bloat::trace {

using Frames = std::vector<Buffer>;

inline constexpr std::array lossless_formats{Format::xml,     Format::jsonl,  Format::mbox,
                                             Format::hessian, Format::json_b, Format::json_c};

/// A pcap or pcapng file with frames of any kind, some of them cut, and in pcapng with several
/// sections and interfaces, comments, options and other blocks.
std::string any_capture(test::Choices& choices, Format format);

/// Frames of one link type, a second apart.
std::string file_of(std::span<const Buffer> frames, Format format = Format::pcap,
                    LinkType link_type = LinkType::ethernet);

/// Recognises a file and reads it in pieces of the given size.
Result<void> read_file_into(std::string_view file, Intake& intake, std::size_t piece = 4096);

Result<std::string> rewrite(std::string_view file, Format format, const ReadOptions& options = {},
                            std::size_t piece = 4096);

/// Keeps the packets that it is given.
class Collector final : public RecordSink {
 public:
  std::vector<HeldPacket> held;
  [[nodiscard]] Frames frames() const;

 private:
  Result<void> put_packet(const Packet& packet, const Interface& interface) override;
};

}  // namespace bloat::trace
