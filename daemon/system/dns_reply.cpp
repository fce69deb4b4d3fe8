#include "daemon/system/dns_reply.hpp"

#include <arpa/nameser.h>

#include <algorithm>

namespace bloat::daemon {

std::optional<std::vector<IpAddress>> read_dns_reply(Bytes reply, Bytes query) {
  ns_msg message{};
  if (reply.size() < query.size() || !std::ranges::equal(reply.first(2), query.first(2)) ||
      !std::ranges::equal(reply.first(query.size()).subspan(NS_HFIXEDSZ),
                          query.subspan(NS_HFIXEDSZ)) ||
      ns_initparse(reply.data(), static_cast<int>(reply.size()), &message) != 0) {
    return std::nullopt;
  }
  std::vector<IpAddress> addresses;
  ns_rr record{};
  for (int i = 0; ns_parserr(&message, ns_s_an, i, &record) == 0; ++i) {
    const bool is_address = (record.type == ns_t_a && record.rdlength == NS_INADDRSZ) ||
                            (record.type == ns_t_aaaa && record.rdlength == NS_IN6ADDRSZ);
    if (is_address) addresses.emplace_back(Bytes(record.rdata, record.rdlength));
  }
  return addresses;
}

}  // namespace bloat::daemon
