#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "compiler/model/display.h"
#include "compiler/source/drawing.h"
#include "compiler/source/node.h"
#include "fonts/code_page.h"
#include "fonts/face.h"
#include "formats/image/decode.h"
#include "formats/image/jpeg.h"
#include "formats/image/pixels.h"

namespace panelc::model {

using source::Place;

/// What everything with a name in a description has.
struct Named {
  std::string name;  ///< Letters, digits and underscores; unique in its kind, whatever the letter case.
  Place place;
  const source::Node* node = &source::Node::absent();    ///< As written, for the places of its keys.
  const source::Node* family = &source::Node::absent();  ///< Its map named after the display's family.

  /// The place of a key's value, or of the whole if the key is not there.
  Place place_of(std::string_view key) const { return (*node)[key].place_or(place); }
};

/// Inclusive.
struct Range {
  std::int64_t low = 0;
  std::int64_t high = 0;
};

Range range_of(VariableType type);

struct Variable : Named {
  VariableType type = VariableType::kI16;
  int count = 1;   ///< Elements, if it is an array.
  int length = 0;  ///< A string's most bytes, without its terminator; a graph's samples.
  std::optional<Address> address;
  bool has_initial = false;
  std::vector<std::int64_t> numbers;  ///< If has_initial: one for each element, or for each sample of a graph.
  std::vector<std::string> texts;     ///< If has_initial: one for each element of a string, in UTF-8.

  bool real = false;  ///< An `f32`. Its values, limits and steps are kept times 10 to the `decimals`.
  int decimals = 0;
  std::vector<std::string> values;  ///< Names for 0, 1, 2 and so on.
  bool derived = false;             ///< Added by the compiler, and kept by the firmware interface.

  bool is_number() const { return type != VariableType::kString && type != VariableType::kGraph; }
};

enum class Fit { kStretch, kContain, kCover };
/// Why an image is written although no page uses it.
enum class ImageUse { kIfUsed, kPicture, kIcon, kAnimation };

struct ImageAsset : Named {
  /// One file, or one for each frame. None if the project allows `missing-image` and gives only a number.
  std::vector<source::InputFile> files;
  image::Info info;  ///< Of the first file; `frames` counts over all of them.
  Size size;         ///< After any scaling that the description asks for.
  Fit fit = Fit::kContain;
  // Of an SVG.
  std::vector<source::LinkedFiles> links;  ///< For each file.
  Color color = kBlack;                    ///< What `currentColor` is. Black leaves that to the file.
  bool fills_its_place = false;            ///< It was given no size, so it takes that of a box or of the screen.

  image::Dither dither = image::Dither::kNone;
  ImageUse use = ImageUse::kIfUsed;
  std::optional<ImageId> id;
  std::optional<Slot> slot;
  std::optional<double> psnr;                                 ///< Its own only; see Settings::psnr.
  std::optional<image::Chroma> chroma;                        ///< Its own, else the project's.
  image::Quantisers quantisers = image::Quantisers::kFitted;  ///< Likewise.
  bool reencode = false;  ///< Its own, else the project's: never carry the JPEG over unchanged.
  std::string group;      ///< The name of the `folder` entry that it came from, if any.

  bool pinned() const { return id || slot; }
  /// Whether it is written as it is, whatever the pages do with it.
  bool is_stored() const { return pinned() || use != ImageUse::kIfUsed; }
  bool is_svg() const { return info.format == image::Format::kSvg; }
  /// Its size as a frame of an icon or animation.
  Size size_in(const Named& widget, Size box) const {
    return fills_its_place && !is_stored() && (*widget.node)["box"] ? box : size;
  }
};

struct ImageFrame {
  const ImageAsset* image = nullptr;
  int index = 0;
};

/// Faces to draw with, the preferred one first, and what identifies them in a cache key.
struct Typeface {
  std::vector<const fonts::Face*> faces;
  Digest digest;
};

struct Font : Named {
  std::optional<source::InputFile> file;  ///< None for the default face.
  std::shared_ptr<const fonts::Face> face;
  bool ready_made = false;  ///< The file is in a display's own format, and is copied as it is.
  Typeface typeface;        ///< `face`, its `fallback` faces, then the default face.
  std::optional<int> id;
  std::optional<Slot> slot;
  std::optional<int> size;   ///< Cell height as a device font.
  std::optional<int> width;  ///< Cell width as a device font.
  std::optional<fonts::CodePage> encoding;
  bool grey = false;
};

/// A 1-bit picture for the host to send.
struct Bitmap : Named {
  Mask ink;  ///< Thresholded and, if asked, inverted.
  std::optional<Address> address;
};

struct FlashChunk {
  std::uint32_t offset = 0;
  Place place;
  source::InputFile file;
};

struct Sound : Named {
  source::InputFile file;
  std::optional<int> id;
};

}  // namespace panelc::model
