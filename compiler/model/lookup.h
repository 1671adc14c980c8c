#pragma once

#include "compiler/model/project.h"
#include "compiler/source/diagnostics.h"

namespace panelc::source {
class Inputs;
}

namespace panelc::model {

/// Turns values of a description into parts of the model, for the front end and for families' own keys.
/// An absent node gives null or nothing in silence; a wrong one gives the same with an error.
struct Lookup {
  const Project& project;
  source::Diagnostics& diagnostics;
  source::Inputs& inputs;

  VariableRef variable(const source::Node& name) const;
  const Page* page(const source::Node& name) const;
  const ImageAsset* image(const source::Node& name) const;
  const Font* font(const source::Node& name) const;
  const Sound* sound(const source::Node& name) const;
  /// The frames of one image, of a `folder` entry, or of a list of these.
  std::vector<ImageFrame> frames(const source::Node& names) const;
  /// A path, relative to the file that names it.
  std::optional<source::InputFile> file(const source::Node& path) const;
  std::optional<Color> color(const source::Node& value) const;
  /// Pairs of hexadecimal digits.
  std::optional<Bytes> bytes(const source::Node& value) const;
  /// `[low, high]`, with low not above high; in the units of `variable`, if there is one.
  std::optional<Range> range(const source::Node& value, const Variable* variable = nullptr) const;
  /// A whole number; or, for an `f32`, a number with no more than its decimals, as the display holds it.
  std::optional<std::int64_t> amount(const source::Node& value, const Variable* variable) const;
  /// `text` in a code page. Characters that it lacks are the error `code-page`, at `place`.
  Bytes encode(std::string_view text, fonts::CodePage page, Place place) const;
  /// A string variable's initial value in a code page, checked against its length. Empty if it has none.
  Bytes initial_text(const Variable& variable, int index, fonts::CodePage page) const;
};

Rect to_box(const source::Node& value);
Point to_point(const source::Node& value);
Size to_size(const source::Node& value);
/// `#rgb`, `#rrggbb`, `#rrggbbaa` or a name.
std::optional<Color> parse_color(std::string_view text);

/// A name made from any text: its ASCII letters and digits in lower case, joined by underscores. May be empty.
std::string slug(std::string_view text);

}  // namespace panelc::model
