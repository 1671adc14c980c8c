#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compiler/model/display.h"
#include "compiler/output/behaviour.h"
#include "compiler/source/digest.h"
#include "fonts/code_page.h"
#include "formats/strong.h"

namespace panelc::output {

/// A used stretch of one of a display's memories.
struct Region {
  std::string space;  ///< The name of a Space.
  std::string name;
  std::uint64_t start = 0;
  std::uint64_t size = 0;
};

/// One of a display's memories, such as its flash or one window of variables.
struct Space {
  std::string name;
  std::string unit;  ///< `byte` or `word`.
  std::uint64_t start = 0;
  std::uint64_t size = 0;
};

struct MemoryMap {
  std::vector<Space> spaces;
  std::vector<Region> regions;
};

/// OUT/manifest.json: all that later commands know of a build besides its files.
struct Manifest {
  struct File {
    std::string path;  ///< From OUT, such as `drive/THMT/PAGES.BIN`.
    std::uint64_t size = 0;
    Digest hash;
  };
  struct Page {
    std::string name;
    PageId id;
  };
  struct Variable {
    std::string name;
    model::VariableType type = model::VariableType::kI16;
    Address address;
    int count = 1;
    int length = 0;  ///< A string's most bytes; a graph's samples.
    int stride = 0;  ///< From one element's address to the next.
    // Initial values, if the description gives any: one for each element or sample. Texts are in the code page.
    std::vector<std::int64_t> numbers;
    std::vector<Bytes> texts;
    int decimals = 0;
    bool real = false;                ///< An `f32`: the firmware's value is the display's over 10 to the `decimals`.
    bool derived = false;             ///< The firmware interface keeps it, and does not offer it.
    std::vector<std::string> values;  ///< Names for 0, 1, 2 and so on.
    /// Of a string that is not in the project's.
    std::optional<fonts::CodePage> code_page;
  };
  struct Key {
    std::string name;
    PageId page;
    KeyId id;
    Rect box;
  };
  struct Bitmap {
    std::string name;
    Address address;
    Size size;
    std::string file;
  };
  struct Flash {
    std::uint32_t offset = 0;
    std::string file;
  };
  /// One TOPWAY 0x95 command.
  struct Preload {
    std::uint32_t offset = 0;
    Address address;
    std::uint32_t count = 0;
  };
  /// A guess that this output rests on. docs/compatibility.md has a row for each name.
  struct Assumption {
    std::string name;
    std::string text;
  };

  std::string name;
  model::Display display;
  int rotation = 0;
  model::Link link;
  std::optional<fonts::CodePage> code_page;  ///< Only if the description names one.
  int country = 1;
  int folder = 0;
  Endian byte_order = Endian::kBig;
  std::optional<PageId> start;
  std::vector<Page> pages;
  std::vector<Variable> variables;
  std::vector<Key> keys;
  std::vector<Bitmap> bitmaps;
  std::vector<Flash> flash;
  std::vector<Preload> preload;
  Behaviour behaviour;
  std::optional<std::uint32_t> stamp;  ///< What the display holds for `settings: {stamp: true}`.
  MemoryMap memory;
  std::vector<Assumption> assumptions;
  std::vector<File> files;
  /// The inputs that lie in a folder named like one on the drive, such as `DWIN_SET/0_start.jpg`, for an upload to
  /// spare.
  std::vector<File> sources;
};

inline constexpr std::string_view kManifestName = "manifest.json";

std::string to_json(const Manifest& manifest);
/// Throws FormatError if it is damaged or names a file outside the folder, and Error if it is from a later panelc.
Manifest parse_manifest(std::string_view json);

}  // namespace panelc::output
