#include <fmt/core.h>

#include "compiler/cli/command.h"
#include "compiler/cli/project_name.h"
#include "compiler/output/c_text.h"

namespace panelc::cli {
namespace {

struct InitArguments {
  std::string folder;
  std::string display;
};

/// The starter's canvas has the shape of the screen, and 272 pixels on its shorter side.
std::string starter_text(const std::string& name, const model::Display& display) {
  constexpr int kShorterSide = 272;
  const int shorter = std::min(display.size.width, display.size.height);
  return output::fill_template(
      "compiler/cli/resources/starter.yaml.in",
      {{"NAME", name},
       {"DISPLAY", display.label()},
       {"WIDTH", std::to_string(std::min(display.size.width * kShorterSide / shorter, 4096))},
       {"HEIGHT", std::to_string(std::min(display.size.height * kShorterSide / shorter, 4096))}});
}

int run_init(const InitArguments& arguments, const Console& console) {
  const model::Display display = model::find_display(arguments.display);
  const std::string path = system::join(arguments.folder, kDescriptionName);
  require_absent(path);
  system::write_file(path, as_bytes(starter_text(project_name_for(arguments.folder), display)));
  console.out(fmt::format("wrote {0}\nnext: panelc build {0} -o {1}\n", path, system::join(arguments.folder, "out")));
  return 0;
}

}  // namespace

Command init_command() {
  const auto arguments = std::make_shared<InitArguments>();
  return {"init",
          "Start a project that builds",
          {{"DIR", &arguments->folder, "The folder for panel.yaml", "", true},
           {"--display", &arguments->display, "A model or FAMILY:WIDTHxHEIGHT", "D", true}},
          [arguments](const Console& console) { return run_init(*arguments, console); }};
}

}  // namespace panelc::cli
