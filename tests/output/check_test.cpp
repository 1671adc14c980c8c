#include "compiler/output/disk_store.h"
#include "tests/support/pictures.h"
#include "tests/support/project.h"

namespace panelc::test {
namespace {

/// A project that builds with a warning, into a folder far away, for a user with a cache folder of their own.
struct CheckedProject : Workspace {
  TempFolder user_cache;
  TempFolder elsewhere;

  CheckedProject() {
    write_picture("grain.png", noise({96, 64}, 1));
    describe("40KiB");
    REQUIRE(as_user({"build", "panel.yaml", "-o", elsewhere / "out"}).status == 0);
  }

  void describe(const std::string& budget) const {
    write("panel.yaml", "display: t5uic1:96x64\nsettings: {flash_budget: " + budget +
                            "}\nimages: {grain: {file: grain.png, psnr: 40}}\npages: {home: {background: grain}}\n");
  }

  Result as_user(std::vector<std::string> arguments, const std::string& variable = "A=") const {
    arguments.insert(arguments.begin(), {"env", "XDG_CACHE_HOME=" + user_cache.path(), variable, build_path("panelc")});
    return test::run(arguments, folder.path());
  }

  std::string listing() const {
    return test::run({"find", folder.path(), user_cache.path(), elsewhere.path(), "-printf", "%p %s %T@\n"}).out;
  }

  /// Returns the status.
  int check_as_if_cold(const std::vector<std::string>& arguments = {"check", "panel.yaml"}) const {
    const std::string before = listing();
    const Result warm = as_user(arguments);
    const Result cold = as_user(arguments, "XDG_CACHE_HOME=" + at("none"));
    CHECK(warm.status == cold.status);
    CHECK(warm.err == cold.err);
    CHECK(listing() == before);
    return warm.status;
  }
};

TEST_CASE("check repeats the verdict of a build in any folder, without compiling") {
  const CheckedProject project;
  // A compilation needs a temporary folder.
  const std::string no_scratch = "TMPDIR=/proc";
  const Result repeated = project.as_user({"check", "panel.yaml"}, no_scratch);
  CHECK(repeated.status == 0);
  CHECK_CONTAINS(repeated.err, "jpeg-quality");
  CHECK(project.check_as_if_cold() == 0);
  project.describe("41KiB");
  CHECK(project.as_user({"check", "panel.yaml"}, no_scratch).status != 0);
}

TEST_CASE("check gives a cold verdict after any change, and writes nothing") {
  const CheckedProject project;
  CHECK(project.check_as_if_cold({"check", "panel.yaml", "--werror"}) == 1);
  project.describe("1KiB");
  CHECK(project.check_as_if_cold() == 1);
  project.describe("41KiB");
  for (const auto& [path, bytes] : read_tree(project.elsewhere / "out"))
    write_text(project.elsewhere / ("out/" + path), "");
  CHECK(project.check_as_if_cold() == 0);
  project.describe("40KiB");
  project.write("grain.png", "damaged");
  CHECK(project.check_as_if_cold() == 1);
  project.write_picture("grain.png", noise({96, 64}, 1));
  system::remove_tree(project.elsewhere / "out");
  CHECK(project.check_as_if_cold() == 0);
  for (const auto& [path, bytes] : read_tree(project.user_cache.path()))
    write_text(project.user_cache / path, "damaged");
  CHECK(project.check_as_if_cold() == 0);
}

TEST_CASE("a build needs no cache folder of the user's") {
  const CheckedProject project;
  CHECK(project.as_user({"build", "panel.yaml", "-o", "out"}, "XDG_CACHE_HOME=" + project.at("panel.yaml")).status ==
        0);
}

TEST_CASE("a store borrows what another folder has, and adds nothing there") {
  const TempFolder lender;
  const TempFolder scratch;
  system::make_folders(scratch / output::DiskStore::kBlobFolder);
  write_text(lender / "drive/a", "old");
  const output::Blob old{Digest::of(as_bytes("old")), 3};
  const Digest recipe = Recipe("a").digest();
  const output::CacheIndex known{.files = {{"drive/a", {old}}}, .recipes = {{recipe, old}}};
  output::DiskStore store(scratch.path(), known, lender.path());
  const auto make = [] { return to_bytes("new"); };
  CHECK(as_text(store.read(store.produce(recipe, make))) == "old");
  CHECK(as_text(store.read(store.produce(Recipe("b").digest(), make))) == "new");
  CHECK(system::kind_of(lender / output::DiskStore::kBlobFolder) == system::EntryKind::kMissing);
}

}  // namespace
}  // namespace panelc::test
