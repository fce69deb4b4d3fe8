#include "cli/watch/live_capture.hpp"

#include <fmt/core.h>
#include <pcap/pcap.h>

#include "bloat/base/text.hpp"
#include "cli/command.hpp"
#include "cli/interrupt.hpp"

namespace bloat::cli {
namespace {

using namespace std::chrono_literals;

constexpr int capture_buffer_size = 32 << 20;
/// How long the kernel may hold frames back. libpcap's immediate mode would give each frame a slot
/// of the largest size, so the buffer would hold only a few hundred.
constexpr auto capture_delay = 10ms;

std::string explain_activation(int status, pcap_t* handle) {
  switch (status) {
    case PCAP_ERROR_NO_SUCH_DEVICE: return "there is no such interface (-D lists them)";
    case PCAP_ERROR_IFACE_NOT_UP: return "the interface is down";
    case PCAP_ERROR_PERM_DENIED: return "permission denied (run as root, or with CAP_NET_RAW)";
    default: return *pcap_geterr(handle) != 0 ? pcap_geterr(handle) : pcap_statustostr(status);
  }
}

}  // namespace

LiveCapture::LiveCapture(const std::string& interface, bool promiscuous)
    : name_(printable(interface)), handle_(nullptr, pcap_close) {
  const auto fail = [this](std::string_view cause) {
    throw Failure(
        fmt::format("cannot capture on {}: {}", name_, printable(cause, PCAP_ERRBUF_SIZE)));
  };
  std::array<char, PCAP_ERRBUF_SIZE> message{};
  handle_.reset(pcap_create(interface.c_str(), message.data()));
  pcap_t* const handle = handle_.get();
  if (handle == nullptr) fail(message.data());
  pcap_set_snaplen(handle, trace::default_snap_length);
  pcap_set_promisc(handle, promiscuous ? 1 : 0);
  pcap_set_timeout(handle, capture_delay.count());
  pcap_set_buffer_size(handle, capture_buffer_size);
  if (const int status = pcap_activate(handle); status < 0) {
    fail(explain_activation(status, handle));
  }
  if (pcap_setnonblock(handle, 1, message.data()) != 0) fail(message.data());
  // SLL2, unlike SLL, says which device a frame passed.
  if (pcap_datalink(handle) == DLT_LINUX_SLL) pcap_set_datalink(handle, DLT_LINUX_SLL2);

  const int link = pcap_datalink(handle);
  interface_.link_type =
      link == DLT_RAW ? trace::LinkType::raw : static_cast<trace::LinkType>(link);
  interface_.name = name_;
}

Result<void> LiveCapture::run(trace::Sink& sink, const std::function<void()>& on_idle) {
  auto done = sink.put(trace::Capture{});
  if (done) done = sink.put(interface_);
  std::optional<std::chrono::steady_clock::time_point> end;
  while (done) {
    // Frames that came just before Ctrl-C may still be in the kernel's buffer.
    if (is_interrupted() && !end) end = std::chrono::steady_clock::now() + 5 * capture_delay;
    if (end && std::chrono::steady_clock::now() > *end) break;
    const auto passed = pass_frame(sink);
    if (!passed) return passed.error();
    if (*passed) continue;
    on_idle();
    // The timeout lets libpcap notice that an interface that was down has been removed.
    await_readable(pcap_get_selectable_fd(handle_.get()), 500ms);
  }
  return done;
}

Result<bool> LiveCapture::pass_frame(trace::Sink& sink) {
  pcap_pkthdr* header = nullptr;
  const std::uint8_t* octets = nullptr;
  const int status = pcap_next_ex(handle_.get(), &header, &octets);
  if (status == 0) return false;
  if (status < 0) return Error{pcap_geterr(handle_.get())};
  const trace::Timestamp time{static_cast<std::uint64_t>(header->ts.tv_sec),
                              static_cast<std::uint64_t>(header->ts.tv_usec) * 1000};
  const auto done = sink.put(
      trace::Packet{.time = time, .frame = {octets, header->caplen}, .length = header->len});
  return done ? Result<bool>(true) : done.error();
}

LiveCapture::Counts LiveCapture::counts() const {
  pcap_stat counts{};
  pcap_stats(handle_.get(), &counts);
  return {counts.ps_recv, counts.ps_drop};
}

std::string LiveCapture::link_description() const {
  return pcap_datalink_val_to_description_or_dlt(pcap_datalink(handle_.get()));
}

}  // namespace bloat::cli
