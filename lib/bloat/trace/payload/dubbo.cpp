#include "bloat/trace/payload/dubbo.hpp"

#include <fmt/format.h>

#include "bloat/base/cursor.hpp"

namespace bloat::trace {
namespace {

constexpr std::size_t dubbo_header_size = 16;

struct DubboHeader {
  static constexpr std::uint8_t status_ok = 20;
  Bytes octets;

  [[nodiscard]] bool is_request() const { return (octets[2] & 0x80) != 0; }
  [[nodiscard]] bool is_two_way() const { return (octets[2] & 0x40) != 0; }
  [[nodiscard]] bool is_event() const { return (octets[2] & 0x20) != 0; }
  [[nodiscard]] unsigned serialization() const { return octets[2] & 0x1f; }
  [[nodiscard]] std::uint8_t status() const { return octets[3]; }
  [[nodiscard]] std::int64_t id() const {
    return static_cast<std::int64_t>(load<std::uint64_t>(octets, 4));
  }
  [[nodiscard]] std::uint32_t body_size() const { return load<std::uint32_t>(octets, 12); }
};

std::optional<ValueFormat> format_of_serialization(unsigned id) {
  constexpr unsigned hessian2 = 2, fastjson = 6, native_hessian = 10, gson = 16;
  if (id == hessian2 || id == native_hessian) return ValueFormat::hessian;
  if (id == fastjson || id == gson) return ValueFormat::json;
  return std::nullopt;
}

using JsonValues = std::span<const std::string>;

/// Counts the types in a quoted JVM descriptor, such as "I[Ljava/lang/String;".
std::optional<std::size_t> count_parameters(std::string_view quoted) {
  if (!quoted.starts_with('"')) return std::nullopt;
  std::size_t count = 0;
  bool in_class_name = false;
  for (const char c : quoted.substr(1, quoted.size() - 2)) {
    if (!in_class_name && c != '[') ++count;
    in_class_name = in_class_name ? c != ';' : c == 'L';
  }
  return count;
}

std::optional<std::string> request_members(JsonValues values) {
  constexpr std::size_t leading = 5;
  if (values.size() <= leading || count_parameters(values[4]) != values.size() - leading - 1) {
    return std::nullopt;
  }
  return fmt::format(
      R"("version":{},"service":{},"service_version":{},"method":{},"parameter_types":{},)"
      R"("arguments":[{}],"attachments":{})",
      values[0], values[1], values[2], values[3], values[4],
      fmt::join(values.begin() + leading, values.end() - 1, ","), values.back());
}

/// The first value says what follows: 0 an exception, 1 a value, 2 nothing for a null value, and 3
/// to 5 the same with attachments.
std::optional<std::string> result_members(JsonValues values) {
  if (values.empty() || values[0].size() != 1 || values[0][0] > '5') return std::nullopt;
  const int code = values[0][0] - '0';
  const bool is_null = code % 3 == 2;
  const bool has_attachments = code >= 3;
  if (values.size() != (is_null ? 1U : 2U) + (has_attachments ? 1U : 0U)) return std::nullopt;
  return fmt::format(R"("{}":{}{}{})", code % 3 == 0 ? "exception" : "value",
                     is_null ? std::string_view("null") : values[1],
                     has_attachments ? R"(,"attachments":)" : "",
                     has_attachments ? std::string_view(values.back()) : "");
}

/// Nothing if the values are not laid out as the header implies.
std::optional<std::string> named_members(DubboHeader header, JsonValues values) {
  const bool is_error = !header.is_request() && header.status() != DubboHeader::status_ok;
  if (is_error || header.is_event()) {
    if (values.size() != 1) return std::nullopt;
    return fmt::format(R"("{}":{})", is_error ? "error" : "event", values[0]);
  }
  return header.is_request() ? request_members(values) : result_members(values);
}

Result<std::string> frame_as_json(DubboHeader header, const Body& body) {
  const auto format = format_of_serialization(header.serialization());
  if (!format) {
    return Error{
        fmt::format("serialization {} is neither Hessian nor JSON", header.serialization())};
  }
  const auto octets = body.octets();
  if (!octets) return octets.error();
  auto decoded = decode_body(*octets, *format);
  if (!decoded) return decoded.error();
  std::vector<std::string> values;
  for (DecodedValue& value : *decoded) {
    if (!value.json) return value.json.error();
    values.push_back(*std::move(value.json));
  }
  auto members = named_members(header, values);
  if (!members) members = fmt::format(R"("values":[{}])", fmt::join(values, ","));
  if (header.is_request()) {
    return fmt::format(R"({{"$dubbo":"request","id":{},"two_way":{},{}}})", header.id(),
                       header.is_two_way(), *members);
  }
  return fmt::format(R"({{"$dubbo":"response","id":{},"status":{},{}}})", header.id(),
                     header.status(), *members);
}

class DubboParser final : public MessageParser {
 public:
  Result<void> feed(Bytes octets, Findings& findings) override {
    ReadCursor input(octets);
    while (!input.rest().empty()) {
      const bool in_header = header_.size() < dubbo_header_size;
      const Bytes part = input.take(std::min<std::uint64_t>(
          input.rest().size(), in_header ? dubbo_header_size - header_.size() : remaining_));
      if (in_header) {
        header_.insert(header_.end(), part.begin(), part.end());
        if (match_dubbo(header_) == Match::no) return Error{"expected a Dubbo frame"};
        if (header_.size() < dubbo_header_size) break;
        remaining_ = DubboHeader{header_}.body_size();
      } else {
        body_.append(part);
        remaining_ -= part.size();
      }
      if (remaining_ == 0) end_frame(findings);
    }
    return {};
  }

  bool skip(std::uint64_t size, Findings& findings) override {
    if (size > remaining_) return false;
    body_.lose(size);
    remaining_ -= size;
    if (remaining_ == 0) end_frame(findings);
    return true;
  }

  [[nodiscard]] bool is_between_messages() const override { return header_.empty(); }
  [[nodiscard]] std::size_t memory() const override { return sizeof *this + body_.memory(); }

 private:
  void end_frame(Findings& findings) {
    const DubboHeader header{header_};
    if (auto json = frame_as_json(header, body_)) {
      findings.add_value(std::move(json));
    } else {
      findings.add_problem(
          fmt::format("Dubbo frame {} is not shown: {}", header.id(), json.error().message()));
    }
    header_.clear();
    body_ = {};
  }

  Buffer header_;
  Body body_;
  std::uint64_t remaining_ = 0;  // Of the body. 0 while the header is incomplete.
};

}  // namespace

Match match_dubbo(Bytes octets) { return match_prefix(octets, "\xda\xbb"); }

std::unique_ptr<MessageParser> make_dubbo_parser() { return std::make_unique<DubboParser>(); }

}  // namespace bloat::trace
