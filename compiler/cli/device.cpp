#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "compiler/cli/link_options.h"
#include "compiler/cli/port_session.h"
#include "compiler/targets/remote.h"
#include "compiler/targets/value_text.h"

namespace panelc::cli {
namespace {

struct DeviceArguments {
  std::string out;
  std::string port;
  std::string action;
  std::vector<std::string> words;
  bool force = false;
  std::optional<std::int64_t> folder;
  LinkArguments link;
};

class DeviceCommand {
 public:
  DeviceCommand(const DeviceArguments& arguments, const Console& console)
      : arguments_(arguments),
        console_(console),
        compiled_(output::open_output(arguments.out)),
        manifest_(*compiled_.manifest),
        target_(targets::target_of(compiled_)),
        link_(arguments.link.applied_to(manifest_.link)),
        session_(arguments.port, link_),
        remote_(target_.remote(compiled_, {link_, [this]() -> link::Channel& { return session_.channel(); }})) {}

  int info() {
    console_.out(remote_->identity() + "\n");
    return 0;
  }

  int get() {
    for (const targets::VariableElement& element : targets::elements_named(manifest_, word(0))) {
      console_.out(targets::value_text(element, remote_->get(element)) + "\n");
    }
    return 0;
  }

  int set() {
    const std::vector<targets::VariableElement> elements = targets::elements_named(manifest_, word(0));
    if (elements.size() > 1)
      throw UsageError(fmt::format("'{0}' is an array; name one element, such as '{0}[0]'", word(0)));
    const targets::VariableValue value = targets::value_from_text(elements.front(), word(1));
    remote_->set(elements.front(), value);
    console_.out(targets::assignment_text(elements.front(), value) + "\n");
    return 0;
  }

  int page() {
    const PageId page = arguments_.words.empty() ? remote_->page() : targets::page_named(manifest_, word(0));
    if (!arguments_.words.empty()) remote_->show(page);
    console_.out(targets::page_label(manifest_, page) + "\n");
    return 0;
  }

  int set_clock() {
    const system::DateTime time = system::parse_date_time(word(0));
    targets::require_clock_year(time);
    remote_->set_clock(time);
    console_.out(system::to_text(time) + "\n");
    return 0;
  }

  int monitor() {
    const std::unique_ptr<targets::TrafficDecoder> decoder = target_.decoder(compiled_, link_);
    link::Channel& channel = session_.channel();
    console_.note(fmt::format("Listening to {}; Ctrl-C ends it.", arguments_.port));
    try {
      while (true) {
        if (!channel.wait(channel.now() + system::seconds(1))) continue;
        for (const std::string& line : decoder->decode(targets::TrafficDecoder::Sender::kDisplay, channel.pending())) {
          console_.out(line + "\n");
        }
        channel.consume(channel.pending().size());
      }
    } catch (const Error& error) {
      if (error.check != "interrupted") throw;
    }
    return 0;
  }

  /// An action that the family has as an option of `upload`.
  int request() {
    const std::vector<targets::FamilyOption> options = target_.own_options();
    const auto option = std::ranges::find(options, "--" + arguments_.action, &targets::FamilyOption::name);
    if (option == options.end()) {
      throw UsageError(fmt::format("this build is for {}, which has no '{}'", target_.family(), arguments_.action));
    }
    const system::SystemClock clock;
    link::ProgressBar bar = progress_bar(clock, console_);
    targets::SerialUpload job{compiled_, {}, bar, link_};
    job.force = arguments_.force;
    job.requests_only = true;
    job.options.set(*option, arguments_.words.empty() ? "" : word(0));
    if (arguments_.folder) job.folder = static_cast<int>(std::clamp<std::int64_t>(*arguments_.folder, -1, INT16_MAX));
    return session_.run(target_, job, console_, bar);
  }

 private:
  const std::string& word(std::size_t number) const { return arguments_.words.at(number); }

  const DeviceArguments& arguments_;
  const Console& console_;
  output::Compiled compiled_;
  const output::Manifest& manifest_;
  const targets::Target& target_;
  model::Link link_;
  PortSession session_;
  std::unique_ptr<targets::Remote> remote_;
};

struct DeviceAction {
  std::string_view name;
  int (DeviceCommand::*run)();
  std::string_view operands = {};
  std::size_t least = 0;
  std::size_t most = 0;

  std::string usage() const { return fmt::format("{}{}{}", name, operands.empty() ? "" : " ", operands); }
};

constexpr DeviceAction kDeviceActions[] = {
    {"info", &DeviceCommand::info},
    {"get", &DeviceCommand::get, "NAME", 1, 1},
    {"set", &DeviceCommand::set, "NAME VALUE", 2, 2},
    {"page", &DeviceCommand::page, "[NAME]", 0, 1},
    {"monitor", &DeviceCommand::monitor},
    {"set-clock", &DeviceCommand::set_clock, "TIME", 1, 1},
    {"backup", &DeviceCommand::request, "OFFSET", 1, 1},
    {"restore", &DeviceCommand::request, "OFFSET", 1, 1},
    {"check-usr", &DeviceCommand::request},
    {"preload", &DeviceCommand::request},
    {"select", &DeviceCommand::request},
    {"unlock", &DeviceCommand::request},
};

int run_device(const DeviceArguments& arguments, const Console& console) {
  const DeviceAction& action = *std::ranges::find(kDeviceActions, arguments.action, &DeviceAction::name);
  if (arguments.words.size() < action.least || arguments.words.size() > action.most) {
    throw UsageError(fmt::format("write: panelc device OUT --port DEVICE {}", action.usage()));
  }
  if (arguments.folder && action.name != "select") throw UsageError("--folder is only for 'select'");
  if (arguments.force && action.name != "backup") throw UsageError("--force is only for 'backup'");
  DeviceCommand command(arguments, console);
  return (command.*action.run)();
}

}  // namespace

Command device_command() {
  const auto arguments = std::make_shared<DeviceArguments>();
  std::vector<std::string> names;
  std::string usages;
  for (const DeviceAction& action : kDeviceActions) {
    names.emplace_back(action.name);
    usages += (usages.empty() ? "" : ", ") + action.usage();
  }
  std::vector<Option> options{
      {"OUT", &arguments->out, "The output folder of the build that the display runs", "", true},
      {"ACTION", &arguments->action, "One of: " + usages, "", true, names},
      {"OPERANDS", &arguments->words, "What the action takes"},
      {"--port", &arguments->port, "The display's serial port, or tcp:HOST:PORT", "DEVICE", true},
      {"--folder", &arguments->folder, "The project folder to select, instead of the build's", "N"},
      {"--force", &arguments->force, "Replace a backup even if every variable is zero"},
  };
  arguments->link.declare_for_port(options);
  return {"device", "Ask or tell a running display one thing", std::move(options), [arguments](const Console& console) {
            return with_usage_errors([&] { return run_device(*arguments, console); });
          }};
}

}  // namespace panelc::cli
