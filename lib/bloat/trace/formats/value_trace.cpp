#include "bloat/trace/formats/value_trace.hpp"

#include "bloat/stream/utf8_source.hpp"
#include "bloat/trace/formats/entry.hpp"
#include "bloat/trace/protocols/packet_fields.hpp"
#include "bloat/trace/tree/frame_tree.hpp"
#include "bloat/trace/tree/value_shape.hpp"
#include "bloat/trace/tree/value_tree_reader.hpp"

namespace bloat::trace {
namespace {

jsonb::Dialect dialect_of(Format format) {
  if (format == Format::jsonl) return jsonb::Dialect::json;
  return format == Format::json_b ? jsonb::Dialect::json_b : jsonb::Dialect::json_c;
}

class ValueTraceWriter final : public EntrySink {
 public:
  ValueTraceWriter(std::unique_ptr<TreeWriter> tree, bool live)
      : EntrySink(live), tree_(std::move(tree)) {}

 private:
  Result<void> write(const Entry& entry) override {
    write_entry_tree(*tree_, entry, [&] {
      frames_.write(*tree_, entry.interface.link_type, entry.packet->frame);
      write_protocol_fields(*tree_, *entry.packet, entry.interface.link_type);
    });
    return {};
  }

  std::unique_ptr<TreeWriter> tree_;
  FrameWriter frames_;
};

}  // namespace

std::unique_ptr<Sink> make_value_trace_writer(Format format, Output& out, bool live) {
  return std::make_unique<ValueTraceWriter>(format == Format::hessian
                                                ? make_hessian_tree_writer(out)
                                                : make_json_tree_writer(out, dialect_of(format)),
                                            live);
}

Result<void> read_value_trace(Format format, Input& input, Intake& intake) {
  const bool verify = intake.options().verify;
  EntryReader entries(intake);
  const EntryReader::PacketReader read_rest = [verify](xml::Element& tree, xml::Faults& faults) {
    restore_markup_shape(tree);
    return read_packet(tree, faults, verify, [verify](Fields& fields) {
      return read_frame(fields, Notation::values, verify);
    });
  };
  const TreeHandler handle = [&](xml::Element& tree) {
    return entries.read(tree, take_stated_fields(tree), read_rest);
  };
  if (format == Format::hessian) return read_hessian_trees(std::move(input), intake, handle);
  if (format == Format::jsonl) {
    return read_json_trees(Input(Source(Utf8Source(input))), jsonb::Dialect::json, intake, handle);
  }
  return read_json_trees(std::move(input), jsonb::Dialect::json_c, intake, handle);
}

}  // namespace bloat::trace
