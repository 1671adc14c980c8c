#include "compiler/serve/serve.h"

#include <fmt/core.h>

#include "compiler/cli/link_options.h"
#include "compiler/cli/project_options.h"

namespace panelc::cli {
namespace {

struct ServeArguments : ProjectOptions {
  std::optional<std::int64_t> http;
  std::string link;
  std::string upload;
};

/// Runs `panelc upload FOLDER --port DEVICE`.
bool upload_for_view(const serve::Uploader::Job& job, const std::string& device) {
  const Onlooker onlooker{job.printed,
                          [&](std::string_view bar) {
                            // It starts by wiping the line, with a sequence that ends in K.
                            job.progress(bar.substr(bar.find('K') + 1));
                          },
                          job.stop_requested};
  const Console console{.onlooker = &onlooker};
  const Command upload = upload_command();
  for (const Option& option : upload.options) {
    if (option.names == "OUT") *std::get<std::string*>(option.value) = job.folder;
    if (option.names == "--port") *std::get<std::string*>(option.value) = device;
  }
  try {
    return upload.run(console) == 0;
  } catch (const Error& error) {
    console.report(error);
    return false;
  }
}

int run_serve(const ServeArguments& arguments, const Console& console) {
  serve::Options options{.compile = arguments.parsed(), .link = arguments.link};
  if (arguments.http) {
    if (*arguments.http < 0 || *arguments.http > UINT16_MAX) throw UsageError("--http must be from 0 to 65535");
    options.port = static_cast<std::uint16_t>(*arguments.http);
  }
  // No edit could mend these, so there is no point in waiting for one.
  system::read_file(options.compile.project);
  if (!options.compile.choices.display.empty()) model::find_display(options.compile.choices.display);

  if (!arguments.upload.empty())
    options.upload = [&](const serve::Uploader::Job& job) { return upload_for_view(job, arguments.upload); };
  options.on_ready = [&](const std::string& address, const std::string& link) {
    console.out(fmt::format("serving {}\n{}", address, link.empty() ? "" : "the firmware's port is " + link + "\n"));
  };
  options.report = [&](const source::Diagnostic& diagnostic) { console.report(diagnostic); };
  options.note = [&](const std::string& line) { console.note(line); };
  serve::run(options);
  return 0;
}

}  // namespace

Command serve_command() {
  const auto arguments = std::make_shared<ServeArguments>();
  std::vector<Option> options = arguments->options(false);
  options.insert(
      options.begin() + 1,
      {{"--http", &arguments->http, "The port of the page, on loopback; 0 is any that is free", "PORT"},
       {"--link", &arguments->link, "Let a firmware drive the display, by a link to a pseudo-terminal or tcp:PORT",
        "PATH"},
       {"--upload", &arguments->upload, "Also send each good build through this port, or tcp:HOST:PORT", "DEVICE"}});
  return {"serve", "Show the simulated display in a browser, and rebuild it on every save", options,
          [arguments](const Console& console) {
            return with_usage_errors([&] { return run_serve(*arguments, console); });
          }};
}

}  // namespace panelc::cli
