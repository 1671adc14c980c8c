#pragma once

#include "compiler/targets/topway/lower/keyboard.h"
#include "formats/topway/file_names.h"

namespace panelc::topway {

/// The icons or the animation that show a widget.
struct Sprite {
  Rect area;
  ImageId first = kNoImage;
  std::optional<Rgb565> color_key = Rgb565{};  ///< Nothing if the icons hold every candidate.
};

/// An image that is written for the host to show.
struct HostImage {
  const model::ImageAsset* image = nullptr;
  FileKind kind = FileKind::kPicture;
  ImageId id;
};

/// The numbers that a project's art has been given.
struct Art {
  std::map<const model::Page*, ImageId> pages;  ///< Pages of one colour have none.
  ImageId keyboard = kNoImage;
  std::map<const model::Widget*, Sprite> sprites;
  std::vector<HostImage> host_images;
};

/// Paints all pictures, icons and animations in parallel, and adds them to the drive.
Art lower_art(Lowering& lowering, const std::optional<Keyboard>& keyboard);

/// The values for which a widget needs an icon each; nothing if it needs no icons.
std::optional<model::Range> icon_values(const model::Widget& widget);

}  // namespace panelc::topway
