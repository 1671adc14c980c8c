#include "compiler/cli/command.h"
#include "compiler/cli/tables.h"
#include "compiler/system/devices.h"
#include "compiler/system/volume.h"
#include "compiler/targets/target.h"
#include "formats/text.h"

namespace panelc::cli {
namespace {

std::vector<std::string> drive_row(const system::FoundDrive& drive) {
  try {
    const system::Volume volume = system::volume_at(drive.path);
    std::string holds = "-";
    for (const targets::Target* target : targets::all_targets()) {
      if (holds == "-" && target->recognises(drive.path)) holds = std::string(target->family()) + " files";
    }
    return {drive.path, drive.format, byte_count_text(volume.cluster_bytes), byte_count_text(volume.free_bytes), holds};
  } catch (const Error& error) {
    return {drive.path, drive.format, "-", "-", error.what()};
  }
}

int run_ports(const Console& console) {
  std::vector<std::vector<std::string>> ports = {{"PORT", "ADAPTER"}};
  for (const system::FoundPort& port : system::find_ports()) {
    ports.push_back({port.name, port.description.empty() ? "-" : port.description});
  }
  std::vector<std::vector<std::string>> drives = {{"DRIVE", "FORMAT", "CLUSTER", "FREE", "HOLDS"}};
  for (const system::FoundDrive& drive : system::find_drives()) drives.push_back(drive_row(drive));
  console.out(ports.size() > 1 ? format_table(ports, 0) : "No serial port was found.\n");
  console.out(drives.size() > 1 ? "\n" + format_table(drives, 0) : "\nNo mounted display, stick or card was found.\n");
  return 0;
}

}  // namespace

Command ports_command() {
  return {"ports", "List the serial ports, and the mounted displays and cards", {}, run_ports};
}

}  // namespace panelc::cli
