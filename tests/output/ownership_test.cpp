// No command replaces or removes a file that it read, or that it cannot show to be panelc's.

#include "compiler/output/ownership.h"

#include "tests/support/project.h"

namespace panelc::test {
namespace {

struct Guarded : Workspace {
  explicit Guarded(std::string_view display = "topway:96x64") { describe(display); }

  void describe(std::string_view display, std::string_view more = "pages: {home: {}}") const {
    write("panel.yaml", "display: " + std::string(display) + "\n" + std::string(more) + "\n");
  }
  void recolour() const { describe("topway:96x64", "pages: {home: {background: red}}"); }
  void shell(const std::string& line) const { REQUIRE(test::run({"sh", "-ec", line}, folder.path()).status == 0); }
  /// Copies do not carry marks, so the file or folder is then as a release, Git or a FAT drive leaves it.
  void drop_marks(const std::string& path) const { shell("cp -r " + path + " .c; rm -r " + path + "; mv .c " + path); }
  bool has(std::string_view path) const { return system::kind_of(at(path)) != system::EntryKind::kMissing; }
  std::string text(std::string_view path) const { return read_text(at(path)); }
  bool has_marks() const {
    system::set_mark(at("panel.yaml"), "test");
    return !system::mark_of(at("panel.yaml")).empty();
  }

  /// The command fails with `check`, and every visible file is as it was.
  void refuses(const std::vector<std::string>& command, const std::string& check) const {
    const auto before = read_tree(folder.path());
    const Result result = run(command);
    CHECK(result.status == 1);
    CHECK_CONTAINS(result.err, "[" + check + "]");
    CHECK((read_tree(folder.path()) == before));
  }
  void refuses_build(const std::string& check) const { refuses({"build", "panel.yaml", "-o", "out"}, check); }
  std::string succeeds(const std::vector<std::string>& command) const {
    const Result result = run(command);
    INFO(result.err);
    REQUIRE(result.status == 0);
    return result.out + result.err;
  }
};

std::string logo_from(const std::string& file) {
  return "images: {logo: {file: " + file + ", as: picture, slot: 0, fit: cover}}";
}

}  // namespace

TEST_CASE("a build refuses to put an output in the place of an input, however that is named") {
  const Guarded project;
  project.write("out/drive/THMT/luamain.lua", "-- my only copy\n");
  project.shell("ln -s out/drive/THMT/luamain.lua soft.lua; ln out/drive/THMT/luamain.lua hard.lua");
  for (const std::string name :
       {"out/drive/THMT/luamain.lua", "OUT/drive/../drive/thmt/LuaMain.lua", "soft.lua", "hard.lua"}) {
    project.describe("HMT070ETA-C", "pages: {home: {}}\nscript: " + name);
    project.refuses_build("input-in-the-way");
  }
  CHECK_FALSE(project.has("out/.cache"));
}

TEST_CASE("an earlier output that has become an input stays, also after the description drops it") {
  const Guarded project("t5uic1:480x272");
  project.write_picture("art.png", Image({480, 272}, kWhite));
  project.describe("t5uic1:480x272", logo_from("art.png"));
  project.build();
  project.describe("t5uic1:480x272", "images: {other: {file: out/drive/DWIN_SET/0_logo.jpg, as: picture, slot: 1}}");
  CHECK_CONTAINS(project.try_build().err, "[stale-file]");
  project.describe("t5uic1:480x272");
  project.build();
  CHECK(project.has("out/drive/DWIN_SET/0_logo.jpg"));
}

TEST_CASE("a first build refuses whatever of the user's is in its way") {
  const Guarded project;
  SECTION("a file") {
    const std::string path = GENERATE("host/panel.h", "drive/THMT/PAGES.BIN", "manifest.json", "host", ".cache",
                                      ".cache/blobs", ".cache/index", ".cache/journal");
    project.write("out/drive/notes.txt", "mine");
    project.write("out/" + path, "{\"made by\": \"panelc users\"} // mine");
    project.refuses_build("foreign-file");
    project.refuses_build("foreign-file");
    CHECK_CONTAINS(project.text("out/" + path), "mine");
  }
  SECTION("a link") {
    const std::string path = GENERATE("out/.cache", "out/host/panel.h", "out/manifest.json");
    project.shell("mkdir -p out/host; ln -s nowhere " + path);
    CHECK_CONTAINS(project.try_build().err, "is a symbolic link");
    CHECK(system::is_symlink(project.at(path)));
  }
}

TEST_CASE("inputs and other tools' files in the cache folder stay") {
  const Guarded project;
  const std::string hashed = "out/.cache/blobs/" + std::string(32, 'a');
  project.write(hashed, "another tool's");
  project.write(hashed + "-1", "-- mine\n");
  project.describe("HMT070ETA-C", "pages: {home: {}}\nscript: " + hashed + "-1");
  project.refuses_build("input-in-the-way");
  project.shell("mv " + hashed + "-1 out/.cache/main.lua");
  project.describe("HMT070ETA-C", "pages: {home: {}}\nscript: out/.cache/main.lua");
  project.build();
  CHECK(project.text(hashed) == "another tool's");
  CHECK(project.text("out/.cache/main.lua") == "-- mine\n");
}

TEST_CASE("either the manifest or the cache shows which files are a build's") {
  const Guarded project;
  project.build();
  project.drop_marks("out");
  // The last leaves an index that another panelc might have sealed.
  project.shell(GENERATE("rm -r out/.cache", "rm out/manifest.json", "echo x > out/manifest.json",
                         "echo x > out/.cache/index",
                         "rm out/manifest.json; printf 12345678 | dd of=out/.cache/index conv=notrunc status=none"));
  project.describe("dgus2:96x64");
  project.build();
  CHECK(project.differences_from_clean() == kNoDifferences);
}

TEST_CASE("without manifest and cache, only the same bytes and marked files are a build's") {
  const Guarded project;
  project.build();
  project.shell("cp -r out bare; rm -r out/.cache out/manifest.json bare/.cache bare/manifest.json; cp -r bare same");
  project.build("same");
  project.recolour();
  project.refuses({"build", "panel.yaml", "-o", "bare"}, "foreign-file");
  CHECK(project.try_build().status == (project.has_marks() ? 0 : 1));
}

TEST_CASE("the edits of an output are kept") {
  const Guarded project;
  project.build();
  for (const char* edit : {"first", "second"}) {
    project.write("out/host/panel.h", edit);
    CHECK_CONTAINS(project.try_build().err, "[edited-output]");
  }
  CHECK(project.text("out/.panelc-replaced/host-panel.h") == "first");
  CHECK(project.text("out/.panelc-replaced/2-host-panel.h") == "second");
  project.write("out/host/panel.h", "third");
  project.describe("topway:96x64", "name: other\npages: {home: {}}");
  CHECK_CONTAINS(project.try_build().err, "[stale-file]");
  CHECK(project.text("out/host/panel.h") == "third");
}

TEST_CASE("a depfile replaces only a depfile") {
  const Guarded project;
  const auto into = [](const char* file) {
    return std::vector<std::string>{"build", "panel.yaml", "-o", "out", "--depfile", file};
  };
  project.write("Makefile", "out/manifest.json: \\\n  panel.yaml\n\tpanelc build $< -o out\n");
  project.refuses(into("./panel.yaml"), "input-in-the-way");
  project.refuses(into("Makefile"), "foreign-file");
  project.shell("ln -s ui.d link.d");
  project.succeeds(into("link.d"));
  project.succeeds(into("ui.d"));
  CHECK(system::is_symlink(project.at("link.d")));
  project.refuses(into("out/manifest.json"), "foreign-file");
}

TEST_CASE("Make finds an input whose name has both a wildcard and brackets") {
  const Guarded project;
  project.write_picture("Size=[L].png", Image({8, 8}, kWhite));
  project.describe("topway:96x64", "images: {a: {file: \"Size=[L].png\", as: icon}}\npages: {home: {}}");
  project.succeeds({"build", "panel.yaml", "-o", "out", "--depfile", "ui.d"});
  project.write("Makefile", "out/manifest.json:\n\t@echo REBUILD\n-include ui.d\n");
  CHECK(run({"make", "-q"}, project.folder.path()).status == 0);
  project.shell("touch -d tomorrow Size*");
  CHECK(run({"make", "-q"}, project.folder.path()).status == 1);
}

TEST_CASE("lock writes through symbolic and hard links") {
  const Guarded project("dgus2:96x64");
  project.succeeds({"lock", "panel.yaml"});
  project.shell(std::string("mv panel.lock shared; chmod 640 shared; ln shared panel.lock ") + GENERATE("-s", ""));
  project.describe("dgus2:96x64", "pages: {home: {}, newcomer: {host: true}}");
  project.succeeds({"lock", "panel.yaml"});
  CHECK_CONTAINS(project.text("shared"), "newcomer");
  project.shell("test shared -ef panel.lock; test $(stat -c %a shared) = 640");
}

TEST_CASE("a package replaces only a package") {
  const Guarded project;
  const std::string option = GENERATE("--zip", "--image");
  project.build();
  project.refuses({"package", "out", option, "panel.yaml"}, "foreign-file");
  project.shell("cmake -E tar cf mine.zip --format=zip panel.yaml");
  project.refuses({"package", "out", option, "mine.zip"}, "foreign-file");
  project.succeeds({"package", "out", option, "ui"});
  project.recolour();
  project.build();
  project.succeeds({"package", "out", option, "ui"});
}

TEST_CASE("a preview replaces no edited picture, link or input") {
  const Guarded project;
  project.build();
  project.succeeds({"preview", "out", "-o", "site"});
  project.recolour();
  std::string check = "foreign-file";
  SECTION("edited") {
    project.write("site/home.png", "retouched");
  }
  SECTION("a link") {
    project.shell("mv site/home.png kept.png; ln -s ../kept.png site/home.png");
  }
  SECTION("an input") {
    project.describe("topway:96x64", "images: {old: site/home.png}\npages: {home: {background: red}}");
    check = "input-in-the-way";
  }
  project.build();
  project.refuses({"preview", "out", "-o", "site"}, check);
}

TEST_CASE("the simulator replaces only its own screenshots and dumps") {
  const std::string display = GENERATE("topway:96x64", "dgus2:96x64", "t5uic1:96x64");
  const Guarded project;
  project.write_picture("art.png", Image({96, 64}, kWhite));
  project.describe(display, "images: {art: art.png}\npages: {home: {background: art}}");
  project.build();
  project.write("quit", "quit\n");
  project.write("firmware/flash.bin", "mine");
  const auto with = [](const char* option, const char* path) {
    return std::vector<std::string>{"simulate", "out", "--link", "port", "--script", "quit", option, path};
  };
  project.refuses(with("--screenshot", "art.png"), "input-in-the-way");
  project.refuses(with("--screenshot", "firmware/flash.bin"), "foreign-file");
  project.refuses(with("--dump", "firmware"), "foreign-file");
  project.write("quit", "screenshot end.png\nquit\n");
  project.succeeds(with("--dump", "state"));
  project.drop_marks("state");
  project.shell("printf x | dd of=state/flash.bin conv=notrunc status=none");
  project.succeeds(with("--dump", "state"));
  CHECK(project.text("state/flash.bin").front() != 'x');
}

TEST_CASE("an upload spares the build's sources, and names that are no slot, even by force") {
  const Guarded project;
  project.write_picture("DWIN_SET/0_start.jpg", Image({480, 272}, kWhite));
  project.shell(
      "cd DWIN_SET; cp 0_start.jpg 2024_holiday.jpg; cp 0_start.jpg 7_old.jpg; ln -s DWIN_SET/0_start.jpg ../a");
  project.describe("t5uic1:480x272", logo_from(GENERATE("dwin_set/0_START.jpg", "a")));
  project.build();
  project.shell(GENERATE("rm -r out/.cache", "echo edited >> DWIN_SET/0_start.jpg"));
  CHECK_CONTAINS(project.succeeds({"upload", "out", "--drive", ".", "--force"}), "the build read it");
  CHECK(system::list_folder(project.at("DWIN_SET")) ==
        std::vector<std::string>{"0_logo.jpg", "0_start.jpg", "2024_holiday.jpg"});

  project.shell("rm a; mv DWIN_SET/0_start.jpg DWIN_SET/0_logo.jpg");
  project.describe("t5uic1:480x272", logo_from("DWIN_SET/0_logo.jpg"));
  project.build();
  project.refuses({"upload", "out", "--drive", ".", "--force"}, "input-in-the-way");
}

TEST_CASE("a folder that may not be a card loses only panelc's own files, unless forced") {
  const Guarded project("dgus2:96x64");
  project.build();
  for (const char* name : {"13TouchFile.bin", "40_vendor.icl", "200_tax.bin", "T5L_UI_DGUS2_V45.BIN"})
    project.write(system::join("card/DWIN_SET", name), "mine");
  const std::string said = project.succeeds({"upload", "out", "--drive", "card"});
  CHECK_CONTAINS(said, "[stale-file]");
  CHECK_CONTAINS(said, "'DWIN_SET/T5L_UI_DGUS2_V45.BIN' as its own program");
  CHECK(project.has("card/DWIN_SET/40_vendor.icl"));
  CHECK(project.text("card/.panelc-replaced/DWIN_SET-13TouchFile.bin") == "mine");

  project.write("card/DWIN_SET/41_earlier.icl", "ours");
  output::mark_as_ours(project.at("card/DWIN_SET/41_earlier.icl"), Digest::of(as_bytes("ours")));
  project.succeeds({"upload", "out", "--drive", "card"});
  CHECK(project.has("card/DWIN_SET/41_earlier.icl") != project.has_marks());
  CHECK(system::mark_of(project.at("card/DWIN_SET/13TouchFile.bin")).empty() != project.has_marks());

  project.succeeds({"upload", "out", "--drive", "card", "--force"});
  CHECK(differing_files(project.at("card"), project.at("out/drive")) ==
        std::vector<std::string>{"DWIN_SET/200_tax.bin", "DWIN_SET/T5L_UI_DGUS2_V45.BIN"});
}

}  // namespace panelc::test
