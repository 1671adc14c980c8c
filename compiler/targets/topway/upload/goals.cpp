#include "compiler/targets/topway/upload/goals.h"

#include <fmt/core.h>

#include <algorithm>

namespace panelc::topway {
namespace {

constexpr int kReadsToAgree = 8;
constexpr int kMostMendingPasses = 8;

bool has_crc(const Conversation& conversation) {
  return conversation.framing() == protocol::Framing::kCrc;
}

/// Reads until `is_enough` accepts an answer or two answers agree. Nothing if neither happens.
std::optional<Bytes> read_until(Conversation& conversation, const std::function<Bytes()>& read,
                                const std::function<bool(ByteView)>& is_enough) {
  std::vector<Bytes> seen;
  for (int tries = 0; tries < kReadsToAgree; ++tries) {
    Bytes held = read();
    const bool repeated = std::ranges::find(seen, held) != seen.end();
    if (!seen.empty() && !repeated) conversation.count_damage();
    if (repeated || has_crc(conversation) || is_enough(held)) return held;
    seen.push_back(std::move(held));
  }
  return std::nullopt;
}

}  // namespace

void write_goal(Goal& goal) {
  goal.write();
  ++goal.writes;
}

Goal exact_goal(Conversation& conversation, std::string name, const protocol::Query& query, Bytes wanted) {
  Goal goal{std::move(name), wanted.size()};
  goal.read = [&conversation, query] { return conversation.ask(query); };
  goal.is_met = [wanted = std::move(wanted)](ByteView held) { return std::ranges::equal(held, wanted); };
  return goal;
}

Bytes read_reliably(Conversation& conversation, const std::function<Bytes()>& read) {
  if (std::optional<Bytes> held = read_until(conversation, read, [](ByteView) { return false; })) return *held;
  throw Error("noisy-line", "the module gives a different answer each time", "check the cable, or lower the baud rate");
}

void reach_goals(Conversation& conversation, std::span<Goal> goals, link::Progress& progress) {
  std::uint64_t total = 0;
  for (const Goal& goal : goals) total += goal.size;
  int clean_passes = 0;
  for (int mendings = 0;;) {
    progress.start(clean_passes == 0 ? "verifying" : "verifying again", total);
    std::vector<Goal*> unmet;
    for (Goal& goal : goals) {
      const bool vouched_for = has_crc(conversation) || (goal.writes == 1 && conversation.damage() == 0);
      if (clean_passes == 0 || !vouched_for) {
        const std::optional<Bytes> held = read_until(conversation, goal.read, goal.is_met);
        if (!held || !goal.is_met(*held)) unmet.push_back(&goal);
      }
      progress.advance(goal.size);
    }
    clean_passes = unmet.empty() ? clean_passes + 1 : 0;
    if (clean_passes == 2) return;
    if (!unmet.empty()) ++mendings;
    for (Goal* goal : unmet) {
      if (mendings > kMostMendingPasses || (!goal->write && mendings > 1)) {
        throw Error("verify-failed", fmt::format("{} does not read back as it should", goal->name), goal->hint);
      }
      if (!goal->write) continue;
      if (goal->writes > 0 && !goal->live) conversation.count_damage();
      write_goal(*goal);
    }
  }
}

}  // namespace panelc::topway
