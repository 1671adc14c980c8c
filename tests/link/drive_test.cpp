#include "compiler/link/drive.h"

#include <unistd.h>

#include <algorithm>

#include "tests/support/test.h"

namespace panelc::link {
namespace {

using DriveTree = std::map<std::string, std::string>;
using StepList = std::vector<std::string>;

/// A made-up family, and an empty folder for its drive.
struct DriveBench {
  DriveBench() {
    system::make_folders(job.mount);
    job.rules = {"SET", {"SET", "SET01"}, [](const std::string& name) { return name.ends_with(".bin"); }, {"A.BIN"}};
    job.rules.withheld = {"lock.bin"};
    job.read = [this](const std::string& file) { return to_bytes(build.at(file)); };
  }

  void put(const DriveTree& files) const {
    for (const auto& [path, text] : files) test::write_text(system::join(job.mount, path), text);
  }

  DriveTree held() const {
    DriveTree files;
    for (const auto& [path, bytes] : test::read_tree(job.mount)) files[path] = as_text(bytes);
    return files;
  }

  DrivePlan plan(const std::optional<system::Volume>& volume = {}) {
    job.files.clear();
    for (const auto& file : build) job.files.push_back(file.first);
    return plan_drive(job, volume.value_or(system::volume_at(job.mount)), progress);
  }

  static StepList listed(const DrivePlan& plan) {
    StepList steps;
    for (const DriveStep& step : plan.steps) steps.push_back("+~-"[static_cast<int>(step.action)] + step.path);
    return steps;
  }

  StepList upload() {
    const DrivePlan planned = plan();
    carry_out(job, planned, progress, [](const DriveStep&) {});
    return listed(planned);
  }

  std::string refusal(const std::optional<system::Volume>& volume = {}) {
    try {
      plan(volume);
    } catch (const Error& error) {
      return error.check;
    }
    return "none";
  }

  system::TempFolder folder;
  DriveJob job{.mount = folder / "drive", .folder = "SET"};
  DriveTree build{{"SET/A.BIN", "pages"}, {"SET/b.bin", "picture"}, {"Font/f.bin", "font"}};
  Progress progress;
};

StepList warning_checks(const std::vector<DriveWarning>& warnings) {
  StepList checks;
  for (const DriveWarning& warning : warnings) checks.push_back(warning.check);
  return checks;
}

TEST_CASE_METHOD(DriveBench, "only what differs is written, with the page file last") {
  CHECK(upload() == StepList{"+Font/f.bin", "+SET/b.bin", "+SET/A.BIN"});
  CHECK(held() == build);
  const std::optional<system::Stamp> font = system::stamp_of(system::join(job.mount, "Font/f.bin"));
  CHECK(upload().empty());

  put({{"SET/b.bin", "pictura"}});
  CHECK(upload() == StepList{"~SET/b.bin"});
  CHECK(held() == build);
  CHECK(system::stamp_of(system::join(job.mount, "Font/f.bin")) == font);

  job.force = true;
  CHECK(upload().size() == 3);
}

TEST_CASE_METHOD(DriveBench, "stale files go last, and only from the project's folder") {
  const DriveTree others{{"SET/notes.txt", "1"}, {"SET/sub/c.bin", "2"}, {"SET01/c.bin", "3"}, {"Font/g.bin", "4"}};
  put(others);
  put({{"SET/old.BIN", "stale"}});
  CHECK(upload().back() == "-SET/old.BIN");
  build.insert(others.begin(), others.end());
  CHECK(held() == build);
}

TEST_CASE_METHOD(DriveBench, "names on the drive match in any letter case") {
  put({{"set/a.bin", "old"}, {"set/B.BIN", "picture"}, {"FONT/F.BIN", "font"}});
  CHECK(upload() == StepList{"~set/a.bin"});
  CHECK(held() == DriveTree{{"set/a.bin", "pages"}, {"set/B.BIN", "picture"}, {"FONT/F.BIN", "font"}});
  build["SET/B.bin"] = "twin";
  CHECK(refusal() == "in-the-way");
}

TEST_CASE_METHOD(DriveBench, "another project folder can be chosen, and shared files and locks are warned of") {
  upload();
  job.folder = "SET01";
  build["Font/f.bin"] = "bold";
  build["SET/lock.bin"] = "secret";
  const StepList checks = warning_checks(plan().warnings);
  CHECK(std::ranges::count(checks, "shared-file") == 1);
  CHECK(std::ranges::count(checks, "lock-file") == 1);
  CHECK(upload() == StepList{"~Font/f.bin", "+SET01/b.bin", "+SET01/A.BIN"});
  CHECK(held().at("SET/A.BIN") == "pages");
}

TEST_CASE_METHOD(DriveBench, "no name and no link leads off the drive") {
  test::write_text(folder / "outside/c.bin", "mine");
  const auto link_to = [&](const char* target, const char* name) {
    system::make_folders(system::parent_of(system::join(job.mount, name)));
    system::make_symlink(folder / target, system::join(job.mount, name));
  };
  SECTION("a name") {
    build[GENERATE("SET/../../outside/c.bin", "/c.bin", "SET\\..\\c.bin")] = "theirs";
    CHECK(refusal() == "unsafe-path");
  }
  SECTION("a linked folder") {
    link_to("outside", GENERATE("SET", "font"));
    CHECK(refusal() == "unsafe-path");
  }
  SECTION("a linked file is replaced or left, and never followed") {
    for (const char* name : {"SET/b.bin", "SET/PANELC.TMP", "SET/old.bin"}) link_to("outside/c.bin", name);
    upload();
    CHECK_FALSE(system::is_symlink(system::join(job.mount, "SET/b.bin")));
    CHECK(held().at("SET/b.bin") == "picture");
  }
  CHECK(test::read_tree(folder / "outside") == std::map<std::string, Bytes>{{"c.bin", to_bytes("mine")}});
}

TEST_CASE_METHOD(DriveBench, "a file or folder in the way is named before anything is written") {
  put({{GENERATE("SET", "SET/b.bin/inner"), "mine"}});
  CHECK(refusal() == "in-the-way");
}

TEST_CASE_METHOD(DriveBench, "free space is checked first, and stale files make room") {
  put({{"SET/A.BIN", "old"}, {"SET/old.bin", std::string(600, 'x')}, {"Font/f.bin", "font"}});
  build["SET/b.bin"] = std::string(1100, 'y');
  system::Volume volume{.cluster_bytes = 512, .free_bytes = 4 * 512};
  CHECK(listed(plan(volume)) == StepList{"+SET/b.bin", "~SET/A.BIN", "-SET/old.bin"});
  volume.free_bytes = 2 * 512;
  CHECK(listed(plan(volume)) == StepList{"-SET/old.bin", "+SET/b.bin", "~SET/A.BIN"});
  volume.free_bytes = 2 * 512 - 1;
  CHECK(refusal(volume) == "drive-full");
  CHECK(refusal(system::Volume{.read_only = true, .free_bytes = 1 << 20}) == "read-only-drive");
}

TEST_CASE_METHOD(DriveBench, "a copy cut short at any step is finished by the next") {
  put({{"SET/A.BIN", "old"}, {"SET/old.bin", "stale"}});
  int steps_left = GENERATE(1, 2, 3);
  const auto stop = [&](const DriveStep&) {
    if (--steps_left == 0) throw std::runtime_error("killed");
  };
  CHECK_THROWS(carry_out(job, plan(), progress, stop));
  CHECK((held().at("SET/A.BIN") == "old" || held().contains("SET/b.bin")));
  put({{"SET/PANELC.TMP", "half a fi"}, {"Font/panelc.tmp", ""}});
  upload();
  CHECK(held() == build);
}

TEST_CASE_METHOD(DriveBench, "nothing is written to the mount point of a pulled stick") {
  DrivePlan planned = plan();
  ++planned.volume.device;
  CHECK_THROWS_AS(carry_out(job, planned, progress, [](const DriveStep&) {}), Error);
  CHECK(held().empty());
}

TEST_CASE("reading back notices any difference") {
  const system::TempFolder folder;
  Bytes bytes(600'001, 5);
  system::write_file(folder / "file", bytes);
  CHECK(system::medium_holds(folder / "file", bytes));
  CHECK_FALSE(system::medium_holds(folder / "file", ByteView(bytes).subspan(1)));
  CHECK_FALSE(system::medium_holds(folder / "none", {}));
  bytes.back() = 6;
  CHECK_FALSE(system::medium_holds(folder / "file", bytes));
}

TEST_CASE("a drive that the display would not read is warned of") {
  const auto checks = [](const system::Volume& volume, bool needs_4k) {
    return warning_checks(volume_warnings("card", volume, {.needs_4k_clusters = needs_4k}));
  };
  const system::Volume good{.is_fat = true, .is_root = true, .cluster_bytes = 4096, .clusters = 1'000'000};
  CHECK(checks(good, true).empty());
  CHECK(checks({}, false) == StepList{"not-fat"});
  system::Volume other = good;
  other.cluster_bytes = 32768;
  CHECK(checks(other, true) == StepList{"cluster-size"});
  CHECK(checks(other, false).empty());
  other = good;
  other.clusters = 60'000;
  other.is_root = false;
  CHECK(checks(other, true) == StepList{"not-drive-root", "not-fat32"});
}

}  // namespace
}  // namespace panelc::link
