#include "compiler/targets/dgus2/simulate/flash.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "formats/dgus2/slots.h"

namespace panelc::dgus2 {
namespace {

constexpr std::uint8_t kErasedByte = 0xFF;
constexpr std::size_t kDatabaseBytes = std::size_t{2} * 0x40000;
constexpr std::uint8_t kDatabaseWrite = 0xA5;
/// The memories that sys::kChecksum can name.
constexpr int kSumOfSlots = 0;
constexpr int kSumOfDatabase = 3;
/// The slots that the guide's table says can be read.
constexpr Slot kFirstFontSlot{16};
constexpr Slot kLastReadableFontSlot{31};
// Long enough that a host which does not wait is caught.
constexpr system::Duration kBlockWriteTime = system::milliseconds(60);
constexpr system::Duration kFlashReadTime = system::milliseconds(5);

bool lies_within(ByteView memory, std::size_t offset, std::size_t count) {
  return offset <= memory.size() && count <= memory.size() - offset;
}

}  // namespace

SimFlash::SimFlash(std::size_t bytes, Checksum checksum, Reading reading)
    : bytes_(bytes, kErasedByte), database_(kDatabaseBytes, kErasedByte), checksum_(checksum), reading_(reading) {}

void SimFlash::load(Slot slot, ByteView file) {
  const std::size_t start = std::min<std::size_t>(slot.value * kSlotBytes, bytes_.size());
  Bytes blocks = ByteWriter(Endian::kBig).bytes(file).align(sys::kBlockBytes).finish();
  blocks.resize(std::min(blocks.size(), bytes_.size() - start));
  std::ranges::copy(blocks, std::span(bytes_).subspan(start).begin());
}

ByteView SimFlash::from(Slot slot) const {
  if (!lies_within(bytes_, slot.value * kSlotBytes, kSlotBytes)) return {};
  const ByteView rest = all().subspan(slot.value * kSlotBytes);
  return std::ranges::all_of(rest.first(sys::kChecksumUnit), [](int byte) { return byte == kErasedByte; }) ? ByteView()
                                                                                                           : rest;
}

void SimFlash::abandon_commands() {
  access_.reset();
  summing_.reset();
}

void SimFlash::access_database(Ram& ram, const Note& note) {
  const Bytes words = ram.read(sys::kUserFlash, 8);
  ByteReader reader(words, Endian::kBig);
  const std::uint8_t mode = reader.u8();
  if (mode != sys::kGo && mode != kDatabaseWrite) return;
  ram.set_part(sys::kUserFlash, Part::kHighByte, 0);
  const std::size_t offset = reader.number(3);
  const Address vp(reader.u16());
  const std::size_t count = reader.u16();
  if ((offset | vp.value | count) % 2 != 0 || !lies_within(database_, 2 * offset, 2 * count)) {
    return note("VP 0008: both addresses and the length must be even, and within the database");
  }
  const std::span<std::uint8_t> stored = std::span(database_).subspan(2 * offset, 2 * count);
  if (mode == kDatabaseWrite) {
    std::ranges::copy(ram.read(vp, stored.size()), stored.begin());
  } else {
    ram.write(vp, stored);
  }
}

void SimFlash::start_commands(system::Duration now, Ram& ram, const Note& note) {
  access_database(ram, note);
  if (!access_ && ram.part(sys::kFlashAccess, Part::kHighByte) == sys::kGo) {
    const Bytes words = ram.read(sys::kFlashAccess, sys::FlashCommand::kBytes);
    access_ = {words, now + (sys::decode_flash_command(words).mode == sys::FlashMode::kWrite ? kBlockWriteTime
                                                                                             : kFlashReadTime)};
  }
  if (!summing_ && checksum_ != Checksum::kNever && ram.part(sys::kChecksum, Part::kHighByte) == sys::kGo) {
    summing_ = {ram.read(sys::kChecksum, 4), now + kFlashReadTime};
  }
}

bool SimFlash::finish_access(const sys::FlashCommand& command, Ram& ram, const Note& note) {
  const auto refuse = [&](std::string_view why) {
    note(fmt::format("VP 00AA: {}", why));
    return false;
  };
  if (command.vp.value % 2 != 0) return refuse("the address in RAM must be even");
  if (command.mode == sys::FlashMode::kWrite) {
    const std::size_t offset = command.block.value * sys::kBlockBytes;
    if (!lies_within(bytes_, offset, sys::kBlockBytes))
      return refuse(fmt::format("there is no block {:04X}", command.block.value));
    std::ranges::copy(ram.read(command.vp, sys::kBlockBytes), &bytes_[offset]);
    ++blocks_written_;
    return true;
  }
  const std::size_t offset = command.slot.value * kSlotBytes + std::size_t{2} * command.word_offset;
  if (command.mode == sys::FlashMode::kCopy) {
    const std::size_t size = command.count * kSlotBytes;
    if (!lies_within(bytes_, offset, size) || !lies_within(bytes_, command.to_slot.value * kSlotBytes, size)) {
      return refuse("the slots to copy pass the end of flash");
    }
    load(command.to_slot, all().subspan(offset, size));
    return true;
  }
  const bool font = command.slot >= kFirstFontSlot && command.slot <= kLastReadableFontSlot;
  const bool readable = command.mode == sys::FlashMode::kRead
                            ? reading_ == Reading::kAll
                            : command.mode == sys::FlashMode::kReadAsPrinted && font && reading_ != Reading::kNone;
  if (!readable)
    return refuse(
        fmt::format("mode {:02X} does nothing with slot {}", static_cast<int>(command.mode), command.slot.value));
  if (!lies_within(bytes_, offset, std::size_t{2} * command.count)) return refuse("the read passes the end of flash");
  ram.write(command.vp, all().subspan(offset, std::size_t{2} * command.count));
  return false;
}

void SimFlash::finish_checksum(ByteView words, Ram& ram, const Note& note) const {
  ByteReader reader(words, Endian::kBig);
  const int memory = reader.seek(1).u8();
  const ByteView source = memory == kSumOfDatabase ? database() : all();
  const std::size_t offset = memory == kSumOfDatabase ? reader.u16() * sys::kChecksumUnit : reader.u8() * kSlotBytes;
  const std::size_t size = (memory == kSumOfDatabase ? 1 : reader.u8()) * sys::kChecksumUnit;
  std::uint16_t sum = 0;
  if ((memory != kSumOfSlots && memory != kSumOfDatabase) || !lies_within(source, offset, size)) {
    note("VP 00E0: there is no such memory to sum");
  } else if (checksum_ == Checksum::kOther) {
    sum = std::accumulate(source.data() + offset, source.data() + offset + size, 0U);
  } else if (checksum_ != Checksum::kZero) {
    sum = std::rotl(crc16_modbus(source.subspan(offset, size)), checksum_ == Checksum::kSwapped ? 8 : 0);
  }
  ram.set_part(sys::kChecksum, Part::kHighByte, 0);
  ram.set_word(vp_plus(sys::kChecksum, 1), sum);
}

bool SimFlash::advance_to(system::Duration now, Ram& ram, const Note& note) {
  bool changed = false;
  if (access_ && access_->until <= now) {
    // RAM is taken only now, so a host that starts on the next block too early spoils this one.
    changed = finish_access(sys::decode_flash_command(access_->words), ram, note);
    ram.set_part(sys::kFlashAccess, Part::kHighByte, 0);
    access_.reset();
  }
  if (summing_ && summing_->until <= now) {
    finish_checksum(summing_->words, ram, note);
    summing_.reset();
  }
  return changed;
}

}  // namespace panelc::dgus2
