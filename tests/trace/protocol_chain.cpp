#include "trace/protocol_chain.hpp"

#include <fstream>

#include "bloat/trace/frame/summary.hpp"
#include "bloat/trace/protocols/digest.hpp"

namespace bloat::trace {

const Frames& protocol_frames() {
  static const Frames frames = [] {
    std::ifstream file(BLOAT_TRACE_SAMPLES "/protocols.pcap", std::ios::binary);
    Collector collector;
    Intake intake(collector);
    const std::string capture(std::istreambuf_iterator<char>(file), {});
    return read_file_into(capture, intake) ? collector.frames() : Frames();
  }();
  return frames;
}

const char* broken_rule(Bytes frame, Format format) {
  for (const SummaryStyle& style : {SummaryStyle{}, {.verbose = true, .link_header = true}}) {
    const auto length = static_cast<std::uint32_t>(frame.size() + (style.verbose ? 100 : 0));
    std::string line;
    for (const std::uint16_t link_type : {1, 0, 9, 50, 101, 104, 113, 276}) {
      append_summary(line, {.frame = frame, .length = length}, LinkType{link_type}, style);
    }
    if (!std::ranges::all_of(line, [](char c) { return c >= ' ' && c <= '~'; })) {
      return "a summary is one line of ASCII";
    }
  }
  const Frames frames{Buffer(frame.begin(), frame.end())};
  std::string trace = file_of(frames, format);
  const auto gives_frame_back = [&] {
    Collector collector;
    Intake intake(collector);
    return read_file_into(trace, intake) && collector.frames() == frames;
  };
  if (!gives_frame_back()) return "a trace keeps the frame";

  // With a wrong digest, the reader compares each field with the packet.
  const std::size_t digest = trace.rfind(digest_name);
  const bool is_text = format == Format::xml || format == Format::jsonl || format == Format::mbox;
  if (!is_text || digest == std::string::npos) return nullptr;
  const std::size_t last = trace.find_first_of(",<\n", trace.find_first_of("0123456789", digest));
  if (last == std::string::npos) return nullptr;
  trace[last - 1] ^= 1;
  return gives_frame_back() ? nullptr : "each field is read as it was written";
}

}  // namespace bloat::trace
