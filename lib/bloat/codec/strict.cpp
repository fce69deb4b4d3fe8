#include "bloat/codec/strict.hpp"

namespace bloat::codec {

using namespace vocabulary;

namespace {

bool is_extension(const TcpOption& option) {
  return !std::holds_alternative<TcpEnd>(option) && !std::holds_alternative<TcpNoop>(option) &&
         !std::holds_alternative<TcpMss>(option);
}

/// TCP-MD5 and TCP-AO. Any change to such a segment would void it.
bool is_signature(const TcpOption& option) {
  const auto* const other = std::get_if<OtherTcpOption>(&option);
  return other != nullptr && (other->kind == 19 || other->kind == 29);
}

bool make_tcp_strict(TcpHeader& tcp) {
  if (tcp.checksum.binary || std::ranges::any_of(tcp.options, is_signature)) return false;
  tcp.control.ece = tcp.control.cwr = tcp.control.ae = false;
  if (!tcp.control.syn) return std::ranges::none_of(tcp.options, is_extension);

  tcp.options.erase(std::remove_if(tcp.options.begin(), tcp.options.end(), is_extension),
                    tcp.options.end());
  if (tcp.options.empty()) tcp.options.emplace_back(TcpEnd{});
  return true;
}

}  // namespace

bool make_strict(Datagram& datagram) {
  IpHeader& ip = datagram.ip;
  ip.tos.ecn = {};
  const auto is_other = [](const IpOption& option) {
    return std::holds_alternative<OtherIpOption>(option);
  };
  if (ip.checksum.binary || ip.ethernet || std::ranges::any_of(ip.options, is_other)) return false;
  if (datagram.transport == Transport::tcp) return make_tcp_strict(datagram.tcp);
  return datagram.transport == Transport::none || !datagram.udp.checksum.binary;
}

}  // namespace bloat::codec
