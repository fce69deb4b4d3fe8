// Our side of bench/hessian/run. Prints the nanoseconds that writing and reading a packet record
// take, and leaves the stream of records in the file that is named.
#include <fmt/core.h>

#include <chrono>
#include <fstream>
#include <random>

#include "bloat/hessian/writer.hpp"

namespace {

using namespace bloat;

struct PacketRecord {
  std::int64_t time = 0;
  std::string source;
  std::string destination;
  std::int32_t id = 0;
  std::int32_t ttl = 0;
  std::int32_t src = 0;
  std::int32_t dest = 0;
  std::int64_t sequence = 0;
  std::int64_t acknowledgement = 0;
  std::int32_t control = 0;
  std::int32_t window = 0;
  Buffer payload;

  bool operator==(const PacketRecord&) const = default;
};
using Records = std::vector<PacketRecord>;

/// TCP packets of 64, 576 and 1,500 octets, as 7 to 4 to 1.
Records make_records() {
  std::mt19937 random(3252);
  const auto below = [&random](std::uint32_t end) { return static_cast<int>(random() % end); };
  Records records(1000);
  std::int64_t time = 1'700'000'000'000'000'000;
  for (PacketRecord& record : records) {
    const int share = below(12);
    record = {.time = time += below(1'000'000),
              .source = fmt::format("192.0.2.{}", below(256)),
              .destination = fmt::format("198.51.100.{}", below(256)),
              .id = below(65'536),
              .ttl = 64,
              .src = 32'768 + below(28'000),
              .dest = 443,
              .sequence = static_cast<std::int64_t>(random()),
              .acknowledgement = static_cast<std::int64_t>(random()),
              .control = 0x10,
              .window = below(65'536),
              .payload = Buffer((share < 7    ? 64
                                 : share < 11 ? 576
                                              : 1500) -
                                52)};
    for (std::uint8_t& octet : record.payload) octet = random();
  }
  return records;
}

void write(const Records& records, hessian::Writer& writer) {
  static const hessian::Class described{
      "PacketRecord",
      {"time", "source", "destination", "id", "ttl", "src", "dest", "sequence", "acknowledgement",
       "control", "window", "payload"}};
  const hessian::ClassId id = writer.define(described);
  for (const PacketRecord& record : records) {
    writer.begin_object(id);
    writer.int64(record.time);
    writer.string(record.source);
    writer.string(record.destination);
    for (const auto field : {record.id, record.ttl, record.src, record.dest}) writer.int32(field);
    writer.int64(record.sequence);
    writer.int64(record.acknowledgement);
    writer.int32(record.control);
    writer.int32(record.window);
    writer.binary(record.payload);
    writer.close();
  }
}

/// Checks every token's kind, and copies strings and payloads out of the stream.
void read(hessian::Reader& reader, Records& records) {
  using hessian::Kind;
  const auto next = [&reader](Kind kind) -> const hessian::Token& {
    const hessian::Token& token = reader.next();
    if (token.kind != kind) throw std::runtime_error("not a stream of packet records");
    return token;
  };
  const auto int32 = [&next] { return static_cast<std::int32_t>(next(Kind::int32).number); };
  for (PacketRecord& record : records) {
    next(Kind::object);
    record.time = next(Kind::int64).number;
    record.source = next(Kind::string).text;
    record.destination = next(Kind::string).text;
    for (auto* field : {&record.id, &record.ttl, &record.src, &record.dest}) *field = int32();
    record.sequence = next(Kind::int64).number;
    record.acknowledgement = next(Kind::int64).number;
    record.control = int32();
    record.window = int32();
    const Bytes payload = next(Kind::binary).octets;
    record.payload.assign(payload.begin(), payload.end());
    next(Kind::close);
  }
}

/// The fastest of many passes, as on the Java side.
double nanoseconds_each(std::size_t count, auto pass) {
  using Clock = std::chrono::steady_clock;
  Clock::duration best = Clock::duration::max();
  const Clock::time_point end = Clock::now() + std::chrono::seconds(1);
  for (Clock::time_point start; (start = Clock::now()) < end;) {
    pass();
    best = std::min(best, Clock::now() - start);
  }
  return std::chrono::duration<double, std::nano>(best).count() / static_cast<double>(count);
}

void run(const char* path) {
  const Records records = make_records();
  Output out;
  hessian::Writer writer(out);
  fmt::print("write {}\n", nanoseconds_each(records.size(), [&] {
               out.clear();
               writer.reset();
               write(records, writer);
             }));

  Records copies(records.size());
  hessian::Reader reader;
  fmt::print("read {}\n", nanoseconds_each(records.size(), [&] {
               reader.reset(out.octets());
               read(reader, copies);
             }));
  if (copies != records) throw std::runtime_error("the records came back changed");
  if (!(std::ofstream(path) << out.text() << std::flush)) throw std::runtime_error("cannot write");
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc != 2) throw std::runtime_error("name the file for the records");
    run(argv[1]);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "hessian_bench: %s\n", error.what());
    return 1;
  }
}
