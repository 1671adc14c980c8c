#pragma once

#include <algorithm>
#include <set>

#include "compiler/model/lookup.h"
#include "compiler/source/description.h"

// What the passes of read_project() share.

namespace panelc::model {

using source::Node;

struct Reader : Lookup {
  Project& building;
  source::Description& description;

  const source::Document& document() const { return description.document; }
  /// A key of the merged top level, or an absent node if its value broke the schema.
  const Node& section(std::string_view key) const { return document().checked((*project.node)[key]); }

  /// Starts a named thing. Nothing, with an error, if the name is bad or is in `taken` in any letter case.
  std::optional<Named> declare(const Node& name, const Node& value, std::set<std::string>& taken) const;
  /// Calls `read(named)` for each entry of a section that has a good name and meets the schema.
  template <class Read>
  void each_valid(std::string_view key, const Read& read) const {
    std::set<std::string> taken;
    for (const Node::Entry& entry : section(key).entries) {
      const std::optional<Named> named = declare(*entry.key, *entry.value, taken);
      if (named && document().is_valid(*entry.value)) read(*named);
    }
  }
  /// Reports and returns false if more than one of `keys` is in `map`, or if none is and one is `needed`.
  bool one_of(const Node& map, std::initializer_list<std::string_view> keys, bool needed) const;
  /// A number that the variable can hold, or one of its `values`.
  std::optional<std::int64_t> value_for(const Variable& variable, const Node& value) const;
  /// The font that a map names, or else the theme's. Null for `font: default`, and after an error.
  const Font* font_of(const Node& map) const;
  /// The faces for a map's `font` and `bold`. Null after an error.
  const Typeface* typeface(const Node& map) const;
  void check_glyphs(const std::vector<char32_t>& missing, Place place) const;
};

/// The enumerator at the position of the node's text in `words`.
template <class Enum>
Enum choice(const Node& node, std::initializer_list<std::string_view> words, Enum fallback) {
  const auto* found = std::find(words.begin(), words.end(), node.text);
  return found == words.end() ? fallback : static_cast<Enum>(found - words.begin());
}

/// The node as a number of type T, which the schema has checked it fits.
template <class T>
std::optional<T> given(const Node& node) {
  const std::optional<std::int64_t> number = node.integer();
  return number ? std::optional<T>(static_cast<T>(*number)) : std::nullopt;
}

Fit to_fit(const Node& node, Fit fallback);
Align to_align(const Node& node, Align fallback);
image::Dither to_dither(const Node& node);
std::optional<image::Chroma> to_chroma(const Node& node);

/// Whether a `goto` closes its pop-up. A page that is named `back` is an ordinary one.
inline bool goes_back(const Reader& reader, const Node& target) {
  return target.text == "back" && !reader.section("pages")["back"];
}

// The passes, in their order.
void read_settings(const Reader& reader);
void read_variables(const Reader& reader);
void read_images(const Reader& reader);
void read_fonts(const Reader& reader);
void read_data(const Reader& reader);
void read_pages(const Reader& reader);
void check_layout(const Reader& reader);

/// Adds `visible`, `enabled`, `states` and `selected` to a widget. Returns false after an error.
bool read_behaviour(const Reader& reader, const Page& page, Widget& widget);
/// Whether no values of the variables let both be touched.
bool exclude_each_other(const Widget& a, const Widget& b);

/// One widget of a page, without its name and its behaviour. Nothing after an error.
std::optional<Widget> read_widget(const Reader& reader, const Page& page, const Node& node);

}  // namespace panelc::model
