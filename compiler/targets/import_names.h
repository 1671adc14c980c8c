#pragma once

#include <map>
#include <set>
#include <span>
#include <string>

namespace panelc::targets {

/// What a file's name says of its content.
struct Label {
  std::string name;   ///< Fit for a description, with Latin and Cyrillic letters in ASCII. May be empty.
  std::string title;  ///< Fit for a file's name. The same, unless that loses the letters of another script.
};

/// Of a name without its number and its ending. One that is not UTF-8 is taken for GBK, as in the vendors' archives.
Label label_of(std::string_view text);

/// Hands out the names of one section of an imported description.
class ImportNames {
 public:
  /// A name for each number: its label; `LABEL_NUMBER` if others have that too; `STEM_NUMBER` if it has none.
  std::map<int, std::string> give(const std::map<int, std::string>& labels, std::string_view stem);
  /// `name`, lengthened if it is taken.
  std::string take(std::string name);

 private:
  std::set<std::string> taken_;
};

/// For a note: `a, b and c`, or `a, b, c and 97 more`. The names need not be UTF-8.
std::string list_briefly(std::span<const std::string> names);

}  // namespace panelc::targets
