#include <fmt/core.h>

#include <memory>

#include "compiler/cli/link_options.h"
#include "compiler/preview/site.h"
#include "compiler/system/files.h"

namespace panelc::cli {
namespace {

struct PreviewArguments {
  std::string source;
  std::string folder;
  std::vector<std::string> values;
};

int run_preview(const PreviewArguments& arguments, const Console& console) {
  if (arguments.folder.empty()) throw UsageError("-o needs the name of a folder");
  for (const std::string& value : arguments.values) {
    if (value.find('=') == std::string::npos) throw UsageError("--value takes NAME=VALUE, not '" + value + "'");
  }
  const output::Compiled compiled = output::open_output_or_drive(arguments.source);
  const std::size_t pages =
      preview::write_site(targets::target_of(compiled), compiled, arguments.folder, arguments.values);
  console.out(fmt::format("Drew {} {}. Open {}\n", pages, pages == 1 ? "page" : "pages",
                          system::join(arguments.folder, preview::kIndexName)));
  return 0;
}

}  // namespace

Command preview_command() {
  const auto arguments = std::make_shared<PreviewArguments>();
  return {"preview",
          "Draw each page from the compiled files, with an index.html to click through",
          {{"OUT", &arguments->source, "An output folder, or a drive: a folder that is or holds THMT or DWIN_SET", "",
            true},
           {"-o,--output", &arguments->folder, "The folder for the pictures and index.html", "DIR", true},
           {"--value", &arguments->values, "Draw with this value in a variable; may be repeated", "NAME=VALUE"}},
          [arguments](const Console& console) {
            return with_usage_errors([&] { return run_preview(*arguments, console); });
          }};
}

}  // namespace panelc::cli
