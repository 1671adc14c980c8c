#include "formats/t5uic1/jpeg_rules.h"

#include <fmt/core.h>

#include "formats/image/decode.h"

namespace panelc::t5uic1 {
namespace {

constexpr std::string_view kStartOfImage = "\xFF\xD8";
constexpr std::string_view kEndOfImage = "\xFF\xD9";
constexpr int kColorComponents = 3;

}  // namespace

std::optional<std::string> jpeg_fault(ByteView file) {
  try {
    if (!as_text(file).starts_with(kStartOfImage)) {
      return fmt::format("{} data, not a JPEG", image::name(image::probe(file).format));
    }
    const image::JpegStructure jpeg = image::analyse_jpeg(file);
    if (jpeg.progressive) return "a progressive JPEG";
    if (!jpeg.baseline) return "a JPEG that is not baseline";
    if (jpeg.components != kColorComponents) return jpeg.components == 1 ? "a greyscale JPEG" : "a CMYK JPEG";
    if (jpeg.style.chroma == image::Chroma::kOther) return "a JPEG with sampling other than 4:4:4 or 4:2:0";
    if (as_text(file).find(kEndOfImage, jpeg.segments.back().offset) == std::string_view::npos) {
      return "a JPEG that is cut short";
    }
    return std::nullopt;
  } catch (const Error& error) {
    return fmt::format("not a readable picture ({})", error.what());
  }
}

bool is_picture(ByteView file) {
  try {
    image::probe(file);
    return true;
  } catch (const Error&) {
    return false;
  }
}

Size stored_size(ByteView file) {
  return as_text(file).starts_with(kStartOfImage) ? image::analyse_jpeg(file).size : image::probe(file).size;
}

Bytes without_metadata(ByteView file) {
  // APP0 and APP14 stay, since they say how the colours are coded.
  constexpr int kApp1 = 0xE1;
  constexpr int kApp13 = 0xED;
  constexpr int kApp15 = 0xEF;
  constexpr int kComment = 0xFE;
  if (jpeg_fault(file)) return to_bytes(file);
  Bytes lean;
  std::size_t from = 0;
  for (const auto& [marker, offset, size] : image::analyse_jpeg(file).segments) {
    if ((marker < kApp1 || marker > kApp13) && marker != kApp15 && marker != kComment) continue;
    append(lean, file.subspan(from, offset - from));
    from = offset + size;
  }
  append(lean, file.subspan(from));
  return lean;
}

}  // namespace panelc::t5uic1
