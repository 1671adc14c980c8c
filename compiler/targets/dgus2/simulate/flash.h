#pragma once

#include <functional>

#include "compiler/system/clock.h"
#include "compiler/targets/dgus2/draw/ram.h"
#include "formats/dgus2/system_vps.h"

namespace panelc::dgus2 {

/// The flash of a simulated display, with the commands at VPs 0008, 00AA and 00E0.
class SimFlash {
 public:
  // The guide leaves these open, so the simulator can play each reading of it.
  enum class Checksum { kModbus, kSwapped, kOther, kZero, kNever };
  enum class Reading { kAll, kFonts, kNone };
  using Note = std::function<void(std::string_view)>;

  /// Erased. `bytes` is a whole number of slots.
  SimFlash(std::size_t bytes, Checksum checksum, Reading reading);

  /// As from a card. What passes the end of flash is lost.
  void load(Slot slot, ByteView file);
  /// From a slot's start to the end of flash. Empty if the slot is erased, or does not exist.
  ByteView from(Slot slot) const;
  ByteView all() const { return bytes_; }
  ByteView database() const { return database_; }
  int blocks_written() const { return blocks_written_; }

  /// Takes up the commands that have been written to RAM.
  void start_commands(system::Duration now, Ram& ram, const Note& note);
  /// Finishes the commands whose time is up. Returns whether flash has changed.
  bool advance_to(system::Duration now, Ram& ram, const Note& note);
  void abandon_commands();

 private:
  struct Running {
    Bytes words;
    system::Duration until{};
  };

  bool finish_access(const sys::FlashCommand& command, Ram& ram, const Note& note);
  void finish_checksum(ByteView words, Ram& ram, const Note& note) const;
  void access_database(Ram& ram, const Note& note);

  Bytes bytes_;
  Bytes database_;  ///< The flash on the chip.
  Checksum checksum_;
  Reading reading_;
  std::optional<Running> access_;
  std::optional<Running> summing_;
  int blocks_written_ = 0;
};

}  // namespace panelc::dgus2
