#include <chrono>
#include <thread>

#include "formats/image/png.h"
#include "tests/integration/commands.h"

namespace panelc::test {
namespace {

constexpr std::string_view kAwkwardPicture = "ui/new art/café #1 $HOME (50%).png";
constexpr std::string_view kAwkwardInclude = "ui/à part #2 $(x).yaml";

/// The Make and CMake examples, in a folder and with inputs whose names need escaping.
class FirmwareProject {
 public:
  explicit FirmwareProject(std::string_view folder) : root_(work_ / folder) {
    for (const char* file : {"make/Makefile", "make/main.c", "cmake/CMakeLists.txt"}) {
      write_text(system::join(root_, file), read_text(source_path(system::join("examples", file))));
    }
    describe(0x5000, true);
    paint(kBlack);
    edit(kAwkwardInclude, "pages:\n  home: {background: \"#102030\"}\n");
  }

  const std::string& root() const { return root_; }
  std::string source(std::string_view name) const { return system::join(root_, system::join("make", name)); }

  void edit(std::string_view name, std::string_view content) const {
    // File times advance in ticks of a few milliseconds, and an edit must be later than the last build.
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    write_text(source(name), content);
  }
  void paint(Color color) const { edit(kAwkwardPicture, as_text(image::encode_png(Image({16, 16}, color)))); }
  void describe(int address, bool with_picture) const {
    const auto quoted = [](std::string_view path) { return "\"" + std::string(path.substr(3)) + "\""; };
    edit("ui/panel.yaml",
         "format: 1\nname: fan\ndisplay: dgus2:480x272\ninclude: [" + quoted(kAwkwardInclude) +
             "]\nvariables:\n  speed: {type: i16, address: " + std::to_string(address) + "}\n" +
             (with_picture ? "images:\n  logo: {as: icon, file: " + quoted(kAwkwardPicture) + "}\n" : ""));
  }

 private:
  TempFolder work_;
  std::string root_;
};

/// Edits the project step by step, and checks after each what `build` did: nothing, the UI, or the firmware too.
void check_rebuilds(const FirmwareProject& project, const std::vector<std::string>& build, const std::string& firmware,
                    const std::string& header) {
  const auto work_done = [&]() -> std::string {
    const auto before = system::stamp_of(firmware);
    const std::string log = output_of(build);
    UNSCOPED_INFO(log);
    const bool ui = log.find("fan for dgus2") != std::string::npos;
    const bool compiled = system::stamp_of(firmware) != before;
    return ui ? (compiled ? "ui, firmware" : "ui") : (compiled ? "firmware" : "nothing");
  };
  CHECK(work_done() == "ui, firmware");
  CHECK(output_of({firmware}) == "5A A5 05 82 50 00 00 4B\n");
  CHECK(work_done() == "nothing");
  project.edit("ui/unused.png", "not an input");
  CHECK(work_done() == "nothing");

  project.paint(kWhite);
  CHECK(work_done() == "ui");
  CHECK(work_done() == "nothing");
  project.edit(kAwkwardInclude, read_text(project.source(kAwkwardInclude)) + "# A comment changes no output.\n");
  CHECK(work_done() == "ui");
  CHECK(work_done() == "nothing");

  project.describe(0x6000, false);
  system::remove_entry(project.source(kAwkwardPicture));
  CHECK(work_done() == "ui, firmware");
  CHECK(output_of({firmware}) == "5A A5 05 82 60 00 00 4B\n");
  CHECK(work_done() == "nothing");

  if (header.empty()) return;
  system::remove_entry(header);
  CHECK(work_done() == "ui, firmware");
}

void check_cmake_example(const std::string& generator) {
  const FirmwareProject project("my projéct");
  const std::string folder = system::join(project.root(), "büild here");
  output_of({"cmake", "-S", system::join(project.root(), "cmake"), "-B", folder, "-G", generator,
             "-Dpanelc_DIR=" + system::parent_of(build_path("panelc"))});
  check_rebuilds(project, {"cmake", "--build", folder}, system::join(folder, "firmware"),
                 system::join(folder, "fan_ui.out/host/fan.h"));
  CHECK_CONTAINS(output_of({"unzip", "-l", system::join(folder, "fan_ui.zip")}), "DWIN_SET/");
  output_of({"cmake", "--build", folder, "--target", "fan_ui_preview"});
  CHECK(system::kind_of(system::join(folder, "fan_ui.preview/home.png")) == system::EntryKind::kFile);

  project.edit("ui/panel.yaml", "format: 1\nname: pump\ndisplay: dgus2:480x272\npages:\n  home: {background: black}\n");
  const Result renamed = run({"cmake", "--build", folder});
  CHECK(renamed.status != 0);
  CHECK_CONTAINS(renamed.out + renamed.err, "'pump'");
}

}  // namespace

TEST_CASE("the Makefile example rebuilds only after a real change") {
  const FirmwareProject project("my #1 $projéct");
  check_rebuilds(project, {"make", "-C", project.source(""), "PANELC='" + build_path("panelc") + "'"},
                 project.source("build/firmware"), project.source("build/ui/host/fan.h"));
}

TEST_CASE("Ninja reads the depfile, and rebuilds only after a real change") {
  const FirmwareProject project("my #1 $projéct");
  project.edit("build.ninja", "panelc = " + build_path("panelc") + R"(
rule ui
  command = '$panelc' build $in -o 'öut #$$' --depfile ui.d
  description = UI
  depfile = ui.d
  restat = 1
rule cc
  command = cc -I 'öut #$$/host' -o $out $in
build öut$ #$$/manifest.json | öut$ #$$/host/fan.h: ui ui/panel.yaml
build firmware: cc main.c | öut$ #$$/host/fan.h
)");
  check_rebuilds(project, {"ninja", "-C", project.source("")}, project.source("firmware"),
                 project.source("öut #$/host/fan.h"));
}

TEST_CASE("panelc_add_ui rebuilds only after a real change, under Ninja") {
  check_cmake_example("Ninja");
}

TEST_CASE("panelc_add_ui rebuilds only after a real change, under Make") {
  check_cmake_example("Unix Makefiles");
}

TEST_CASE("panelc_add_ui passes on its variants, constants and language") {
  const TempFolder work;
  write_text(work / "panel.yaml", R"(name: fan
display: topway:160x128
languages: {en: source, de: source}
constants: {start: 1}
variants: {wide: {display: "topway:320x128"}}
variables: {speed: {type: i16, initial: $start}}
pages: {home: {}}
)");
  write_text(work / "CMakeLists.txt", R"(cmake_minimum_required(VERSION 3.20)
project(fan NONE)
find_package(panelc REQUIRED)
panelc_add_ui(fan_ui PROJECT panel.yaml OUTPUT_DIR out VARIANT wide SET start=7 LANGUAGE de)
)");
  output_of({"cmake", "-S", work.path(), "-B", work / "b", "-G", "Ninja", "-Dpanelc_DIR=" + build_path("")});
  output_of({"cmake", "--build", work / "b"});
  output_of({build_path("panelc"), "build", "panel.yaml", "-o", "direct", "--variant", "wide", "--set", "start=7",
             "--language", "de"},
            work.path());
  CHECK(read_text(work / "b/out/manifest.json") == read_text(work / "direct/manifest.json"));
}

TEST_CASE("the build step of the CI example runs") {
  const std::string workflow = read_text(source_path("examples/ci/github-actions.yml"));
  const std::size_t start = workflow.find("  panelc build");
  REQUIRE(start != std::string::npos);
  const TempFolder work;
  copy_tree(source_path("examples/make/ui"), work / "ui");
  const std::string script = "panelc() { \"$0\" \"$@\"; }\npanelc lock ui/panel.yaml\n" +
                             workflow.substr(start, workflow.find("\n\n", start) - start);
  output_of({"sh", "-ec", script, build_path("panelc")}, work.path());
  CHECK(system::list_folder(work / "release") == std::vector<std::string>{"card.img.gz", "preview", "ui.zip"});
}

}  // namespace panelc::test
