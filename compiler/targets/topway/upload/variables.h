#pragma once

#include "compiler/targets/topway/upload/goals.h"
#include "compiler/targets/topway/upload/plan.h"

// The ways to fill a module's flash and variables. Each returns the goals by which its work is verified in the end.

namespace panelc::topway {

/// One goal for each block of the flash that the run touches. Nothing is written yet.
std::vector<Goal> flash_goals(Conversation& conversation, const FlashRun& run);

/// Sends the initial values, by batch and fill commands.
std::vector<Goal> initialise(Conversation& conversation, const UploadPlan& plan, link::Progress& progress);
/// Has the module load them from usr.bin. Throws Error with the check `byte-order` if they arrive reversed.
std::vector<Goal> preload(Conversation& conversation, const UploadPlan& plan);

/// Throws Error if the variables are all zero, as after a restart, and would replace a backup that is not.
void require_backup_harmless(Conversation& conversation, const UploadPlan& plan);
/// Has the module copy its variables to the flash. The goals keep the copy whole.
std::vector<Goal> back_up(Conversation& conversation, const UploadPlan& plan, link::Progress& progress);
/// Throws Error unless the flash holds a finished backup of these very variables.
FlashRun read_backup(Conversation& conversation, const UploadPlan& plan);
/// Has the module copy them back.
std::vector<Goal> restore(Conversation& conversation, const UploadPlan& plan, const FlashRun& backup);

/// What one variable holds: a number's bytes, or a text with its zero.
Bytes read_variable(Conversation& conversation, Address address);

}  // namespace panelc::topway
