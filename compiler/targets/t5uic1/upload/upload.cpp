#include "compiler/targets/t5uic1/upload/upload.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "compiler/system/files.h"
#include "compiler/targets/t5uic1/read/card.h"
#include "compiler/targets/t5uic1/upload/connection.h"
#include "formats/t5uic1/icon_library.h"

namespace panelc::t5uic1 {
namespace {

using State = targets::UploadOutcome::State;

constexpr int kMostRounds = 12;
constexpr int kMostReads = 20;
/// What other hosts put in a frame. Rewrites use it, in case a display's receive buffer is why a longer one failed.
constexpr std::size_t kCautiousWriteBytes = 128;
/// Nothing shows whether the slot number of a store arrived unaltered. An upload fails if the rate at which the line
/// altered other bytes puts the chance of that above this.
constexpr double kAcceptedRisk = 1e-4;
/// A slot number with one of its upper four bits flipped names no slot; the store goes unconfirmed, and is tried again.
constexpr double kStillASlot = 0.5;
constexpr std::array<std::uint8_t, 1> kLastByteProbe{0x96};
constexpr std::string_view kLineHint = "shorten the cable, check the ground wire and upload again, or use a card";

/// What one read fetches.
struct Chunk {
  Address address;
  ByteView bytes;
};

/// One of the display's memories, brought to a wanted content.
class MemoryWriter {
 public:
  MemoryWriter(Connection& connection, Memory memory, link::Progress& progress)
      : connection_(connection), memory_(memory), progress_(progress) {}

  /// `content` lies from `start`. The memory's last byte has a chunk to itself, since some displays cannot reach it.
  std::vector<Chunk> chunks(Address start, ByteView content) const {
    std::vector<Chunk> all;
    for (std::size_t at = 0; at < content.size(); at += all.back().bytes.size()) {
      const std::size_t before_last = std::max<std::size_t>(last_address() - start.value - at, 1);
      all.push_back({Address(start.value + at),
                     content.subspan(at, std::min({kMaxReadBytes, content.size() - at, before_last}))});
    }
    return all;
  }

  Bytes read(const Chunk& chunk) {
    if (auto bytes = connection_.read(memory_, chunk.address, chunk.bytes.size())) return *std::move(bytes);
    connection_.shake_hands();
    throw failure(chunk, "no-answer", "does not answer a read of");
  }

  /// What two reads agree on, so that a reply damaged on its way is not taken for the content; three, once any two have
  /// differed. With `hoped_for`, one read that gives the chunk's own bytes is enough.
  Bytes read_surely(const Chunk& chunk, bool hoped_for) {
    std::map<Bytes, int> votes;
    for (int attempt = 0; attempt < kMostReads; ++attempt) {
      Bytes held = read(chunk);
      const int count = ++votes[held];
      replies_differ_ = replies_differ_ || votes.size() > 1;
      if (count >= (replies_differ_ ? 3 : 2) || (hoped_for && std::ranges::equal(held, chunk.bytes))) return held;
    }
    throw failure(chunk, "verify-failed", "gives other bytes each time for");
  }

  bool holds(const Chunk& chunk) {
    const Bytes held = read_surely(chunk, true);
    std::size_t wrong = 0;
    for (std::size_t i = 0; i < held.size(); ++i) wrong += held[i] != chunk.bytes[i] ? 1 : 0;
    // A lost byte shifts or drops all that follows it; an altered one leaves its neighbours right.
    if (wrong > 0 && wrong <= held.size() / kBytesPerAlteration) altered_ += wrong;
    return wrong == 0;
  }

  /// Writes `first`, then reads all of `wanted` and rewrites what differs, until a whole pass finds nothing. A write
  /// whose address was damaged lands anywhere, so a pass counts only if no write follows it.
  void write(const std::vector<Chunk>& first, const std::vector<Chunk>& wanted) {
    for (const Chunk& chunk : first) {
      connection_.write(memory_, chunk.address, chunk.bytes);
      progress_.advance(chunk.bytes.size());
    }
    for (int round = 0;; ++round) {
      std::vector<Chunk> wrong;
      for (const Chunk& chunk : wanted) {
        if (!holds(chunk)) wrong.push_back(chunk);
        if (round == 0) progress_.advance(chunk.bytes.size());
      }
      if (wrong.empty()) return;
      if (round == kMostRounds) throw failure(wrong.front(), "verify-failed", "does not hold what was written to");
      for (const Chunk& chunk : wrong) rewrite(chunk);
    }
  }

  /// Bytes that reached the memory altered.
  std::size_t altered() const { return altered_; }

 private:
  static constexpr std::size_t kBytesPerAlteration = 32;

  std::size_t last_address() const { return (memory_ == Memory::kSram ? kSramBytes : kDataFlashBytes) - 1; }

  void rewrite(const Chunk& chunk) {
    for (std::size_t at = 0; at < chunk.bytes.size(); at += kCautiousWriteBytes) {
      connection_.write(memory_, Address(chunk.address.value + at),
                        chunk.bytes.subspan(at, std::min(kCautiousWriteBytes, chunk.bytes.size() - at)));
    }
  }

  Error failure(const Chunk& chunk, const char* check, std::string_view what) const {
    const bool sram = memory_ == Memory::kSram;
    const std::string message =
        fmt::format("the display {} {} at 0x{:04X}", what, sram ? "SRAM" : "data flash", chunk.address.value);
    if (chunk.address.value != last_address()) return {check, message, std::string(kLineHint)};
    return {"last-byte", message + ", its last byte",
            sram ? "build with 'settings: {t5uic1: {packing: serial}}', which keeps images off that byte, or use a card"
                 : "end the 'flash' data one byte earlier"};
  }

  Connection& connection_;
  Memory memory_;
  link::Progress& progress_;
  std::size_t altered_ = 0;
  bool replies_differ_ = false;
};

/// The bytes of a file that go in its `index`th slot, without a last byte that no icon uses.
ByteView block_of(const CardFile& file, int index) {
  const std::size_t start = index * kSlotBytes;
  const ByteView block = ByteView(file.bytes).subspan(start, std::min(kSlotBytes, file.bytes.size() - start));
  if (block.size() < kSlotBytes || file.role.kind != FileKind::kLibrary) return block;
  const std::size_t last = start + kSlotBytes - 1;
  const auto covers = [&](const IconEntry& entry) { return entry.offset <= last && last < entry.end(); };
  return std::ranges::any_of(read_directory(file.bytes), covers) ? block : block.first(kSlotBytes - 1);
}

bool needs_last_sram_byte(const CardFile& file) {
  for (int index = 0; index < slots_for(file.size); ++index) {
    if (block_of(file, index).size() == kSlotBytes) return true;
  }
  return false;
}

void send_slot_files(targets::SerialUpload& job, Connection& connection, const std::vector<CardFile>& files) {
  MemoryWriter sram(connection, Memory::kSram, job.progress);
  int stores = 0;
  const bool needs_last_byte = std::ranges::any_of(files, needs_last_sram_byte);
  for (const CardFile& file : files) {
    job.progress.start("sending and checking " + file.name, 2 * file.size);
    const int count = slots_for(file.size);
    // The directory goes last, so that a new one never points at icons that have not arrived.
    for (int index = count - 1; index >= 0; --index, ++stores) {
      const ByteView block = block_of(file, index);
      std::vector<Chunk> chunks = sram.chunks(Address(0), block);
      // A display that cannot take every block is found out before the first is stored.
      if (stores == 0 && needs_last_byte && block.size() < kSlotBytes) {
        chunks.push_back({Address(kSlotBytes - 1), kLastByteProbe});
      }
      sram.write(chunks, chunks);
      const link::Channel::Uninterrupted hold(connection.channel());
      job.outcome.display_state = fmt::format(
          "{} is only partly stored, and will show wrongly. Run the command again, or use a card.", file.name);
      connection.store(Slot(file.role.number + index));
    }
    job.outcome.display_state = "The files listed are stored, and the rest is as it was. Run the command again.";
    job.outcome.parts.push_back({file.name, State::kUnverified, file.size,
                                 describe_slots(file.role.number, count) +
                                     "; read back from SRAM and stored, but picture memory cannot be read"});
  }
  if (connection.wrote_flash_unasked()) {
    job.outcome.display_state = "The files listed are stored, but data flash may be damaged.";
    throw Error("noisy-line", "the line turned a write to SRAM into one to data flash, which may have lost settings",
                std::string(kLineHint) + "; then restore what the firmware keeps in data flash");
  }
  if (connection.checksum() == Checksum::kCrc || sram.altered() == 0) return;
  const std::string seen =
      fmt::format("the line altered at least {} of {} bytes", sram.altered(), connection.bytes_sent());
  const double rate = static_cast<double>(sram.altered()) / static_cast<double>(connection.bytes_sent());
  if (stores * kStillASlot * rate > kAcceptedRisk) {
    job.outcome.display_state = "Any picture or icon may be wrong. Run the command again, or use a card.";
    throw Error(
        "noisy-line",
        seen + "; the data was mended, but a block may have been stored in the wrong slot, which nothing can show",
        std::string(kLineHint));
  }
  job.outcome.warnings.push_back(seen + "; they were sent again");
}

std::string flash_part_name(const output::Manifest::Flash& part) {
  return fmt::format("flash 0x{:04X}", part.offset);
}

Bytes read_flash_part(const targets::SerialUpload& job, const output::Manifest::Flash& part) {
  Bytes data = job.compiled.read(part.file);
  if (part.offset + data.size() > kDataFlashBytes) throw FormatError(part.file + " passes the end of data flash");
  return data;
}

/// Throws, before anything is stored, if the data reaches a last byte that the display does not have.
void check_data_flash(targets::SerialUpload& job, Connection& connection) {
  for (const auto& part : job.compiled.manifest->flash) {
    if (part.offset + read_flash_part(job, part).size() < kDataFlashBytes) continue;
    MemoryWriter(connection, Memory::kFlash, job.progress).read({Address(kDataFlashBytes - 1), kLastByteProbe});
  }
}

/// All of data flash is read first and checked afterwards, so that a write that went astray is undone.
void send_data_flash(targets::SerialUpload& job, Connection& connection) {
  MemoryWriter flash(connection, Memory::kFlash, job.progress);
  const auto& parts = job.compiled.manifest->flash;
  std::vector<Bytes> contents;
  std::vector<Chunk> changed;
  std::vector<targets::UploadOutcome::Part> results;
  contents.reserve(parts.size());
  for (const auto& part : parts) {
    const Bytes& data = contents.emplace_back(read_flash_part(job, part));
    const std::size_t before = changed.size();
    job.progress.start("comparing " + flash_part_name(part), data.size());
    for (const Chunk& chunk : flash.chunks(Address(part.offset), data)) {
      if (job.force || !flash.holds(chunk)) changed.push_back(chunk);
      job.progress.advance(chunk.bytes.size());
    }
    results.push_back(
        {flash_part_name(part), changed.size() > before ? State::kVerified : State::kUnchanged, data.size()});
  }
  if (!changed.empty()) {
    Bytes whole(kDataFlashBytes - 1);
    std::uint64_t total = 2 * whole.size();
    for (const Chunk& chunk : changed) total += chunk.bytes.size();
    job.progress.start("writing data flash", total);
    for (const Chunk& chunk : flash.chunks(Address(0), whole)) {
      std::ranges::copy(flash.read_surely(chunk, false), whole.begin() + chunk.address.value);
      job.progress.advance(chunk.bytes.size());
    }
    for (std::size_t i = 0; i < parts.size(); ++i) {
      whole.resize(std::max(whole.size(), parts[i].offset + contents[i].size()));
      std::ranges::copy(contents[i], whole.begin() + parts[i].offset);
    }
    const link::Channel::Uninterrupted hold(connection.channel());
    job.outcome.display_state =
        "Data flash is only partly written. Run the command again before the firmware reads it.";
    flash.write(changed, flash.chunks(Address(0), whole));
  }
  job.outcome.parts.insert(job.outcome.parts.end(), results.begin(), results.end());
}

}  // namespace

void upload(targets::SerialUpload& job) {
  const Checksum checksum = checksum_of(job.link);
  Card card = read_card(job.compiled.drive);
  if (card.find(FileKind::kFont)) job.outcome.needs_drive = "the font";
  if (card.find(FileKind::kConfig)) {
    job.outcome.needs_drive += job.outcome.needs_drive.empty() ? "the configuration" : " and the configuration";
  }
  // A file that no build wrote may lie in the folder.
  std::erase_if(card.files, [&](const CardFile& file) {
    const std::string path = fmt::format("drive/{}/{}", kSetFolder, file.name);
    const auto& built = job.compiled.manifest->files;
    return !file.fills_slots() || std::ranges::find(built, path, &output::Manifest::File::path) == built.end();
  });
  for (const CardFile& file : card.files) {
    const int count = slots_for(file.size);
    if (file.role.number + count > kSlotCount) throw FormatError(file.name + " passes the end of picture memory");
    if (job.dry_run)
      job.outcome.parts.push_back({file.name, State::kPlanned, file.size, describe_slots(file.role.number, count)});
  }
  if (job.dry_run) {
    for (const auto& part : job.compiled.manifest->flash) {
      job.outcome.parts.push_back({flash_part_name(part), State::kPlanned, read_flash_part(job, part).size()});
    }
    return;
  }
  Connection connection(job.connect(), checksum);
  connection.shake_hands();
  job.outcome.display = identity_of(checksum);
  check_data_flash(job, connection);
  connection.stop_animations();
  job.outcome.display_state = "Nothing was stored. The display's animations stay off until the firmware starts them.";
  send_slot_files(job, connection, card.files);
  send_data_flash(job, connection);
  job.outcome.display_state = "The display is ready. Restart the firmware, so that it draws its pages again.";
}

std::vector<targets::ReplacedFont> replaced_fonts(const output::Manifest& manifest) {
  std::vector<targets::ReplacedFont> fonts;
  for (const output::Manifest::File& file : manifest.files) {
    const std::string name = system::name_of(file.path);
    if (file.path.starts_with("drive/") && role_of(name).kind == FileKind::kFont) fonts.push_back({name, "font"});
  }
  return fonts;
}

}  // namespace panelc::t5uic1
