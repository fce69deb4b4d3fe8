// People filter lines with jq and delete messages from mailboxes. So in those formats each packet
// stands in an entry that repeats what is needed to read it, and carries any other records too.
#pragma once

#include <map>

#include "bloat/trace/intake.hpp"
#include "bloat/trace/protocols/stated_fields.hpp"
#include "bloat/trace/tree/record_tree.hpp"

namespace bloat::trace {

/// A record that is neither a capture nor a packet.
using Metadata = std::variant<NumberedInterface, Block>;

struct Entry {
  std::uint64_t section = 0;
  Capture capture;  ///< With its notes only in the section's first entry.
  std::vector<Metadata> before;
  const Packet* packet = nullptr;  ///< Null if there are records but no packet to carry them.
  std::uint64_t number = 0;        ///< Of the packet, from 1.
  Interface interface;             ///< Of the packet, without its notes.
  std::vector<Metadata> after;
};

/// A Sink that writes entries.
class EntrySink : public RecordSink {
 public:
  Result<void> finish() override { return end_entries(); }

 protected:
  /// Records may follow the last packet of a pcapng file, so each packet waits for the next unless
  /// the trace is `live`.
  explicit EntrySink(bool live) : live_(live) {}
  virtual Result<void> write(const Entry& entry) = 0;

 private:
  Result<void> put_capture(const Capture& next) override;
  Result<void> put_interface(const Interface& interface) override;
  Result<void> put_packet(const Packet& packet, const Interface& interface) override;
  Result<void> put_block(const Block& block) override;
  Result<void> add_metadata(Metadata record, std::size_t size);
  Result<void> write_entry();
  Result<void> end_entries();

  bool live_;
  std::uint64_t sections_ = 0;
  bool is_due_ = false;  // Whether entry_ holds anything that has not been written.
  Entry entry_;
  std::optional<HeldPacket> held_;
  std::vector<Metadata> pending_;
  std::size_t pending_size_ = 0;
};

/// Writes an entry as one tree. `write_frame` adds the packet's frame to it.
void write_entry_tree(TreeWriter& tree, const Entry& entry,
                      const std::function<void()>& write_frame);

/// Turns the trees of entries, any of which may be missing, back into records.
class EntryReader {
 public:
  /// Makes a packet of what is left of an entry's tree.
  using PacketReader = std::function<HeldPacket(xml::Element&, xml::Faults&)>;

  explicit EntryReader(Intake& intake) : intake_(intake) {}
  Result<void> read(xml::Element& tree, const FlatFields& stated, const PacketReader& read_rest);

 private:
  struct Known {
    std::uint32_t index = 0;
    Interface interface;  // Without its notes.
  };

  Result<void> read_capture_of(xml::Element& tree);
  Result<void> read_metadata(const std::optional<xml::Element>& list);
  Result<const Known*> declare(const xml::Element& element);
  Result<void> put_block(const xml::Element& element);

  Intake& intake_;
  std::optional<Capture> capture_;  // Without its notes.
  std::uint64_t section_ = 0;
  std::map<std::uint32_t, Known> interfaces_;  // By the ids in the file.
  std::uint32_t declared_ = 0;
};

}  // namespace bloat::trace
