#pragma once

#include <functional>

#include "compiler/link/progress.h"
#include "compiler/targets/topway/upload/connection.h"

namespace panelc::topway {

/// Something that the module should hold, small enough to be read with one request.
struct Goal {
  std::string name;  ///< For messages, such as `flash at 0x000400`.
  std::size_t size = 0;
  std::function<Bytes()> read;
  std::function<bool(ByteView held)> is_met;
  std::function<void()> write;  ///< Empty for what only the drive can change.
  std::string hint;             ///< What to try if it is never met.
  bool live = false;            ///< A touch or a script may change it, so that a mismatch says nothing of the line.
  int writes = 0;
};

void write_goal(Goal& goal);

/// A goal that is met when `query` gives exactly `wanted`.
Goal exact_goal(Conversation& conversation, std::string name, const protocol::Query& query, Bytes wanted);

/// Reads until the answer can be believed. Without a CRC that takes two equal answers.
Bytes read_reliably(Conversation& conversation, const std::function<Bytes()>& read);

/// Returns when every goal has been seen to be met, after the last write; rewrites those that are not. Throws Error
/// with the check `verify-failed` if that does not help.
///
/// Without a CRC, a damaged write can land anywhere, even on what was verified before, so all is read again after any
/// write. A damaged read can land on equal bytes elsewhere, so one match counts only as the second witness to a write
/// on a line that has shown no fault; otherwise it takes two passes.
void reach_goals(Conversation& conversation, std::span<Goal> goals, link::Progress& progress);

}  // namespace panelc::topway
