#include "compiler/source/schema_rules.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <valijson/adapters/nlohmann_json_adapter.hpp>
#include <valijson/schema.hpp>
#include <valijson/schema_parser.hpp>
#include <valijson/validator.hpp>

#include "formats/embedded.h"

namespace panelc::source {
namespace {

using Json = nlohmann::json;

bool allows_type(const Json& schema, std::string_view type) {
  const auto declared = schema.find("type");
  if (declared == schema.end()) return !schema.contains("enum") && !schema.contains("const");
  if (declared->is_string()) return *declared == type;
  return std::find(declared->begin(), declared->end(), type) != declared->end();
}

std::string word_of(const Json& value) {
  return value.is_string() ? value.get<std::string>() : value.dump();
}

std::string either(const std::vector<std::string>& words) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i)
    text += (i == 0 ? "" : i + 1 == words.size() ? " or " : ", ") + words[i];
  return text;
}

std::string expectation(const Json& schema, const Rule& rule) {
  if (!rule.words.empty()) return either(rule.words);
  if (rule.takes_map) return "a map of keys and values";
  if (rule.takes_list)
    return rule.min_items == rule.max_items ? fmt::format("a list of {} values", rule.min_items) : "a list";
  if (allows_type(schema, "string")) {
    return schema.contains("maxLength") ? fmt::format("text of at most {} characters", word_of(schema["maxLength"]))
                                        : "text";
  }
  if (!allows_type(schema, "integer") && !allows_type(schema, "number")) return "true or false";
  std::string text = allows_type(schema, "number") ? "a number" : "a whole number";
  if (schema.contains("minimum")) text += " from " + word_of(schema["minimum"]);
  if (schema.contains("maximum")) text += " to " + word_of(schema["maximum"]);
  return text;
}

}  // namespace

struct Rule::Leaf {
  const Json* schema = nullptr;
  std::optional<valijson::Schema> compiled;  ///< On first use.
  valijson::Validator validator;

  bool accepts(const Json& value) {
    using Adapter = valijson::adapters::NlohmannJsonAdapter;
    if (!compiled) {
      Json constraints = Json::object();
      for (const char* keyword : {"type", "enum", "const", "minimum", "maximum", "maxLength"}) {
        if (schema->contains(keyword)) constraints[keyword] = (*schema)[keyword];
      }
      valijson::SchemaParser().populateSchema(Adapter(constraints), compiled.emplace());
    }
    return validator.validate(*compiled, Adapter(value), nullptr);
  }
};

bool Rule::accepts(const Node& scalar) const {
  if (const auto whole = scalar.integer()) {
    if (leaf->accepts(*whole)) return true;
  } else if (const auto real = scalar.number()) {
    if (allows_type(*leaf->schema, "number") && leaf->accepts(*real)) return true;
  } else if (const auto truth = scalar.boolean(); truth && leaf->accepts(*truth)) {
    return true;
  }
  return leaf->accepts(scalar.text);
}

const Rule::Case* Rule::find_case(std::string_view type) const {
  if (const auto found = cases.find(type); found != cases.end()) return &found->second;
  for (const LazyRule& more : more_cases) {
    if (const Case* found = more().find_case(type)) return found;
  }
  return nullptr;
}

class RuleBook::Compiler {
 public:
  const Rule& follow(const std::string& file, const std::string& reference) {
    const std::size_t hash = reference.find('#');
    const std::string name = hash == 0 ? file : reference.substr(0, hash);
    auto [entry, fresh] = files_.try_emplace(name);
    if (fresh) entry->second = Json::parse(as_text(embedded("schemas/source/" + name)));
    return compile(name, entry->second.at(Json::json_pointer(reference.substr(hash + 1))));
  }

 private:
  LazyRule later(const std::string& file, const Json& schema) {
    return [this, file, &schema, rule = static_cast<const Rule*>(nullptr)]() mutable -> const Rule& {
      if (rule == nullptr) rule = &compile(file, schema);
      return *rule;
    };
  }

  const Rule& compile(const std::string& file, const Json& schema) {
    if (schema.contains("$ref")) return follow(file, schema["$ref"].get<std::string>());
    auto [entry, fresh] = rules_.try_emplace(&schema);
    Rule& rule = entry->second;
    if (!fresh) return rule;
    rule.description = schema.value("description", "");
    rule.is_path = schema.value("format", "") == "path";
    rule.takes_map = allows_type(schema, "object");
    rule.takes_list = allows_type(schema, "array");
    rule.takes_scalar = !schema.contains("type") || (schema["type"] != "object" && schema["type"] != "array");
    rule.min_items = schema.value("minItems", rule.min_items);
    rule.max_items = schema.value("maxItems", rule.max_items);
    rule.leaf = std::make_shared<Rule::Leaf>();
    rule.leaf->schema = &schema;
    for (const auto& [keyword, value] : schema.items()) add_keyword(rule, file, keyword, value);
    rule.expected = expectation(schema, rule);
    if (!rule.choices.empty()) summarise_choices(rule);
    return rule;
  }

  void add_keyword(Rule& rule, const std::string& file, const std::string& keyword, const Json& value) {
    if (keyword == "properties") {
      for (const auto& [key, schema] : value.items()) rule.properties[key] = later(file, schema);
    } else if (keyword == "additionalProperties") {
      rule.closed = value == false;
      if (value.is_object()) rule.other_properties = later(file, value);
    } else if (keyword == "required") {
      value.get_to(rule.required);
    } else if (keyword == "items") {
      rule.items = later(file, value);
    } else if (keyword == "enum") {
      for (const Json& word : value) rule.words.push_back(word_of(word));
    } else if (keyword == "const") {
      rule.words.push_back(word_of(value));
    } else if (keyword == "anyOf") {
      for (const Json& choice : value) rule.choices.push_back(&compile(file, choice));
    } else if (keyword == "allOf") {
      for (const Json& part : value) add_cases(rule, file, part);
    }
  }

  /// `allOf` is used for one thing: a schema for each value of `type`.
  void add_cases(Rule& rule, const std::string& file, const Json& part) {
    if (!part.contains("if")) {
      rule.more_cases.push_back(later(file, part));
      return;
    }
    const std::string type = word_of(part.at("if").at("properties").at("type").at("const"));
    rule.cases[type] = {later(file, part.at("then")), file.substr(0, file.find('.'))};
  }

  static void summarise_choices(Rule& rule) {
    rule.takes_scalar = rule.takes_list = rule.takes_map = false;
    std::vector<std::string> forms;
    const auto add_once = [](std::vector<std::string>& list, const std::string& word) {
      if (std::find(list.begin(), list.end(), word) == list.end()) list.push_back(word);
    };
    for (const Rule* choice : rule.choices) {
      rule.takes_scalar |= choice->takes_scalar;
      rule.takes_list |= choice->takes_list;
      rule.takes_map |= choice->takes_map;
      for (const std::string& word : choice->words) add_once(rule.words, word);
      for (const std::string& form : choice->words.empty() ? std::vector{choice->expected} : choice->words)
        add_once(forms, form);
    }
    rule.expected = either(forms);
  }

  std::map<std::string, Json> files_;
  std::map<const Json*, Rule> rules_;
};

RuleBook::RuleBook() : compiler_(std::make_unique<Compiler>()) {}
RuleBook::~RuleBook() = default;

const Rule& RuleBook::find(const std::string& reference) {
  return compiler_->follow({}, reference);
}

}  // namespace panelc::source
