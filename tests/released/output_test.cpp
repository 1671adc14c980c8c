// Today's panelc, given an output folder or a backup that a release wrote.

#include <png.h>

#include <filesystem>
#include <list>

#include "tests/released/fixtures.h"
#include "tests/support/link_support.h"

namespace panelc::test::released {
namespace {

const std::vector<std::string> kNoFiles;
/// Where freeze.sh has the backup made.
constexpr const char* kBackupOffset = "0x1000";

/// Red, green and blue of each pixel.
std::vector<unsigned char> read_pixels(const std::string& path) {
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  INFO(path);
  REQUIRE(png_image_begin_read_from_file(&image, path.c_str()) != 0);
  image.format = PNG_FORMAT_RGB;
  std::vector<unsigned char> pixels(PNG_IMAGE_SIZE(image));
  REQUIRE(png_image_finish_read(&image, nullptr, pixels.data(), 0, nullptr) != 0);
  return pixels;
}

/// The share of colour values that differ visibly.
double visible_change(const std::string& old_png, const std::string& new_png) {
  const std::vector<unsigned char> old = read_pixels(old_png);
  const std::vector<unsigned char> now = read_pixels(new_png);
  REQUIRE(old.size() == now.size());
  double changed = 0;
  for (std::size_t i = 0; i < old.size(); ++i) changed += std::abs(old[i] - now[i]) > 24 ? 1 : 0;
  return changed / static_cast<double>(old.size());
}

std::string dumped_text(const Simulator& display, std::string_view name) {
  const auto bytes = display.dumped(name);
  return {bytes.begin(), bytes.end()};
}

bool holds(const std::string& memory, std::size_t offset, const std::string& path) {
  const std::string content = read_text(path);
  return memory.compare(offset, content.size(), content) == 0;
}

/// Checks that each file on the drive whose name begins with a slot's number lies in that slot.
void check_slots(const Fixture& fixture, const std::string& memory, std::size_t slot_bytes) {
  int files = 0;
  for (const auto& entry : std::filesystem::directory_iterator(fixture / "out/drive/DWIN_SET")) {
    const std::string name = entry.path().filename().string();
    if (name.front() < '0' || name.front() > '9') continue;
    INFO(name);
    CHECK(holds(memory, std::stoul(name) * slot_bytes, entry.path().string()));
    ++files;
  }
  CHECK(files > 0);
}

void check_uploaded(const Fixture& fixture, const Simulator& display) {
  const std::string family = fixture.manifest().at("display").at("family");
  const std::string flash = dumped_text(display, "flash.bin");
  for (const Json& data : fixture.manifest().at("flash")) {
    CHECK(holds(flash, data.at("offset"), fixture / ("out/" + data.at("file").get<std::string>())));
  }
  if (family == "t5uic1") {
    check_slots(fixture, dumped_text(display, "pictures.bin"), 32 << 10);
    return;
  }
  CHECK(lost(line_set(read_text(fixture / "uploaded/state.txt")), line_set(dumped_text(display, "state.txt"))) == "");
  if (family == "dgus2") check_slots(fixture, flash, 256 << 10);
  if (family == "topway") CHECK(holds(dumped_text(display, "bp1.bin"), 0, fixture / "uploaded/bp1.bin"));
}

TEST_CASE("preview draws the pages of a released output folder, and of today's build, as the release did") {
  for (const std::string& folder : fixture_folders()) {
    const Fixture fixture(folder);
    fixture.build("new");
    for (const std::string out : {"out", "new"}) {
      fixture.panelc({"preview", out, "-o", out + "-preview"});
      const std::string index = read_text(fixture / (out + "-preview/index.html"));
      for (const Json& page : fixture.manifest().at("pages")) {
        const std::string file = page.at("name").get<std::string>() + ".png";
        INFO(folder << ": " << file << " of " << out);
        CHECK(index.find(file) != std::string::npos);
        // Leaves room for another JPEG encoding, or a better imitation of the display's own fonts.
        CHECK(visible_change(fixture / ("preview/" + file), fixture / (out + "-preview/" + file)) < 0.02);
      }
    }
  }
}

TEST_CASE("inspect finds a released output folder sound, and lists its files") {
  for (const std::string& folder : fixture_folders()) {
    INFO(folder);
    const Fixture fixture(folder);
    const Json report = Json::parse(fixture.panelc({"inspect", "out", "--json"}));
    CHECK(report.at("ok") == true);
    CHECK(report.at("family") == fixture.manifest().at("display").at("family"));
    const auto names_and_sizes = [](const Json& files) {
      Lines lines;
      for (const Json& file : files) {
        const std::filesystem::path path = file.at("path").get<std::string>();
        lines.insert(path.filename().string() + " " + file.at("size").dump());
      }
      return lines;
    };
    CHECK(lost(names_and_sizes(fixture.manifest().at("files")), names_and_sizes(report.at("files"))) == "");
  }
}

TEST_CASE("a released output folder goes whole into a zip, onto a card image and onto a drive") {
  for (const std::string& folder : fixture_folders()) {
    INFO(folder);
    const Fixture fixture(folder);
    const std::string drive = folder + "/out/drive";

    fixture.panelc({"package", "out", "--zip", "ui.zip"});
    REQUIRE(run({"unzip", "-q", fixture / "ui.zip", "-d", fixture / "unzipped"}).status == 0);
    CHECK(differing_files(fixture / "unzipped", drive) == kNoFiles);

    fixture.panelc({"package", "out", "--image", "card.img"});
    const TempFolder card;
    // The partition starts 1 MiB into the image.
    REQUIRE(run({"mcopy", "-s", "-i", fixture / "card.img@@1M", "::*", card.path()}).status == 0);
    CHECK(differing_files(card.path(), drive) == kNoFiles);

    const TempFolder mount;
    fixture.panelc({"upload", "out", "--drive", mount.path()});
    CHECK(differing_files(mount.path(), drive) == kNoFiles);
  }
}

TEST_CASE("a released output folder goes to a simulated display by serial") {
  struct Upload {
    Upload(const std::string& original, const std::vector<std::string>& options)
        : folder(original),
          fixture(original),
          display(fixture / "out", options),
          process({build_path("panelc"), "upload", fixture / "out", "--port", display.port()}) {}

    std::string folder;
    Fixture fixture;
    Simulator display;
    Process process;
  };
  // They run side by side, since most of their time is spent waiting for flash.
  std::list<Upload> uploads;
  for (const std::string& folder : fixture_folders()) {
    // A TOPWAY module gets its pages only from the drive, and its variables start at zero anyway.
    std::vector<std::string> options;
    if (!folder.ends_with("/topway")) options.emplace_back("--blank");
    uploads.emplace_back(folder, options);
  }
  for (Upload& upload : uploads) {
    const Result result = upload.process.wait();
    INFO(upload.folder << "\n" << result.out << result.err);
    CHECK(result.status == 0);
    REQUIRE(upload.display.stop().status == 0);
    check_uploaded(upload.fixture, upload.display);
  }
}

TEST_CASE("a released TOPWAY backup is restored with the released output folder, and with today's build") {
  for (const std::string& folder : fixture_folders("topway")) {
    const Fixture fixture(folder);
    fixture.build("new");
    // A project of nothing but flash data puts the backup where the module kept it.
    write_text(fixture / "flash.yaml", std::string("format: 1\ndisplay: topway:320x240\nflash: [{offset: ") +
                                           kBackupOffset + ", file: backup/flash.bin}]\n");
    fixture.panelc({"build", "flash.yaml", "-o", "flash"});
    const Lines saved = line_set(read_text(fixture / "backup/state.txt"));
    CHECK(lost(saved, line_set(read_text(fixture / "uploaded/state.txt"))) != "");

    for (const std::string out : {"out", "new"}) {
      INFO(folder << " with " << out);
      Simulator display(fixture / out);
      fixture.panelc({"upload", "flash", "--port", display.port()});
      fixture.panelc({"upload", out, "--port", display.port(), "--restore", kBackupOffset});
      REQUIRE(display.stop().status == 0);
      CHECK(lost(saved, line_set(dumped_text(display, "state.txt"))) == "");
    }
  }
}

}  // namespace
}  // namespace panelc::test::released
