#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "formats/image/geometry.h"

namespace panelc::model {
struct Project;
}  // namespace panelc::model

namespace panelc::source {
struct Place;
struct SourceFile;
}  // namespace panelc::source

namespace panelc::serve {

/// Where the widgets of each page lie, and where they were written. It outlives the project.
class Outline {
 public:
  struct Line {
    std::size_t file = 0;
    int number = 0;          ///< From 1; 0 for a widget that panelc made.
    std::size_t offset = 0;  ///< Into the file.
  };
  struct Condition {
    std::string element;  ///< As `NAME[INDEX]`; empty if it never holds.
    std::int64_t low = 0;
    std::int64_t high = 0;
    bool negated = false;
  };
  struct Widget {
    std::string name;
    std::string type;
    Rect box;
    Line line;
    std::vector<std::pair<std::string, Line>> uses;  ///< Such as `in the 'screen' here`; the innermost first.
    std::vector<Condition> visible;
  };

  Outline() = default;
  explicit Outline(const model::Project& project);

  /// The topmost that is visible; null if there is none. `page` is a name in the manifest.
  const Widget* widget_at(const std::string& page, Point at,
                          const std::function<std::int64_t(const std::string& element)>& value_of) const;
  /// Such as `panel.yaml:12`.
  std::string place_of(Line line) const;
  /// From where the widget starts.
  std::string_view text_of(Line line) const;

 private:
  struct File {
    std::string path;
    std::string text;
    std::vector<std::size_t> line_starts;
  };

  Line line_at(const source::Place& place, std::map<const source::SourceFile*, std::size_t>& numbers);

  std::vector<File> files_;
  std::map<std::string, std::vector<Widget>> pages_;
};

}  // namespace panelc::serve
