#include "compiler/expand/constants.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "compiler/expand/arithmetic.h"
#include "compiler/source/limits.h"

// NOLINTBEGIN(bugprone-return-const-ref-from-parameter): nodes live as long as their document.
namespace panelc::expand {
namespace {

constexpr std::array<std::string_view, 4> kGivenNames = {"page", "family", "width", "height"};

/// Ends the reading of a text that uses a value whose error has been reported.
struct FaultyValue {
  const Node& value;
};

/// The length of the bracket that `text` starts with, through its closing one.
std::size_t bracket_length(std::string_view text) {
  int open = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    open += text[i] == '(' ? 1 : (text[i] == ')' ? -1 : 0);
    if (open == 0) return i + 1;
  }
  throw Error("bad-value", "this '$(' is not closed", "add the ')', or write $$ for a dollar sign");
}

}  // namespace

Constants::Constants(Workshop& shop, const Node& root, bool active) : shop_(shop), active_(active) {
  for (const char* section : {"theme", "constants"}) {
    for (const auto& [key, value] : root[section].entries) {
      if (name_length(key->text) != key->text.size() || key->text.empty()) {
        shop.fail("bad-name", key->place, fmt::format("'{}' cannot be a constant's name", key->text),
                  "use letters, digits and underscores, and start with a letter");
      } else if (std::ranges::find(kGivenNames, key->text) != kGivenNames.end()) {
        shop.fail("repeated-name", key->place, fmt::format("${} is given by panelc", key->text), "choose another name");
      } else if (!constants_.try_emplace(key->text, Constant{value}).second) {
        shop.fail("repeated-name", key->place, fmt::format("${} is already the theme's", key->text),
                  "choose another name, or change it under 'theme'");
      }
    }
  }
}

void Constants::give(const std::string& name, std::string text) {
  given_[name] = {.kind = Node::Kind::kScalar, .text = std::move(text)};
  if (!std::exchange(depends_on_page_, false)) return;
  shop_.spend(constants_.size(), {});
  for (auto& [ignored, constant] : constants_) constant.value = nullptr;
}

void Constants::check_all() {
  give("page", "page");
  for (auto& [name, constant] : constants_) value_of(name, constant);
  give("page", "");  // Forgets what was worked out from the stand-in.
  given_.erase("page");
}

const Node& Constants::value_of(std::string_view name, Constant& constant) {
  if (constant.value != nullptr) return *constant.value;
  if (constant.open) throw Error("cycle", fmt::format("the constant '{}' is defined by itself", name));
  if (depth_ >= source::kMaxNesting) {
    throw Error("limit", fmt::format("constants refer to each other more than {} deep", source::kMaxNesting));
  }
  constant.open = true;
  ++depth_;
  constant.value = &substitute(*constant.typed);
  --depth_;
  constant.open = false;
  return *constant.value;
}

const Node& Constants::value_named(std::string_view name, const Scope& scope) {
  for (const Scope* at = &scope; at != nullptr; at = at->outer) {
    if (const auto found = at->names.find(name); found != at->names.end()) return *found->second;
  }
  if (const auto found = constants_.find(name); found != constants_.end()) return value_of(name, found->second);
  if (const auto found = given_.find(name); found != given_.end()) {
    depends_on_page_ |= depth_ > 0 && name == "page";
    return found->second;
  }
  std::vector<std::string> known;
  for (const Scope* at = &scope; at != nullptr; at = at->outer) {
    for (const auto& entry : at->names) known.push_back(entry.first);
  }
  for (const auto& entry : constants_) known.push_back(entry.first);
  for (const auto& entry : given_) known.push_back(entry.first);
  shop_.spend(known.size(), {});
  std::string hint = source::suggest(name, known);
  if (name == "index" || name == "item") {
    hint = fmt::format("only {} gives it, and a component sees it only through a parameter",
                       name == "item" ? "a 'repeat' over a list" : "'repeat'");
  } else if (std::ranges::find(kGivenNames, name) != kGivenNames.end()) {
    hint = name == "page" ? "it is known only on a page" : "it is not known until the display and the canvas are";
  }
  throw Error("unknown-name", fmt::format("no constant or parameter named '{}'", name),
              hint.empty() ? "declare it under 'constants', or write $$ for a dollar sign" : hint);
}

const Node& Constants::take_value(std::string_view& text, const Scope& scope) {
  const std::string_view start = text;
  const Node* value = &value_named(text.substr(0, name_length(text)), scope);
  text.remove_prefix(name_length(text));
  // After a scalar, a point is ordinary text, as in `$skin.png`.
  while (value->is_map() && text.starts_with('.') && name_length(text.substr(1)) > 0) {
    const std::string_view key = text.substr(1, name_length(text.substr(1)));
    shop_.spend(value->entries.size() / source::kBytesPerValue, value->place);
    if (!(*value)[key]) {
      throw Error("unknown-name", fmt::format("${} has no '{}'", start.substr(0, start.size() - text.size()), key),
                  source::suggest_or_list(key, key_names(*value), "keys there"));
    }
    value = &(*value)[key];
    text.remove_prefix(1 + key.size());
  }
  if (!shop_.is_valid(*value)) throw FaultyValue{*value};
  return *value;
}

const Node& Constants::take_sum(std::string_view& text, const Scope& scope) {
  const std::string_view sum = text.substr(1, bracket_length(text) - 2);
  text.remove_prefix(sum.size() + 2);
  // Brackets also end a name that letters follow, as in `$(skin)_large`.
  if (std::string_view rest = sum; name_length(sum) > 0) {
    const Node& value = take_value(rest, scope);
    if (rest.empty() && !value.integer()) return value;
  }
  const std::int64_t result = calculate(sum, [&](std::string_view name) {
    std::string_view rest = name;
    const Node& value = take_value(rest, scope);
    if (rest.empty() && value.integer()) return *value.integer();
    throw Error("wrong-type", fmt::format("a sum takes whole numbers, which '{}' is not", name),
                value.place.file == nullptr ? "" : "its value is at " + source::describe(value.place));
  });
  return shop_.number(result, {});
}

const Node& Constants::substitute_text(const Node& scalar, Place place, const Scope& scope) {
  shop_.spend(scalar.text.size() / source::kBytesPerValue, place);
  std::string made;
  for (std::string_view rest = scalar.text; !rest.empty();) {
    const std::size_t dollar = std::min(rest.find('$'), rest.size());
    made += rest.substr(0, dollar);
    rest.remove_prefix(dollar);
    if (rest.empty()) break;
    const std::string_view from = rest;
    rest.remove_prefix(1);
    if (rest.starts_with('{'))
      throw Error("bad-value", "'${' has no meaning", "write $name or $(name), or $$ for a dollar sign");
    if (!rest.starts_with('(') && name_length(rest) == 0) {
      made += '$';
      if (rest.starts_with('$')) rest.remove_prefix(1);
      continue;
    }
    const Node& value = rest.starts_with('(') ? take_sum(rest, scope) : take_value(rest, scope);
    const std::string_view typed = from.substr(0, from.size() - rest.size());
    if (typed.size() == scalar.text.size()) {
      return value.place.file == nullptr ? shop_.text(value.text, place)
                                         : used_at(value, place, fmt::format("used here, as {}", typed));
    }
    if (!value.is_scalar()) {
      throw Error("wrong-type", fmt::format("{} is {}, which cannot be put inside text", typed,
                                            value.is_list() ? "a list" : (value.is_map() ? "a map" : "empty")));
    }
    shop_.spend(value.text.size() / source::kBytesPerValue, place);
    made += value.text;
  }
  Node& result = shop_.make(Node::Kind::kScalar, place);
  result.text = std::move(made);
  result.quoted = scalar.quoted;
  return result;
}

const Node& Constants::substitute(const Node& node, const Scope& scope) {
  if (!node || scope.literal || !shop_.is_valid(node) || (!active_ && scope.use == nullptr)) return node;
  Place place = node.place;
  place.use = scope.use;
  if (active_ && node.text.find('$') != std::string::npos) {
    try {
      return substitute_text(node, place, scope);
    } catch (const FaultyValue& faulty) {
      return faulty.value;
    } catch (const source::PlacedError&) {
      throw;
    } catch (const Error& error) {
      return shop_.fail(error.check, place, error.what(), error.hint);
    }
  }
  Node made{node.kind, node.quoted, place};
  bool same = scope.use == nullptr;
  for (const Node* item : node.items) same &= made.items.emplace_back(&substitute(*item, scope)) == item;
  for (const auto& [key, value] : node.entries) {
    same &= made.entries.emplace_back(Node::Entry{key, &substitute(*value, scope)}).value == value;
  }
  shop_.spend((node.text.size() / source::kBytesPerValue) + (node.items.size() + node.entries.size()) / 4, place);
  if (same) return node;
  made.text = node.text;
  return shop_.make(node.kind, place) = std::move(made);
}

const Node& Constants::used_at(const Node& value, Place place, std::string what) {
  return copy(value, shop_.use(place, std::move(what), true));
}

/// The steps by which a value came here are kept. Those of the components around it are implied by the last.
const Use* Constants::followed_by(const Use* uses, const Use* last) {
  if (uses == nullptr || !uses->of_value) return last;
  Place place = uses->place;
  place.use = followed_by(place.use, last);
  return shop_.use(place, uses->what, true);
}

const Node& Constants::copy(const Node& value, const Use* use) {
  if (!shop_.is_valid(value)) return value;
  shop_.spend(value.text.size() / source::kBytesPerValue, use->place);
  Node& made = shop_.make(value.kind, use->place) = value;
  made.place.use = followed_by(value.place.use, use);
  for (const Node*& item : made.items) item = &copy(*item, use);
  for (Node::Entry& entry : made.entries) entry.value = &copy(*entry.value, use);
  return made;
}

}  // namespace panelc::expand
// NOLINTEND(bugprone-return-const-ref-from-parameter)
