#include "formats/image/decode.h"

#include <fmt/core.h>

#include <array>

#include "formats/image/codecs.h"
#include "formats/unsupported.h"

namespace panelc::image {
namespace {

constexpr auto kForeignKinds = std::to_array<ForeignKind>({
    {0, {"II*\0", 4}, "a TIFF picture"},
    {0, {"MM\0*", 4}, "a TIFF picture"},
    {4, "ftypavi", "an AVIF picture"},
    {4, "ftyphei", "a HEIC picture"},
    {4, "ftypmif1", "a HEIC picture"},
    {4, "ftyp", "a video"},
    {4, "JXL ", "a JPEG XL picture"},
    {0, "\xFF\x0A", "a JPEG XL picture"},
    {4, "jP  ", "a JPEG 2000 picture"},
    {0, "8BPS", "a Photoshop document"},
    {0, "gimp xcf", "a GIMP document"},
    {0, "%PDF", "a PDF or Illustrator document", "export it as SVG or PNG"},
    {0, "%!PS", "a PostScript document", "export it as SVG or PNG"},
    {0, "\xC5\xD0\xD3\xC6", "a PostScript document", "export it as SVG or PNG"},
    {0, "\xD7\xCD\xC6\x9A", "a Windows metafile", "export it as SVG or PNG"},
    {40, " EMF", "a Windows metafile", "export it as SVG or PNG"},
    {0, "fig-", "a Figma document", "export it as SVG or PNG"},
    {0, {"II+\0", 4}, "a TIFF picture"},
    {0, "\xFF\x4F\xFF\x51", "a JPEG 2000 picture"},
    {0, "\x1A\x45\xDF\xA3", "a video"},
    {8, "AVI ", "a video"},
    {0, "qoif", "a QOI picture"},
    {0, "DDS ", "a DDS texture"},
    {0, "v/1\1", "an OpenEXR picture"},
    {0, "#?RADIANCE", "a Radiance HDR picture"},
    {0, "/* XPM */", "an XPM picture"},
    {0, "\x0A\5\1", "a PCX picture"},
    {0, "icns", "a macOS icon"},
    {0, {"\0\0\1\0", 4}, "a Windows icon"},
    {0, "PK\3\4", "a zip archive"},
    {0, "version https://git-lfs", "a Git LFS pointer", "run 'git lfs pull' to fetch the picture itself"},
    {0, {"\0\5\x16\7", 4}, "a macOS resource file", "name the file that has no '._' in front"},
});

bool is_netpbm(std::string_view text) {
  return text.size() > 2 && text[0] == 'P' && text[1] >= '1' && text[1] <= '7' && (text[2] == '\n' || text[2] == ' ');
}

/// TGA has no signature but an optional one at its end, so this goes by the header's first fields and its depth.
bool is_targa(std::string_view text) {
  const auto has = [&](std::size_t offset, std::string_view any) { return any.find(text[offset]) != any.npos; };
  return text.size() > 18 && has(1, {"\0\1", 2}) && has(2, "\1\2\3\x09\x0A\x0B") && has(16, "\x08\x10\x18\x20");
}

UnsupportedFormat not_a_picture(std::string_view kind, std::string_view advice = {}) {
  return {fmt::format("this is {}, which cannot be used as a picture", kind),
          std::string(advice.empty() ? "save it as PNG, JPEG or WebP" : advice)};
}

Format format_by_content(ByteView file) {
  constexpr std::size_t kSniffedBytes = 4096;
  const std::string_view head = as_text(file).substr(0, kSniffedBytes);
  if (head.empty()) throw FormatError("the file is empty", "save or copy the picture again");
  if (head.starts_with("\x89PNG\r\n\x1A\n")) return Format::kPng;
  if (head.starts_with("\xFF\xD8\xFF")) return Format::kJpeg;
  if (head.starts_with("BM")) return Format::kBmp;
  if (head.starts_with("GIF87a") || head.starts_with("GIF89a")) return Format::kGif;
  if (head.starts_with("RIFF") && head.find("WEBP", 8) == 8) return Format::kWebp;
  if (head.starts_with("\x89PNG")) {
    throw FormatError("this is a PNG whose line ends were converted",
                      "restore it, and have Git or FTP treat it as binary");
  }
  if (const ForeignKind* kind = find_kind(kForeignKinds, head)) throw not_a_picture(kind->name, kind->advice);
  if (std::min({head.find("<html"), head.find("<!DOCTYPE html"), head.find("<!doctype html")}) < head.find("<svg")) {
    throw not_a_picture("a web page", "download the picture itself, not the page that shows it");
  }
  if (looks_like_svg(file)) return Format::kSvg;
  if (is_netpbm(head)) throw not_a_picture("a Netpbm picture");
  if (is_targa(head)) throw not_a_picture("a TGA picture");
  throw FormatError("this is not a PNG, JPEG, WebP, BMP, GIF or SVG picture");
}

/// Runs `read` on the file's format, and names that format in what it throws.
template <class Read>
auto read_by_format(ByteView file, Read read) {
  const Format format = format_by_content(file);
  try {
    return read(format);
  } catch (const FormatError& error) {
    FormatError named(fmt::format("cannot read this {}: {}", name(format), error.what()),
                      error.hint.empty() ? "save or copy the picture again" : error.hint);
    named.check = error.check;
    throw FormatError(std::move(named));
  }
}

std::vector<Image> decode_up_to(ByteView file, std::size_t most_frames) {
  return read_by_format(file, [&](Format format) {
    std::vector<Image> frames;
    switch (format) {
      case Format::kPng: frames = decode_png(file, most_frames); break;
      case Format::kJpeg: frames.push_back(decode_jpeg(file)); break;
      case Format::kBmp: frames.push_back(decode_bmp(file)); break;
      case Format::kGif: frames = decode_gif(file, most_frames); break;
      case Format::kWebp: frames = decode_webp(file, most_frames); break;
      case Format::kSvg: throw UnsupportedFormat("only a picture of pixels will do here", "export it as PNG");
    }
    return frames;
  });
}

}  // namespace

std::string_view name(Format format) {
  constexpr std::array kNames{"PNG", "JPEG", "BMP", "GIF", "WebP", "SVG"};
  return kNames.at(static_cast<int>(format));
}

Size checked_size(std::int64_t width, std::int64_t height, std::int64_t frames) {
  if (width <= 0 || height <= 0) throw FormatError(fmt::format("its size is given as {}x{}", width, height));
  if (width > kMaxSide || height > kMaxSide) {
    throw Error("limit", fmt::format("the picture is {}x{}, and the limit for a side is {}", width, height, kMaxSide),
                "scale it down");
  }
  if (width * height > kMaxPixels) {
    throw Error(
        "limit",
        fmt::format("the picture is {}x{}, and the limit is {} million pixels", width, height, kMaxPixels / 1'000'000),
        "scale it down");
  }
  if (frames > kMaxFrames || width * height * frames > kMaxPixels) {
    throw Error("limit",
                fmt::format("the animation has more than {} frames, which is the limit at {}x{}",
                            std::min<std::int64_t>(kMaxFrames, kMaxPixels / (width * height)), width, height),
                "scale it down, or drop frames");
  }
  return {static_cast<int>(width), static_cast<int>(height)};
}

Image apply_palette(const Mask& indices, std::span<const Color> palette) {
  std::uint8_t highest = 0;
  for (const std::uint8_t index : indices.pixels()) highest = std::max(highest, index);
  if (highest >= palette.size()) {
    throw FormatError(fmt::format("a pixel has colour {}, but the palette has only {}", highest, palette.size()));
  }
  Image picture = Image::uninitialized(indices.size());
  Color* to = picture.pixels().data();
  for (const std::uint8_t index : indices.pixels()) *to++ = palette[index];
  return picture;
}

Info probe(ByteView file) {
  return read_by_format(file, [&](Format format) {
    switch (format) {
      case Format::kPng: return probe_png(file);
      case Format::kJpeg: return probe_jpeg(file);
      case Format::kBmp: return probe_bmp(file);
      case Format::kWebp: return probe_webp(file);
      case Format::kSvg: return probe_svg(file);
      case Format::kGif: break;
    }
    return probe_gif(file);
  });
}

Image decode(ByteView file) {
  return std::move(decode_up_to(file, 1).front());
}

std::vector<Image> decode_frames(ByteView file) {
  return decode_up_to(file, kMaxFrames);
}

}  // namespace panelc::image
