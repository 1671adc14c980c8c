#include "compiler/source/description.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "compiler/source/limits.h"
#include "compiler/source/schema.h"

namespace panelc::source {
namespace {

/// Keys that several files may each add to.
constexpr std::array<std::string_view, 13> kSections = {"variables",  "images",   "fonts",  "bitmaps",   "sounds",
                                                        "pages",      "flash",    "allow",  "constants", "styles",
                                                        "components", "variants", "overlay"};

class Loader {
 public:
  Loader(Description& description, Inputs& inputs, Diagnostics& diagnostics)
      : description_(description), inputs_(inputs), diagnostics_(diagnostics), root_(new_node(Node::Kind::kMap, {})) {
    description.root = &root_;
  }

  bool load(const std::string& path, Place named_at) {
    try {
      return load_file(path, named_at);
    } catch (const Error& error) {
      diagnostics_.error(error, named_at);
      return false;
    }
  }

 private:
  Node& new_node(Node::Kind kind, Place place) {
    return description_.document.nodes.emplace_back(Node{.kind = kind, .place = place});
  }

  bool load_file(const std::string& path, Place named_at) {
    const std::string real = system::real_path(path);
    if (std::find(chain_.begin(), chain_.end(), real) != chain_.end()) {
      throw Error("include-cycle", fmt::format("'{}' includes itself, directly or through other files", path));
    }
    if (chain_.size() > kMaxIncludeDepth) {
      throw Error("limit", fmt::format("includes are nested more than {} deep", kMaxIncludeDepth));
    }
    if (description_.document.bytes > kMaxDescriptionBytes || !loaded_.insert(real).second) return true;

    Document& document = description_.document;
    const Node& top = parse_yaml(document, path, inputs_.read(path, named_at, kMaxDescriptionBytes), diagnostics_);
    if (top["format"].integer_or(kLanguageVersion) > kLanguageVersion) {
      throw PlacedError(top["format"].place,
                        Error("newer-format", fmt::format("this panelc reads format {}", kLanguageVersion),
                              "install a later panelc"));
    }
    if (chain_.empty()) root_.place = top.place;
    if (!top.is_map() && !validate(top, description_.rules.find("panel.schema.json#"), document, diagnostics_))
      return false;

    chain_.push_back(real);
    bool whole = true;
    for (const Node::Entry& entry : top.entries) {
      if (entry.key->text == "include") {
        whole &= check(entry);
        for (const Node* name : document.checked(*entry.value).as_list()) whole &= include(*name);
      } else if (entry.key->text == "format") {
        check(entry);
      } else if (entry.key->text != "templates") {
        merge(entry);
      }
    }
    chain_.pop_back();
    return whole;
  }

  /// The other keys are checked once they are expanded.
  bool check(const Node::Entry& entry) {
    const Rule& rule = description_.rules.find("panel.schema.json#/properties/" + entry.key->text);
    return validate(*entry.value, rule, description_.document, diagnostics_, {entry.key});
  }

  bool include(const Node& name) {
    try {
      return load(inputs_.resolve(name, system::EntryKind::kFile), name.place);
    } catch (const Error& error) {
      diagnostics_.error(error, name.place);
      return false;
    }
  }

  void merge(const Node::Entry& entry) {
    const std::string& key = entry.key->text;
    if (std::find(kSections.begin(), kSections.end(), key) == kSections.end()) {
      if (claim("", *entry.key)) root_.entries.push_back(entry);
      return;
    }
    Node*& section = sections_[key];
    if (section == nullptr) {
      const bool is_list = key == "flash" || key == "allow" || key == "overlay";
      section = &new_node(is_list ? Node::Kind::kList : Node::Kind::kMap, entry.key->place);
      root_.entries.push_back({entry.key, section});
    }
    if (section->kind != entry.value->kind) {
      check(entry);
      return;
    }
    section->items.insert(section->items.end(), entry.value->items.begin(), entry.value->items.end());
    for (const Node::Entry& named : entry.value->entries) {
      if (claim(key, *named.key)) section->entries.push_back(named);
    }
  }

  bool claim(const std::string& section, const Node& key) {
    const auto [first, fresh] = claimed_.try_emplace({section, key.text}, key.place);
    if (!fresh) {
      diagnostics_.error("repeated-key", key.place, fmt::format("'{}' is given twice", key.text),
                         fmt::format("the first is at {}", describe(first->second)));
    }
    return fresh;
  }

  Description& description_;
  Inputs& inputs_;
  Diagnostics& diagnostics_;
  Node& root_;
  std::vector<std::string> chain_;
  std::set<std::string> loaded_;
  std::map<std::string, Node*> sections_;
  std::map<std::pair<std::string, std::string>, Place> claimed_;
};

}  // namespace

const Rule& Description::widget_rule() {
  if (widget_rule_ == nullptr) widget_rule_ = &rules.find("panel.schema.json#/definitions/widget");
  return *widget_rule_;
}

void Description::validate(Diagnostics& diagnostics) {
  source::validate(*root, rules.find("panel.schema.json#"), document, diagnostics);
  for (const std::string_view section : kSections) document.invalid.erase(&(*root)[section]);
}

std::string Description::family_of_widget(std::string_view type) {
  const Rule::Case* found = widget_rule().find_case(type);
  return found == nullptr || found->family == "panel" ? "" : found->family;
}

bool load_description(const std::string& path, Description& description, Inputs& inputs, Diagnostics& diagnostics) {
  return Loader(description, inputs, diagnostics).load(path, {});
}

}  // namespace panelc::source
