// A captured frame as children of its packet's element.
#pragma once

#include "bloat/trace/frame/link.hpp"
#include "bloat/trace/tree/fields.hpp"
#include "bloat/trace/tree/tree_writer.hpp"

namespace bloat::trace {

struct FrameFields;

/// In XML, lengths and checksums describe the canonical text. In JSON they describe the packet.
class FrameWriter {
 public:
  FrameWriter();
  ~FrameWriter();
  void write(TreeWriter& tree, LinkType link_type, Bytes frame);

 private:
  std::unique_ptr<FrameFields> frame_;
  Buffer scratch_;
};

/// Takes the frame's elements, in the shape of markup, from the packet that `fields` is in. With
/// `verify`, stale lengths and checksums are faults.
Buffer read_frame(Fields& fields, Notation notation, bool verify);

}  // namespace bloat::trace
