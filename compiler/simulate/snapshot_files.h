#pragma once

#include "compiler/output/ownership.h"
#include "compiler/simulate/server.h"

// Where a screenshot or a dump may go. A claim throws Error if anything but an earlier one is in the way.

namespace panelc::simulate {

/// Returns the path to write, with links followed.
std::string claim_screenshot(const std::string& path, const output::Ownership& ownership = {});
/// Returns the display's dump, with the path to write in place of each name.
std::vector<DumpFile> claim_dump(const Device& device, const std::string& folder,
                                 const output::Ownership& ownership = {});
/// Writes what claim_dump() returned.
void write_claimed(const std::vector<DumpFile>& files);

// Each claims its place first.
void write_screenshot(Device& device, const std::string& path);
void write_dump(const Device& device, const std::string& folder);

/// Claims every place that the options and their script name, so that no session ends in a refusal.
void claim_snapshots(const Device& device, const ServerOptions& options);

}  // namespace panelc::simulate
