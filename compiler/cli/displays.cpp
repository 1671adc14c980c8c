#include <fmt/core.h>

#include "compiler/cli/command.h"
#include "compiler/cli/tables.h"
#include "compiler/model/display.h"
#include "formats/text.h"

namespace panelc::cli {
namespace {

int run_displays(const Console& console) {
  std::vector<std::vector<std::string>> rows = {{"MODEL", "FAMILY", "SIZE", "PROTOCOL", "FLASH", "NOTES"}};
  for (const model::Display& display : model::known_displays()) {
    rows.push_back({display.model, display.family, fmt::format("{}x{}", display.size.width, display.size.height),
                    display.protocol.empty() ? "-" : display.protocol,
                    display.flash_bytes == 0 ? "-" : byte_count_text(display.flash_bytes), display.notes});
  }
  console.out(format_table(rows, 0));
  console.note("Any other display is FAMILY:WIDTHxHEIGHT, such as topway:800x480.");
  return 0;
}

}  // namespace

Command displays_command() {
  return {"displays", "List the known display models", {}, run_displays};
}

}  // namespace panelc::cli
