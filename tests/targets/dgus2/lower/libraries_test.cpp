#include <fmt/core.h>

#include <algorithm>

#include "formats/dgus2/icl.h"
#include "formats/dgus2/slots.h"
#include "formats/image/jpeg.h"
#include "formats/image/png.h"
#include "tests/support/pictures.h"
#include "tests/support/test.h"
#include "tests/targets/dgus2/sets.h"

namespace panelc::dgus2 {
namespace {

/// Pages that take some 20 KB each, since their background is noise.
struct NoisyPages : test::DgusProject {
  NoisyPages() { system::write_file(*this / "noise.png", image::encode_png(test::noise({160, 64}, 1))); }

  Bytes library(int pages, const std::string& settings, const std::string& more = "",
                const std::string& caption = "A") {
    std::string text = fmt::format("settings: {{{}}}\nimages: {{noise: noise.png}}\n{}pages:\n", settings, more);
    for (int i = 0; i < pages; ++i) {
      text += fmt::format(
          "  p{}: {{host: true, widgets: [{{type: image, image: noise, box: [0, 0, 160, 64]}}, {{type: label, box: [0, "
          "90, 160, 24], text: {}{}}}]}}\n",
          i, i == 1 ? caption : "A", i);
    }
    const test::Result result = build(text);
    INFO(result.err);
    REQUIRE(result.status == 0);
    return file("32_pages.icl");
  }

  bool assumes(const std::string& name) const {
    return test::read_text(*this / "out/manifest.json").find(name) != std::string::npos;
  }
};

std::vector<std::size_t> record_offsets(const Bytes& library) {
  std::vector<std::size_t> offsets;
  for (const auto& [id, image] : read_icl(library).images) offsets.push_back(image.offset);
  return offsets;
}

TEST_CASE("gaps take at most a quarter, and few small changes move another record") {
  const Bytes plain = test::plain_jpeg({8, 8}, kWhite);
  const auto of_length = [&](std::size_t bytes) {
    Bytes jpeg = plain;
    jpeg.insert(jpeg.end() - 2, bytes - plain.size(), 0x55);
    return jpeg;
  };
  for (const std::size_t length : {700, 5000, 20'000}) {
    std::map<ImageId, Bytes> jpegs;
    for (int id = 0; id < 16; ++id) jpegs[ImageId(id)] = of_length(length);
    const Bytes spread = write_icl(jpegs, false, IclSpacing::kGaps);
    CHECK(spread.size() <= write_icl(jpegs).size() * 5 / 4);
    CHECK(read_icl(spread).aligned);
    int moving = 0;
    for (const auto& [id, jpeg] : jpegs) {
      CHECK(to_jpeg(read_icl(spread).images.at(id)) == jpeg);
      std::map<ImageId, Bytes> edited = jpegs;
      edited[id] = of_length(length + length / 50);
      moving += record_offsets(write_icl(edited, false, IclSpacing::kGaps)) != record_offsets(spread) ? 1 : 0;
    }
    CHECK(moving <= 3);
  }
}

TEST_CASE("a changed label moves no other page, unless gaps are off") {
  NoisyPages project;
  const Bytes tight = project.library(5, "dgus2: {gaps: false}");
  CHECK_FALSE(project.assumes("dgus2-library-gaps"));
  CHECK(record_offsets(project.library(5, "dgus2: {gaps: false}", "", "Wider")) != record_offsets(tight));
  const Bytes spread = project.library(5, "");
  CHECK(project.assumes("dgus2-library-gaps"));
  CHECK(record_offsets(project.library(5, "", "", "Wider")) == record_offsets(spread));
  CHECK(project.library(5, fmt::format("flash_budget: {}", tight.size() + 100)) == tight);
}

TEST_CASE("gaps give way to a file in the next slot") {
  NoisyPages project;
  const std::size_t each = project.library(1, "").size();
  const int pages = static_cast<int>((kSlotBytes - 2000) / each);
  const Bytes tight = project.library(pages, "dgus2: {gaps: false}");
  REQUIRE(project.library(pages, "").size() > kSlotBytes);
  test::write_text(project / "data.bin", "data");
  CHECK(project.library(pages, "dgus2: {files: [{file: data.bin, slot: 33}]}") == tight);
}

TEST_CASE("libjpeg's quantisers can be chosen for the project and for one image") {
  NoisyPages project;
  const auto has_libjpeg_tables = [](const Bytes& library, int id) {
    const Bytes jpeg = to_jpeg(read_icl(library).images.at(ImageId(id)));
    constexpr std::size_t kTablesEnd = 158;
    for (int quality = 1; quality <= image::kFinestJpegQuality; ++quality) {
      if (std::equal(jpeg.begin(), jpeg.begin() + kTablesEnd, image::encode_jpeg(Image({1, 1}), {}, quality).begin()))
        return true;
    }
    return false;
  };
  CHECK(has_libjpeg_tables(project.library(1, "quantisers: libjpeg"), 0));
  CHECK_FALSE(project.assumes("dgus2-jpeg-quantisers"));

  const test::Result result = project.build(R"(images:
  a: {file: noise.png, fit: stretch}
  b: {file: noise.png, fit: stretch, quantisers: libjpeg}
pages:
  fitted: {background: a, widgets: [{type: label, box: [0, 90, 160, 24], text: A}]}
  plain: {background: b, host: true, widgets: [{type: label, box: [0, 90, 160, 24], text: A}]}
)");
  INFO(result.err);
  REQUIRE(result.status == 0);
  CHECK_FALSE(has_libjpeg_tables(project.file("32_pages.icl"), 0));
  CHECK(has_libjpeg_tables(project.file("32_pages.icl"), 1));
  CHECK(project.assumes("dgus2-jpeg-quantisers"));
}

}  // namespace
}  // namespace panelc::dgus2
