#include "formats/dgus2/icl.h"
#include "formats/dgus2/wae.h"
#include "formats/image/jpeg.h"
#include "tests/support/pictures.h"
#include "tests/support/project.h"

namespace panelc::test {
namespace {

/// One way in which a file is copied to a display.
struct CopiedFile {
  std::string name;
  std::string description;
  std::string on_drive;
  Bytes whole;
  bool has_length = true;  ///< Whether anything tells that it is cut short.
};

Bytes copied_jpeg() {
  return image::encode_jpeg(noise({160, 128}, 1), {}, 80);
}

std::vector<CopiedFile> copied_files() {
  const std::string dgus = "display: dgus2:160x128\n";
  const std::string topway = "display: topway:160x128\npages: {home: {}}\n";
  const auto in_slot = [&](const std::string& file, const std::string& slot) {
    return dgus + "pages: {home: {}}\nsettings: {dgus2: {files: [{file: " + file + ", slot: " + slot + "}]}}";
  };
  return {
      {"f.hzk", "display: t5uic1:480x272\nfonts: {f: f.hzk}", "DWIN_SET/0T5UIC1.HZK", Bytes(125440, 1)},
      {"f.hzk", "display: t5uic1:480x272\nfonts: {f: f.hzk}", "DWIN_SET/0T5UIC1.HZK", Bytes(392769, 1)},
      {"f.hzk", dgus + "pages: {home: {}}\nfonts: {f: {file: f.hzk, slot: 0}}", "DWIN_SET/0_f.hzk", Bytes(3082752, 1)},
      {"f.icl", in_slot("f.icl", "40"), "DWIN_SET/40_file.icl", dgus2::write_icl({{ImageId(0), copied_jpeg()}})},
      {"f.wae", in_slot("f.wae", "40"), "DWIN_SET/40_file.wae", dgus2::write_wae({.clips = {{1, Bytes(9000, 1)}}})},
      {"f.bin", in_slot("f.bin", "12"), "DWIN_SET/12_file.bin", Bytes(9000, 1), false},
      {"f.bin", topway + "fonts: {f: {file: f.bin, id: 31}}", "Font/f0031.bin", Bytes(2048, 1)},
      {"f.bin", topway + "fonts: {f: {file: f.bin, id: 0}}", "Font/f0000.bin", Bytes(622592, 1)},
      {"f.bin", topway + "settings: {topway: {files: {Font/f0035.bin: f.bin}}}", "Font/f0035.bin", Bytes(8192, 1)},
      {"f.bin", topway + "settings: {topway: {files: {THMT/DP0009.bin: f.bin}}}", "THMT/DP0009.bin", Bytes(40960, 1)},
  };
}

constexpr std::string_view kLfsPointer = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 3082752\n";

TEST_CASE("a failed download is damaged-file, in a build and in inspect") {
  for (const CopiedFile& copied : copied_files()) {
    INFO(copied.description);
    const Workspace work;
    work.write("panel.yaml", copied.description);
    system::write_file(work.at(copied.name), copied.whole);
    work.build();
    copy_tree(work.at("out/drive"), work.at("card"));
    REQUIRE(system::read_file(work.at("card/" + copied.on_drive)).size() == copied.whole.size());
    CHECK(work.run({"inspect", "card"}).status == 0);

    std::string page = "\n\n<!DOCTYPE html>\n<html>";
    page.resize(copied.whole.size(), ' ');
    std::vector<std::string> failures{"", std::string(kLfsPointer), page, "404: Not Found"};
    if (copied.has_length) failures.emplace_back(as_text(copied.whole).substr(0, copied.whole.size() / 2));
    for (const std::string& failure : failures) {
      INFO(failure.size() << " bytes");
      work.write(copied.name, failure);
      work.write("card/" + copied.on_drive, failure);
      for (const Result& result : {work.try_build(), work.run({"inspect", "card"})}) {
        CHECK(result.status == 1);
        CHECK_CONTAINS(result.err, "[damaged-file]");
      }
    }
  }
}

TEST_CASE("a DGUS II font must reach the sizes in use") {
  const Workspace work;
  const auto with = [&](const std::string& font, int size) {
    work.write("panel.yaml",
               "display: dgus2:480x272\nfonts: {f: {file: f.hzk, " + font +
                   "}}\nvariables: {s: {type: string}}\npages: {home: {widgets: [{type: text, box: [0, 0, "
                   "480, 48], variable: s, font: f, size: " +
                   std::to_string(size) + "}]}}");
  };
  // Widths 4 to 8: 128 glyphs each of 8, 10, 12, 14 and 16 bytes.
  system::write_file(work.at("f.hzk"), Bytes(7680, 1));
  with("slot: 0", 18);
  CHECK_CONTAINS(work.errors(), "it has 7680 bytes, and a font 0 up to the size 18 in use has 12288 [damaged-file]");
  with("slot: 40, size: 32", 32);
  CHECK_CONTAINS(work.errors(), "a font for the 16x32 characters in use has 8128 [damaged-file]");
  with("slot: 0", 16);
  work.build();
  copy_tree(work.at("out/drive"), work.at("card"));
  CHECK(work.run({"inspect", "card"}).status == 0);
  system::write_file(work.at("card/DWIN_SET/0_f.hzk"), Bytes(5632, 1));
  CHECK_CONTAINS(work.run({"inspect", "card"}).err, "up to the size 16 in use has 7680 [damaged-file]");
}

TEST_CASE("user data and carried JPEGs are checked too") {
  const Workspace work;
  work.write("data.bin", kLfsPointer);
  work.write("panel.yaml", "display: topway:160x128\nflash: [{offset: 0, file: data.bin}]");
  CHECK_CONTAINS(work.errors(), "Git LFS pointer");
  work.write("data.bin", "any text will do\n");
  work.build();

  system::write_file(work.at("a.jpg"), ByteView(copied_jpeg()).first(3000));
  work.write("panel.yaml", "display: dgus2:160x128\nimages: {a: a.jpg}\npages: {home: {background: a}}");
  CHECK_CONTAINS(work.try_build("other").err, "[damaged-file]");
}

}  // namespace
}  // namespace panelc::test
