#pragma once

#include <cstdint>
#include <string>

namespace panelc::system {

/// Whether a file's time is far enough in the past that a write from now on would give it another. File systems count
/// in ticks: a few milliseconds on most, and two seconds on FAT.
bool is_settled(std::int64_t time_ns);

/// Sets the modification time to now.
void touch(const std::string& path);

/// A path to the running program. It leads nowhere on a system without /proc.
std::string own_executable();

}  // namespace panelc::system
