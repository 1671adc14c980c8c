#include "compiler/targets/dgus2/upload/flash_update.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/dgus2/upload/flash_size.h"
#include "compiler/targets/dgus2/upload/remote_flash.h"

namespace panelc::dgus2 {
namespace {

using PartState = targets::UploadOutcome::State;

constexpr int kUpdateRounds = 4;

enum class BlockState {
  kPending,     ///< Not known to be there.
  kSent,        ///< Written, and not yet checked.
  kThere,       ///< Shown to be there.
  kUnverified,  ///< Shown to have reached RAM; the display offers nothing more.
};

struct UpdateBlock {
  sys::Block number;
  ByteView content;
  BlockState state = BlockState::kPending;
  bool written = false;
  bool overwritten = false;  ///< By a damaged command.
  bool sums_match = false;
  bool read_differently = false;
};

struct UpdateFile {
  const SetFile* source = nullptr;
  Bytes padded;  ///< A commit takes a whole block, so the last one is filled with zeros.
  std::vector<UpdateBlock> blocks;

  std::size_t count(BlockState state) const { return std::ranges::count(blocks, state, &UpdateBlock::state); }
};

std::size_t blocks_for(std::uint64_t bytes) {
  return (bytes + sys::kBlockBytes - 1) / sys::kBlockBytes;
}

std::string counted_blocks(std::size_t count) {
  return fmt::format("{} block{}", count, count == 1 ? "" : "s");
}

class FlashUpdate {
 public:
  FlashUpdate(Connection& connection, const DwinSet& set, targets::SerialUpload& job) : flash_(connection), job_(job) {
    for (const SetFile& source : set.files) {
      if (!source.slot) continue;
      UpdateFile& file = files_.emplace_back(UpdateFile{&source, source.bytes});
      file.padded.resize(blocks_for(source.size) * sys::kBlockBytes);
      for (std::size_t k = 0; k < blocks_for(source.size); ++k) {
        const sys::Block number(static_cast<std::uint16_t>(source.slot->value * sys::kBlocksInSlot + k));
        file.blocks.push_back({number, ByteView(file.padded).subspan(k * sys::kBlockBytes, sys::kBlockBytes)});
      }
    }
  }

  void run(bool size_is_stated) {
    const bool look_again = check_size(size_is_stated);
    if (!job_.force) compare();
    if (bytes_in(BlockState::kPending) > 0 && !flash_.pause_suffices()) {
      job_.outcome.warnings.emplace_back(
          "at this baud rate the display may draw between two blocks, from half-written files");
    }
    for (int round = 0; round < kUpdateRounds && bytes_in(BlockState::kPending) > 0; ++round) {
      write_pending(round > 0);
      if (look_again) check_size(true);
      verify();
    }
    for (const UpdateFile& file : files_) require_done(file);
  }

  /// Lists the files that are finished.
  void report() {
    for (const UpdateFile& file : files_) {
      if (file.count(BlockState::kPending) + file.count(BlockState::kSent) > 0) continue;
      const auto written = std::ranges::count(file.blocks, true, &UpdateBlock::written);
      targets::UploadOutcome::Part part{file.source->name, PartState::kUnchanged, file.source->size};
      if (written > 0) {
        part.state = PartState::kVerified;
        part.detail = fmt::format("{} of {} written", written, counted_blocks(file.blocks.size()));
      }
      if (file.count(BlockState::kUnverified) > 0) {
        part.state = PartState::kUnverified;
        part.detail +=
            "; read back from RAM, but the display's flash checksum is unknown and it does not read these slots";
      }
      job_.outcome.parts.push_back(std::move(part));
    }
  }

  UpdateEnd end() const {
    UpdateEnd result{.stopped = flash_.stopped(), .changed = !spoiled_.empty()};
    for (const UpdateFile& file : files_) {
      const bool begun = std::ranges::any_of(file.blocks, [&](const UpdateBlock& block) {
        return block.overwritten || flash_.was_committed(block.number);
      });
      result.changed = result.changed || begun;
      if (begun && file.count(BlockState::kPending) + file.count(BlockState::kSent) > 0) {
        result.unfinished.push_back(file.source->name);
      }
    }
    return result;
  }

  /// Takes note of the blocks that damaged commands have overwritten.
  void absorb_strays() {
    for (const sys::Block stray : flash_.take_strays()) {
      bool ours = false;
      for (UpdateFile& file : files_) {
        for (UpdateBlock& block : file.blocks) {
          ours = ours || slot_of(block.number) == slot_of(stray);
          if (block.number != stray) continue;
          block.state = BlockState::kPending;
          block.overwritten = true;
        }
      }
      if (!ours) spoiled_.push_back(slot_of(stray));
    }
  }

  /// Slots with blocks that a damaged command overwrote, and that we have nothing to put back in.
  const std::vector<Slot>& spoiled_slots() const { return spoiled_; }

 private:
  std::uint64_t bytes_in(BlockState state) const {
    std::uint64_t blocks = 0;
    for (const UpdateFile& file : files_) blocks += file.count(state);
    return blocks * sys::kBlockBytes;
  }

  /// Throws if the flash is too small. Returns whether it is blank, so that only writing to it will tell.
  bool check_size(bool size_is_stated) {
    bool blank = false;
    for (const int slots : kSmallerFlashSlots) {
      std::set<Slot> wanted;
      const SetFile* high = nullptr;
      for (const UpdateFile& file : files_) {
        for (int slot = std::max<int>(file.source->slot->value, slots); slot < file.source->end_slot(); ++slot) {
          wanted.emplace(slot);
          high = file.source;
        }
      }
      if (high == nullptr) break;
      const FlashReach reach = flash_reach(flash_, slots, wanted);
      const std::uint64_t kib = slots * kSlotBytes >> 10;
      if (reach == FlashReach::kEnds) {
        throw Error("flash-too-small",
                    fmt::format("the module's flash ends at {} MiB, and {} lies past that", kib >> 10, high->name),
                    fmt::format("build for this model, or with 'flash_kib: {}' under 'display'", kib));
      }
      if (reach == FlashReach::kUnknown && !size_is_stated) {
        throw Error("flash-size-unknown",
                    fmt::format("the module does not show whether it has more than {} MiB of flash; if not, {} would "
                                "overwrite other files",
                                kib >> 10, high->name),
                    "look up the size, and give it with --flash-kib; or name the model as 'display'");
      }
      blank = blank || reach == FlashReach::kBlank;
    }
    return blank;
  }

  /// Sets `sums_match` of every block, asking about a whole slot first.
  void take_sums(UpdateFile& file) {
    for (std::size_t first = 0; first < file.blocks.size(); first += sys::kBlocksInSlot) {
      const auto blocks =
          std::span(file.blocks).subspan(first, std::min(sys::kBlocksInSlot, file.blocks.size() - first));
      const ByteView content =
          ByteView(file.padded).subspan(first * sys::kBlockBytes, blocks.size() * sys::kBlockBytes);
      const bool whole = flash_.sums_match(blocks.front().number, content);
      for (UpdateBlock& block : blocks) block.sums_match = whole || flash_.sums_match(block.number, block.content);
    }
  }

  void compare() {
    job_.progress.start("comparing", bytes_in(BlockState::kPending));
    for (UpdateFile& file : files_) take_sums(file);
    for (UpdateFile& file : files_) {
      for (UpdateBlock& block : file.blocks) {
        if (block.sums_match || (!flash_.checksum_confirmed() &&
                                 flash_.read_back(block.number, block.content) == RemoteFlash::Readback::kSame)) {
          block.state = BlockState::kThere;
        }
        job_.progress.advance(sys::kBlockBytes);
      }
    }
    absorb_strays();
  }

  void write_pending(bool again) {
    job_.progress.start(again ? "writing again" : "writing", bytes_in(BlockState::kPending));
    for (UpdateFile& file : files_) {
      // From the end, as the vendor's downloader does: a file's index is in block 0, and so appears last.
      for (auto block = file.blocks.rbegin(); block != file.blocks.rend(); ++block) {
        if (block->state != BlockState::kPending) continue;
        flash_.write(block->number, block->content, again || !flash_.can_verify(block->number, block->content));
        block->state = BlockState::kSent;
        block->written = true;
        absorb_strays();
        job_.progress.advance(sys::kBlockBytes);
      }
    }
  }

  void verify() {
    job_.progress.start("verifying", bytes_in(BlockState::kSent));
    for (UpdateFile& file : files_) take_sums(file);
    for (UpdateFile& file : files_) {
      for (UpdateBlock& block : file.blocks) {
        const bool sent = block.state == BlockState::kSent;
        if (block.sums_match) {
          block.state = BlockState::kThere;
        } else if (sent || (flash_.checksum_confirmed() && block.state != BlockState::kPending)) {
          block.state = look_closer(block);
        }
        if (sent) job_.progress.advance(sys::kBlockBytes);
      }
    }
    absorb_strays();
  }

  /// A checksum that differs is no proof of damage: the algorithm is a guess, and the line may have garbled it.
  BlockState look_closer(UpdateBlock& block) {
    if (flash_.checksum_confirmed()) {
      flash_.forget_sums();
      if (flash_.sums_match(block.number, block.content)) return BlockState::kThere;
    }
    const RemoteFlash::Readback readback = flash_.read_back(block.number, block.content);
    block.read_differently = readback == RemoteFlash::Readback::kDifferent;
    if (readback == RemoteFlash::Readback::kSame) return BlockState::kThere;
    const bool all_it_can_show =
        !block.read_differently && !flash_.checksum_confirmed() && flash_.was_read_in_ram(block.number);
    return all_it_can_show ? BlockState::kUnverified : BlockState::kPending;
  }

  static void require_done(const UpdateFile& file) {
    const auto bad = std::ranges::find(file.blocks, BlockState::kPending, &UpdateBlock::state);
    if (bad == file.blocks.end()) return;
    const std::string where = fmt::format("block {} of {}", bad - file.blocks.begin(), file.source->name);
    const std::string hint = fmt::format(
        "check the cable and the power, and that the module's flash has slot {}; then run the command again, or use a "
        "card",
        slot_of(bad->number).value);
    if (bad->read_differently)
      throw Error("verify-failed", where + " reads back differently each time it is written", hint);
    throw Error("unverified",
                where + " is unverified: its checksum is not the one expected, and it cannot be read back", hint);
  }

  RemoteFlash flash_;
  targets::SerialUpload& job_;
  std::vector<UpdateFile> files_;
  std::vector<Slot> spoiled_;
};

}  // namespace

std::vector<targets::UploadOutcome::Part> plan_update(const DwinSet& set) {
  std::vector<targets::UploadOutcome::Part> parts;
  for (const SetFile& file : set.files) {
    if (!file.slot) continue;
    parts.push_back({file.name, PartState::kPlanned, file.size,
                     fmt::format("{} from slot {}", counted_blocks(blocks_for(file.size)), file.slot->value)});
  }
  return parts;
}

UpdateEnd update_flash(Connection& connection, const DwinSet& set, targets::SerialUpload& job, bool size_is_stated) {
  FlashUpdate update(connection, set, job);
  std::optional<Error> failure;
  try {
    update.run(size_is_stated);
  } catch (const Error& error) {
    failure = error;
  }
  update.absorb_strays();
  update.report();
  UpdateEnd end = update.end();
  end.failure = failure;
  // No later run can know of this, so it outranks whatever else went wrong.
  if (!update.spoiled_slots().empty()) {
    end.failure = Error(
        "stray-write",
        fmt::format("a command was damaged on the line, and overwrote part of slot {}, which is not this project's",
                    update.spoiled_slots().front().value),
        "if the display keeps a file there (font 0 is in slots 0 to 11), load it again from a card; then run the "
        "command again. 'link: {framing: crc}' prevents this");
  }
  return end;
}

}  // namespace panelc::dgus2
