#include "compiler/cli/upload_drive.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/link/drive.h"
#include "compiler/system/files.h"
#include "compiler/system/terminal.h"
#include "formats/text.h"

namespace panelc::cli {
namespace {

std::string_view step_verb(link::DriveStep::Action action) {
  if (action == link::DriveStep::Action::kRemove) return "remove";
  return action == link::DriveStep::Action::kAdd ? "add" : "replace";
}

link::DriveJob drive_job(const DriveUpload& upload) {
  constexpr std::string_view kPrefix = "drive/";
  link::DriveJob job{upload.mount, upload.rules};
  for (const output::Manifest::File& file : upload.compiled.manifest->files) {
    if (file.path.starts_with(kPrefix)) job.files.push_back(file.path.substr(kPrefix.size()));
  }
  job.read = [&upload, kPrefix](const std::string& file) { return upload.compiled.read(std::string(kPrefix) + file); };
  job.folder = upload.folder;
  job.force = upload.force;
  job.ownership = output::Ownership::around_build(upload.compiled.root);
  for (const output::Manifest::File& file : upload.compiled.manifest->sources)
    job.sources.emplace(file.path, file.hash);

  const std::string mount = system::real_path(job.mount);
  if ((mount + "/").starts_with(system::real_path(upload.compiled.drive) + "/")) {
    throw Error("no-drive", fmt::format("'{}' is the build's own folder", job.mount), "name the mounted drive");
  }
  if (lower_case(system::name_of(mount)) == lower_case(job.folder) && !system::volume_at(mount).is_root) {
    throw Error("no-drive", fmt::format("'{}' is the project's folder, not the drive", job.mount),
                fmt::format("give --drive '{}'", system::parent_of(mount)));
  }
  return job;
}

/// A signal stops it between two files. After that or an error it says what the drive holds, and returns false.
bool copy_files(const link::DriveJob& job, const link::DrivePlan& plan, const Console& console, link::ProgressBar& bar,
                const std::function<void(const link::DriveStep&)>& show) {
  system::Signals signals;
  const auto stop_if_asked = [&] {
    if (signals.take() == system::Signals::Kind::kStop) throw Error("interrupted", "stopped by a signal");
  };
  std::string state = "No file on the drive was changed.";
  try {
    std::size_t done = 0;
    link::carry_out(job, plan, bar, [&](const link::DriveStep& step) {
      show(step);
      state = fmt::format("The drive has {} of {} changes. Run the command again before a display loads it.", ++done,
                          plan.steps.size());
      if (done < plan.steps.size()) stop_if_asked();
    });
    bar.clear();
    state = "The drive holds the whole build.";
    stop_if_asked();
    return true;
  } catch (const Error& error) {
    bar.clear();
    console.report(error);
    console.note(state);
    return false;
  }
}

}  // namespace

bool upload_to_drive(const DriveUpload& upload, const Console& console, link::ProgressBar& bar) {
  link::DriveJob job = drive_job(upload);
  const system::Volume volume = system::volume_at(job.mount);
  job.in_doubt = !upload.force && !(volume.is_fat && volume.is_root);
  const system::FolderLock lock(job.mount);
  const link::DrivePlan plan = link::plan_drive(job, system::volume_at(job.mount), bar);
  bar.clear();
  for (const link::DriveWarning& warning : plan.warnings) console.warn(warning.check, warning.message, warning.hint);

  int written = 0;
  std::uint64_t bytes = 0;
  const auto show = [&](const link::DriveStep& step) {
    bar.clear();
    const std::string kept = step.keeps_old ? fmt::format("; the old file goes to {}", output::kAsideFolder) : "";
    console.out(fmt::format("{:<8} {}  {}{}\n", step_verb(step.action), step.path, byte_count_text(step.size), kept));
    if (step.action == link::DriveStep::Action::kRemove) return;
    ++written;
    bytes += step.size;
  };
  if (upload.dry_run) {
    std::ranges::for_each(plan.steps, show);
  } else if (!copy_files(job, plan, console, bar, show)) {
    return false;
  }
  console.out(
      fmt::format(fmt::runtime(upload.dry_run ? "Dry run for {}: {} to write ({}), {} to remove, {} unchanged.\n"
                                              : "{}: {} written and verified ({}), {} removed, {} unchanged.\n"),
                  job.mount, written, byte_count_text(bytes), std::ssize(plan.steps) - written, plan.unchanged));
  if (upload.dry_run) return true;
  if (job.files.empty()) console.note("This build has no files for the drive.");
  if (!plan.steps.empty() && !upload.rules.next_step.empty())
    console.note(fmt::format("Next: {}.", upload.rules.next_step));
  return true;
}

}  // namespace panelc::cli
