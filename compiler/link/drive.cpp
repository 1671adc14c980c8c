#include "compiler/link/drive.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "compiler/system/files.h"
#include "formats/text.h"

namespace panelc::link {
namespace {

using Action = DriveStep::Action;

/// An 8.3 name that no display loads.
constexpr std::string_view kPartialName = "PANELC.TMP";
constexpr std::uint64_t kLongestSharedList = 1 << 20;

bool names_hold(const std::vector<std::string>& names, std::string_view name) {
  return std::ranges::any_of(names, [&](const std::string& one) { return lower_case(one) == lower_case(name); });
}

/// The drive's names, listed once for each folder.
class DriveNames {
 public:
  explicit DriveNames(std::string mount) : mount_(std::move(mount)) {}

  const std::vector<std::string>& in(const std::string& folder) {
    const auto [entry, is_new] = listed_.try_emplace(folder);
    if (is_new && system::kind_of(system::join(mount_, folder)) == system::EntryKind::kFolder) {
      entry->second = system::list_folder(system::join(mount_, folder));
    }
    return entry->second;
  }

  /// `path` as the drive spells it. Throws Error if a folder on the way is a link or a file.
  std::string resolve(const std::string& path) {
    const std::string folder = system::parent_of(path).empty() ? "" : resolve_folder(system::parent_of(path));
    const std::string name = system::name_of(path);
    const std::vector<std::string>& names = in(folder);
    auto found = std::ranges::find(names, name);
    if (found == names.end()) found = std::ranges::find(names, lower_case(name), lower_case);
    return system::join(folder, found == names.end() ? name : *found);
  }

  std::string resolve_folder(const std::string& path) {
    std::string folder = resolve(path);
    const std::string whole = system::join(mount_, folder);
    if (system::is_symlink(whole)) {
      throw Error("unsafe-path", fmt::format("'{}' is a symbolic link, which could lead off the drive", whole),
                  "remove the link");
    }
    if (const system::EntryKind kind = system::kind_of(whole);
        kind != system::EntryKind::kFolder && kind != system::EntryKind::kMissing) {
      throw Error("in-the-way", fmt::format("'{}' is not a folder, and the build needs one there", whole),
                  "move it away");
    }
    return folder;
  }

 private:
  std::string mount_;
  std::map<std::string, std::vector<std::string>> listed_;
};

class DrivePlanner {
 public:
  DrivePlanner(const DriveJob& job, const system::Volume& volume) : job_(job), names_(job.mount) {
    plan_.volume = volume;
    plan_.warnings = volume_warnings(job.mount, volume, job.rules);
  }

  DrivePlan run(Progress& progress) {
    progress.start("comparing", 0);
    for (const std::string& file : files_in_order()) compare(file, progress);
    std::vector<DriveStep> partial;
    for (const std::string& folder : plan_.folders) {
      const std::string path = names_.resolve(system::join(folder, kPartialName));
      if (system::is_symlink(on_drive(path)) || system::kind_of(on_drive(path)) == system::EntryKind::kFile)
        partial.push_back(removal(path));
    }
    // The old page file may refer to stale files, so they go last, unless their room is needed.
    const std::vector<DriveStep> stale = stale_files();
    const std::vector<DriveStep> writes = std::move(plan_.steps);
    plan_.steps = joined({partial, writes, stale});
    if (room_needed() > plan_.volume.free_bytes) plan_.steps = joined({partial, stale, writes});
    check_room();
    warn_of_programs();
    return std::move(plan_);
  }

 private:
  std::string on_drive(const std::string& path) const { return system::join(job_.mount, path); }
  bool in_project(const std::string& file) const { return file.starts_with(job_.rules.folder + "/"); }

  static std::vector<DriveStep> joined(std::initializer_list<std::vector<DriveStep>> lists) {
    std::vector<DriveStep> all;
    for (const std::vector<DriveStep>& list : lists) all.insert(all.end(), list.begin(), list.end());
    return all;
  }

  std::uint64_t size_on_drive(const std::string& path) const {
    return system::is_symlink(on_drive(path)) ? 0 : system::stamp_of(on_drive(path)).value_or(system::Stamp{}).size;
  }

  DriveStep removal(const std::string& path) const { return {Action::kRemove, path, {}, size_on_drive(path)}; }

  output::Owner owner_of(const std::string& path) const {
    for (const auto& [source, content] : job_.sources) {
      if (lower_case(source) == lower_case(path) && output::content_of(on_drive(path)) == content)
        return output::Owner::kInput;
    }
    return job_.ownership.owner_of(on_drive(path));
  }

  std::vector<std::string> files_in_order() const {
    const auto rank = [&](const std::string& file) -> std::ptrdiff_t {
      const auto found = std::ranges::find(job_.rules.last, lower_case(system::name_of(file)), lower_case);
      return in_project(file) && found != job_.rules.last.end() ? found - job_.rules.last.begin() : -1;
    };
    std::vector<std::string> files = job_.files;
    std::ranges::sort(files, {}, [&](const std::string& file) { return std::pair(rank(file), file); });
    return files;
  }

  void compare(const std::string& file, Progress& progress) {
    const std::string wanted = in_project(file) ? job_.folder + file.substr(job_.rules.folder.size()) : file;
    if (!system::stays_inside(wanted))
      throw Error("unsafe-path", fmt::format("the name '{}' leads off the drive", file));
    const std::string path = names_.resolve(wanted);
    if (!ours_.insert(lower_case(path)).second) {
      throw Error("in-the-way", fmt::format("the build has two files that FAT would both call '{}'", path));
    }
    if (in_project(file) && names_hold(job_.rules.withheld, system::name_of(file))) {
      plan_.warnings.push_back({"lock-file", fmt::format("'{}' is not copied, since it would lock the drive", file),
                                "if you know its password and want the lock, copy it yourself"});
      return;
    }
    if (!names_hold(plan_.folders, system::parent_of(path))) plan_.folders.push_back(system::parent_of(path));
    const bool is_link = system::is_symlink(on_drive(path));
    const system::EntryKind kind = system::kind_of(on_drive(path));
    if (!is_link && kind != system::EntryKind::kFile && kind != system::EntryKind::kMissing) {
      throw Error("in-the-way", fmt::format("'{}' is not a file, and the build needs one there", on_drive(path)),
                  "move it away");
    }
    const bool is_new = !is_link && kind == system::EntryKind::kMissing;
    const std::optional<std::string> sharer = is_new || in_project(file) ? std::nullopt : other_project();
    const std::optional<Bytes> merged = sharer && !is_link ? merged_list(file, path) : std::nullopt;
    const Bytes bytes = merged ? *merged : job_.read(file);
    const bool same = system::medium_holds(on_drive(path), bytes);
    if (same && (!job_.force || owner_of(path) == output::Owner::kInput)) {
      ++plan_.unchanged;
    } else {
      plan_.steps.push_back(
          {is_new ? Action::kAdd : Action::kReplace, path, file, bytes.size(), merged, !is_new && must_keep(path)});
    }
    if (sharer && !same && !merged) {
      plan_.warnings.push_back({"shared-file", fmt::format("'{}' changes, and {} may use it too", path, *sharer),
                                "give projects that share a drive the same fonts, or fonts with different 'id's"});
    }
    progress.advance(bytes.size());
  }

  /// For a file that is to be replaced. Throws Error if the build read it.
  bool must_keep(const std::string& path) const {
    const output::Owner owner = owner_of(path);
    if (owner == output::Owner::kInput) {
      throw output::refusal(on_drive(path), owner, "name the mounted drive; if this file is only a copy, delete it");
    }
    return job_.in_doubt && owner != output::Owner::kPanelc;
  }

  /// A project folder on the drive that this build does not replace.
  std::optional<std::string> other_project() {
    for (const std::string& name : job_.rules.folder_names) {
      if ((name != job_.folder || !job_.rules.is_stale) && names_hold(names_.in(""), name)) return name;
    }
    return std::nullopt;
  }

  /// Nothing for any other file than the shared list, or if the drive's is damaged.
  std::optional<Bytes> merged_list(const std::string& file, const std::string& path) const {
    if (lower_case(file) != lower_case(job_.rules.shared_list) || size_on_drive(path) > kLongestSharedList) {
      return std::nullopt;
    }
    try {
      return job_.rules.merge(job_.read(file), system::read_file(on_drive(path)));
    } catch (const FormatError&) {
      return std::nullopt;
    }
  }

  std::vector<DriveStep> stale_files() {
    std::vector<DriveStep> steps;
    if (!job_.rules.is_stale || job_.files.empty()) return steps;
    const std::string folder = names_.resolve_folder(job_.folder);
    std::vector<std::string> unproven;
    for (const std::string& name : names_.in(folder)) {
      const std::string path = system::join(folder, name);
      if (ours_.contains(lower_case(path)) || lower_case(name) == lower_case(kPartialName)) continue;
      if (system::is_symlink(on_drive(path)) || system::kind_of(on_drive(path)) != system::EntryKind::kFile) continue;
      if (!job_.rules.is_stale(lower_case(name))) continue;
      const output::Owner owner = owner_of(path);
      if (owner == output::Owner::kInput) {
        plan_.warnings.push_back({"stale-file",
                                  fmt::format("'{}' stays, since the build read it, but a display would load it", path),
                                  "keep sources off the drive; if this file is only a copy, delete it"});
      } else if (job_.in_doubt && owner != output::Owner::kPanelc) {
        unproven.push_back(name);
      } else {
        steps.push_back(removal(path));
      }
    }
    if (!unproven.empty()) {
      const std::string more = unproven.size() > 1 ? fmt::format(" and {} more", unproven.size() - 1) : "";
      plan_.warnings.push_back(
          {"stale-file",
           fmt::format(
               "a display would also load '{}'{} in {}; nothing of yours is removed from what may not be a card",
               unproven.front(), more, folder),
           "if it is the card, add --force; with --dry-run as well, that lists what would go"});
    }
    return steps;
  }

  void warn_of_programs() {
    if (!job_.rules.is_program) return;
    std::set<std::string> names;
    for (const std::string& name : names_.in(names_.resolve_folder(job_.folder))) names.insert(name);
    for (const DriveStep& step : plan_.steps) {
      if (step.action == Action::kAdd && in_project(step.file)) names.insert(system::name_of(step.path));
    }
    for (const std::string& name : names) {
      if (!job_.rules.is_program(lower_case(name))) continue;
      plan_.warnings.push_back(
          {"kernel",
           fmt::format("the display will load '{}' as its own program, and a wrong one can disable it",
                       system::join(job_.folder, name)),
           "take it off the card, unless you mean to install it"});
    }
  }

  /// The most that the steps take at any moment. A file and its replacement both exist until the rename.
  std::uint64_t room_needed() const {
    const std::uint64_t cluster = plan_.volume.cluster_bytes;
    const auto room = [&](std::uint64_t size) {
      return static_cast<std::int64_t>((size + cluster - 1) / cluster * cluster);
    };
    std::int64_t used = 0;
    for (const std::string& folder : plan_.folders) {
      if (system::kind_of(on_drive(folder)) == system::EntryKind::kMissing) used += room(1);
    }
    std::int64_t most = used;
    for (const DriveStep& step : plan_.steps) {
      if (step.action != Action::kRemove) used += room(step.size);
      most = std::max(most, used);
      if (!step.keeps_old) used -= room(size_on_drive(step.path));
    }
    return most;
  }

  void check_room() const {
    if (plan_.volume.read_only && !plan_.steps.empty()) {
      throw Error("read-only-drive", fmt::format("the drive '{}' is read-only", job_.mount),
                  "check the card's lock switch; after a pulled stick, run fsck.fat and mount it again");
    }
    const std::uint64_t needed = room_needed();
    const std::uint64_t free = plan_.volume.free_bytes;
    if (needed <= free) return;
    throw Error("drive-full",
                fmt::format("not enough free space on '{}': the upload needs {} bytes, and {} are free", job_.mount,
                            needed, free),
                fmt::format("nothing was changed; free {} bytes and run the command again", needed - free));
  }

  const DriveJob& job_;
  DriveNames names_;
  DrivePlan plan_;
  std::set<std::string> ours_;
};

void write_verified(const std::string& mount, const DriveStep& step, ByteView bytes) {
  const std::string path = system::join(mount, step.path);
  const std::string partial = system::join(system::parent_of(path), kPartialName);
  system::make_folders(system::parent_of(path));
  system::create_file(partial, bytes);
  try {
    output::mark_as_ours(partial, Digest::of(bytes));
    system::flush_entry(partial);
    if (!system::medium_holds(partial, bytes)) {
      throw Error("verify-failed", "it reads back differently", "the medium may be failing; check it or use another");
    }
    if (step.keeps_old) output::set_aside(mount, step.path);
    system::rename_file(partial, path);
  } catch (const Error&) {
    system::remove_entry(partial);
    throw;
  }
  system::flush_entry(system::parent_of(path));
}

}  // namespace

DrivePlan plan_drive(const DriveJob& job, const system::Volume& volume, Progress& progress) {
  return DrivePlanner(job, volume).run(progress);
}

void carry_out(const DriveJob& job, const DrivePlan& plan, Progress& progress,
               const std::function<void(const DriveStep&)>& done) {
  const auto require_mounted = [&] {
    if (system::kind_of(job.mount) == system::EntryKind::kFolder &&
        system::volume_at(job.mount).device == plan.volume.device)
      return;
    throw Error("no-drive", fmt::format("the drive '{}' went away", job.mount),
                "mount it again and run the same command, which finishes the job");
  };
  std::uint64_t total = 0;
  for (const DriveStep& step : plan.steps) total += step.action == Action::kRemove ? 0 : step.size;
  progress.start("copying", total);
  for (const DriveStep& step : plan.steps) {
    require_mounted();
    const std::string path = system::join(job.mount, step.path);
    if (step.action == Action::kRemove) {
      if (!system::remove_entry(path)) throw Error("io", fmt::format("cannot remove '{}'", path));
    } else {
      const Bytes bytes = step.merged ? *step.merged : job.read(step.file);
      try {
        write_verified(job.mount, step, bytes);
      } catch (const Error& error) {
        throw Error(
            error.check, fmt::format("'{}' was not copied: {}", step.path, error.what()),
            error.hint.empty() ? "mend the cause and run the same command, which finishes the job" : error.hint);
      }
      progress.advance(step.size);
    }
    done(step);
  }
  // Even if nothing changed: a run that was killed may have left a rename in the cache.
  require_mounted();
  for (const std::string& folder : plan.folders) system::flush_entry(system::join(job.mount, folder));
  system::flush_entry(job.mount);
}

}  // namespace panelc::link
