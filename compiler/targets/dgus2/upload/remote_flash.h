#pragma once

#include <map>
#include <set>
#include <utility>

#include "compiler/targets/dgus2/upload/connection.h"
#include "formats/dgus2/system_vps.h"

namespace panelc::dgus2 {

/// The flash of a connected display, block by block. It learns what the display can do: whether its checksum is the one
/// that we compute, and which slots it lets us read.
class RemoteFlash {
 public:
  explicit RemoteFlash(Connection& connection);

  /// Whether the checksums say that flash holds `content` from `first` on: whole blocks within one slot. They are
  /// compared over two lengths. False proves nothing unless checksum_confirmed().
  bool sums_match(sys::Block first, ByteView content);
  bool acknowledges() const { return connection_.acknowledges(); }
  /// Whether a checksum has been seen to be ours.
  bool checksum_confirmed() const { return confirmed_; }
  /// Asks the display afresh for checksums that it gave before.
  void forget_sums() { sums_.clear(); }

  enum class Readback { kSame, kDifferent, kUnreadable };
  Readback read_back(sys::Block block, ByteView content);
  /// Whether either way of checking will work for this block.
  bool can_verify(sys::Block block, ByteView content);

  /// Something that stands for the start of a slot: equal for equal content, and empty if the display has no such slot.
  /// Nothing if the display neither sums nor reads it.
  std::optional<Bytes> fingerprint(Slot slot);

  /// If `careful`, the data is read back from RAM, and mended, before it goes to flash.
  void write(sys::Block block, ByteView content, bool careful);
  /// Whether the last write of this block was read back from RAM first.
  bool was_read_in_ram(sys::Block block) const { return read_in_ram_.contains(block); }
  /// The blocks that damaged commands have overwritten since the last call.
  std::vector<sys::Block> take_strays() { return std::exchange(strays_, {}); }

  /// Whether a write of this block was ever begun.
  bool was_committed(sys::Block block) const { return committed_.contains(block); }
  /// Whether the display was told to stop drawing.
  bool stopped() const { return stopped_; }

  /// Whether the time that the display is told to keep off its flash outlasts the sending of the next block.
  bool pause_suffices() const;

 private:
  void stop_drawing();
  system::Duration patience() const;
  std::optional<std::uint16_t> sum(Slot slot, std::size_t bytes);
  bool fetch(sys::Block block, ByteView content);
  bool fetch_in_mode(sys::Block block, ByteView content, sys::FlashMode mode);
  void stage(ByteView content);
  void mend_staged();
  bool prime(ByteView idle_command);
  bool run(const sys::FlashCommand& command);

  Connection& connection_;
  system::Duration pause_;
  system::Duration paused_until_{};
  bool stopped_ = false;
  bool confirmed_ = false;
  bool sums_offered_ = true;
  bool swapped_ = false;                ///< The byte order of the checksum, once it is confirmed.
  std::optional<bool> echoes_command_;  ///< Whether the words of a flash command can be read back.
  std::map<std::pair<Slot, std::size_t>, std::uint16_t> sums_;
  std::map<Slot, sys::FlashMode> read_modes_;  ///< kNone for a slot that cannot be read.
  Bytes staged_;                               ///< What we last put in RAM.
  std::set<sys::Block> read_in_ram_;
  std::set<sys::Block> committed_;
  std::vector<sys::Block> strays_;
};

constexpr Slot slot_of(sys::Block block) {
  return Slot(static_cast<std::uint8_t>(block.value / sys::kBlocksInSlot));
}

}  // namespace panelc::dgus2
