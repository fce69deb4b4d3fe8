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
class Findings {
 public:
  explicit Findings(std::string name) : name_(std::move(name)) {}

  void note(const std::string& line) { out_.write(line + '\n'); }
  void add(const std::string& line) {
    note(line);
    ++faults_;
  }
  void add(const Error& error) { add(error.message(name_)); }

  /// `subject` says what was checked.
  Exit conclude(std::string_view subject) {
    note(fmt::format("{}: {} in {}", name_, faults_ == 0 ? "no faults" : counted(faults_, "fault"),
                     subject));
    out_.commit();
    return faults_ == 0 ? Exit::success : Exit::failure;
  }

 private:
  std::string name_;
  OutputFile out_{"-"};
  std::uint64_t faults_ = 0;
};

class Discard final : public trace::RecordSink {
  Result<void> put_packet(const trace::Packet& /*packet*/,
                          const trace::Interface& /*interface*/) override {
    return {};
  }
};

Exit check_document(TraceInput& input, bool strict, Findings& findings) {
  const xml::Dtd dtd = strict ? xml::Dtd::rfc3252 : xml::Dtd::extended;
  for (const xml::Fault& fault : xml::check_document(input.document(), dtd)) {
    if (fault.kind == xml::Fault::Kind::unverified) {
      findings.note(Error{"note: " + fault.message, {}, fault.line}.message(input.name()));
    } else {
      findings.add(Error{fault.message, {}, fault.line});
    }
  }
  return findings.conclude("the document");
}

Exit check_frames(TraceInput& input, Findings& findings) {
  const auto report = [&](std::uint64_t number, std::string_view reason) {
    findings.add(Error{fmt::format("frame {}: {}", number, reason)});
  };
  Discard discard;
  trace::WireDecoder decoder({.report = report}, discard);
  if (const auto fault = input.read(decoder, {}).fault) findings.add(*fault);
  const auto counts = decoder.counts();
  if (counts.incomplete > 0) {
    findings.add(
        Error{fmt::format("{} with fragments missing", counted(counts.incomplete, "packet"))});
  }
  return findings.conclude(counted(counts.ours, "BLOAT frame"));
}

Exit run_check(const Arguments& arguments) {
  const bool strict = arguments.has("strict");
  refuse_to_replace(arguments.operands[0], "-");
  TraceInput input(arguments.operands[0]);
  Findings findings(input.name());
  if (input.format() == trace::Format::document) return check_document(input, strict, findings);
  if (strict && input.format() != trace::Format::xml) {
    throw UsageError("--strict applies to a document or an XML trace");
  }
  input.shows_progress = true;
  if (is_capture(input.format())) return check_frames(input, findings);
  Discard discard;
  const auto ending = input.read(
      discard, {.strict = strict, .report = [&](const Error& error) { findings.add(error); }});
  if (ending.fault) findings.add(*ending.fault);
  return findings.conclude(counted(ending.packets, "packet"));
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
