#pragma once

#include <functional>
#include <map>
#include <memory>

#include "compiler/source/node.h"

namespace panelc::source {

struct Rule;

/// A rule that is compiled when it is first needed, so that a run reads only the schemas of the keys that it meets.
using LazyRule = std::function<const Rule&()>;

/// One subschema, in the form that validation needs.
struct Rule {
  struct Case {
    LazyRule rule;
    std::string family;  ///< The schema file that declares it, without its ending.
  };

  bool takes_scalar = true;
  bool takes_list = true;
  bool takes_map = true;
  bool is_path = false;
  std::string description;
  std::string expected;            ///< Completes "must be ".
  std::vector<std::string> words;  ///< The values of an `enum`.
  std::vector<const Rule*> choices;

  std::map<std::string, LazyRule, std::less<>> properties;
  LazyRule other_properties;
  bool closed = false;
  std::vector<std::string> required;
  std::map<std::string, Case, std::less<>> cases;  ///< By the value of `type`.
  std::vector<LazyRule> more_cases;

  LazyRule items;
  std::size_t min_items = 0;
  std::size_t max_items = SIZE_MAX;

  struct Leaf;
  std::shared_ptr<Leaf> leaf;

  /// YAML does not say whether `007` is text or a number, so a scalar passes if any reading of it does.
  bool accepts(const Node& scalar) const;
  /// Looks in `more_cases` too. Null if there is none.
  const Case* find_case(std::string_view type) const;
};

/// The embedded schemas, with every `$ref` followed.
class RuleBook {
 public:
  RuleBook();
  ~RuleBook();

  /// Such as `panel.schema.json#/definitions/box`.
  const Rule& find(const std::string& reference);

 private:
  class Compiler;
  std::unique_ptr<Compiler> compiler_;
};

}  // namespace panelc::source
