#include <fmt/core.h>

#include "bloat/trace/wire/wire_decoder.hpp"
#include "bloat/xml/document.hpp"
#include "cli/commands.hpp"
#include "cli/trace_input.hpp"

namespace bloat::cli {
namespace {

constexpr std::array check_options{
    Option{"strict", 0, "", "hold XML to the RFC's own DTD, without the extensions"}};

/// Prints faults as a compiler would.
class FaultList {
 public:
  explicit FaultList(std::string name) : name_(std::move(name)) {}

  void note(const std::string& line) { out_.write(line + '\n'); }
  void add(const std::string& line) {
    note(line);
    ++count_;
  }
  void add(const Error& error) { add(error.message(name_)); }

  /// `subject` says what was checked.
  Exit conclude(std::string_view subject) {
    note(fmt::format("{}: {} in {}", name_, count_ == 0 ? "no faults" : counted(count_, "fault"),
                     subject));
    out_.commit();
    return count_ == 0 ? Exit::success : Exit::failure;
  }

 private:
  std::string name_;
  OutputFile out_{"-"};
  std::uint64_t count_ = 0;
};

class Discard final : public trace::RecordSink {
  Result<void> put_packet(const trace::Packet& /*packet*/,
                          const trace::Interface& /*interface*/) override {
    return {};
  }
};

Exit check_document(TraceInput& input, bool strict, FaultList& faults) {
  const xml::Dtd dtd = strict ? xml::Dtd::rfc3252 : xml::Dtd::extended;
  for (const xml::Fault& fault : xml::check_document(input.document(), dtd)) {
    if (fault.kind == xml::Fault::Kind::unverified) {
      faults.note(Error{"note: " + fault.message, {}, fault.line}.message(input.name()));
    } else {
      faults.add(Error{fault.message, {}, fault.line});
    }
  }
  return faults.conclude("the document");
}

Exit check_frames(TraceInput& input, FaultList& faults) {
  const auto report = [&](std::uint64_t number, std::string_view reason) {
    faults.add(Error{fmt::format("frame {}: {}", number, reason)});
  };
  Discard discard;
  trace::WireDecoder decoder({.report = report}, discard);
  if (const auto fault = input.read(decoder, {}).fault) faults.add(*fault);
  const auto counts = decoder.counts();
  if (counts.incomplete > 0) {
    faults.add(
        Error{fmt::format("{} with fragments missing", counted(counts.incomplete, "packet"))});
  }
  return faults.conclude(counted(counts.ours, "BLOAT frame"));
}

Exit run_check(const Arguments& arguments) {
  const bool strict = arguments.has("strict");
  refuse_to_replace(arguments.operands[0], "-");
  TraceInput input(arguments.operands[0]);
  FaultList faults(input.name());
  if (input.format() == trace::Format::document) return check_document(input, strict, faults);
  if (strict && input.format() != trace::Format::xml) {
    throw UsageError("--strict applies to a document or an XML trace");
  }
  input.shows_progress = true;
  if (is_capture(input.format())) return check_frames(input, faults);
  Discard discard;
  const auto ending = input.read(
      discard, {.strict = strict, .report = [&](const Error& error) { faults.add(error); }});
  if (ending.fault) faults.add(*ending.fault);
  return faults.conclude(counted(ending.packets, "packet"));
}

}  // namespace

const Command check_command{
    .name = "check",
    .summary = "Report every fault in a document or a trace",
    .synopsis = "FILE [--strict]",
    .details = R"(FILE is an ip, tcp or udp document, a trace in any format, or a capture of BLOAT
frames. Each DTD, length and checksum fault is printed with its line and the
expected value.
)",
    .options = check_options,
    .examples = R"(  bloat check datagram.xml
  bloat check --strict datagram.xml
  bloat check edited-trace.xml
)",
    .min_operands = 1,
    .max_operands = 1,
    .run = run_check};

}  // namespace bloat::cli
