// The kernels and the codec's steps, on TCP packets of 1,500 octets.
#include <benchmark/benchmark.h>
#include <libxml/parser.h>

#include <stdexcept>

#include "bloat/packet/merger.hpp"
#include "bloat/packet/splitter.hpp"
#include "bloat/simd/kernel.hpp"
#include "bloat/xml/writer.hpp"
#include "support/datagrams.hpp"
#include "support/packets.hpp"

namespace bloat {
namespace {

constexpr std::size_t packet_size = 1500;
constexpr std::size_t segment_size = 1448;
/// The packets differ, as those of a stream do, so that no branch on their digits is foreseen.
constexpr std::size_t stream_length = 44;

void require(bool condition) {
  if (!condition) throw std::logic_error("the step that is being timed has failed");
}

std::vector<Buffer> stream() {
  std::vector<Buffer> packets;
  test::TcpSpec spec{.id = 31'000, .sequence = 742'394'773};
  for (std::uint8_t i = 0; i < stream_length; ++i, ++spec.id, spec.sequence += segment_size) {
    spec.payload = test::Choices({&i, 1}).octets(segment_size);
    packets.push_back(test::tcp_packet(spec));
  }
  return packets;
}

/// Registers `step`, which does the work for the packet of that number.
void add(const std::string& name, auto step) {
  benchmark::RegisterBenchmark(
      name.c_str(), [step = std::move(step)](benchmark::State& state) mutable {
        std::size_t number = 0;
        for ([[maybe_unused]] auto turn : state) {
          step(number);
          benchmark::ClobberMemory();
          if (++number == stream_length) number = 0;
        }
        state.SetBytesProcessed(state.iterations() * std::int64_t{packet_size});
      });
}

void add_kernel(const simd::Kernel& kernel, const Buffer& packet) {
  constexpr std::size_t groups = packet_size / 3;
  const std::string name(kernel.name);
  std::string text(4 * groups, 'A');
  kernel.encode(packet.data(), groups, text.data());
  add("base64_encode/" + name,
      [=](std::size_t /*number*/) mutable { kernel.encode(packet.data(), groups, text.data()); });
  add("base64_decode/" + name, [=, out = packet](std::size_t /*number*/) mutable {
    require(kernel.decode(text.data(), groups, out.data()));
  });
  add("sum/" + name,
      [=](std::size_t /*number*/) { require(kernel.sum(packet.data(), packet_size) != 0); });
}

void add_decoding(const std::string& name, const std::vector<test::Datagrams>& encoded) {
  add(name, [encoded, decoder = std::make_shared<Decoder>()](std::size_t number) {
    Outcome outcome{};
    for (const std::string& datagram : encoded[number]) {
      outcome = decoder->decode(as_octets(datagram)).outcome;
    }
    require(outcome == Outcome::ok);
  });
}

std::vector<test::Datagrams> encode_all(const std::vector<Buffer>& packets,
                                        const EncodeOptions& options) {
  std::vector<test::Datagrams> encoded(packets.size());
  std::ranges::transform(packets, encoded.begin(),
                         [&](const Buffer& packet) { return test::encode(packet, options); });
  return encoded;
}

void add_codec(const std::string& suffix, const std::vector<Buffer>& packets,
               const EncodeOptions& options) {
  add("encode" + suffix, [=, encoder = std::make_shared<Encoder>(), counter = FragmentCounter(),
                          batch = DatagramBatch()](std::size_t number) mutable {
    batch.clear();
    require(encoder->encode(packets[number], options, counter, batch) == Outcome::ok);
  });
  add_decoding("decode" + suffix, encode_all(packets, options));
}

/// What a reader built on libxml2's trees would pay before it has looked at a single value.
void add_libxml2(const std::vector<Buffer>& packets) {
  std::vector<test::Datagrams> texts = encode_all(packets, test::unfragmented);
  std::vector<test::Datagrams> loose = texts;
  for (std::size_t i = 0; i < packets.size(); ++i) {
    vocabulary::Datagram datagram;
    Buffer space;
    require(describe_ipv4(packets[i], datagram));
    texts[i].emplace_back(as_text(xml::write_ip_payload(datagram, space)));
    loose[i][0] = test::replaced(loose[i][0], "<header", "\n<header");
  }
  add("libxml2_trees", [texts](std::size_t number) {
    for (const std::string& text : texts[number]) {
      xmlDoc* const tree = xmlReadMemory(text.data(), static_cast<int>(text.size()), nullptr,
                                         nullptr, XML_PARSE_NONET);
      require(tree != nullptr);
      xmlFreeDoc(tree);
    }
  });
  add_decoding("decode/not_canonical", loose);
}

/// Keeps the first packet that is merged.
class Kept : public MergedSink {
 public:
  void deliver(Bytes merged, const Offload& its_offload, std::size_t count) override {
    if (!packet.empty()) return;
    require(count == stream_length);
    packet.assign(merged.begin(), merged.end());
    offload = its_offload;
  }

  Buffer packet;
  Offload offload;
};

void add_offloads(const std::vector<Buffer>& packets) {
  const auto kept = std::make_shared<Kept>();
  const auto merger = std::make_shared<Merger>(*kept, false);
  for (const Buffer& packet : packets) merger->add(packet);
  merger->flush();

  add("split", [kept, copy = Buffer(), splitter = Splitter()](std::size_t number) mutable {
    if (number == 0) require(splitter.start(copy = kept->packet, kept->offload, false));
    require(splitter.next().has_value());
  });
  add("merge", [packets, kept, merger](std::size_t number) {
    if (number == 0) merger->flush();
    merger->add(packets[number]);
  });
}

}  // namespace
}  // namespace bloat

// NOLINTNEXTLINE(bugprone-exception-escape): terminating is the right end for a broken benchmark.
int main(int argc, char** argv) {
  using namespace bloat;
  const std::vector<Buffer> packets = stream();
  for (const simd::Kernel& kernel : simd::available_kernels()) add_kernel(kernel, packets[0]);
  add_codec("", packets, test::unfragmented);
  add_libxml2(packets);
  add_codec("/fragments", packets, {});
  for (const Framing framing : {Framing::hessian, Framing::json_b, Framing::json_c}) {
    add_codec("/" + std::string(to_string(framing)), packets, {.framing = framing});
  }
  add_offloads(packets);

  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
