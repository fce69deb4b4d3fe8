#include <algorithm>

#include "bloat/base/text.hpp"
#include "bloat/trace/append.hpp"
#include "bloat/trace/page/assets.hpp"
#include "bloat/trace/page/page.hpp"
#include "bloat/trace/page/parts.hpp"
#include "bloat/trace/page/references.hpp"
#include "bloat/trace/page/row.hpp"
#include "bloat/trace/tree/base64_text.hpp"

namespace bloat::trace {
namespace {

/// The browser unpacks a whole block to show one packet, which must take no noticeable time.
constexpr std::size_t page_block_size = std::size_t{3} << 20;

std::string policy_source(const page::Asset& asset) {
  std::string source = "'sha256-";
  append_base64(source, from_hex(asset.sha256).value_or(Buffer()));
  return source + "'";
}

/// All that stands before the data. The policy lets nothing load, and only the page's own script
/// and style apply. Trusted types also keep that script from turning any text into markup.
std::string page_start() {
  return fmt::format(
      R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
{}{}">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src {}; style-src {}; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'; trusted-types 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Packets</title>
<style>{}</style>
<script type="module">{}</script>
</head>
<body>{}<div id="data" hidden>
)",
      page_version_prefix, page_version, policy_source(page::script_asset),
      policy_source(page::style_asset), page::style_asset.text, page::script_asset.text,
      page::body_asset.text);
}

class PageWriter final : public Sink {
 public:
  PageWriter(Output& out, PageLimits limits) : out_(out), limits_(limits) { write(page_start()); }

  Result<void> put(const Record& record) override {
    const auto* const packet = std::get_if<Packet>(&record);
    if (packet != nullptr && packets_ == limits_.packets) {
      return too_much(fmt::format("{} packets", limits_.packets));
    }
    if (size_ > limits_.size) return too_much(fmt::format("{} MB", limits_.size / 1'000'000));
    json_.clear();
    xml_.clear();
    if (auto done = json_writer_->put(record); !done) return done;
    if (auto done = xml_writer_->put(record); !done) return done;
    if (std::holds_alternative<Capture>(record)) link_types_.clear();
    if (const auto* interface = std::get_if<Interface>(&record)) {
      link_types_.push_back(interface->link_type);
    }
    packet != nullptr ? add_packet(*packet) : add_records({});
    if (block_.size() >= page_block_size) write_block();
    return {};
  }

  Result<void> finish() override {
    json_.clear();
    auto done = json_writer_->finish();
    add_records({});
    write_block();
    write(parts_.write("end", as_octets(std::to_string(packets_))));
    write("</div>\n</body>\n</html>\n");
    return done;
  }

 private:
  struct PageBlock {
    std::string rows, records, xml;
    Buffer frames;
    std::size_t record_lines = 0;
    [[nodiscard]] std::size_t size() const {
      return rows.size() + records.size() + xml.size() + frames.size();
    }
  };

  static Error too_much(std::string_view limit) {
    return Error{fmt::format(
        "a page holds at most {}; choose fewer packets with a filter, as in: bloat trace -r FILE "
        "-w out.html tcp port 80",
        limit)};
  }

  void add_packet(const Packet& packet) {
    ++packets_;
    page::append_row(block_.rows, packet, link_types_.at(packet.interface), json_.text(),
                     block_.record_lines);
    add_records(packet.frame);
    page::append_with_references(block_.xml, xml_.text(), packet.frame, block_.frames.size());
    block_.xml += '\f';
    append_octets(block_.frames, packet.frame);
  }

  void add_records(Bytes frame) {
    page::append_with_references(block_.records, json_.text(), frame, block_.frames.size());
    block_.record_lines += std::ranges::count(json_.text(), '\n');
  }

  void write_block() {
    if (block_.size() == 0) return;
    write(parts_.write("rows", as_octets(block_.rows)));
    write(parts_.write("frames", block_.frames));
    write(parts_.write("records", as_octets(block_.records)));
    write(parts_.write("xml", as_octets(block_.xml)));
    block_ = {};
  }

  void write(std::string_view text) {
    out_.append(text);
    size_ += text.size();
  }

  Output& out_;
  PageLimits limits_;
  std::uint64_t size_ = 0;
  std::uint64_t packets_ = 0;
  std::vector<LinkType> link_types_;  // Of the section's interfaces.
  // The text of the last record in each notation.
  Output json_;
  Output xml_;
  std::unique_ptr<Sink> json_writer_ = make_writer(Format::jsonl, json_, true);
  std::unique_ptr<Sink> xml_writer_ = make_writer(Format::xml, xml_, true);
  PageBlock block_;
  page::PartWriter parts_;
};

}  // namespace

std::unique_ptr<Sink> make_page_writer(Output& out, PageLimits limits) {
  return std::make_unique<PageWriter>(out, limits);
}

}  // namespace bloat::trace
