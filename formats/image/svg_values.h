#pragma once

#include "formats/bytes.h"

// The small languages inside an SVG's attributes.

namespace panelc::image::svg {

std::string_view trimmed(std::string_view text);
/// Whether `word` is among `words`, which have a space before and after each.
bool is_among(std::string_view word, std::string_view words);

/// In pixels, at 96 to the inch. Nothing for a percentage, `auto`, or anything else that is no length.
std::optional<double> length_of(std::string_view text);
/// As in a `viewBox`. Empty if the text holds anything else.
std::vector<double> numbers_of(std::string_view text);

struct Declaration {
  std::string property;  ///< In lower case.
  std::string value;
};

/// Those of a `style` attribute, or of all rules of a style sheet.
std::vector<Declaration> declarations_of(std::string_view css);
/// What each `url(...)` in a value holds.
std::vector<std::string_view> urls_of(std::string_view value);

/// The content of a `data:` URL. Throws FormatError if its coding is damaged.
Bytes data_of(std::string_view url);
/// The path that a URL names on this machine. Nothing if it names another.
std::optional<std::string> path_of(std::string_view url);

}  // namespace panelc::image::svg
