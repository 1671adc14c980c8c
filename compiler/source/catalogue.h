#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/source/place.h"
#include "formats/bytes.h"

namespace panelc::source {

/// What a translation is looked up by.
struct MessageKey {
  std::string context;  ///< Empty for none.
  std::string text;

  friend auto operator<=>(const MessageKey&, const MessageKey&) = default;
};

/// A gettext .po file, without its header and its obsolete entries.
struct Catalogue {
  struct Entry {
    std::string text;  ///< The first form, if it has plurals.
    Place place;       ///< On its `msgstr` line.
    bool fuzzy = false;
  };

  std::string language;  ///< As its header names it.
  std::map<MessageKey, Entry> entries;
};

/// Sets the file's text, to which the places refer. Takes UTF-8, UTF-16 and the charset that the header names. Throws
/// PlacedError at the first mistake.
Catalogue parse_catalogue(ByteView bytes, SourceFile& file);

/// One entry of a .pot file.
struct TemplateEntry {
  MessageKey key;
  std::string comment;              ///< For the translator.
  std::vector<std::string> places;  ///< Each is `FILE:LINE`.
};

/// A .pot file. It holds no date, so the same entries give the same bytes.
std::string template_text(std::string_view project, const std::vector<TemplateEntry>& entries);

}  // namespace panelc::source
