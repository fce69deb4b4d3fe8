#include <fmt/core.h>

#include "bloat/base/text.hpp"
#include "bloat/simd/base64.hpp"
#include "bloat/stream/utf8_source.hpp"
#include "bloat/trace/page/page.hpp"
#include "bloat/trace/page/parts.hpp"
#include "bloat/trace/page/references.hpp"

namespace bloat::trace {
namespace {

Result<void> check_page_version(Input& page) {
  constexpr std::size_t head_size = 4096;
  std::ignore = page.has(head_size);
  std::string_view head = as_text(page.window()).substr(0, head_size);
  const std::size_t at = head.find(page_version_prefix);
  if (at == head.npos) return Error{"the file is HTML, but not a page that bloat wrote"};
  head.remove_prefix(at + page_version_prefix.size());
  const std::string_view version = head.substr(0, head.find('"'));
  if (version == std::to_string(page_version)) return {};
  return Error{fmt::format("the page has version {}, and this bloat reads only version {}",
                           printable(version, 20), page_version)};
}

/// The JSON Lines trace inside a page.
class PageRecords {
 public:
  explicit PageRecords(Input& page) : page_(page) {}

  std::size_t read(MutableBytes room) {
    while (unread_.empty() && !has_ended_) {
      expanded_.clear();
      if (unexpanded_.empty()) {
        read_part();
      } else if (!page::expand_next_reference(unexpanded_, frames_, expanded_)) {
        fail("records", "a reference points outside the frames");
      }
      unread_ = expanded_;
    }
    const std::size_t size = unread_.copy(reinterpret_cast<char*>(room.data()), room.size());
    unread_.remove_prefix(size);
    return size;
  }

  [[nodiscard]] const std::optional<Error>& fault() const { return fault_; }
  /// What the last part says. Nothing if the page ends before it.
  [[nodiscard]] const std::optional<std::string>& stated_packets() const { return packets_; }

 private:
  void fail(std::string_view part, std::string_view cause) {
    fault_ =
        Error{fmt::format("the page is damaged in its part \"{}\": {}", printable(part, 20), cause),
              page_.offset()};
    has_ended_ = true;
  }

  /// Takes the page up to and including the start of the next part.
  bool skip_to_part() {
    while (page_.has(page::part_start.size())) {
      const std::size_t at = as_text(page_.window()).find(page::part_start);
      if (at != std::string_view::npos) {
        page_.take(at + page::part_start.size());
        return true;
      }
      page_.take(page_.window().size() + 1 - page::part_start.size());
    }
    return false;
  }

  /// What is inside the comment. Nothing if it does not end.
  std::optional<std::string_view> take_comment() {
    constexpr std::size_t max_comment_size = base64_size(page::max_part_size);
    for (std::size_t searched = 0; page_.has(searched + page::part_end.size());) {
      const std::size_t at = as_text(page_.window()).find(page::part_end, searched);
      if (at != std::string_view::npos) return as_text(page_.take(at));
      searched = page_.window().size() + 1 - page::part_end.size();
      if (searched <= max_comment_size) continue;
      fail(as_text(page_.window()), "it passes the limit of size");
      break;
    }
    return std::nullopt;
  }

  void read_part() {
    const auto comment = skip_to_part() ? take_comment() : std::nullopt;
    has_ended_ = !comment;
    if (!comment) return;
    const std::string_view name = comment->substr(0, comment->find_first_of(" \t\r\n"));
    if (name != "frames" && name != "records" && name != "end") return;
    auto content = page::unpack_part(trim(comment->substr(name.size())));
    if (!content) return fail(name, content.error().cause);
    if (name == "frames") {
      frames_ = *std::move(content);
    } else if (name == "records") {
      records_ = *std::move(content);
      unexpanded_ = as_text(records_);
    } else {
      packets_ = as_text(*content);
      has_ended_ = true;
    }
  }

  Input& page_;
  Buffer frames_;
  Buffer records_;
  std::string_view unexpanded_;  // The rest of records_.
  std::string expanded_;
  std::string_view unread_;  // The rest of expanded_.
  bool has_ended_ = false;
  std::optional<std::string> packets_;
  std::optional<Error> fault_;
};

}  // namespace

Result<void> read_page(Input& input, Intake& intake) {
  Input page{Source(Utf8Source(input))};
  if (auto known = check_page_version(page); !known) return known;
  PageRecords records(page);
  Input lines(Source([&](MutableBytes room) -> Result<std::size_t> { return records.read(room); }));
  const auto done = read_trace(Format::jsonl, lines, intake);
  if (const auto& fault = page.failure() ? page.failure() : records.fault()) return *fault;
  if (!done) return Error{done.error().cause};  // Its line is not one of the page's.
  const auto& stated = records.stated_packets();
  if (!stated) return intake.cut_off();
  if (*stated == std::to_string(intake.packets())) return {};
  return Error{fmt::format("the page is damaged: it has {} of its {} packets", intake.packets(),
                           printable(*stated, 20))};
}

}  // namespace bloat::trace
