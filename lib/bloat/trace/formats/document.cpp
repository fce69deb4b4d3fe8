#include "bloat/trace/formats/document.hpp"

#include <fmt/core.h>

#include "bloat/codec/decoder.hpp"

namespace bloat::trace {

Result<Bytes> whole_document(Input& input) {
  constexpr std::size_t max_document_size = std::size_t{1} << 20;
  if (!input.has(max_document_size + 1)) return input.window();
  return Error{fmt::format("a document passes the limit of {} octets", max_document_size)};
}

Result<void> read_document(Input& input, Intake& intake) {
  const auto file = whole_document(input);
  if (!file) return file.error();
  const auto decoded = decode_document(*file, intake.options().verify);
  if (!decoded) {
    Error error = decoded.error();
    const bool is_only_stale = static_cast<bool>(decode_document(*file, false));
    if (is_only_stale && error.cause.find("--no-verify") == std::string::npos) {
      error.cause += no_verify_advice;
    }
    return error;
  }
  const LinkType link_type = decoded->layer == Layer::ip ? LinkType::raw : LinkType::ethernet;
  const auto length = static_cast<std::uint32_t>(decoded->packet.size());
  auto done = intake.put(Capture{});
  if (done) done = intake.put(Interface{.link_type = link_type});
  return done ? intake.put(Packet{.frame = decoded->packet, .length = length}) : done;
}

}  // namespace bloat::trace
