#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "compiler/cli/link_options.h"
#include "compiler/cli/port_session.h"
#include "compiler/cli/upload_drive.h"
#include "compiler/system/files.h"

namespace panelc::cli {
namespace {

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

class UploadCommand {
 public:
  UploadCommand(const UploadArguments& arguments, const Console& console)
      : arguments_(arguments),
        console_(console),
        compiled_(output::open_output(arguments.out)),
        target_(targets::target_of(compiled_)),
        rules_(target_.drive_rules(*compiled_.manifest)),
        bar_(progress_bar(clock_, console)) {}
  ~UploadCommand() { bar_.clear(); }

  int run() {
    check_folder();
    refuse_damaged_files();
    // A dry run finds what is wrong with the serial options before the drive is touched.
    targets::SerialUpload rehearsal = serial_job(true);
    if (!arguments_.port.empty()) target_.upload(rehearsal);
    warn_of_replaced_fonts();
    for (const std::string& line : rehearsal.outcome.forewarnings) console_.note(line);
    if (!arguments_.drive.empty()) {
      const std::string folder = arguments_.folder ? rules_.folder_names.at(*arguments_.folder) : rules_.folder;
      const DriveUpload upload{compiled_, rules_, arguments_.drive, folder, arguments_.force, arguments_.dry_run};
      if (!upload_to_drive(upload, console_, bar_)) return 1;
    }
    if (arguments_.port.empty()) return 0;
    if (arguments_.dry_run) {
      print_outcome(rehearsal.outcome, console_);
      name_drive_parts(rehearsal.outcome);
      console_.out("Dry run: the port was not opened.\n");
      return 0;
    }
    targets::SerialUpload job = serial_job(false);
    const int status = PortSession(arguments_.port, job.link).run(target_, job, console_, bar_);
    if (status == 0) name_drive_parts(job.outcome);
    return status;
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
    return job;
  }

  /// What else `inspect` objects to, the build has judged, or its description allows.
  void refuse_damaged_files() const {
    if (!target_.recognises(compiled_.drive)) return;
    for (const targets::Report::Problem& problem : target_.inspect(compiled_.drive).problems) {
      if (problem.severity != source::Severity::kError || problem.check != "damaged-file") continue;
      const bool built = std::ranges::any_of(compiled_.manifest->files, [&](const output::Manifest::File& file) {
        return system::name_of(file.path) == system::name_of(problem.path);
      });
      if (!built) continue;
      throw Error(problem.check, fmt::format("{}: {}; nothing was written", problem.path, problem.message),
                  "replace the file that it was made from, and build again");
    }
  }

  void warn_of_replaced_fonts() const {
    for (const targets::ReplacedFont& replaced : target_.replaced_fonts(*compiled_.manifest)) {
      if (!replaced.by_serial && arguments_.drive.empty()) continue;
      console_.warn("factory-font", fmt::format("{} replaces the factory's {}", replaced.file, replaced.font),
                    "panelc keeps no copy; to get it back, load the vendor's file from a card");
    }
  }

  void name_drive_parts(const targets::UploadOutcome& outcome) const {
    if (outcome.needs_drive.empty() || !arguments_.drive.empty()) return;
    console_.note(fmt::format("This upload does not carry {}. For that, run: panelc upload {} --drive MOUNT",
                              outcome.needs_drive, arguments_.out));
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
  return UploadCommand(arguments, console).run();
}

}  // namespace

Command upload_command() {
  const auto arguments = std::make_shared<UploadArguments>();
  std::vector<Option> options{
      {"OUT", &arguments->out, "The output folder of a build", "", true},
      {"--drive", &arguments->drive, "Copy the files to this mounted drive, stick or card", "MOUNT"},
      {"--port", &arguments->port, "Send what a serial line can carry through this port, or tcp:HOST:PORT", "DEVICE"},
      {"--dry-run", &arguments->dry_run, "List the plan, and change nothing"},
      {"--force", &arguments->force,
       "Write even what the display seems to hold, and take any --drive folder for a card"},
      {"--folder", &arguments->folder, "Use this project folder, where a display has several", "N"},
  };
  arguments->link.declare_for_port(options);
  arguments->family.declare(targets::FamilyOption::Command::kUpload, options);
  return {"upload", "Put a build on a display, and verify it", std::move(options), [arguments](const Console& console) {
            return with_usage_errors([&] { return run_upload(*arguments, console); });
          }};
}

}  // namespace panelc::cli
