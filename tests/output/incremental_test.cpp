#include <fmt/core.h>

#include <array>
#include <random>

#include "compiler/output/compiled.h"
#include "compiler/output/depfile.h"
#include "tests/support/project.h"

namespace panelc::test {
namespace {

/// A project with an include, pictures, a font and generated frames, in which every choice can be edited.
struct Editable : Workspace {
  std::string family = "topway";
  int pages = 2;
  int caption = 0;
  int initial = 0;
  int spare_variables = 0;

  Editable() {
    for (int i = 0; i < 3; ++i) set_picture(i, i);
    set_font(0);
    save();
  }

  /// A BMP, so that every edit keeps the size.
  void set_picture(int index, int shade) const {
    ByteWriter bmp(Endian::kLittle);
    bmp.text("BM").u32(54 + 96 * 64 * 3).u32(0).u32(54).u32(40).u32(96).u32(64).u16(1).u16(24).fill(24);
    system::write_file(at(fmt::format("{}.bmp", index)), bmp.fill(std::size_t{96} * 64 * 3, shade * 40).finish());
  }

  void set_font(int weight) const {
    write("face.bdf",
          fmt::format("STARTFONT 2.1\nFONT test\nSIZE 12 75 75\nFONTBOUNDINGBOX 8 12 0 0\nSTARTPROPERTIES 5\n"
                      "PIXEL_SIZE 12\nFONT_ASCENT 12\nFONT_DESCENT 0\nCHARSET_REGISTRY \"ISO10646\"\n"
                      "CHARSET_ENCODING \"1\"\nENDPROPERTIES\nCHARS 1\nSTARTCHAR A\nENCODING 65\nSWIDTH 640 0\n"
                      "DWIDTH 8 0\nBBX 8 1 0 4\nBITMAP\nF{}\nENDCHAR\nENDFONT\n",
                      weight));
  }

  void save() const {
    std::string text = fmt::format(
        "display: {}:96x64\ninclude: more.yaml\nfonts: {{face: face.bdf}}\n"
        "images: {{p0: 0.bmp, p1: 1.bmp, p2: 2.bmp}}\npages:\n",
        family);
    for (int i = pages - 1; i >= 0; --i) {
      text += fmt::format(
          "  page{0}: {{host: true, background: p{0}, widgets: [{{type: label, box: [0, 0, 60, 20], size: 12, font: "
          "face, "
          "text: A{1}}}, {{type: bar, box: [0, 40, 90, 8], variable: v, range: [0, 2]}}]}}\n",
          i, i == 0 ? caption : 0);
    }
    write("panel.yaml", text);
    std::string more = "variables:\n";
    for (int i = 0; i < spare_variables; ++i) more += fmt::format("  spare{}: {{type: i16}}\n", i);
    write("more.yaml", more + fmt::format("  v: {{type: i16, initial: {}}}\n", initial));
  }
};

std::vector<std::string> files_under(const std::string& folder) {
  std::vector<std::string> paths;
  for (const auto& entry : read_tree(folder)) paths.push_back(system::join(folder, entry.first));
  return paths;
}

/// Changes a byte in place, and puts the modification time back.
void alter_by_stealth(const std::string& path) {
  const std::string script =
      R"(touch -r "$0" "$1" && printf '\252' | dd of="$0" conv=notrunc status=none && touch -r "$1" "$0")";
  const TempFolder scratch;
  REQUIRE(run({"sh", "-c", script, path, scratch / "time"}).status == 0);
}

void edit_at_random(Editable& project, std::mt19937& random) {
  const auto pick = [&](std::size_t count) { return static_cast<int>(random() % count); };
  const std::vector<std::string> outputs = files_under(project.at("out"));
  const std::vector<std::string> cached = files_under(project.at("out/.cache"));
  switch (pick(12)) {
    case 0: return project.set_picture(pick(3), pick(4));
    case 1: return project.set_font(pick(4));
    case 2: system::remove_entry(outputs[pick(outputs.size())]); return;
    case 3: return alter_by_stealth(outputs[pick(outputs.size())]);
    case 4: return cached.empty() ? void() : alter_by_stealth(cached[pick(cached.size())]);
    case 5: return cached.empty() ? void() : write_text(cached[pick(cached.size())], "");
    case 6: return system::remove_tree(project.at("out/.cache/blobs"));
    case 7: project.pages = 1 + pick(3); break;
    case 8: project.caption = pick(3); break;
    case 9: project.initial = pick(3); break;
    case 10: project.spare_variables = pick(3); break;
    default: project.family = std::array{"topway", "dgus2", "t5uic1"}[pick(3)];
  }
  project.save();
}

bool is_accepted(const std::string& folder) {
  try {
    return output::open_output(folder).manifest.has_value();
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

TEST_CASE("after any sequence of edits an incremental build equals a clean one") {
  const unsigned seed = GENERATE(1U, 2U, 3U);
  std::mt19937 random(seed);
  Editable project;
  project.family = std::array{"topway", "dgus2", "t5uic1"}[seed % 3];
  project.save();
  project.build();
  for (int step = 0; step < 25; ++step) {
    INFO("seed " << seed << ", step " << step);
    edit_at_random(project, random);
    project.build();
    REQUIRE(project.differences_from_clean() == kNoDifferences);
  }
}

TEST_CASE("an edit that keeps a file's size and time is seen") {
  const Editable project;
  run({"sleep", "0.1"});  // Until the stamps are old enough for the cache to rely on.
  project.build();
  const std::string script =
      R"(touch -r 0.bmp time && printf '\377' | dd of=0.bmp bs=1 seek=54 conv=notrunc status=none && touch -r time 0.bmp)";
  REQUIRE(run({"sh", "-c", script}, project.folder.path()).status == 0);
  CHECK_CONTAINS(project.build(), "1 of ");
  CHECK(project.differences_from_clean() == kNoDifferences);
}

TEST_CASE("unchanged outputs keep their time stamps, even without the cache") {
  Editable project;
  project.build();
  std::map<std::string, system::Stamp> before;
  for (const std::string& path : files_under(project.at("out"))) before[path] = *system::stamp_of(path);
  const auto touched = [&] {
    std::string names;
    for (const auto& [path, stamp] : before)
      names += system::stamp_of(path) == stamp ? "" : system::name_of(path) + " ";
    return names;
  };
  CHECK_CONTAINS(project.build(), "0 of ");
  system::remove_tree(project.at("out/.cache"));
  project.build();
  CHECK(touched().empty());
  project.caption = 1;
  project.save();
  project.build();
  CHECK(touched() == "DP0001.bin manifest.json ");
}

TEST_CASE("the bytes do not depend on the folder, the threads or the locale") {
  Editable project;
  project.family = GENERATE("topway", "dgus2", "t5uic1");
  project.save();
  REQUIRE(project.run({"build", "panel.yaml", "-o", "one", "-j", "1"}).status == 0);
  REQUIRE(run({"env", "LC_ALL=C.UTF-8", "TZ=Asia/Tokyo", build_path("panelc"), "build", project.at("panel.yaml"), "-o",
               project.at("many"), "-j", "7"})
              .status == 0);
  CHECK(differing_files(project.at("one"), project.at("many")) == kNoDifferences);
}

TEST_CASE("builds that run at once all succeed and leave one whole output") {
  const Editable project;
  std::vector<std::unique_ptr<Process>> builds;
  for (const char* display : {"topway:96x64", "dgus2:96x64", "t5uic1:96x64", "topway:96x64"}) {
    builds.push_back(std::make_unique<Process>(
        std::vector<std::string>{build_path("panelc"), "build", "panel.yaml", "-o", "out", "--display", display},
        project.folder.path()));
  }
  for (const auto& build : builds) CHECK(build->wait().status == 0);
  CHECK(is_accepted(project.at("out")));
  project.build();
  CHECK(project.differences_from_clean() == kNoDifferences);
}

TEST_CASE("a failed build leaves the previous output whole, or no folder at all") {
  const Editable project;
  project.build();
  copy_tree(project.at("out"), project.at("before"));
  project.set_picture(0, 5);
  project.write("1.bmp", read_text(project.at("1.bmp")).substr(0, 2000));
  const Result result = project.try_build();
  CHECK(result.status == 1);
  CHECK_CONTAINS(result.err, "panel.yaml:4:25: error: 1.bmp: ");
  CHECK(differing_files(project.at("out"), project.at("before")) == kNoDifferences);
  CHECK(project.try_build("new/out").status == 1);
  CHECK(system::kind_of(project.at("new")) == system::EntryKind::kMissing);
}

TEST_CASE("a kill or a full disk at any change leaves the old output, the new one, or one that is refused") {
  const std::string kind = GENERATE("kill", "full");
  Editable project;
  project.pages = 3;
  project.save();
  project.build("old");
  project.pages = 1;
  project.caption = 2;
  project.initial = 1;
  project.save();
  project.build("new");
  std::map<std::string, int> outcomes;
  for (int at = 1, status = 1; status != 0; ++at) {
    INFO(kind << " at change " << at);
    system::remove_tree(project.at("out"));
    REQUIRE(run({"cp", "-r", "old", "out"}, project.folder.path()).status == 0);
    status = run({"env", "LD_PRELOAD=" + build_path("tests/libfault_shim.so"), "ASAN_OPTIONS=verify_asan_link_order=0",
                  "FAULT_KIND=" + kind, fmt::format("FAULT_AT={}", at), build_path("panelc"), "build", "panel.yaml",
                  "-o", "out"},
                 project.folder.path())
                 .status;
    REQUIRE((status == 0 || status == (kind == "kill" ? 137 : 1)));
    const bool is_old = differing_files(project.at("out"), project.at("old")).empty();
    const bool is_new = differing_files(project.at("out"), project.at("new")).empty();
    ++outcomes[is_old ? "old" : (is_new ? "new" : "refused")];
    REQUIRE(is_accepted(project.at("out")) == (is_old || is_new));
    if (!is_old && !is_new) CHECK_CONTAINS(project.run({"upload", "out", "--drive", "."}).err, "[incomplete-output]");
    project.build();
    REQUIRE(differing_files(project.at("out"), project.at("new")) == kNoDifferences);
  }
  CHECK(outcomes.size() == 3);
}

TEST_CASE("a build removes only what a build wrote, and nothing outside its folder") {
  Editable project;
  project.build();
  project.write("out/drive/THMT/DP0777.bin", "the user's");
  project.write("outside/victim", "precious");
  REQUIRE(run({"ln", "-s", "../../outside", project.at("out/drive/link")}).status == 0);
  const std::string manifest = read_text(project.at("out/manifest.json"));
  const std::vector<std::string> paths = {"../outside/victim", "drive/../../outside/victim", "drive/link/victim",
                                          project.at("outside/victim")};
  for (const std::string& path : paths) {
    std::string forged = manifest;
    project.write("out/manifest.json", forged.replace(forged.find("host/panel.h"), 12, path));
    project.write("out/.cache/journal", path + "\n");
    project.build();
  }
  CHECK(read_text(project.at("out/drive/THMT/DP0777.bin")) == "the user's");
  CHECK(read_text(project.at("outside/victim")) == "precious");

  system::remove_tree(project.at("out/host"));
  REQUIRE(run({"ln", "-s", "../outside", project.at("out/host")}).status == 0);
  CHECK_CONTAINS(project.try_build().err, "is a symbolic link");
  CHECK(system::list_folder(project.at("outside")) == std::vector<std::string>{"victim"});

  project.write("site/manifest.json", "{\"icons\": []}");
  CHECK_CONTAINS(project.try_build("site").err, "was not written by panelc");
}

TEST_CASE("the depfile escapes what Make and Ninja would misread") {
  const source::InputRecord file{system::EntryKind::kFile};
  CHECK(
      output::depfile_text("my out/manifest.json", {{"a #1 $x:.png", file}, {"b;c\n.png", file}, {"panel.lock", {}}}) ==
      "my\\ out/manifest.json: \\\n  a\\ \\#1\\ $$x\\:.png \\\n  b?c?.png\na\\ \\#1\\ $$x\\:.png:\nb?c?.png:\n");
}

}  // namespace panelc::test
