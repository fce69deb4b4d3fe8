#include "cli/watch/interfaces.hpp"

#include <fmt/format.h>
#include <net/if.h>
#include <pcap/pcap.h>

#include <array>
#include <memory>
#include <vector>

#include "bloat/base/text.hpp"
#include "cli/command.hpp"

namespace bloat::cli {
namespace {

using InterfaceList = std::unique_ptr<pcap_if_t, void (*)(pcap_if_t*)>;

InterfaceList find_interfaces() {
  std::array<char, PCAP_ERRBUF_SIZE> message{};
  pcap_if_t* first = nullptr;
  if (pcap_findalldevs(&first, message.data()) != 0) {
    throw Failure("cannot list the interfaces: " + printable(message.data(), message.size()));
  }
  return {first, pcap_freealldevs};
}

std::string describe_interface_flags(bpf_u_int32 flags) {
  const bool is_wireless = (flags & PCAP_IF_WIRELESS) != 0;
  std::vector<std::string_view> words;
  if ((flags & PCAP_IF_UP) != 0) words.emplace_back("Up");
  if ((flags & PCAP_IF_RUNNING) != 0) words.emplace_back("Running");
  if ((flags & PCAP_IF_LOOPBACK) != 0) words.emplace_back("Loopback");
  if (is_wireless) words.emplace_back("Wireless");
  if (words.empty()) words.emplace_back("none");
  switch (flags & PCAP_IF_CONNECTION_STATUS) {
    case PCAP_IF_CONNECTION_STATUS_UNKNOWN:
      words.emplace_back(is_wireless ? "Association status unknown" : "Connection status unknown");
      break;
    case PCAP_IF_CONNECTION_STATUS_CONNECTED:
      words.emplace_back(is_wireless ? "Associated" : "Connected");
      break;
    case PCAP_IF_CONNECTION_STATUS_DISCONNECTED:
      words.emplace_back(is_wireless ? "Not associated" : "Disconnected");
      break;
    default: break;
  }
  return fmt::format(" [{}]", fmt::join(words, ", "));
}

}  // namespace

std::string list_interfaces() {
  const InterfaceList list = find_interfaces();
  std::string lines;
  int number = 0;
  for (const pcap_if_t* entry = list.get(); entry != nullptr; entry = entry->next) {
    lines += fmt::format("{}.{}", ++number, printable(entry->name));
    if (entry->description != nullptr) lines += fmt::format(" ({})", printable(entry->description));
    if (entry->flags != 0) lines += describe_interface_flags(entry->flags);
    lines += '\n';
  }
  return lines;
}

std::string resolve_interface(const std::string& name) {
  if (name.find_first_not_of("0123456789") != std::string::npos ||
      if_nametoindex(name.c_str()) != 0) {
    return name;
  }
  const InterfaceList list = find_interfaces();
  int number = 0;
  for (const pcap_if_t* entry = list.get(); entry != nullptr; entry = entry->next) {
    if (std::to_string(++number) == name) return entry->name;
  }
  return name;
}

}  // namespace bloat::cli
