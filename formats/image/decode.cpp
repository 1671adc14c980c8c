#include "formats/image/decode.h"

#include <fmt/core.h>

#include <array>

#include "formats/image/codecs.h"

namespace panelc::image {
namespace {

constexpr std::string_view kExportAdvice = "save it as PNG, JPEG, BMP or GIF";

/// A kind of file that people give in place of a picture that we read.
struct ForeignKind {
  std::size_t offset;
  std::string_view magic;
  std::string_view name;
  std::string_view advice = kExportAdvice;
};

constexpr auto kForeignKinds = std::to_array<ForeignKind>({
    {8, "WEBP", "a WebP picture"},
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
    {0, "%PDF", "a PDF document"},
    {0, {"\0\0\1\0", 4}, "a Windows icon"},
    {0, "PK\3\4", "a zip archive"},
    {0, "version https://git-lfs", "a Git LFS pointer", "run 'git lfs pull' to fetch the picture itself"},
    {0, {"\0\5\x16\7", 4}, "a macOS resource file", "name the file that has no '._' in front"},
    {0, "\x89PNG", "a PNG whose line ends were converted", "restore it, and have Git or FTP treat it as binary"},
});

[[noreturn]] void refuse_foreign_file(std::string_view head) {
  const auto named = [](std::string_view name, std::string_view advice) {
    return FormatError(fmt::format("this is {}, which cannot be used as a picture", name), std::string(advice));
  };
  const auto holds = [&](std::string_view text) { return head.find(text) != std::string_view::npos; };
  if (head.empty()) throw FormatError("the file is empty", "save or copy the picture again");
  for (const ForeignKind& kind : kForeignKinds) {
    if (head.substr(std::min(kind.offset, head.size())).starts_with(kind.magic)) throw named(kind.name, kind.advice);
  }
  if (holds("<html") || holds("<!DOCTYPE html") || holds("<!doctype html")) {
    throw named("a web page", "download the picture itself, not the page that shows it");
  }
  if (holds("<svg")) throw named("an SVG drawing", "export it as PNG, at the size that it has on the display");
  throw FormatError("this is not a PNG, JPEG, BMP or GIF picture");
}

Format format_by_content(ByteView file) {
  constexpr std::size_t kSniffedBytes = 4096;
  const std::string_view head = as_text(file).substr(0, kSniffedBytes);
  if (head.starts_with("\x89PNG\r\n\x1A\n")) return Format::kPng;
  if (head.starts_with("\xFF\xD8\xFF")) return Format::kJpeg;
  if (head.starts_with("BM")) return Format::kBmp;
  if (head.starts_with("GIF87a") || head.starts_with("GIF89a")) return Format::kGif;
  refuse_foreign_file(head);
}

/// Runs `read` on the file's format, and names that format in what it throws.
template <class Read>
auto read_by_format(ByteView file, Read read) {
  constexpr std::array kNames{"PNG", "JPEG", "BMP", "GIF"};
  const Format format = format_by_content(file);
  try {
    return read(format);
  } catch (const FormatError& error) {
    throw FormatError(fmt::format("cannot read this {}: {}", kNames[static_cast<int>(format)], error.what()),
                      error.hint.empty() ? "save or copy the picture again" : error.hint);
  }
}

std::vector<Image> decode_up_to(ByteView file, std::size_t most_frames) {
  return read_by_format(file, [&](Format format) {
    std::vector<Image> frames;
    switch (format) {
      case Format::kPng: frames.push_back(decode_png(file)); break;
      case Format::kJpeg: frames.push_back(decode_jpeg(file)); break;
      case Format::kBmp: frames.push_back(decode_bmp(file)); break;
      case Format::kGif: frames = decode_gif(file, most_frames); break;
    }
    return frames;
  });
}

}  // namespace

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
