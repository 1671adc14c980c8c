#include "tests/targets/t5uic1/fixtures.h"

#include <cstdio>
#include <cstdlib>
// After <cstdio>, which it needs.
#include <jpeglib.h>

#include "compiler/targets/target.h"
#include "formats/image/jpeg.h"
#include "formats/image/pixels.h"
#include "formats/image/png.h"

namespace panelc::test {

Result T5Project::build(std::string_view body) const {
  write_text(folder / "panel.yaml", "format: 1\nname: demo\ndisplay: t5uic1:480x272\n" + std::string(body));
  return rebuild();
}

output::Compiled T5Project::built(std::string_view body) const {
  const Result result = build(body);
  INFO(result.err);
  REQUIRE(result.status == 0);
  return output::open_output(out());
}

Result T5Project::rebuild() const {
  return panelc({"build", "panel.yaml", "-o", "out"}, folder.path());
}

Result T5Project::import(const std::string& card) const {
  Result result = panelc({"import", card, "-o", folder.path()});
  INFO(result.err);
  REQUIRE(result.status == 0);
  return result;
}

void T5Project::turn_on_reencoding() const {
  std::string text = read_text(folder / "panel.yaml");
  if (text.find("\nsettings:\n") == std::string::npos) text += "\nsettings:\n";
  text.replace(text.find("\nsettings:\n"), 11, "\nsettings:\n  reencode: true\n");
  write_text(folder / "panel.yaml", text);
}

void T5Project::add_png(const std::string& name, const Image& picture) const {
  system::write_file(folder / name, image::encode_png(picture));
}

Bytes T5Project::file(std::string_view name) const {
  return system::read_file(system::join(set(), name));
}

std::vector<std::string> T5Project::file_names() const {
  return system::list_folder(set());
}

std::map<int, Image> t5_previews(const std::string& folder) {
  std::map<int, Image> pages;
  const output::Compiled compiled = output::open_output_or_drive(folder);
  targets::target_of(compiled).preview(
      compiled, [&](targets::PagePreview page) { pages[page.id.value] = std::move(page.image); });
  return pages;
}

Image mottled(Size size, std::uint64_t seed, int grain) {
  simulate::Random random(seed);
  const auto channel = [&] { return static_cast<std::uint8_t>(random.next()); };
  Image picture(size);
  for (int y = 0; y < size.height; y += grain) {
    for (int x = 0; x < size.width; x += grain)
      image::fill(picture, {x, y, grain, grain}, {channel(), channel(), channel()});
  }
  return picture;
}

Bytes plain_jpeg(const Image& picture, int quality) {
  return image::encode_jpeg(picture, {image::Chroma::k420, image::Huffman::kStandard}, quality);
}

Bytes progressive_jpeg(const Image& picture, int orientation) {
  jpeg_compress_struct encoder{};
  jpeg_error_mgr errors{};
  encoder.err = jpeg_std_error(&errors);
  jpeg_create_compress(&encoder);
  unsigned char* data = nullptr;
  unsigned long size = 0;
  jpeg_mem_dest(&encoder, &data, &size);
  encoder.image_width = picture.width();
  encoder.image_height = picture.height();
  encoder.input_components = 4;
  encoder.in_color_space = JCS_EXT_RGBX;
  jpeg_set_defaults(&encoder);
  jpeg_simple_progression(&encoder);
  jpeg_start_compress(&encoder, TRUE);
  Bytes exif = hex("457869660000 4D4D002A00000008 0001 0112 0003 00000001 00FF0000 00000000");
  exif[25] = orientation;
  jpeg_write_marker(&encoder, JPEG_APP0 + 1, exif.data(), exif.size());
  for (int y = 0; y < picture.height(); ++y) {
    auto* row = const_cast<JSAMPLE*>(&picture.at(0, y).r);
    jpeg_write_scanlines(&encoder, &row, 1);
  }
  jpeg_finish_compress(&encoder);
  jpeg_destroy_compress(&encoder);
  Bytes file(data, data + size);
  std::free(data);
  return file;
}

bool looks_like(Color a, Color b, int tolerance) {
  return std::max({std::abs(a.r - b.r), std::abs(a.g - b.g), std::abs(a.b - b.b)}) <= tolerance;
}

Rect changed_area(const Image& a, const Image& b, int tolerance) {
  REQUIRE((a.size() == b.size()));
  Rect area;
  for (int y = 0; y < a.height(); ++y) {
    for (int x = 0; x < a.width(); ++x) {
      if (!looks_like(a.at(x, y), b.at(x, y), tolerance)) area = enclosure(area, {x, y, 1, 1});
    }
  }
  return area;
}

}  // namespace panelc::test
