#include <fmt/core.h>

#include <algorithm>

#include "compiler/expand/expand.h"
#include "compiler/source/json_text.h"

namespace panelc::expand {
namespace {

using source::Node;

class Printer {
 public:
  Printer(const source::Description& description, const std::string& path)
      : document_(description.document), folder_(system::parent_of(path)), escapes_((*description.root)["theme"]) {}

  /// Down to the level of a widget or a variable, each entry has its own line.
  std::string block(const Node& map, int indent, int levels) const {
    std::string text;
    for (const auto& [key, value] : map.entries) {
      text += fmt::format("{:{}}{}:", "", indent, word(*key, key->text));
      if (levels > 0 && !value->entries.empty()) {
        text += "\n" + block(*value, indent + 2, indent == 0 && key->text == "pages" ? 1 : 0);
      } else if (!value->items.empty() && key->text == (indent == 0 ? "overlay" : "widgets")) {
        text += "\n";
        for (const Node* widget : value->items)
          text += fmt::format("{:{}}- {}  # {}\n", "", indent + 2, flow(*widget), origin(*widget));
      } else {
        text += " " + flow(*value) + "\n";
      }
    }
    return text;
  }

 private:
  std::string flow(const Node& node) const {
    if (node.is_scalar()) return word(node, value_text(node));
    std::string text;
    for (const Node* item : node.items) text += (text.empty() ? "" : ", ") + flow(*item);
    // The type and the position lead, wherever they were added.
    std::vector<Node::Entry> entries = node.entries;
    std::ranges::stable_sort(entries, {}, [](const Node::Entry& entry) {
      const std::string& key = entry.key->text;
      return key == "type" ? 0 : (key == "name" ? 1 : (key == "box" || key == "at" ? 2 : 3));
    });
    for (const auto& [key, value] : entries)
      text += fmt::format("{}{}: {}", text.empty() ? "" : ", ", word(*key, key->text), flow(*value));
    return node.is_list() ? "[" + text + "]" : (node.is_map() ? "{" + text + "}" : "");
  }

  std::string value_text(const Node& scalar) const {
    std::string text = scalar.text;
    if (document_.paths.contains(&scalar)) {
      const std::string from = system::parent_of(scalar.place.file->path);
      if (folder_.empty() || from == folder_ || from.starts_with(folder_ + "/")) {
        text = system::join(from.substr(std::min(from.size(), folder_.size() + (folder_.empty() ? 0 : 1))), text);
      } else {
        text = system::join(system::real_path(from), text);
      }
    }
    for (std::size_t at = text.find('$'); escapes_ && at != std::string::npos; at = text.find('$', at + 2))
      text.insert(at, "$");
    return text;
  }

  static std::string word(const Node& scalar, const std::string& text) {
    const bool is_bare = !text.empty() && !scalar.quoted && text != "-" && text.front() != ' ' && text.back() != ' ' &&
                         !text.starts_with("- ") && std::ranges::all_of(text, [](unsigned char c) {
                           return std::isalnum(c) != 0 || c == '_' || c == '.' || c == '/' || c == '-' || c == ' ';
                         });
    return is_bare ? text : source::json_string(text);
  }

  static std::string origin(const Node& widget) {
    std::string text = source::describe(widget.place);
    for (const source::Use* use = widget.place.use; use != nullptr; use = use->place.use) {
      const std::string at = source::describe(use->place);
      if (!text.ends_with(at)) text += " from " + at;
    }
    std::ranges::replace(text, '\n', ' ');
    return text;
  }

  const source::Document& document_;
  std::string folder_;
  bool escapes_;  ///< With a theme, a dollar is still special.
};

}  // namespace

std::string to_yaml(const source::Description& description, const std::string& path) {
  return fmt::format("format: {}\n{}", source::kLanguageVersion,
                     Printer(description, path).block(*description.root, 0, 1));
}

}  // namespace panelc::expand
