#pragma once

#include <deque>
#include <map>

#include "compiler/model/theme.h"
#include "compiler/model/widget.h"

namespace panelc::source {
struct Translation;
}  // namespace panelc::source

namespace panelc::model {

struct Page : Named {
  struct Timeout {
    int seconds = 0;
    const Page* go_to = nullptr;  ///< Null closes its pop-up.
  };

  std::optional<PageId> id;
  Color color;  ///< Under the background image, if there is one.
  const ImageAsset* background = nullptr;
  std::optional<Timeout> timeout;
  std::vector<Widget> widgets;  ///< Later ones lie on top.
  bool popup = false;
  /// If this is a copy for another language or another caller: the page whose key IDs it shares.
  const Page* copy_of = nullptr;
  // For the keypads that a family makes itself, in the page's language.
  std::string ok = "OK";
  std::string cancel = "Cancel";

  /// The name under which its keys are numbered.
  const std::string& key_owner() const { return copy_of != nullptr ? copy_of->name : name; }
};

/// One of the languages that are built.
struct Language {
  const source::Translation* source = nullptr;
  /// In the order of Project::pages, to which they lead. Empty for the first language, whose pages those are.
  std::vector<Page> pages;
};

/// Chooses the language. It is declared for a project that has `languages`.
inline constexpr std::string_view kLanguageVariable = "language";

/// What is not given is left to the family.
struct Settings {
  struct ScreenSaver {
    int seconds = 0;               ///< 0 turns it off.
    std::optional<int> backlight;  ///< Percent.
    const Page* page = nullptr;
  };

  const source::Node* node = &source::Node::absent();
  const source::Node* family = &source::Node::absent();  ///< Its map named after the display's family.
  std::optional<int> backlight;                          ///< Percent.
  std::optional<ScreenSaver> screen_saver;
  std::optional<int> beep_ms;  ///< 0 is silent.
  int rotation = 0;            ///< 0, 90, 180 or 270.
  std::optional<fonts::CodePage> code_page;
  int folder = 0;                    ///< 1 to 9 for an alternative project folder.
  Endian byte_order = Endian::kBig;  ///< Of numbers in a preload image.
  std::optional<double> psnr;        ///< For images that have none of their own, and for painted ones.
  std::optional<image::Chroma> chroma;
  image::Quantisers quantisers = image::Quantisers::kFitted;
  bool reencode = false;
  bool stamp = false;
  double text_scale = 1;
  std::optional<std::uint64_t> flash_budget;  ///< Bytes for all JPEG images together.
};

/// Things of one kind in the order written. They never move, so the model points at them.
template <class T>
class Table {
 public:
  T& add(T item) {
    T& added = items_.emplace_back(std::move(item));
    by_name_.emplace(added.name, &added);
    return added;
  }

  const T* find(std::string_view name) const {
    const auto found = by_name_.find(name);
    return found == by_name_.end() ? nullptr : found->second;
  }

  auto begin() const { return items_.begin(); }
  auto end() const { return items_.end(); }
  auto begin() { return items_.begin(); }
  auto end() { return items_.end(); }
  std::size_t size() const { return items_.size(); }
  bool empty() const { return items_.empty(); }

 private:
  std::deque<T> items_;
  std::map<std::string, const T*, std::less<>> by_name_;
};

/// A checked description, the same for every family. A target gets one even if the checks found errors, so that one run
/// reports all it can; widgets and assets with errors are left out of it.
struct Project {
  Project() = default;
  Project(const Project&) = delete;
  Project& operator=(const Project&) = delete;

  const source::Node* node = &source::Node::absent();  ///< The main file, with its includes merged.
  std::string name;
  Display display;
  Size screen;                  ///< What boxes lie in: the display's size, turned by the rotation.
  const Page* start = nullptr;  ///< Null only if there are no pages.
  Settings settings;
  Theme theme;
  Link link;
  Table<Variable> variables;
  Table<ImageAsset> images;
  Table<Font> fonts;
  Table<Bitmap> bitmaps;
  Table<Sound> sounds;
  std::vector<FlashChunk> flash;  ///< By offset; none overlap.
  std::optional<source::InputFile> script;
  Table<Page> pages;
  std::vector<Language> languages;

  // The default faces.
  Typeface sans;
  Typeface sans_bold;
  Typeface mono;
  Typeface mono_bold;
  std::deque<fonts::Face> builtin_faces;
  /// For generated pages, whose texts can name no font: the usual face, then every declared one.
  Typeface generated_face;

  /// For painted text that names no font.
  const Typeface& usual_face() const {
    return theme.font != nullptr && !theme.font->ready_made ? theme.font->typeface : sans;
  }
};

}  // namespace panelc::model
