#include "bloat/trace/intake.hpp"

#include <fmt/core.h>

namespace bloat::trace {

Result<void> Intake::put(const Record& record) {
  auto done = sink_.put(record);
  if (!std::holds_alternative<Packet>(record)) return done;
  if (!done) return in_packet(done.error());
  ++packets_;
  return {};
}

Result<void> Intake::refuse_packet(std::span<const Error> faults) {
  if (!options_.report) return in_packet(faults.front());
  for (const Error& fault : faults) options_.report(in_packet(fault));
  ++packets_;
  return {};
}

Error Intake::in_packet(Error error) const {
  error.cause = fmt::format("packet {}: {}", packets_ + 1, error.cause);
  return error;
}

void Intake::warn(std::string cause) {
  constexpr unsigned max_warnings = 10;
  if (!options_.warn || warnings_ > max_warnings) return;
  options_.warn({++warnings_ > max_warnings ? "further warnings are not shown" : std::move(cause)});
}

Error Intake::cut_off() {
  cut_off_ = true;
  return Error{fmt::format("the file is truncated: it is cut off after {} whole packet{}", packets_,
                           packets_ == 1 ? "" : "s")};
}

Result<void> read_sized_records(Input& input, Intake& intake,
                                const std::function<Result<std::size_t>(Bytes)>& read_record) {
  while (input.has(1)) {
    const auto size = read_record(input.window());
    if (!size) return Error{size.error().cause, input.offset()};
    input.take(*size);
    if (*size > 0 || input.has(input.window().size() + 1)) continue;
    if (input.offset() == 0) return Error{"the file is truncated: it ends inside its header"};
    return Error{intake.cut_off().cause, input.offset()};
  }
  return {};
}

}  // namespace bloat::trace
