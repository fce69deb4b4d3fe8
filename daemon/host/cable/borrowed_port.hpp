#pragma once

#include "bloat/base/unique_fd.hpp"
#include "daemon/system/route_tables.hpp"

namespace bloat::daemon {

/// A port for the time that it is the end of a cable: up, promiscuous, and without LRO, whose
/// merging of frames cannot be undone. In the end all that is put back.
///
/// How the port was found is noted on the port itself, as the alternative name
/// bloat1-INDEX-STATE, where 1 is the note's version and STATE is `up` or `down`, with `-lro` if
/// that was on. So the note outlasts a killed daemon, needs no file, and goes when the port does.
class BorrowedPort {
 public:
  BorrowedPort(Netlink& netlink, const Link& port);
  BorrowedPort(const BorrowedPort&) = delete;
  BorrowedPort& operator=(const BorrowedPort&) = delete;
  ~BorrowedPort();

  Result<void> prepare();
  /// The addresses and routes that the kernel removes with a link that goes down are kept.
  void set_up(bool up);

  [[nodiscard]] LinkIndex index() const { return index_; }

 private:
  struct Settings {
    bool up = false;
    bool lro = false;
  };

  [[nodiscard]] std::string note_of(Settings settings) const;
  void set_down();

  Netlink& netlink_;
  LinkIndex index_;
  std::string name_;
  UniqueFd socket_;  // It receives nothing, but the port is promiscuous while it is open.
  Settings as_found_;
  std::vector<TableRoute> lost_routes_;
};

}  // namespace bloat::daemon
