#pragma once

#include <functional>

#include "compiler/source/description.h"

namespace panelc::expand {

/// What the command line decides about a description.
struct Choices {
  std::string display;                ///< Instead of the description's, if not empty.
  std::vector<std::string> variants;  ///< A later one overrides an earlier one.
  std::vector<std::string> values;    ///< Each is `NAME=VALUE`.
  std::string language;               ///< The only one to build, if not empty.

  // For listing the texts of a description, and never for building it.
  std::string family;         ///< Stands for the display's family, if not empty.
  bool untranslated = false;  ///< No .po file is read, and there are no translations.
};

struct Screen {
  std::string family;
  Size size;  ///< After the rotation.
};

/// The screen for a value of `display` and a rotation in degrees. Nothing if that names no display.
using FindScreen = std::function<std::optional<Screen>(const source::Node& display, int rotation)>;

/// Replaces the description's root by a plain one, without constants, variants, styles, components, containers or a
/// canvas, checks that against the schema, and translates it. What has an error is reported and left out. Returns false
/// if the rest is not worth reading.
bool expand(source::Description& description, const Choices& choices, const FindScreen& find_screen,
            source::Inputs& inputs, source::Diagnostics& diagnostics);

/// An expanded description as YAML that builds the same from the folder of `path`, its main file. A comment on each
/// widget says where it came from.
std::string to_yaml(const source::Description& description, const std::string& path);

}  // namespace panelc::expand
