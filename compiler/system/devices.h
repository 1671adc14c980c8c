#pragma once

#include <string>
#include <vector>

// The serial ports and drives that this computer has now. Nothing is opened or written to find them.

namespace panelc::system {

struct FoundPort {
  std::string name;         ///< What to give `--port`.
  std::string description;  ///< The adapter's own, or empty.
};

struct FoundDrive {
  std::string path;    ///< What to give `--drive`.
  std::string format;  ///< The system's name for its file system.
};

/// In order of name, with `COM2` before `COM10`.
std::vector<FoundPort> find_ports();
/// Those that could be a display, a stick or a card: what is removable, or formatted as FAT.
std::vector<FoundDrive> find_drives();

/// Hints for a port or a drive that is not there, which name those that are.
std::string offer_ports(const std::vector<FoundPort>& ports = find_ports());
std::string offer_drives(const std::vector<FoundDrive>& drives = find_drives());

}  // namespace panelc::system
