#include "compiler/simulate/snapshot_files.h"

#include <algorithm>

#include "compiler/system/files.h"
#include "formats/image/decode.h"
#include "formats/image/png.h"

namespace panelc::simulate {
namespace {

/// Our encoder gives the same bytes for the same pixels, and no other program gives those.
bool is_our_png(const std::string& path) {
  const Bytes file = system::read_file(path);
  return image::encode_png(image::decode(file)) == file;
}

}  // namespace

std::string claim_screenshot(const std::string& path, const output::Ownership& ownership) {
  return ownership.claim(path, "a screenshot", is_our_png);
}

std::vector<DumpFile> claim_dump(const Device& device, const std::string& folder, const output::Ownership& ownership) {
  std::vector<DumpFile> files = device.dump();
  for (DumpFile& file : files) file.name = system::join(folder, file.name);
  const auto is_memory = [](const DumpFile& file) { return file.name.ends_with(".bin"); };
  const auto is_earlier_memory = [&](const DumpFile& file) {
    return is_memory(file) && system::stamp_of(file.name).value_or(system::Stamp{}).size == file.bytes.size();
  };
  // Where there are no marks, an earlier dump is known by its memories, each under its name and of just its size.
  const bool holds_dump = std::ranges::count_if(files, is_earlier_memory) >= 2;
  for (DumpFile& file : files) {
    file.name = ownership.claim(file.name, "part of a dump", [&](const std::string& path) {
      if (ownership.owner_of(path) == output::Owner::kPanelc) return true;
      const bool is_edited = !system::mark_of(path).empty();
      if (holds_dump && !is_edited && (!is_memory(file) || is_earlier_memory(file))) return true;
      return output::content_of(path) == Digest::of(file.bytes);
    });
  }
  return files;
}

void write_claimed(const std::vector<DumpFile>& files) {
  for (const DumpFile& file : files) {
    system::write_file(file.name, file.bytes);
    output::mark_as_ours(file.name, Digest::of(file.bytes));
  }
}

void claim_snapshots(const Device& device, const ServerOptions& options) {
  const output::Ownership& ownership = options.ownership;
  if (!options.dump.empty()) claim_dump(device, options.dump, ownership);
  if (!options.screenshot.empty()) claim_screenshot(options.screenshot, ownership);
  for (const ScriptStep& step : options.script) {
    if (step.kind == ScriptStep::Kind::kDump) claim_dump(device, step.path, ownership);
    if (step.kind == ScriptStep::Kind::kScreenshot) claim_screenshot(step.path, ownership);
  }
}

void write_screenshot(Device& device, const std::string& path) {
  system::write_file(claim_screenshot(path), image::encode_png(device.screenshot()));
}

void write_dump(const Device& device, const std::string& folder) {
  write_claimed(claim_dump(device, folder));
}

}  // namespace panelc::simulate
