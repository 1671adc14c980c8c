#pragma once

#include <map>

#include "compiler/expand/workshop.h"

namespace panelc::expand {

/// The names that hide the constants at some point: a component's parameters, and `index` and `item`.
struct Scope {
  const Scope* outer = nullptr;
  std::map<std::string, const Node*, std::less<>> names;
  const Use* use = nullptr;  ///< What led here.
  bool literal = false;      ///< Inside a result, which is never read again.
};

/// Replaces `$name`, `$(sum)` and `$$`.
class Constants {
 public:
  /// Unless `active`, a dollar is an ordinary character.
  Constants(Workshop& shop, const Node& root, bool active);

  /// Sets one of the names that every project has, such as `family`.
  void give(const std::string& name, std::string text);
  /// Reports what is wrong even with the constants that nothing uses.
  void check_all();
  /// A value with an error is replaced as by Workshop::fail().
  const Node& substitute(const Node& node, const Scope& scope = {});
  /// A result as it is seen from `place`, where it is used.
  const Node& used_at(const Node& value, Place place, std::string what);

 private:
  struct Constant {
    const Node* typed = nullptr;
    const Node* value = nullptr;  ///< Once it is worked out.
    bool open = false;            ///< While it is being worked out.
  };

  const Node& substitute_text(const Node& scalar, Place place, const Scope& scope);
  /// Takes a name and its `.KEY` parts from the front of `text`.
  const Node& take_value(std::string_view& text, const Scope& scope);
  const Node& take_sum(std::string_view& text, const Scope& scope);
  const Node& value_named(std::string_view name, const Scope& scope);
  const Node& value_of(std::string_view name, Constant& constant);
  const Node& copy(const Node& value, const Use* use);
  const Use* followed_by(const Use* uses, const Use* last);

  Workshop& shop_;
  bool active_;
  std::map<std::string, Constant, std::less<>> constants_;
  std::map<std::string, Node, std::less<>> given_;
  int depth_ = 0;
  bool depends_on_page_ = false;
};

}  // namespace panelc::expand
