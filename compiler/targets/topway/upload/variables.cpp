#include "compiler/targets/topway/upload/variables.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/topway/upload/options.h"

namespace panelc::topway {
namespace {

/// No manual gives the time that flash takes. This costs nothing unless an answer is lost.
constexpr system::Duration kFlashWork = system::seconds(2);
constexpr int kTriesToPreload = 4;
constexpr std::string_view kLiveVariableHint =
    "a touch, a timer or the script may be changing it; if not, check the cable or lower the baud rate";

bool holds_strings(const VariableRun& run) {
  return run.window().area == Area::kString;
}

protocol::Query piece_query(const VariableRun& piece) {
  return holds_strings(piece) ? protocol::read_string(piece.address)
                              : protocol::read_numbers(piece.address, piece.count);
}

/// What piece_query() gives if the piece holds `stored`: of a string, nothing after its end.
Bytes as_read(const VariableRun& piece, ByteView stored) {
  if (!holds_strings(piece)) return to_bytes(stored);
  Bytes text = to_bytes(as_text(stored).substr(0, std::min<std::size_t>(as_text(stored).find('\0'), kMaxStringBytes)));
  text.push_back(0);
  return text;
}

/// The byte order in which a module keeps a backup is unknown, and does not matter as long as it restores the same.
bool matches_backup(const VariableRun& piece, ByteView held, ByteView stored) {
  if (std::ranges::equal(held, as_read(piece, stored))) return true;
  return !holds_strings(piece) &&
         std::ranges::equal(held, in_other_byte_order(to_bytes(stored), piece.window().stride));
}

Bytes read_flash(Conversation& conversation, std::uint32_t offset, std::size_t size) {
  Bytes bytes;
  while (bytes.size() < size) {
    const protocol::Query query = protocol::read_bytes(protocol::Command::kReadFlash, offset + bytes.size(),
                                                       std::min(size - bytes.size(), protocol::kMostFlashBytes));
    append(bytes, read_reliably(conversation, [&] { return conversation.ask(query); }));
  }
  return bytes;
}

void tell_all(Conversation& conversation, const std::vector<protocol::Packet>& packets, system::Duration work = {}) {
  for (const protocol::Packet& packet : packets) conversation.tell(packet, work);
}

bool is_preload(const protocol::Packet& packet) {
  return packet.command == protocol::Command::kPreload;
}

constexpr std::string_view kTailInValueHint =
    "a value that holds CC 33 C3 3C can only be loaded from usr.bin; copy the build with --drive first, or use length "
    "or crc framing";

void send_initial_values(Conversation& conversation, const std::vector<protocol::Packet>& packets) {
  for (const protocol::Packet& packet : packets) {
    try {
      conversation.tell(packet);
    } catch (const Error& error) {
      if (error.check != "refused" || !is_preload(packet)) throw;
      throw Error("tail-in-value", "the module cannot load a value from usr.bin", std::string(kTailInValueHint));
    }
  }
}

/// The goals of values that have just been written or loaded.
std::vector<Goal> initial_goals(Conversation& conversation, const UploadPlan& plan) {
  std::vector<Goal> goals;
  for (const VariableRun& run : plan.initialised) {
    for (const VariableRun& piece : run.pieces()) {
      Goal goal = exact_goal(conversation, "a variable from " + to_text(piece.address), piece_query(piece),
                             as_read(piece, plan.initial.read(piece.address, piece.size())));
      const std::vector<protocol::Packet> packets = plan.initial_packets(piece);
      goal.write = [&conversation, packets] { send_initial_values(conversation, packets); };
      goal.hint = std::ranges::any_of(packets, is_preload) ? kTailInValueHint : kLiveVariableHint;
      goal.live = true;
      goal.writes = 1;
      goals.push_back(std::move(goal));
    }
  }
  return goals;
}

/// Calls `visit` with each piece of the saved variables, and its place in a backup.
void for_saved_pieces(const UploadPlan& plan, const std::function<void(const VariableRun&, std::uint32_t)>& visit) {
  auto at = static_cast<std::uint32_t>(plan.stamp.size());
  for (const VariableRun& run : plan.saved) {
    for (const VariableRun& piece : run.pieces()) {
      visit(piece, at);
      at += piece.size();
    }
  }
}

std::function<void()> copier(Conversation& conversation, std::uint8_t direction, std::uint32_t offset,
                             const VariableRun& piece) {
  return [&conversation, packet = protocol::copy_variables(protocol::Command::kBackup, direction, offset, piece.address,
                                                           piece.count)] { conversation.tell(packet, kFlashWork); };
}

}  // namespace

std::vector<Goal> flash_goals(Conversation& conversation, const FlashRun& run) {
  std::vector<Goal> goals;
  for (std::size_t at = 0; at < run.bytes.size(); at += goals.back().size) {
    const std::uint32_t offset = run.offset + at;
    const std::size_t size =
        std::min(run.bytes.size() - at, protocol::kMostFlashBytes - offset % protocol::kMostFlashBytes);
    const Bytes block = to_bytes(ByteView(run.bytes).subspan(at, size));
    Goal goal = exact_goal(conversation, fmt::format("the flash at 0x{:06X}", offset),
                           protocol::read_bytes(protocol::Command::kReadFlash, offset, size), block);
    goal.write = [&conversation, offset, block] {
      tell_all(conversation, protocol::write_flash(offset, block, conversation.framing()), kFlashWork);
    };
    goal.hint = "check the cable, lower the baud rate, or wire BUSY to CTS and give --flow cts; the flash may be worn";
    goals.push_back(std::move(goal));
  }
  return goals;
}

std::vector<Goal> initialise(Conversation& conversation, const UploadPlan& plan, link::Progress& progress) {
  if (!plan.initialised.empty()) progress.start("initial values", total_size(plan.initialised));
  for (const VariableRun& run : plan.initialised) {
    send_initial_values(conversation, plan.initial_packets(run));
    progress.advance(run.size());
  }
  return initial_goals(conversation, plan);
}

std::vector<Goal> preload(Conversation& conversation, const UploadPlan& plan) {
  // Values left by an earlier upload would match whether or not the module loads anything.
  for (const VariableRun& run : plan.initialised) {
    tell_all(conversation, protocol::write_variables(run.address, Bytes(run.size()), plan.framing));
  }
  std::optional<Address> wrong;
  for (int tries = 0; tries < kTriesToPreload; ++tries) {
    for (const output::Manifest::Preload& one : plan.preloads) {
      conversation.tell(protocol::copy_variables(protocol::Command::kPreload, protocol::kToVariables, one.offset,
                                                 one.address, one.count),
                        kFlashWork);
    }
    wrong.reset();
    for (const VariableRun& run : plan.initialised) {
      for (const VariableRun& piece : run.pieces()) {
        const Bytes wanted = as_read(piece, plan.initial.read(piece.address, piece.size()));
        const Bytes held = read_reliably(conversation, [&] { return conversation.ask(piece_query(piece)); });
        if (held == wanted) continue;
        wrong = wrong.value_or(piece.address);
        if (holds_strings(piece) || held != in_other_byte_order(wanted, piece.window().stride)) continue;
        throw Error("byte-order",
                    fmt::format("the numbers from {} arrived with their bytes reversed: the module reads usr.bin in "
                                "the other byte order",
                                to_text(piece.address)),
                    "change `byte_order` under `settings`, build again, and copy the build with --drive");
      }
    }
    if (!wrong) return initial_goals(conversation, plan);
  }
  throw Error("verify-failed",
              fmt::format("the variables from {} differ from usr.bin after a preload", to_text(*wrong)),
              "this module lays usr.bin out in a way that panelc does not know; upload without --preload");
}

Bytes read_variable(Conversation& conversation, Address address) {
  return read_reliably(conversation, [&] { return conversation.ask(piece_query({address, 1})); });
}

void require_backup_harmless(Conversation& conversation, const UploadPlan& plan) {
  if (!as_text(read_flash(conversation, *plan.backup, plan.stamp.size())).starts_with(kBackupMark)) return;
  const auto is_zero = [](ByteView bytes) { return std::ranges::count(bytes, 0) == std::ssize(bytes); };
  bool running_is_zero = true;
  bool saved_is_zero = true;
  for_saved_pieces(plan, [&](const VariableRun& piece, std::uint32_t at) {
    running_is_zero =
        running_is_zero && is_zero(read_reliably(conversation, [&] { return conversation.ask(piece_query(piece)); }));
    if (running_is_zero && saved_is_zero) {
      saved_is_zero = is_zero(as_read(piece, read_flash(conversation, *plan.backup + at, piece.size())));
    }
  });
  if (!running_is_zero || saved_is_zero) return;
  throw Error(
      "empty-backup",
      fmt::format("every variable is zero, as after a restart, and the backup at 0x{:06X} is not", *plan.backup),
      "restore that backup first, or give --force to replace it");
}

std::vector<Goal> back_up(Conversation& conversation, const UploadPlan& plan, link::Progress& progress) {
  const link::Channel::Uninterrupted hold(conversation.channel());
  // The stamp goes first and comes back last, so that a backup that was cut short has none.
  std::vector<Goal> unstamped = flash_goals(conversation, {*plan.backup, Bytes(plan.stamp.size())});
  std::ranges::for_each(unstamped, write_goal);
  reach_goals(conversation, unstamped, progress);

  std::vector<Goal> copies;
  for_saved_pieces(plan, [&](const VariableRun& piece, std::uint32_t at) {
    const std::uint32_t offset = *plan.backup + at;
    Goal goal{"the backup of the variables from " + to_text(piece.address), piece.size()};
    // One answer holds the copy and then the variables, which may have moved on since.
    goal.read = [&conversation, piece, offset] {
      Bytes both = read_flash(conversation, offset, piece.size());
      append(both, conversation.ask(piece_query(piece)));
      return both;
    };
    goal.is_met = [piece](ByteView both) {
      return matches_backup(piece, both.subspan(piece.size()), both.first(piece.size()));
    };
    goal.write = copier(conversation, protocol::kToFlash, offset, piece);
    goal.hint = kLiveVariableHint;
    goal.live = true;
    write_goal(copies.emplace_back(std::move(goal)));
  });
  reach_goals(conversation, copies, progress);

  FlashRun backup{*plan.backup, plan.stamp};
  append(backup.bytes, read_flash(conversation, backup.offset + plan.stamp.size(), total_size(plan.saved)));
  for (Goal& stamp : flash_goals(conversation, {backup.offset, plan.stamp})) write_goal(stamp);
  std::vector<Goal> goals = flash_goals(conversation, backup);
  reach_goals(conversation, goals, progress);
  return goals;
}

FlashRun read_backup(Conversation& conversation, const UploadPlan& plan) {
  FlashRun backup{*plan.restore, read_flash(conversation, *plan.restore, plan.backup_size())};
  if (!as_text(backup.bytes).starts_with(kBackupMark)) {
    throw Error("no-backup", fmt::format("the flash at 0x{:06X} holds no finished backup", backup.offset),
                "give the offset that --backup was given");
  }
  if (!as_text(backup.bytes).starts_with(as_text(plan.stamp))) {
    throw Error("other-variables",
                fmt::format("the backup at 0x{:06X} is of other variables than this build's", backup.offset),
                "restore with the build that made it; the names, types, counts and addresses must all be the same");
  }
  return backup;
}

std::vector<Goal> restore(Conversation& conversation, const UploadPlan& plan, const FlashRun& backup) {
  std::vector<Goal> goals = flash_goals(conversation, backup);
  for_saved_pieces(plan, [&](const VariableRun& piece, std::uint32_t at) {
    Goal goal = exact_goal(conversation, "a restored variable from " + to_text(piece.address), piece_query(piece), {});
    goal.size = piece.size();
    goal.is_met = [piece, stored = to_bytes(ByteView(backup.bytes).subspan(at, piece.size()))](ByteView held) {
      return matches_backup(piece, held, stored);
    };
    goal.write = copier(conversation, protocol::kToVariables, backup.offset + at, piece);
    goal.hint = kLiveVariableHint;
    goal.live = true;
    write_goal(goals.emplace_back(std::move(goal)));
  });
  return goals;
}

}  // namespace panelc::topway
