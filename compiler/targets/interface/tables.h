#pragma once

#include "compiler/targets/interface/wire.h"

namespace panelc::targets {

/// What drives the core of the firmware interface, for one project. resources/layout.inc describes the cells.
struct Tables {
  /// A variable that the firmware knows of.
  struct Offered {
    output::Manifest::Variable variable;
    std::uint32_t element = 0;  ///< The first.
  };

  std::vector<std::uint32_t> design;
  std::vector<std::uint32_t> cells;
  Bytes initial;  ///< The first of the values; the rest are zeros.
  bool wide_addresses = false;

  // The sizes of the state's arrays. None is 0.
  std::size_t elements = 0;
  std::size_t heard_bytes = 0;
  std::size_t value_bytes = 0;
  std::size_t text_bytes = 1;
  std::size_t curves = 1;

  // Each by its number in events. Pages and keys are sorted by name, so that no family or language changes the order.
  std::vector<Offered> variables;
  std::vector<std::string> pages;
  std::vector<std::string> keys;
};

/// `wire` has a sentinel. Throws FormatError if the manifest contradicts itself.
Tables make_tables(const output::Manifest& manifest, const Wire& wire);

/// Whether a code page's table is too large to carry, so that the firmware's text is in the code page itself.
bool is_double_byte(fonts::CodePage page);

}  // namespace panelc::targets
