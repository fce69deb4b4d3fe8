// The input is a run of datagrams, each behind two octets of length and one of time.
#include "bloat/base/cursor.hpp"
#include "ends.hpp"
#include "support/fuzz.hpp"

namespace bloat {

Buffer test::fuzz_seed(Choices& choices) {
  Frames frames = with_parity(any_frames(choices.between(1, 80), choices), choices.up_to(1 << 24));
  DatagramBatch report;
  repair::write_report({500, 6, 2, 40, 1}, report);
  frames.push_back(to_buffer(report[0]));
  Buffer input;
  for (const Buffer& frame : frames) {
    if (choices.one_in(8)) continue;
    input.insert(input.end(), {static_cast<std::uint8_t>(frame.size() >> 8),
                               static_cast<std::uint8_t>(frame.size()), 1});
    input.insert(input.end(), frame.begin(), frame.end());
  }
  return input;
}

void test::fuzz(Bytes input) {
  ReceivingEnd end;
  repair::Sender sender(0);
  DatagramBatch batch;
  repair::Time now = start;
  std::size_t datagrams = 0;
  for (ReadCursor in(input); !in.rest().empty(); ++datagrams) {
    const std::size_t size = in.read<std::uint16_t>();
    now += std::chrono::microseconds(250) * in.read<std::uint8_t>();
    const Buffer datagram = to_buffer(in.take(std::min(size, in.rest().size())));
    if (const auto report = repair::read_report(datagram)) sender.take(*report, now);
    end.take(datagram, now);

    batch.clear();
    if (const auto report = end.advance(now)) {
      repair::write_report(*report, batch);
      require(repair::read_report(batch[0]) == report, "the receiver's reports are well-formed");
    }
    require(end.receiver.deadline().value_or(repair::Time::max()) > now, "no timer spins");
    sender.add(as_octets("data"), now, batch);
    sender.advance(now, batch);
    require(batch.size() <= 2 + repair::max_parity_rows, "parity is bounded");
  }
  require(end.delivered.size() <= datagrams, "each frame given stands for one that came");
  for (const Buffer& frame : end.delivered) {
    require(!frame.empty() && frame.size() <= repair::max_data_size, "a frame has a frame's size");
  }
}

}  // namespace bloat
