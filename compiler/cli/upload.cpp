#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

#include "compiler/cli/link_options.h"
#include "compiler/cli/upload_drive.h"
#include "compiler/link/progress_bar.h"
#include "compiler/system/files.h"
#include "compiler/system/serial_port.h"
#include "compiler/system/terminal.h"
#include "compiler/targets/serial_upload.h"
#include "formats/text.h"

namespace panelc::cli {
namespace {

using PartState = targets::UploadOutcome::State;

struct UploadArguments {
  std::string out;
  std::string drive;
  std::string port;
  bool dry_run = false;
  bool force = false;
  std::optional<std::int64_t> folder;
  LinkArguments link;
  FamilyArguments family;
};

std::string password_from_user() {
  if (const char* password = std::getenv("PANELC_PASSWORD")) return password;
  if (std::optional<std::string> password = system::read_password("Password: ")) return *password;
  throw Error("no-password", "no password was given", "set PANELC_PASSWORD, or run in a terminal to be asked");
}

std::string_view part_state_name(PartState state) {
  if (state == PartState::kPlanned) return "would send";
  if (state == PartState::kUnchanged) return "unchanged";
  return state == PartState::kVerified ? "verified" : "unverified";
}

class UploadCommand {
 public:
  UploadCommand(const UploadArguments& arguments, const Console& console)
      : arguments_(arguments),
        console_(console),
        compiled_(output::open_output(arguments.out)),
        target_(targets::target_of(compiled_)),
        rules_(target_.drive_rules(*compiled_.manifest)),
        bar_(clock_, [&console](std::string_view text) {
          if (console.terminal && !console.json) fmt::print(stderr, "{}", text);
        }) {}
  ~UploadCommand() { bar_.clear(); }

  void run() {
    check_folder();
    // A dry run finds what is wrong with the serial options before the drive is touched.
    targets::SerialUpload rehearsal = serial_job(true);
    if (!arguments_.port.empty()) target_.upload(rehearsal);
    if (!arguments_.drive.empty()) {
      const std::string folder = arguments_.folder ? rules_.folder_names.at(*arguments_.folder) : rules_.folder;
      upload_to_drive({compiled_, rules_, arguments_.drive, folder, arguments_.force, arguments_.dry_run}, console_,
                      bar_);
    }
    if (arguments_.port.empty()) return;
    if (arguments_.dry_run) {
      print(rehearsal.outcome);
      console_.out("Dry run: the port was not opened.\n");
    } else {
      to_port();
    }
  }

 private:
  void check_folder() const {
    if (!arguments_.folder) return;
    if (rules_.folder_names.empty()) {
      throw UsageError(fmt::format("--folder is not for {}, which has only {}", target_.family(), rules_.folder));
    }
    if (*arguments_.folder < 0 || *arguments_.folder >= std::ssize(rules_.folder_names)) {
      throw UsageError(fmt::format("--folder must be from 0 ({}) to {} ({})", rules_.folder_names.front(),
                                   rules_.folder_names.size() - 1, rules_.folder_names.back()));
    }
  }

  targets::SerialUpload serial_job(bool dry_run) {
    targets::SerialUpload job{compiled_, {}, bar_, arguments_.link.applied_to(compiled_.manifest->link)};
    job.force = arguments_.force;
    job.dry_run = dry_run;
    job.options = arguments_.family.given_to(target_);
    if (arguments_.folder) job.folder = static_cast<int>(*arguments_.folder);
    job.after_drive = !arguments_.drive.empty();
    job.ask_password = password_from_user;
    return job;
  }

  void to_port() {
    targets::SerialUpload job = serial_job(false);
    std::unique_ptr<system::Port> port;
    std::optional<link::Channel> channel;
    job.connect = [&]() -> link::Channel& {
      if (!channel) {
        port = system::open_serial_port(arguments_.port, {job.link.baud, job.link.flow == model::FlowControl::kCts});
        channel.emplace(*port, clock_, job.link.baud);
      }
      return *channel;
    };
    const system::Duration start = clock_.now();
    try {
      target_.upload(job);
    } catch (const Error&) {
      print(job.outcome);
      throw;
    }
    print(job.outcome);
    const auto count = [&](PartState state) {
      return std::ranges::count(job.outcome.parts, state, &targets::UploadOutcome::Part::state);
    };
    console_.out(fmt::format("{}: {} verified, {} unchanged, {} unverified; {} bytes sent in {:.1f} s.\n",
                             arguments_.port, count(PartState::kVerified), count(PartState::kUnchanged),
                             count(PartState::kUnverified), channel ? channel->bytes_sent() : 0,
                             std::chrono::duration<double>(clock_.now() - start).count()));
  }

  void print(const targets::UploadOutcome& outcome) {
    bar_.clear();
    if (!outcome.display.empty()) console_.out(outcome.display + "\n");
    std::size_t width = 0;
    for (const targets::UploadOutcome::Part& part : outcome.parts) width = std::max(width, part.name.size());
    for (const targets::UploadOutcome::Part& part : outcome.parts) {
      std::string line = fmt::format("{:<10}  {:<{}}  {:>9}  {}", part_state_name(part.state), part.name, width,
                                     part.bytes == 0 ? "" : byte_count_text(part.bytes), part.detail);
      line.erase(line.find_last_not_of(' ') + 1);
      console_.out(line + "\n");
    }
    for (const std::string& warning : outcome.warnings) console_.warn("upload", warning);
    if (!outcome.needs_drive.empty() && arguments_.drive.empty()) {
      console_.note(fmt::format("No serial command writes {}. For that, run: panelc upload {} --drive MOUNT",
                                outcome.needs_drive, arguments_.out));
    }
  }

  const UploadArguments& arguments_;
  const Console& console_;
  output::Compiled compiled_;
  const targets::Target& target_;
  link::DriveRules rules_;
  system::SystemClock clock_;
  link::ProgressBar bar_;
};

int run_upload(const UploadArguments& arguments, const Console& console) {
  if (arguments.drive.empty() && arguments.port.empty()) throw UsageError("give --drive MOUNT, --port DEVICE or both");
  if (arguments.port.empty()) {
    if (arguments.link.any()) throw UsageError("--baud, --framing and --flow need --port");
    if (const auto name = arguments.family.first_given()) throw UsageError(fmt::format("{} needs --port", *name));
  }
  UploadCommand(arguments, console).run();
  return 0;
}

}  // namespace

Command upload_command() {
  const auto arguments = std::make_shared<UploadArguments>();
  std::vector<Option> options{
      {"OUT", &arguments->out, "The output folder of a build", "", true},
      {"--drive", &arguments->drive, "Copy the files to this mounted drive, stick or card", "MOUNT"},
      {"--port", &arguments->port, "Send what a serial line can carry through this port", "DEVICE"},
      {"--dry-run", &arguments->dry_run, "List the plan, and change nothing"},
      {"--force", &arguments->force, "Write even what the display seems to hold"},
      {"--folder", &arguments->folder, "Use this project folder, where a display has several", "N"},
  };
  arguments->link.declare(options);
  options.push_back(
      {"--flow", &arguments->link.flow, "Flow control, instead of the description's", "KIND", false, {"none", "cts"}});
  arguments->family.declare(targets::FamilyOption::Command::kUpload, options);
  return {"upload", "Put a build on a display, and verify it", std::move(options), [arguments](const Console& console) {
            return with_usage_errors([&] { return run_upload(*arguments, console); });
          }};
}

}  // namespace panelc::cli
