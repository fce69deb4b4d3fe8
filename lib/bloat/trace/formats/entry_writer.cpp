#include "bloat/trace/formats/entry.hpp"

namespace bloat::trace {
namespace {

/// Metadata waits for the next packet's entry only up to this many octets.
constexpr std::size_t max_metadata_size = std::size_t{256} << 10;
constexpr std::size_t metadata_overhead = 256;

void write_metadata(TreeWriter& tree, std::string_view name, const std::vector<Metadata>& records) {
  if (records.empty()) return;
  tree.open_list(name);
  for (const Metadata& record : records) {
    if (const auto* numbered = std::get_if<NumberedInterface>(&record)) {
      write_interface(tree, numbered->id, numbered->interface);
    } else {
      write_block(tree, std::get<Block>(record));
    }
  }
  tree.close();
}

}  // namespace

Result<void> EntrySink::put_capture(const Capture& next) {
  auto done = end_entries();
  entry_.section = sections_++;
  entry_.capture = next;
  is_due_ = true;
  return done;
}

Result<void> EntrySink::put_interface(const Interface& interface) {
  return add_metadata(
      NumberedInterface{static_cast<std::uint32_t>(interfaces().size() - 1), interface},
      interface.name.size() + interface.description.size() + interface.notes.octets());
}

Result<void> EntrySink::put_block(const Block& block) {
  return add_metadata(block, block.body.size());
}

Result<void> EntrySink::add_metadata(Metadata record, std::size_t size) {
  pending_.push_back(std::move(record));
  pending_size_ += metadata_overhead + size;
  return pending_size_ > max_metadata_size ? end_entries() : Result<void>();
}

Result<void> EntrySink::put_packet(const Packet& packet, const Interface& interface) {
  if (held_) {
    if (auto done = write_entry(); !done) return done;
  }
  entry_.number = packets();
  entry_.interface = interface;
  entry_.interface.notes = {};
  entry_.before = std::exchange(pending_, {});
  pending_size_ = 0;
  if (entry_.before.size() == 1) {
    const auto* only = std::get_if<NumberedInterface>(&entry_.before.front());
    if (only != nullptr && only->id == packet.interface && only->interface == entry_.interface) {
      entry_.before.clear();
    }
  }
  if (live_ || capture().container == Container::pcap) {
    entry_.packet = &packet;
    return write_entry();
  }
  entry_.packet = &*held_.emplace(packet);
  is_due_ = true;
  return {};
}

Result<void> EntrySink::end_entries() {
  if (!is_due_ && pending_.empty()) return {};
  entry_.after = std::exchange(pending_, {});
  pending_size_ = 0;
  return write_entry();
}

Result<void> EntrySink::write_entry() {
  auto done = write(entry_);
  entry_.capture.notes = {};
  entry_.before.clear();
  entry_.after.clear();
  entry_.packet = nullptr;
  held_.reset();
  is_due_ = false;
  return done;
}

void write_entry_tree(TreeWriter& tree, const Entry& entry,
                      const std::function<void()>& write_frame) {
  tree.open({});
  tree.number("bloat", format_version);
  if (entry.packet != nullptr) {
    write_packet_fields(tree, *entry.packet, entry.number);
    write_frame();
    write_interface(tree, entry.packet->interface, entry.interface);
  }
  write_capture(tree, entry.capture, entry.section);
  write_metadata(tree, "before", entry.before);
  write_metadata(tree, "after", entry.after);
  tree.close();
}

}  // namespace bloat::trace
