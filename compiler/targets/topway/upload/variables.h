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

/// Has the module copy its variables to the flash. The goals keep the copy whole.
std::vector<Goal> back_up(Conversation& conversation, const UploadPlan& plan, link::Progress& progress);
/// Has the module copy them back. Throws Error unless the flash holds a finished backup of these very variables.
std::vector<Goal> restore(Conversation& conversation, const UploadPlan& plan);

}  // namespace panelc::topway
