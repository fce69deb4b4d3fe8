#include "daemon/mesh/messages.hpp"

#include <boost/crc.hpp>

#include "common/text/words.hpp"

namespace bloat::daemon {
namespace {

template <class Fill>
NoticeOptions write_option(NoticeOption type, Fill fill) {
  std::array<std::uint8_t, max_notice_options> value{};
  WriteCursor out(value);
  fill(out);
  return NoticeOptions().add(type, out.written());
}

/// `fill` returns whether what it has read makes sense.
template <class Message, class Fill>
std::optional<Message> read_option(const Notice& notice, NoticeOption type, Fill fill) {
  const std::optional<Bytes> value = notice.find(type);
  if (!value) return std::nullopt;
  ReadCursor in(*value);
  Message message;
  return fill(in, message) && in.ok() ? std::optional(message) : std::nullopt;
}

void write_sockets(WriteCursor& out, std::span<const SocketAddress> sockets) {
  out.write<std::uint8_t>(sockets.size());
  for (const SocketAddress& socket : sockets) {
    write_address(out, socket.address);
    out.write<std::uint16_t>(static_cast<std::uint16_t>(socket.port));
  }
}

bool read_sockets(ReadCursor& in, std::size_t most, std::vector<SocketAddress>& sockets) {
  const std::size_t count = in.read<std::uint8_t>();
  while (sockets.size() < std::min(count, most)) {
    const auto address = read_address(in);
    if (!address || !address->is_host()) return false;
    sockets.push_back({*address, Port{in.read<std::uint16_t>()}});
  }
  return count <= most;
}

bool read_name_into(ReadCursor& in, std::string& name) {
  name = read_name(in).value_or("");
  return !name.empty();
}

}  // namespace

NoticeOptions RosterPiece::write() const {
  return write_option(NoticeOption::roster_piece, [this](WriteCursor& out) {
    for (const std::uint32_t number : {version, total, receiver, offset}) {
      out.write<std::uint32_t>(number);
    }
    out.append(octets);
  });
}

std::optional<RosterPiece> RosterPiece::read(const Notice& notice) {
  return read_option<RosterPiece>(
      notice, NoticeOption::roster_piece, [](ReadCursor& in, RosterPiece& piece) {
        for (auto* number : {&piece.version, &piece.total, &piece.receiver, &piece.offset}) {
          *number = in.read<std::uint32_t>();
        }
        piece.octets = in.rest();
        return piece.offset + piece.octets.size() <= piece.total;
      });
}

NoticeOptions RosterReceipt::write() const {
  return write_option(NoticeOption::roster_receipt, [this](WriteCursor& out) {
    out.write<std::uint32_t>(version);
    out.write<std::uint32_t>(held);
  });
}

std::optional<RosterReceipt> RosterReceipt::read(const Notice& notice) {
  return read_option<RosterReceipt>(
      notice, NoticeOption::roster_receipt, [](ReadCursor& in, RosterReceipt& receipt) {
        receipt = {in.read<std::uint32_t>(), in.read<std::uint32_t>()};
        return true;
      });
}

NoticeOptions PathRequest::write() const {
  return write_option(NoticeOption::path_request, [this](WriteCursor& out) {
    write_name(out, site);
    write_sockets(out, local);
  });
}

std::optional<PathRequest> PathRequest::read(const Notice& notice) {
  return read_option<PathRequest>(notice, NoticeOption::path_request,
                                  [](ReadCursor& in, PathRequest& request) {
                                    return read_name_into(in, request.site) &&
                                           read_sockets(in, max_candidates - 1, request.local);
                                  });
}

NoticeOptions Introduction::write() const {
  return write_option(NoticeOption::introduction, [this](WriteCursor& out) {
    write_name(out, site);
    if (!key) return;
    out.append(key->secret());
    write_sockets(out, local);
    write_sockets(out, outside ? std::span(&*outside, 1) : std::span<const SocketAddress>());
    out.write<std::uint8_t>(behind_same_nat ? 1 : 0);
  });
}

std::optional<Introduction> Introduction::read(const Notice& notice) {
  return read_option<Introduction>(
      notice, NoticeOption::introduction, [](ReadCursor& in, Introduction& introduction) {
        if (!read_name_into(in, introduction.site)) return false;
        if (in.rest().empty()) return true;
        introduction.key = Key(in.read_array<Key::size>());
        std::vector<SocketAddress> seen;
        if (!read_sockets(in, max_candidates - 1, introduction.local) ||
            !read_sockets(in, 1, seen)) {
          return false;
        }
        if (!seen.empty()) introduction.outside = seen.front();
        introduction.behind_same_nat = in.read<std::uint8_t>() != 0;
        return true;
      });
}

NoticeOptions StationHint::write() const {
  return write_option(NoticeOption::station_hint, [this](WriteCursor& out) {
    write_name(out, site);
    out.append(station.mac.octets);
    out.write<std::uint16_t>(station.vlan);
    out.write<std::uint16_t>(station.inner_vlan);
  });
}

std::optional<StationHint> StationHint::read(const Notice& notice) {
  return read_option<StationHint>(
      notice, NoticeOption::station_hint, [](ReadCursor& in, StationHint& hint) {
        if (!read_name_into(in, hint.site)) return false;
        hint.station = {{in.read_array<6>()}, in.read<std::uint16_t>(), in.read<std::uint16_t>()};
        return true;
      });
}

void write_name(WriteCursor& out, std::string_view name) {
  out.write<std::uint8_t>(name.size());
  out.append(as_octets(name));
}

std::optional<std::string> read_name(ReadCursor& in) {
  const std::string_view name = as_text(in.take(in.read<std::uint8_t>()));
  return is_plain_name(name, UINT8_MAX) ? std::optional(std::string(name)) : std::nullopt;
}

std::uint32_t digest_of(Bytes octets) {
  boost::crc_32_type crc;
  crc.process_bytes(octets.data(), octets.size());
  return crc.checksum();
}

}  // namespace bloat::daemon
