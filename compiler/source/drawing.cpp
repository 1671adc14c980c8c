#include "compiler/source/drawing.h"

#include <fmt/core.h>

#include "compiler/system/files.h"
#include "compiler/system/program.h"
#include "formats/image/png.h"
#include "formats/image/svg.h"

// librsvg runs as a program, not as a library: so it can be stopped, costs other builds nothing, and need not be
// linked.

namespace panelc::source {
namespace {

constexpr int kMostDrawingSeconds = 20;
constexpr std::uint64_t kMostDrawingBytes = 1 << 30;

/// We decode them ourselves, so that they are turned, converted and checked as every picture is.
void write_svg_pictures(const image::Svg& svg, const LinkedFiles& links, const system::TempFolder& folder) {
  std::int64_t pixels = 0;
  for (const image::SvgPicture& picture : svg.pictures) {
    const Bytes file = picture.link.empty() ? picture.embedded : links.at(picture.link).read();
    try {
      const Image decoded = image::decode(file);
      pixels += std::ssize(decoded.pixels());
      if (pixels > image::kMaxPixels) throw Error("limit", "the pictures have too many pixels", "scale them down");
      system::create_file(folder / picture.name, image::encode_png(decoded));
    } catch (const Error& error) {
      throw error.about(fmt::format("the picture on line {}", picture.line));
    }
  }
}

std::string run_librsvg(const system::TempFolder& folder, Size size) {
  try {
    return system::run_program({"rsvg-convert",
                                "librsvg2-bin",
                                {"--accept-language=en", fmt::format("--width={}", size.width),
                                 fmt::format("--height={}", size.height), "--output=drawn.png", "drawing.svg"},
                                {"RSVG_LOG=1", "RAYON_NUM_THREADS=1"},
                                folder.path(),
                                kMostDrawingSeconds,
                                kMostDrawingBytes,
                                "mingw-w64-ucrt-x86_64-librsvg"});
  } catch (Error& error) {
    if (error.hint.empty()) error.hint = "simplify the drawing, or export it as PNG";
    throw;
  }
}

}  // namespace

Image draw_svg(const InputFile& file, const LinkedFiles& links, Size size, Color color) {
  return about_file(file.path, file.place, [&] {
    if (std::max(size.width, size.height) > image::kMaxSide ||
        std::int64_t{size.width} * size.height > image::kMaxPixels) {
      throw Error("limit", fmt::format("it is too large to draw at {}x{}", size.width, size.height),
                  "give it a 'size'");
    }
    const image::Svg svg = image::prepare_svg(file.read(), color);
    const system::TempFolder folder;
    system::create_file(folder / "drawing.svg", as_bytes(svg.markup));
    write_svg_pictures(svg, links, folder);
    image::check_svg_log(run_librsvg(folder, size));
    Image drawn = image::decode(system::read_file(folder / "drawn.png"));
    if (drawn.size() != size) throw Error("tool-failed", "rsvg-convert drew it at another size than was asked for");
    return drawn;
  });
}

}  // namespace panelc::source
