#pragma once

#include "compiler/model/assets.h"
#include "compiler/targets/dgus2/read/set.h"
#include "compiler/targets/source_art.h"
#include "formats/dgus2/display_file.h"
#include "formats/dgus2/touch_file.h"

// What the parts of the import share.

namespace panelc::dgus2 {

/// A vendor's set, with the names that its parts have been given so far.
struct Imported {
  struct Image {
    std::string name;
    Size size;
    std::string label;  ///< From its source picture; may be empty.
  };

  DwinSet set;
  Screen screen;
  TouchFile touch;
  DisplayFile display;

  std::map<PageId, Image> backgrounds;
  std::map<std::pair<Slot, ImageId>, Image> icons;
  std::map<Slot, std::string> fonts;
  std::map<int, std::string> sounds;
  std::map<PageId, std::string> pages;
  std::map<Address, model::Variable> variables;
  std::map<Address, fonts::CodePage> encodings;  ///< Of the strings that are not plain ASCII.

  std::optional<Slot> sounds_slot;  ///< If the sounds became WAV files.
  bool shares_records = false;      ///< Whether a library stores one record for several IDs.
  std::uint64_t largest_jpeg = 0;
  source::Yaml carried = source::Yaml::list();  ///< Files that go back into their slots as they are.
};

/// Writes images, fonts and sounds beside the description. Returns their sections by key.
std::map<std::string, source::Yaml> import_assets(targets::Import& job, targets::SourceArt& art, Imported& imported);

/// Infers the variables from the controls, and gives every initial value to one. Returns the `variables` section.
source::Yaml import_variables(Imported& imported);

/// As a portable widget if one says it exactly, and otherwise as a typed one.
source::Yaml import_widget(const Imported& imported, const TouchControl& control);
source::Yaml import_widget(const Imported& imported, const DisplayControl& control);

/// Calls `read` and returns what it does; a FormatError from it gains the file's name.
template <class Read>
auto read_named(const SetFile& file, const Read& read) {
  try {
    return read();
  } catch (const FormatError& error) {
    throw FormatError(file.name + ": " + error.what(), "remove the file from a copy of the set to import the rest");
  }
}

}  // namespace panelc::dgus2
