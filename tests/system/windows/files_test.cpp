#include <atomic>
#include <thread>

#include "compiler/system/clock.h"
#include "compiler/system/file_identity.h"
#include "compiler/system/file_times.h"
#include "compiler/system/program.h"
#include "compiler/system/windows/win32.h"
#include "tests/support/test.h"

namespace panelc::system {

TEST_CASE("paths may have drives, shares and backslashes") {
  CHECK(parent_of(R"(C:\ui\panel.yaml)") == R"(C:\ui)");
  CHECK(parent_of(R"(C:\ui\)") == R"(C:\)");
  CHECK(parent_of("C:/") == "C:/");
  CHECK(parent_of(R"(\\host\share\ui)") == R"(\\host\share\)");
  CHECK(name_of(R"(ui\art/a.png)") == "a.png");
  CHECK(name_of("E:").empty());
  CHECK(join("E:", "DWIN_SET") == "E:/DWIN_SET");
  CHECK(join("ui", R"(D:\art)") == R"(D:\art)");
  CHECK(long_path("E:") == LR"(\\?\E:\)");
  CHECK(long_path("//host/share/a/../b") == LR"(\\?\UNC\host\share\b)");
  CHECK(plain_path(LR"(\\?\UNC\host\share\b)") == "//host/share/b");
  for (const char* path : {"C:a", "C:/a", "a/b:stream", ".. /a", "a./b"}) CHECK_FALSE(stays_inside(path));
}

TEST_CASE("a project builds in a path of any script that is longer than 260 characters") {
  const TempFolder work;
  std::string folder = work.path();
  for (int i = 0; i < 20; ++i) folder += "\\面板 Проект é 🌱 folder";
  test::copy_tree(test::source_path("examples/boiler"), folder);
  const test::Result built =
      test::panelc({"build", folder + "\\panel.yaml", "-o", folder + "\\out\\", "--depfile", work / "d"});
  INFO(built.err);
  REQUIRE(built.status == 0);
  REQUIRE(test::panelc({"build", test::source_path("examples/boiler/panel.yaml"), "-o", work / "plain"}).status == 0);
  CHECK(test::differing_files(folder + "\\out", work / "plain").empty());
  CHECK_CONTAINS(test::read_text(work / "d"), "folder/panel.yaml");
  CHECK_CONTAINS(test::panelc({"check", folder + "\\无.yaml"}).err, "无.yaml");
}

TEST_CASE("a description may name a file on a drive") {
  const TempFolder work;
  test::write_text(work / "panel.yaml", "format: 1\ndisplay: topway:800x480\nimages: {leaf: '" +
                                            real_path(test::source_path("examples/greenhouse/art/leaf.png")) +
                                            "'}\npages: {home: {widgets: [{type: image, at: [0, 0], image: leaf}]}}\n");
  const test::Result checked = test::panelc({"check", work / "panel.yaml"});
  INFO(checked.err);
  CHECK(checked.status == 0);
}

TEST_CASE("names that Windows keeps for itself are refused") {
  const TempFolder work;
  const auto refusal = [&](const char* name) { return test::failure_of([&] { test::write_text(work / name, "a"); }); };
  for (const char* name : {"CON", "nul.zip", "aux/a", "Com1.tar.gz"}) CHECK_CONTAINS(refusal(name), "for a device");
  for (const char* name : {"ab:c", "a?"}) CHECK_CONTAINS(refusal(name), "may not hold");
  CHECK_CONTAINS(refusal("a."), "may not end");
  CHECK_CONTAINS(test::failure_of([] { read_file("CON"); }), "not a regular file");
  CHECK(test::read_tree(work.path()).empty());
  CHECK(refusal("console.txt").empty());
}

TEST_CASE("a file that another program holds open stays whole") {
  const TempFolder work;
  test::write_text(work / "a", "old");
  {
    const Handle held(::CreateFileW(long_path(work / "a").c_str(), GENERIC_READ, FILE_SHARE_READ, nullptr,
                                    OPEN_EXISTING, 0, nullptr));
    CHECK_CONTAINS(test::failure_of([&] { test::write_text(work / "a", "new"); }), "another program has it open");
    CHECK(test::read_text(work / "a") == "old");
    CHECK(kind_of(draft_path(work / "a")) == EntryKind::kMissing);
  }
  ::SetFileAttributesW(long_path(work / "a").c_str(), FILE_ATTRIBUTE_READONLY);
  test::write_text(work / "a", "new");
  CHECK(test::read_text(work / "a") == "new");
}

TEST_CASE("a stamp changes with the content, even if the size and the time are put back") {
  const TempFolder work;
  test::write_text(work / "a", "old");
  const Stamp before = stamp_of(work / "a").value();
  while (!is_settled(before.changed_ns)) SystemClock().sleep(milliseconds(10));
  {
    const Handle file = open_entry(work / "a", GENERIC_READ | GENERIC_WRITE);
    FILETIME written{};
    DWORD count = 0;
    ::GetFileTime(file.get(), nullptr, nullptr, &written);
    ::WriteFile(file.get(), "new", 3, &count, nullptr);
    ::SetFileTime(file.get(), nullptr, nullptr, &written);
  }
  CHECK(stamp_of(work / "a")->modified_ns == before.modified_ns);
  CHECK_FALSE(stamp_of(work / "a") == before);
}

TEST_CASE("a file is the same in any letter case, and is found under its own name") {
  const TempFolder work;
  test::write_text(work / "Pages.BIN", "old");
  CHECK(id_of(work / "pages.bin") == id_of(work / "Pages.BIN").value());
  CHECK(find_any_case(work.path(), "pages.bin") == work / "Pages.BIN");
  ::CreateHardLinkW(long_path(work / "other").c_str(), long_path(work / "Pages.BIN").c_str(), nullptr);
  rewrite_file(work / "Pages.BIN", as_bytes("n"));
  CHECK(test::read_text(work / "other") == "n");
}

TEST_CASE("a folder's lock keeps others waiting, however they spell it") {
  const TempFolder work;
  make_folders(work / "out");
  std::atomic<bool> entered = false;
  std::jthread other;
  {
    const FolderLock lock(work / "out");
    other = std::jthread([&] {
      const FolderLock second(work / "OUT\\");
      entered = true;
    });
    SystemClock().sleep(milliseconds(100));
    CHECK_FALSE(entered);
  }
  other.join();
  CHECK(entered);
}

TEST_CASE("arguments reach another program whole, and a missing one is named") {
  const std::string word = R"(a "b\" \\c\)";
  CHECK_CONTAINS(test::failure_of([&] { run_program({"panelc", "", {word}}); }), "there is no command '" + word + "'");
  CHECK_CONTAINS(test::failure_of([] { run_program({.name = "absent", .msys2_package = "its-package"}); }),
                 "its-package");
}

}  // namespace panelc::system
