# Not installed: the tool and the daemon share it.
find_package(fmt REQUIRED)

add_library(bloat_trace STATIC
  format.cpp intake.cpp recognise.cpp record.cpp timestamp.cpp
  capture/pcap.cpp capture/pcapng_reader.cpp capture/pcapng_writer.cpp
  formats/document.cpp formats/entry_reader.cpp formats/entry_writer.cpp formats/value_trace.cpp
  formats/xml_trace_reader.cpp formats/xml_trace_writer.cpp
  frame/fold.cpp frame/ip_view.cpp frame/link.cpp frame/summary.cpp frame/summary_transport.cpp
  frame/unfold.cpp
  mail/mbox_reader.cpp mail/mbox_writer.cpp mail/mime.cpp mail/threads.cpp
  tree/base64_text.cpp tree/fields.cpp tree/frame_reader.cpp tree/frame_writer.cpp
  tree/record_tree.cpp tree/value_shape.cpp tree/value_tree_reader.cpp tree/value_tree_writer.cpp
  tree/xml_tree_writer.cpp
  wire/carried.cpp wire/wire_decoder.cpp wire/wire_encoder.cpp)
target_link_libraries(bloat_trace PUBLIC bloat fmt::fmt)
