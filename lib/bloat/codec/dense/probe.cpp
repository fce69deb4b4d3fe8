#include "bloat/codec/dense/probe.hpp"

#include <array>

#include "bloat/codec/dense/values.hpp"

namespace bloat::dense {
namespace {

/// A Hessian list whose first value is its kind and version.
constexpr std::string_view probe_start = "W\x02q1";

}  // namespace

bool is_probe(Bytes datagram) { return as_text(datagram).starts_with(probe_start); }

void write_probe(const Probe& probe, DatagramBatch& out) {
  std::array<std::uint8_t, 20> space;
  WriteCursor frame(space);
  frame.append(as_octets(probe_start));
  write_int(frame, probe.sent % probe_range);
  if (probe.answer) {
    write_int(frame, probe.answer->arrived % probe_range);
    write_int(frame, probe.answer->octets % probe_range);
  }
  frame.write<std::uint8_t>(code::end);
  std::ranges::copy(frame.written(), out.add(frame.size()).begin());
}

std::optional<Probe> read_probe(Bytes datagram) {
  if (!is_probe(datagram)) return std::nullopt;
  ValueReader in(datagram.subspan(probe_start.size()));
  Probe probe{.sent = in.integer(0, probe_range - 1)};
  if (in.next_is(hessian::Op::int32)) {
    probe.answer = {in.integer(0, probe_range - 1), in.integer(0, probe_range - 1)};
  }
  return in.skip(code::end) ? std::optional(probe) : std::nullopt;
}

}  // namespace bloat::dense
