#include "bloat/trace/formats/xml_trace.hpp"
#include "bloat/trace/protocols/packet_fields.hpp"
#include "bloat/trace/tree/frame_tree.hpp"
#include "bloat/trace/tree/record_tree.hpp"

namespace bloat::trace {
namespace {

class XmlTraceWriter final : public RecordSink {
 public:
  explicit XmlTraceWriter(Output& out) : tree_(make_xml_tree_writer(out)) {
    out.append("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    tree_->open(xml_trace_root);
    tree_->number("version", format_version);
  }

  Result<void> finish() override {
    tree_->close();
    return {};
  }

 private:
  Result<void> put_capture(const Capture& section) override {
    write_capture(*tree_, section);
    return {};
  }

  Result<void> put_interface(const Interface& interface) override {
    write_interface(*tree_, interfaces().size() - 1, interface);
    return {};
  }

  Result<void> put_block(const Block& block) override {
    write_block(*tree_, block);
    return {};
  }

  Result<void> put_packet(const Packet& packet, const Interface& interface) override {
    tree_->open("packet");
    if (packet.interface != 0) tree_->number("interface", packet.interface);
    write_packet_fields(*tree_, packet, packets());
    frames_.write(*tree_, interface.link_type, packet.frame);
    write_protocol_fields(*tree_, packet, interface.link_type);
    tree_->close();
    return {};
  }

  std::unique_ptr<TreeWriter> tree_;
  FrameWriter frames_;
};

}  // namespace

std::unique_ptr<Sink> make_xml_trace_writer(Output& out) {
  return std::make_unique<XmlTraceWriter>(out);
}

}  // namespace bloat::trace
