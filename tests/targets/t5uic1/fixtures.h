#pragma once

#include "formats/image/image.h"
#include "tests/support/link_support.h"
#include "tests/support/test.h"

namespace panelc::test {

/// A project in a folder of its own, for a 480x272 display.
struct T5Project {
  TempFolder folder;

  /// Builds `body`, which is all of the description after `format`, `name: demo` and `display`.
  Result build(std::string_view body) const;
  /// As build(), which must succeed.
  output::Compiled built(std::string_view body) const;
  /// Builds the panel.yaml that is there.
  Result rebuild() const;
  /// Imports a card into the folder, which must succeed.
  Result import(const std::string& card) const;
  void turn_on_reencoding() const;
  void add_png(const std::string& name, const Image& picture) const;

  std::string out() const { return folder / "out"; }
  std::string set() const { return folder / "out/drive/DWIN_SET"; }
  Bytes file(std::string_view name) const;
  std::vector<std::string> file_names() const;
};

/// Every page of an output folder or a card, by its ID.
std::map<int, Image> t5_previews(const std::string& folder);

/// Blocks of random colours, `grain` pixels wide.
Image mottled(Size size, std::uint64_t seed, int grain = 1);
/// A baseline 4:2:0 JPEG.
Bytes plain_jpeg(const Image& picture, int quality = 90);
/// A progressive JPEG with an Exif orientation, as a camera or an editor writes it.
Bytes progressive_jpeg(const Image& picture, int orientation = 1);
/// Within what JPEG and RGB565 do to a flat colour.
bool looks_like(Color a, Color b, int tolerance = 20);
/// The smallest rectangle around the pixels that differ by more than `tolerance` in a channel.
Rect changed_area(const Image& a, const Image& b, int tolerance = 0);

}  // namespace panelc::test
