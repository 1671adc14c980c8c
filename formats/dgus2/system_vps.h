#pragma once

#include "formats/bytes.h"
#include "formats/strong.h"

// The variables below 0x1000, through which a host commands the display.

namespace panelc::dgus2::sys {

inline constexpr Address kRestart{0x0004};    ///< Write kKey.
inline constexpr Address kUserFlash{0x0008};  ///< Copies between RAM and the on-chip database.
inline constexpr Address kVersion{0x000F};    ///< Kernel in the high byte, OS in the low.
inline constexpr Address kClock{0x0010};      ///< Year, month, day, weekday, hour, minute, second, 0.
inline constexpr Address kPageNow{0x0014};
inline constexpr Address kTouchStatus{0x0016};   ///< 5A, phase, x, y.
inline constexpr Address kBacklightNow{0x0031};  ///< 5A, percent.
inline constexpr Address kScreenSize{0x007A};    ///< Width, height.
inline constexpr Address kSettings{0x0080};      ///< Its fourth byte mirrors the CFG's flags.
inline constexpr Address kBacklight{0x0082};     ///< Percent, idle percent, idle delay in 10 ms.
inline constexpr Address kSetPage{0x0084};       ///< 5A, 01, page.
inline constexpr Address kSetClock{0x009C};      ///< 5AA5, year, month, day, hour, minute, second.
inline constexpr Address kSound{0x00A0};         ///< Clip, 01, volume, state.
inline constexpr Address kFlashAccess{0x00AA};   ///< A FlashCommand.
inline constexpr Address kTouchAccess{0x00B0};   ///< 5AA5, page, position and type, mode, record.
inline constexpr Address kFakeTouch{0x00D4};     ///< 5AA5, mode, x, y.
inline constexpr Address kOverlayIcon{0x00D8};   ///< 5A, library, image, x, y.
inline constexpr Address kChecksum{0x00E0};      ///< 5A, memory, slot, count of kChecksumUnit; then 00, 00, sum.
inline constexpr Address kStopDrawing{0x00FC};   ///< Write kKey; zeros resume.
inline constexpr Address kCurveState{0x0300};    ///< For each channel, its write position and its length.
inline constexpr Address kCurveWrite{0x0310};    ///< 5AA5, blocks, 00; each block is channel, count, samples.
inline constexpr Address kLastReport{0x0F00};    ///< 5A, VP, words.

/// A first byte that starts a command. The display clears it when the command is done.
inline constexpr std::uint8_t kGo = 0x5A;
inline constexpr std::uint16_t kGoWord = 0x5AA5;
inline constexpr std::uint32_t kKey = 0x55AA5AA5;

/// The byte of the CFG that kSettings mirrors, and its bits.
inline constexpr std::size_t kConfigFlagsAt = 5;
inline constexpr std::uint8_t kCrcFlag = 0x80;
inline constexpr std::uint8_t kInitialValuesFlag = 0x20;
inline constexpr std::uint8_t kReportsFlag = 0x10;
inline constexpr std::uint8_t kTouchSoundFlag = 0x08;
inline constexpr std::uint8_t kDimmingFlag = 0x04;
inline constexpr std::uint8_t kRotationFlags = 0x03;

/// In one block at kCurveWrite.
inline constexpr int kMostCurveSamples = 0x6E;

inline constexpr std::size_t kBlockBytes = 32768;
inline constexpr std::size_t kBlocksInSlot = 8;
inline constexpr std::size_t kChecksumUnit = 4096;

/// Counts kBlockBytes from the start of flash.
using Block = Strong<struct BlockTag, std::uint16_t>;

enum class FlashMode : std::uint8_t {
  kNone = 0x00,
  kRead = 0x01,  ///< As the guide's examples have it.
  kWrite = 0x02,
  kCopy = 0x03,
  kReadAsPrinted = 0x10,  ///< As the guide's table has it, for slots 16 to 31.
};

/// The six words at kFlashAccess. Which fields count depends on the mode.
struct FlashCommand {
  static constexpr std::size_t kBytes = 12;

  std::uint8_t go = kGo;
  FlashMode mode = FlashMode::kNone;
  Address vp;  ///< Of the data in RAM; even.
  // Writing.
  Block block;
  std::uint16_t pause_ms = 0;  ///< Drawing is held off this long afterwards.
  // Reading and copying.
  Slot slot;
  std::uint32_t word_offset = 0;
  std::uint16_t count = 0;  ///< Of words, even; or of slots.
  Slot to_slot;
};

Bytes encode_flash_command(const FlashCommand& command);
/// `words` holds FlashCommand::kBytes.
FlashCommand decode_flash_command(ByteView words);

inline constexpr std::uint16_t kEmptyChecksum = 0xFFFF;

/// What we take the checksum at kChecksum to be: CRC-16/MODBUS, here carried on from the sum of the bytes before.
/// `bytes` holds at least one word.
std::uint16_t flash_checksum(ByteView bytes, std::uint16_t before = kEmptyChecksum);

}  // namespace panelc::dgus2::sys
