// A hub's configuration, as invite and revoke read and change it. Everything throws Failure.
#pragma once

#include "cli/setup/config_text.hpp"
#include "cli/setup/invitation.hpp"
#include "cli/setup/lab_file.hpp"

namespace bloat::cli {

class HubFile {
 public:
  /// Refuses a file that is not for keyed peers on udp.
  explicit HubFile(LabFile lab);

  [[nodiscard]] const Buffer& contents() const { return text_.contents(); }
  [[nodiscard]] const FixedSettings& settings() const { return settings_.fixed; }

  /// The arguments replace the file's invite-endpoint and invite-websocket.
  [[nodiscard]] HubDescription describe(const std::optional<std::string>& endpoint,
                                        const std::optional<std::string>& websocket) const;
  /// Letter case makes no difference. Null if there is no such site.
  [[nodiscard]] const PeerSection* find_site(std::string_view name) const;
  /// The next free address in each of the hub's subnets.
  [[nodiscard]] std::vector<Prefix> free_addresses(const HubDescription& hub) const;

  void add_site(const Invitation& invitation, const std::string& key_name);
  /// Returns the site's key file, if invite made it and no other peer uses it.
  std::optional<std::filesystem::path> remove_site(const std::string& name);

 private:
  void parse();
  [[noreturn]] void refuse(std::string_view why, const Entry* entry = nullptr) const;
  void describe_websocket(HubDescription& hub, std::optional<std::string> url) const;
  void refuse_shared_key(const PeerSection& site) const;
  void refuse_taken(const Prefix& network, const HubDescription& hub) const;

  LabFile lab_;
  ConfigText text_;
  ConfigFile config_;
  Settings settings_;
};

}  // namespace bloat::cli
