#include <fmt/core.h>

#include "compiler/model/reader.h"

// Bitmaps, sounds, flash data and the script.

namespace panelc::model {
namespace {

constexpr int kUsualThreshold = 128;
constexpr int kUsualBitmapText = 24;
/// Each far beyond a display's bitmap memory.
constexpr std::int64_t kMaxBitmapPixels = std::int64_t{4096} * 4096;
constexpr std::int64_t kMaxAllBitmapPixels = 2 * kMaxBitmapPixels;

void check_bitmap_size(Size size) {
  if (std::int64_t{size.width} * size.height <= kMaxBitmapPixels) return;
  throw Error("limit", fmt::format("a bitmap of {}x{} is larger than any display", size.width, size.height),
              "'width' and 'height' scale it");
}

std::optional<Image> bitmap_picture(const Reader& reader, const Node& node) {
  const std::optional<source::InputFile> file = reader.file(node.is_scalar() ? node : node["file"]);
  if (!file) return std::nullopt;
  const image::Info info = reader.inputs.probe(*file);
  const Size natural = info.size;
  const auto in_proportion = [](int side, int other, int other_natural) {
    return std::max(1, side * other / other_natural);
  };
  const int width =
      node["width"].int_or(in_proportion(natural.width, node["height"].int_or(natural.height), natural.height));
  const Size size{width, node["height"].int_or(in_proportion(natural.height, width, natural.width))};
  check_bitmap_size(size);
  if (info.format == image::Format::kSvg) {
    return source::draw_svg(*file, reader.inputs.links(*file, *reader.project.node), size, kBlack);
  }
  return source::about_file(file->path, file->place, [&] {
    Image picture = image::decode(file->read());
    return size == natural ? std::move(picture) : image::resize(picture, size);
  });
}

std::optional<Image> bitmap_text(const Reader& reader, const Node& node) {
  const Typeface* typeface = reader.typeface(node);
  if (typeface == nullptr) return std::nullopt;
  const Align align = to_align(node["align"], Align::kLeft);
  const fonts::Paragraph paragraph{node["text"].text, typeface->faces, node["size"].int_or(kUsualBitmapText), align,
                                   node["width"].int_or(0)};
  const fonts::Measure measure = fonts::measure(paragraph);
  reader.check_glyphs(measure.missing, node["text"].place);
  // Whole bytes to a row, since how a module pads rows is unknown.
  const Size size{node["width"].int_or(std::max(8, (measure.size.width + 7) / 8 * 8)),
                  node["height"].int_or(std::max(1, measure.size.height))};
  check_bitmap_size(measure.size);
  if (measure.size.width > size.width || measure.size.height > size.height) {
    reader.diagnostics.doubt("text-fit", node["text"].place,
                             fmt::format("this text needs {}x{} pixels, but the bitmap is {}x{}", measure.size.width,
                                         measure.size.height, size.width, size.height));
  }
  const fonts::Ink ink = fonts::render(paragraph);
  const int left = (size.width - ink.size.width) * static_cast<int>(align) / 2;
  Image picture(size, kWhite);
  const Point at{left + ink.offset.x, (size.height - ink.size.height) / 2 + ink.offset.y};
  image::draw(picture, at, ink.mask, kBlack);
  image::draw(picture, at, ink.colors);
  return picture;
}

void read_bitmaps(const Reader& reader) {
  std::int64_t pixels = 0;
  reader.each_valid("bitmaps", [&](const Named& named) {
    const Node& node = *named.node;
    if (node.is_map() && !reader.one_of(node, {"file", "text"}, true)) return;
    try {
      if (pixels > kMaxAllBitmapPixels) throw Error("limit", "the bitmaps are larger than any display's memory");
      const std::optional<Image> picture = node["text"] ? bitmap_text(reader, node) : bitmap_picture(reader, node);
      if (!picture) return;
      Bitmap bitmap{named};
      bitmap.ink = image::dark_pixels(*picture, node["threshold"].int_or(kUsualThreshold), to_dither(node["dither"]));
      if (node["invert"].boolean_or(false)) {
        for (std::uint8_t& coverage : bitmap.ink.pixels()) coverage = ~coverage;
      }
      bitmap.address = given<Address>(node["address"]);
      pixels += std::ssize(bitmap.ink.pixels());
      reader.building.bitmaps.add(std::move(bitmap));
    } catch (const Error& error) {
      reader.diagnostics.error(error, named.place);
    }
  });
}

void read_flash(const Reader& reader) {
  std::vector<FlashChunk> chunks;
  for (const Node* item : reader.section("flash").items) {
    const Node& node = reader.document().checked(*item);
    const std::optional<source::InputFile> file = reader.file(node["file"]);
    if (!file) continue;
    if (file->size == 0) {
      reader.diagnostics.error("bad-value", file->place, fmt::format("'{}' is empty", file->path));
    } else {
      chunks.push_back({static_cast<std::uint32_t>(node["offset"].integer_or(0)), node["offset"].place, *file});
    }
  }
  std::stable_sort(chunks.begin(), chunks.end(), [](const auto& a, const auto& b) { return a.offset < b.offset; });
  std::vector<FlashChunk>& kept = reader.building.flash;
  for (const FlashChunk& chunk : chunks) {
    const std::uint64_t free_from = kept.empty() ? 0 : kept.back().offset + kept.back().file.size;
    if (chunk.offset >= free_from) {
      kept.push_back(chunk);
      continue;
    }
    reader.diagnostics.error("overlap", chunk.place,
                             fmt::format("'{}' overlaps '{}' in flash", chunk.file.path, kept.back().file.path),
                             fmt::format("the first free offset after it is 0x{:X}", free_from));
  }
}

}  // namespace

void read_data(const Reader& reader) {
  read_bitmaps(reader);
  read_flash(reader);
  reader.each_valid("sounds", [&](const Named& named) {
    const Node& node = *named.node;
    if (const auto file = reader.file(node.is_scalar() ? node : node["file"])) {
      reader.building.sounds.add({named, *file, given<int>(node["id"])});
    }
  });
  reader.building.script = reader.file(reader.section("script"));
}

}  // namespace panelc::model
