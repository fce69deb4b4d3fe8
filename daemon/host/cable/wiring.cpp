#include "daemon/host/cable/wiring.hpp"

#include <fmt/core.h>
#include <netinet/in.h>

// After the C library's header, these add only what that lacks.
#include <linux/netfilter.h>
#include <linux/netfilter/nf_tables.h>
#include <linux/netfilter/nfnetlink.h>

#include "daemon/system/errors.hpp"

namespace bloat::daemon {
namespace {

/// Ahead of the chains that firewalls put on a device.
constexpr std::int32_t wiring_priority = -1000;

/// Writes one nftables transaction that makes a table of the netdev family.
class TableWriter {
 public:
  TableWriter(Netlink& netlink, std::string name) : netlink_(netlink), table_(std::move(name)) {
    netlink_.begin(NFNL_MSG_BATCH_BEGIN, 0, batch_header());
    message(NFT_MSG_NEWTABLE, NLM_F_EXCL);
    netlink_.add(NFTA_TABLE_NAME, table_);
    number(NFTA_TABLE_FLAGS, NFT_TABLE_F_OWNER);
  }

  /// On ingress of `from`: meta mark set MARK fwd to TO
  void forward(const Link& from, const Link& to, SocketMark mark) {
    chain_with_rule(from, NF_NETDEV_INGRESS, [&] {
      load(octets_of(mark));
      meta_mark(NFTA_META_SREG);
      load(octets_of(to.index));
      expression("fwd", [&] { number(NFTA_FWD_SREG_DEV, NFT_REG_1); });
    });
  }

  /// On egress of `link`: meta mark MARK accept
  void admit_only(const Link& link, SocketMark mark) {
    chain_with_rule(link, NF_NETDEV_EGRESS, [&] {
      meta_mark(NFTA_META_DREG);
      expression("cmp", [&] {
        number(NFTA_CMP_SREG, NFT_REG_1);
        number(NFTA_CMP_OP, NFT_CMP_EQ);
        netlink_.nest(NFTA_CMP_DATA, [&] { netlink_.add(NFTA_DATA_VALUE, octets_of(mark)); });
      });
      immediate(NFT_REG_VERDICT, [&] {
        netlink_.nest(NFTA_DATA_VERDICT, [&] { number(NFTA_VERDICT_CODE, NF_ACCEPT); });
      });
    });
  }

  /// Returns 0 or an errno.
  int commit() {
    // Only this message, which changes nothing, asks for an answer. An error comes before that.
    message(NFT_MSG_NEWTABLE, NLM_F_ACK);
    netlink_.add(NFTA_TABLE_NAME, table_);
    netlink_.append(NFNL_MSG_BATCH_END, 0, batch_header());
    return netlink_.submit();
  }

 private:
  using Fill = std::function<void()>;

  static nfgenmsg batch_header() { return {.res_id = htons(NFNL_SUBSYS_NFTABLES)}; }

  void message(nf_tables_msg_types type, std::uint16_t flags) {
    netlink_.append(NFNL_SUBSYS_NFTABLES << 8 | type, NLM_F_CREATE | flags,
                    nfgenmsg{.nfgen_family = NFPROTO_NETDEV});
  }
  void number(std::uint16_t attribute, std::uint32_t value) {
    netlink_.add(attribute, htonl(value));
  }

  /// The chain's policy is to drop.
  void chain_with_rule(const Link& link, nf_dev_hooks hook, const Fill& rule) {
    const std::string chain = (hook == NF_NETDEV_INGRESS ? "from-" : "to-") + link.name;
    message(NFT_MSG_NEWCHAIN, 0);
    netlink_.add(NFTA_CHAIN_TABLE, table_);
    netlink_.add(NFTA_CHAIN_NAME, chain);
    netlink_.add(NFTA_CHAIN_TYPE, std::string("filter"));
    number(NFTA_CHAIN_POLICY, NF_DROP);
    netlink_.nest(NFTA_CHAIN_HOOK, [&] {
      number(NFTA_HOOK_HOOKNUM, hook);
      number(NFTA_HOOK_PRIORITY, static_cast<std::uint32_t>(wiring_priority));
      netlink_.add(NFTA_HOOK_DEV, link.name);
    });

    message(NFT_MSG_NEWRULE, NLM_F_APPEND);
    netlink_.add(NFTA_RULE_TABLE, table_);
    netlink_.add(NFTA_RULE_CHAIN, chain);
    netlink_.nest(NFTA_RULE_EXPRESSIONS, rule);
  }

  void expression(const std::string& name, const Fill& data) {
    netlink_.nest(NFTA_LIST_ELEM, [&] {
      netlink_.add(NFTA_EXPR_NAME, name);
      netlink_.nest(NFTA_EXPR_DATA, data);
    });
  }
  void immediate(nft_registers destination, const Fill& data) {
    expression("immediate", [&] {
      number(NFTA_IMMEDIATE_DREG, destination);
      netlink_.nest(NFTA_IMMEDIATE_DATA, data);
    });
  }
  void load(Bytes value) {
    immediate(NFT_REG_1, [&] { netlink_.add(NFTA_DATA_VALUE, value); });
  }
  /// Moves the mark to the register or from it.
  void meta_mark(nft_meta_attributes direction) {
    expression("meta", [&] {
      number(NFTA_META_KEY, NFT_META_MARK);
      number(direction, NFT_REG_1);
    });
  }

  Netlink& netlink_;
  std::string table_;
};

}  // namespace

Result<Wiring> Wiring::connect(const Link& port, const Link& tap, SocketMark mark) {
  Wiring wiring;
  TableWriter table(*wiring.owner_, fmt::format("bloat-port-{}", static_cast<int>(port.index)));
  table.forward(port, tap, mark);
  table.forward(tap, port, mark);
  table.admit_only(port, mark);
  table.admit_only(tap, mark);
  const int error = table.commit();
  if (error == 0) return wiring;
  // EPERM means that the table has another owner, since the TAP device needed the same privilege.
  if (error == EEXIST || error == EPERM) {
    return Error{fmt::format("{} is the port of another bloatd already", port.name)};
  }
  return Error{
      fmt::format("cannot wire {} to {}: {} (--port needs Linux 5.16 or later, with the "
                  "modules nf_tables and nft_fwd_netdev)",
                  port.name, tap.name, describe_errno(error))};
}

}  // namespace bloat::daemon
