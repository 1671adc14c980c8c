#pragma once

#include "compiler/model/reader.h"
#include "compiler/model/theme.h"

namespace panelc::model {

/// Reads the keys that several widget types share. After any error `failed` is set, and the widget is left out.
struct WidgetReader {
  enum class Needs { kNumber, kString, kGraph, kNumberOrString, kWholeNumber };

  const Reader& reader;
  const Node& node;
  Tones tones;
  Widget& widget;
  bool failed = false;

  void fail(std::string_view check, Place place, std::string message, std::string hint = {});
  void require_one_of(std::initializer_list<std::string_view> keys, bool needed);

  Color color(std::string_view key, Color fallback) const;
  /// Its `radius`, or else the theme's, or else `fallback`.
  int radius(int fallback) const;
  /// A default size of text, after the project's `text_scale`.
  int scaled(int size) const;
  Plate plate(std::string_view color_key, Plate defaults) const;
  LiveStyle live_style() const;
  Report report(Report fallback) const;
  Direction direction() const;

  /// Checks that the widget has a variable, and of this kind.
  void variable(Needs needs);
  /// The `range`, which the variable must be able to hold.
  std::optional<Range> range();
  /// Its own, or else its variable's.
  int decimals();
  /// The range of a bar or the like, which is never a single value.
  Range scale();
  const ImageAsset* image(const Node& name);
  /// Also sets the box from `at`. Returns the part of the box that the frames draw on.
  Rect frames(const Node& names, std::vector<ImageFrame>& frames);
  /// Completes a caption from `font`, `bold`, `size` and `align`, so that each of `texts` fits in `room`. Without a
  /// `size` it shrinks from `caption.size`. Returns the space that the largest text takes.
  Size fit_caption(Caption& caption, const std::vector<const Node*>& texts, std::optional<Size> room);
};

}  // namespace panelc::model
