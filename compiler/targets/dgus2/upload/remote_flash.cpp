#include "compiler/targets/dgus2/upload/remote_flash.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>

#include "formats/dgus2/slots.h"

namespace panelc::dgus2 {
namespace {

/// Where the vendor's downloader gathers a block.
constexpr Address kStagingVp{0x8000};
/// Blocks are read back to another place, so that what is staged stays.
constexpr Address kFetchVp{0xC000};
/// What the vendor's downloader sends. With 100 ms, a display has drawn from a half-written library and hung.
constexpr system::Duration kLeastPause = system::milliseconds(6000);
constexpr system::Duration kLongestPause = system::milliseconds(UINT16_MAX);
constexpr system::Duration kStopDrawingWait = system::seconds(2);
/// Allowed for one command. Erasing and writing a block of NOR flash takes under 2 s at worst.
constexpr system::Duration kFlashWork = system::seconds(3);
constexpr int kFlashAttempts = 8;
constexpr std::size_t kReadChunkBytes = 2 * kMostReadWords;
/// Laid over both ends of a block before it is fetched, to tell a fetch from a display that did nothing.
constexpr std::array<std::uint8_t, 8> kMarkerMask = {0x9E, 0x37, 0x79, 0xB9, 0x7F, 0x4A, 0x7C, 0x15};
constexpr std::size_t kBlocksInFlash = kSlotCount * sys::kBlocksInSlot;

Address byte_vp(Address base, std::size_t offset) {
  return Address(base.value + offset / 2);
}

ByteView piece_of(ByteView whole, std::size_t offset, std::size_t most) {
  return whole.subspan(offset, std::min(most, whole.size() - offset));
}

std::size_t offset_in_slot(sys::Block block) {
  return block.value % sys::kBlocksInSlot * sys::kBlockBytes;
}

Bytes marker_for(ByteView content, std::size_t offset) {
  Bytes marker(kMarkerMask.begin(), kMarkerMask.end());
  for (std::size_t i = 0; i < marker.size(); ++i) marker[i] ^= content[offset + i];
  return marker;
}

bool all_zero_bytes(ByteView bytes) {
  return std::ranges::all_of(bytes, [](std::uint8_t byte) { return byte == 0; });
}

}  // namespace

RemoteFlash::RemoteFlash(Connection& connection)
    : connection_(connection),
      pause_(std::clamp(2 * connection.channel().wire_time(sys::kBlockBytes), kLeastPause, kLongestPause)) {}

bool RemoteFlash::pause_suffices() const {
  return pause_ > connection_.channel().wire_time(sys::kBlockBytes + sys::kBlockBytes / 10);
}

void RemoteFlash::stop_drawing() {
  if (std::exchange(stopped_, true)) return;
  // The guide calls this VP reserved, so a display that does not read it back is not at fault.
  connection_.write_checked(sys::kStopDrawing, ByteWriter(Endian::kBig).u32(sys::kKey).finish());
  connection_.channel().sleep(kStopDrawingWait);
}

system::Duration RemoteFlash::patience() const {
  // A display may put off even our own commands until the pause is over.
  return kFlashWork + std::max(paused_until_ - connection_.channel().now(), system::Duration::zero());
}

std::optional<std::uint16_t> RemoteFlash::sum(Slot slot, std::size_t bytes) {
  if (const auto known = sums_.find({slot, bytes}); known != sums_.end()) return known->second;
  if (!sums_offered_) return std::nullopt;
  connection_.write(sys::kChecksum,
                    Bytes{sys::kGo, 0, slot.value, static_cast<std::uint8_t>(bytes / sys::kChecksumUnit)});
  const std::optional<Bytes> reply = connection_.await_done(sys::kChecksum, 2, patience());
  if (!reply) {
    sums_offered_ = confirmed_;
    return std::nullopt;
  }
  return sums_[{slot, bytes}] = ByteReader(*reply, Endian::kBig).seek(2).u16();
}

bool RemoteFlash::sums_match(sys::Block first, ByteView content) {
  // A checksum always starts at a slot's first byte. But a CRC can be carried on from the display's own sum of what
  // lies before, so a block can be checked whatever precedes it.
  const Slot slot = slot_of(first);
  const std::size_t start = offset_in_slot(first);
  const std::optional<std::uint16_t> before = start == 0 ? std::optional(sys::kEmptyChecksum) : sum(slot, start);
  const auto matches = [&](std::size_t length, bool swapped) {
    const auto in_order = [&](std::uint16_t word) { return swapped ? std::rotl(word, 8) : word; };
    const std::optional<std::uint16_t> after = sum(slot, start + length);
    // Zeros leave a sum of 0 as it is, and 0 is also what a display that computes nothing would answer.
    return after && (start == 0 || after != before) &&
           in_order(*after) == sys::flash_checksum(content.first(length), in_order(*before));
  };
  for (const bool swapped : {false, true}) {
    if (!before || (confirmed_ && swapped != swapped_)) continue;
    if (!matches(content.size(), swapped) || !matches(content.size() / 2, swapped)) continue;
    if (start == 0) {
      confirmed_ = true;
      swapped_ = swapped;
    }
    return true;
  }
  return false;
}

bool RemoteFlash::prime(ByteView idle_command) {
  if (echoes_command_ == false) return false;
  if (connection_.write_checked(sys::kFlashAccess, idle_command)) {
    echoes_command_ = true;
  } else if (!echoes_command_ && all_zero_bytes(ByteView(connection_.read(sys::kFlashAccess, 6)).subspan(2))) {
    echoes_command_ = false;
  } else {
    throw link_failed("a flash command does not arrive whole");
  }
  return *echoes_command_;
}

/// False if the display never finishes the command.
bool RemoteFlash::run(const sys::FlashCommand& command) {
  // Only its end shows where a command landed.
  const link::Channel::Uninterrupted hold(connection_.channel());
  // The arguments go first, with no mode, and are read back. A command that is then lost, or cut short, is noticed and
  // does no harm.
  const Bytes whole = sys::encode_flash_command(command);
  Bytes idle = whole;
  idle[0] = idle[1] = 0;
  Bytes done = whole;
  done[0] = 0;
  for (int attempt = 0; attempt < kFlashAttempts; ++attempt) {
    const bool primed = prime(idle);
    // The whole command is what the vendor sends. On a bad line without a CRC, its block number is not sent again.
    const bool first_word_only = primed && !connection_.crc() && connection_.troubled();
    const bool acknowledged =
        connection_.try_write(sys::kFlashAccess, ByteView(whole).first(first_word_only ? 2 : whole.size()));
    const std::optional<Bytes> after = connection_.await_done(sys::kFlashAccess, whole.size() / 2, patience());
    if (!after) {
      connection_.write(sys::kFlashAccess, Bytes(2));
      if (connection_.troubled() && attempt == 0) continue;
      return false;
    }
    if (*after == done) return true;
    if (!primed || all_zero_bytes(ByteView(*after).subspan(2))) {
      if (acknowledged) return true;
      continue;
    }
    const sys::FlashCommand seen = sys::decode_flash_command(*after);
    if (seen.go == 0 && seen.mode == sys::FlashMode::kWrite && seen.block.value < kBlocksInFlash &&
        seen.vp.value % 2 == 0) {
      if (command.mode != sys::FlashMode::kWrite || seen.block != command.block) strays_.push_back(seen.block);
      forget_sums();
    }
    connection_.note_trouble();
  }
  throw link_failed("a flash command does not arrive whole");
}

bool RemoteFlash::fetch_in_mode(sys::Block block, ByteView content, sys::FlashMode mode) {
  const std::array<std::size_t, 2> ends = {0, content.size() - kMarkerMask.size()};
  for (const std::size_t end : ends) {
    if (!connection_.write_checked(byte_vp(kFetchVp, end), marker_for(content, end)))
      throw link_failed("RAM cannot be written");
  }
  sys::FlashCommand command{.mode = mode, .vp = kFetchVp, .slot = slot_of(block)};
  command.word_offset = offset_in_slot(block) / 2;
  command.count = sys::kBlockBytes / 2;
  return run(command) && std::ranges::none_of(ends, [&](std::size_t end) {
           return connection_.read(byte_vp(kFetchVp, end), kMarkerMask.size() / 2) == marker_for(content, end);
         });
}

/// Copies a block to kFetchVp, if the display can.
bool RemoteFlash::fetch(sys::Block block, ByteView content) {
  stop_drawing();
  const auto [known, is_new] = read_modes_.emplace(slot_of(block), sys::FlashMode::kNone);
  if (!is_new) return known->second != sys::FlashMode::kNone && fetch_in_mode(block, content, known->second);
  for (const sys::FlashMode mode : {sys::FlashMode::kRead, sys::FlashMode::kReadAsPrinted}) {
    if (!fetch_in_mode(block, content, mode)) continue;
    known->second = mode;
    return true;
  }
  return false;
}

RemoteFlash::Readback RemoteFlash::read_back(sys::Block block, ByteView content) {
  if (!fetch(block, content)) return Readback::kUnreadable;
  for (std::size_t offset = 0; offset < content.size(); offset += kReadChunkBytes) {
    if (!connection_.holds(byte_vp(kFetchVp, offset), piece_of(content, offset, kReadChunkBytes)))
      return Readback::kDifferent;
  }
  return Readback::kSame;
}

std::optional<Bytes> RemoteFlash::fingerprint(Slot slot) {
  const auto sums_of = [&](Slot which) {
    return std::pair(sum(which, sys::kBlockBytes).value_or(0), sum(which, sys::kChecksumUnit).value_or(0));
  };
  // Every module has this slot, and no checksum worth the name is the same for both lengths of it.
  if (const auto [whole, part] = sums_of(kTouchSlot); whole != part) {
    const auto [first, second] = sums_of(slot);
    return first == 0 && second == 0 ? Bytes() : ByteWriter(Endian::kBig).u16(first).u16(second).finish();
  }
  if (!fetch(sys::Block(slot.value * sys::kBlocksInSlot), Bytes(sys::kBlockBytes))) return std::nullopt;
  return connection_.read(kFetchVp, kMostReadWords);
}

bool RemoteFlash::can_verify(sys::Block block, ByteView content) {
  if (confirmed_) return true;
  const auto known = read_modes_.find(slot_of(block));
  return known == read_modes_.end() ? fetch(block, content) : known->second != sys::FlashMode::kNone;
}

void RemoteFlash::stage(ByteView content) {
  // RAM still holds the block before, and fonts and initial values are mostly zeros: only what differs is sent.
  for (std::size_t offset = 0; offset < content.size(); offset += kWriteFrameBytes) {
    const ByteView piece = piece_of(content, offset, kWriteFrameBytes);
    if (!staged_.empty() && std::ranges::equal(piece, piece_of(staged_, offset, kWriteFrameBytes))) continue;
    connection_.write(byte_vp(kStagingVp, offset), piece);
  }
  staged_ = to_bytes(content);
}

void RemoteFlash::mend_staged() {
  const ByteView content = staged_;
  // A repair with a damaged VP can spoil another piece, so only a pass without repairs counts.
  for (int pass = 0; pass < kFlashAttempts; ++pass) {
    bool clean = true;
    for (std::size_t offset = 0; offset < content.size(); offset += kWriteFrameBytes) {
      const ByteView piece = piece_of(content, offset, kWriteFrameBytes);
      if (connection_.holds(byte_vp(kStagingVp, offset), piece)) continue;
      clean = false;
      connection_.note_trouble();
      connection_.write(byte_vp(kStagingVp, offset), piece);
    }
    if (clean) return;
  }
  throw link_failed("a block does not arrive whole");
}

void RemoteFlash::write(sys::Block block, ByteView content, bool careful) {
  stop_drawing();
  stage(content);
  read_in_ram_.erase(block);
  // Only a CRC and an acknowledgement together show that a frame arrived.
  if (careful || (connection_.troubled() && !(connection_.crc() && connection_.acknowledges()))) {
    mend_staged();
    read_in_ram_.insert(block);
  }
  forget_sums();
  const auto pause_ms = static_cast<std::uint16_t>(pause_ / system::milliseconds(1));
  committed_.insert(block);
  if (!run({.mode = sys::FlashMode::kWrite, .vp = kStagingVp, .block = block, .pause_ms = pause_ms})) {
    throw Error("flash-busy", fmt::format("the display does not finish writing to slot {}", slot_of(block).value),
                "switch it off and on, and run the command again; if its kernel has no serial update, use a card");
  }
  paused_until_ = connection_.channel().now() + pause_;
}

}  // namespace panelc::dgus2
