#include "daemon/device/tun_device.hpp"

#include <linux/if_tun.h>
#include <sys/ioctl.h>
#include <sys/uio.h>

#include <array>
#include <cstring>

#include "daemon/system/errors.hpp"

namespace bloat::daemon {
namespace {

// A batch ends at either limit, so that its datagrams are still in the cache when they are sent.
constexpr std::size_t device_batch_packets = 64;
constexpr std::size_t device_batch_octets = 48 << 10;

/// struct virtio_net_hdr, in this machine's byte order. The kernel's header is not valid C++.
struct VirtioHeader {
  enum Flags : std::uint8_t { no_flags = 0, needs_checksum = 1 };
  enum Type : std::uint8_t { single = 0, tcp4 = 1, tcp6 = 4, ecn_bit = 0x80 };

  std::uint8_t flags;
  std::uint8_t type;
  std::uint16_t header_size;
  std::uint16_t segment_size;
  std::uint16_t checksum_start;
  std::uint16_t checksum_offset;
};
static_assert(sizeof(VirtioHeader) == 10);

Offload from_virtio(const VirtioHeader& header) {
  using enum Offload::Segmentation;
  const int type = header.type & ~VirtioHeader::ecn_bit;
  return {.segmentation = type == VirtioHeader::tcp4   ? tcp4
                          : type == VirtioHeader::tcp6 ? tcp6
                                                       : none,
          .segment_size = header.segment_size,
          .header_size = header.header_size,
          .needs_checksum = (header.flags & VirtioHeader::needs_checksum) != 0,
          .checksum_start = header.checksum_start,
          .checksum_offset = header.checksum_offset};
}

VirtioHeader to_virtio(const Offload& offload) {
  using enum Offload::Segmentation;
  return {.flags = offload.needs_checksum ? VirtioHeader::needs_checksum : VirtioHeader::no_flags,
          .type = offload.segmentation == tcp4   ? VirtioHeader::tcp4
                  : offload.segmentation == tcp6 ? VirtioHeader::tcp6
                                                 : VirtioHeader::single,
          .header_size = offload.header_size,
          .segment_size = offload.segment_size,
          .checksum_start = offload.checksum_start,
          .checksum_offset = offload.checksum_offset};
}

}  // namespace

TunDevice::TunDevice(EventLoop& loop, Options options, EventLoop::Handler on_readable,
                     EventLoop::Handler on_deleted)
    : loop_(loop),
      options_(std::move(options)),
      on_readable_(std::move(on_readable)),
      // The kernel cuts a packet to fit without a word; one octet more shows that it was too large.
      buffer_(sizeof(VirtioHeader) + max_packet_size + 1),
      deletion_timer_(loop, [this, on_deleted = std::move(on_deleted)] {
        if (exists()) return;
        watch_.reset();
        on_deleted();
      }) {}

TunDevice::~TunDevice() {
  // The next user of a persistent device may not expect merged segments.
  if (offloads_) ioctl(descriptor_.get(), TUNSETOFFLOAD, 0UL);
}

Result<void> TunDevice::create() {
  watch_.reset();
  auto opened = open_tun(options_.name, options_.layer);
  if (!opened) return opened.error();
  descriptor_ = std::move(*opened);

  // A persistent device keeps both settings from its last user.
  const int header_size = sizeof(VirtioHeader);
  if (ioctl(descriptor_.get(), TUNSETVNETHDRSZ, &header_size) < 0) {
    return cannot("set up " + options_.name);
  }
  const unsigned long wanted = TUN_F_CSUM | TUN_F_TSO4 | TUN_F_TSO6 | TUN_F_TSO_ECN;
  offloads_ = options_.offload && ioctl(descriptor_.get(), TUNSETOFFLOAD, wanted) == 0;
  if (!offloads_) ioctl(descriptor_.get(), TUNSETOFFLOAD, 0UL);

  watch_.emplace(loop_, descriptor_.get(), on_readable_);
  return {};
}

void TunDevice::read(PacketSink& sink) {
  VirtioHeader header{};
  for (std::size_t packets = 0, octets = 0;
       packets < device_batch_packets && octets < device_batch_octets; ++packets) {
    const ssize_t size = ::read(descriptor_.get(), buffer_.data(), buffer_.size());
    if (size < 0 && errno == EBADFD) deletion_timer_.start_once(std::chrono::nanoseconds(1));
    if (size < static_cast<ssize_t>(sizeof header)) return;
    std::memcpy(&header, buffer_.data(), sizeof header);
    sink.take(MutableBytes(buffer_).first(size).subspan(sizeof header), from_virtio(header));
    octets += size;
  }
}

bool TunDevice::write(Bytes packet, const Offload& offload) {
  VirtioHeader header = to_virtio(offload);
  const std::array<iovec, 2> parts{
      {{&header, sizeof header}, {const_cast<std::uint8_t*>(packet.data()), packet.size()}}};
  return writev(descriptor_.get(), parts.data(), parts.size()) >= 0;
}

}  // namespace bloat::daemon
