#pragma once

#include "bloat/codec/encoder.hpp"
#include "bloat/xml/writer.hpp"

namespace bloat::codec {

/// Turns a described packet into one IPoXML datagram, or into fragments.
class XmlSender {
 public:
  /// False, with nothing added, if the RFC's fields or the link have no room for it. It changes
  /// `datagram` either way.
  [[nodiscard]] bool send(vocabulary::Datagram& datagram, const EncodeOptions& options,
                          FragmentCounter& counter, DatagramBatch& out);

 private:
  bool send_whole(vocabulary::IpHeader& ip, Bytes payload, const EncodeOptions& options,
                  DatagramBatch& out);
  bool send_fragments(vocabulary::IpHeader& ip, Bytes payload, const EncodeOptions& options,
                      FragmentCounter& counter, DatagramBatch& out);

  Buffer transport_text_;
  xml::HeaderText header_text_;
  vocabulary::IpHeader later_;  // The header of the fragments behind the first.
};

}  // namespace bloat::codec
