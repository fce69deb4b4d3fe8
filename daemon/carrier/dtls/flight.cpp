#include "daemon/carrier/dtls/flight.hpp"

namespace bloat::daemon::dtls {

bool Flight::assign(Bytes written, Session* session) {
  parts_.clear();
  while (const std::optional<Record> record = parse_record(written)) {
    Buffer text(record->body.begin(), record->body.end());
    if (record->encrypted()) {
      const auto opened = session != nullptr ? session->open_own(*record, text) : std::nullopt;
      if (!opened) return false;
      text.resize(opened->size());
    } else if (parts_.empty()) {
      // A server's sequence numbers continue from that of the ClientHello which it answers.
      next_clear_sequence_ = std::max(next_clear_sequence_, record->sequence);
    }
    parts_.push_back({{record->type, record->version, record->epoch}, std::move(text)});
    written = written.subspan(record->whole.size());
  }
  return written.empty();
}

void Flight::send(Session* session, DatagramBatch& out) {
  Buffer datagram;
  const auto flush = [&] {
    if (!datagram.empty()) std::ranges::copy(datagram, out.add(datagram.size()).begin());
    datagram.clear();
  };
  for (auto& [header, text] : parts_) {
    const std::size_t size =
        header.encrypted() ? session->record_size(text) : record_header_size + text.size();
    if (datagram.size() + size > handshake_mtu) flush();
    datagram.resize(datagram.size() + size);
    const MutableBytes record = MutableBytes(datagram).last(size);
    if (header.encrypted()) {
      if (!session->seal(header.type, text, record)) return;
    } else {
      header.sequence = next_clear_sequence_++ & max_sequence;
      header.write_header(record);
      std::ranges::copy(text, record.subspan(record_header_size).begin());
    }
  }
  flush();
}

}  // namespace bloat::daemon::dtls
