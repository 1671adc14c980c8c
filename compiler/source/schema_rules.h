#pragma once

#include <map>
#include <memory>

#include "compiler/source/node.h"

namespace panelc::source {

/// One subschema, in the form that validation needs.
struct Rule {
  struct Case {
    const Rule* rule = nullptr;
    std::string family;  ///< The schema file that declares it, without its ending.
  };

  bool takes_scalar = true;
  bool takes_list = true;
  bool takes_map = true;
  std::string description;
  std::string expected;            ///< Completes "must be ".
  std::vector<std::string> words;  ///< The values of an `enum`.
  std::vector<const Rule*> choices;

  std::map<std::string, const Rule*, std::less<>> properties;
  const Rule* other_properties = nullptr;
  bool closed = false;
  std::vector<std::string> required;
  std::map<std::string, Case, std::less<>> cases;  ///< By the value of `type`.

  const Rule* items = nullptr;
  std::size_t min_items = 0;
  std::size_t max_items = SIZE_MAX;

  struct Leaf;
  std::shared_ptr<Leaf> leaf;

  /// YAML does not say whether `007` is text or a number, so a scalar passes if any reading of it does.
  bool accepts(const Node& scalar) const;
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
