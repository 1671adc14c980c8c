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

/// The starter is laid out on a grid of 24 by 16 cells, so that it suits any screen.
std::string starter_text(const std::string& name, const model::Display& display) {
  const Size screen = display.size;
  const auto cells = [&](int x, int y, int width, int height) {
    return fmt::format("[{}, {}, {}, {}]", x * screen.width / 24, y * screen.height / 16, width * screen.width / 24,
                       height * screen.height / 16);
  };
  return output::fill_template("compiler/cli/resources/starter.yaml.in",
                               {{"NAME", name},
                                {"DISPLAY", display.label()},
                                {"TITLE", cells(1, 1, 22, 2)},
                                {"TITLE_SIZE", std::to_string(std::clamp(screen.height / 9, 4, 48))},
                                {"LESS", cells(1, 4, 5, 4)},
                                {"VALUE", cells(7, 4, 10, 4)},
                                {"MORE", cells(18, 4, 5, 4)},
                                {"BAR", cells(1, 9, 22, 1)},
                                {"CARD", cells(1, 4, 22, 6)},
                                {"CORNER", cells(15, 12, 8, 3)}});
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
