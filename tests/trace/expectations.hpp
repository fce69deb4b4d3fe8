#pragma once

#include <gtest/gtest.h>

#include "support/packets.hpp"
#include "trace/traces.hpp"

namespace bloat::trace {

inline std::string rewritten(std::string_view file, Format format, const ReadOptions& options = {},
                             std::size_t piece = 4096) {
  const auto result = rewrite(file, format, options, piece);
  EXPECT_TRUE(result) << result.error().message();
  return result ? *result : "";
}

inline std::string refusal_of(std::string_view file) {
  const auto result = rewrite(file, Format::pcapng);
  return result ? "accepted" : result.error().message("f");
}

inline Frames frames_in(std::string_view file, const ReadOptions& options = {}) {
  Collector collector;
  Intake intake(collector, options);
  const auto done = read_file_into(file, intake);
  EXPECT_TRUE(done) << done.error().message();
  return collector.frames();
}

inline testing::AssertionResult has(std::string_view text, std::string_view part) {
  if (text.find(part) != std::string_view::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "no \"" << part << "\" in " << text.substr(0, 3000);
}

inline Buffer tcp_frame(std::uint16_t source_port, std::string_view payload = "hello") {
  return test::ethernet_frame(
      test::tcp_packet({.source_port = source_port, .payload = {payload.begin(), payload.end()}}));
}

}  // namespace bloat::trace
