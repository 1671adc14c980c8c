#include "compiler/expand/components.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "compiler/expand/arithmetic.h"
#include "compiler/expand/styles.h"
#include "compiler/source/limits.h"

namespace panelc::expand {
namespace {

/// The keys of an instance that a parameter cannot take over.
constexpr std::array<std::string_view, 6> kInstanceKeys = {"type", "widgets", "style", "repeat", "only", "except"};

/// DGUS II's `increment` has a `repeat` of its own, which is true or false.
bool repeats(const Node& type, const Node& repeat) {
  return repeat && !(type.text == "increment" && repeat.boolean());
}

bool holds_slot(const Node& widgets) {
  return std::ranges::any_of(widgets.items, [](const Node* widget) {
    return (*widget)["type"].text == "slot" || holds_slot((*widget)["widgets"]);
  });
}

/// Follows the components that each one uses.
class CycleFinder {
 public:
  CycleFinder(Workshop& shop, const Node& components) : shop_(shop) {
    for (const auto& [name, component] : components.entries) unvisited_[name->text] = component;
  }

  bool is_free_of_cycles() {
    while (!unvisited_.empty()) {
      if (!visit(std::string(unvisited_.begin()->first))) return false;
    }
    return true;
  }

 private:
  bool visit(const std::string& name) {
    const auto component = unvisited_.extract(name);
    if (!component) return true;
    path_.push_back(name);
    const bool sound = visit_uses((*component.mapped())["widgets"]);
    path_.pop_back();
    return sound;
  }

  bool visit_uses(const Node& widgets) {
    return std::ranges::all_of(widgets.items, [&](const Node* widget) {
      const Node& type = (*widget)["type"];
      const auto again = std::ranges::find(path_, type.text);
      if (again != path_.end()) {
        shop_.fail(
            "cycle", type.place,
            fmt::format("the component '{0}' uses itself: {1}, {0}", type.text, fmt::join(again, path_.end(), ", ")));
        return false;
      }
      // A longer chain is refused where it is used.
      return (std::ssize(path_) > source::kMaxNesting || visit(type.text)) && visit_uses((*widget)["widgets"]);
    });
  }

  Workshop& shop_;
  std::map<std::string, const Node*> unvisited_;
  std::vector<std::string> path_;
};

/// Where a widget was typed, as far as that changes what it means.
struct Frame {
  Scope scope;
  std::string prefix;             ///< For names, from the instances around it.
  std::string suffix;             ///< For names, from the repeats around it.
  const Node* slot = nullptr;     ///< Inside a component: the instance's widgets.
  const Frame* caller = nullptr;  ///< And where they were typed.

  Frame inner() const { return {{&scope, {}, scope.use, scope.literal}, prefix, suffix, slot, caller}; }
};

class Instantiator {
 public:
  Instantiator(Workshop& shop, Constants& constants, const Selection& selection, const Node& root)
      : shop_(shop),
        constants_(constants),
        selection_(selection),
        components_(root["components"]),
        styles_(root["styles"]) {}

  /// `widgets` is a list, one widget, or a `$name` that gives either.
  void add(const Node& widgets, const Frame& frame, std::vector<Element>& out, int depth) {
    if (depth > source::kMaxNesting) {
      throw source::PlacedError(
          widgets.place, Error("limit", fmt::format("widgets are nested more than {} deep", source::kMaxNesting)));
    }
    Frame inner = frame.inner();
    const Node& list = widgets.is_scalar() ? constants_.substitute(widgets, frame.scope) : widgets;
    inner.scope.literal |= widgets.is_scalar();
    if (!list.is_list() && list && list.kind != Node::Kind::kNull) {
      shop_.check("widgets", list, "widgets");
    }
    for (const Node* item : list.items) {
      Frame result = inner.inner();
      result.scope.literal |= item->is_scalar();
      const Node& value = item->is_scalar() ? constants_.substitute(*item, inner.scope) : *item;
      for (const Node* widget : value.is_list() && item->is_scalar() ? value.items : std::vector{&value}) {
        add_repeated(*widget, result, out, depth);
      }
    }
  }

 private:
  void add_repeated(const Node& widget, const Frame& frame, std::vector<Element>& out, int depth) {
    const Node& repeat = constants_.substitute(widget["repeat"], frame.scope);
    if (!repeats(widget["type"], repeat)) return add_one(widget, frame, out, depth, false);
    if (!shop_.check("repeat", repeat, "repeat")) return;
    const std::int64_t count = repeat.integer_or(std::ssize(repeat.items));
    Place place = widget["repeat"].place;
    place.use = frame.scope.use;
    for (std::int64_t index = 0; index < count; ++index) {
      Frame once = frame.inner();
      once.scope.names["index"] = &shop_.number(index, {});
      if (repeat.is_list()) once.scope.names["item"] = repeat.items[index];
      once.scope.use = shop_.use(place, fmt::format("repeated here, with $index {}", index));
      once.suffix += fmt::format("_{}", index);
      add_one(widget, once, out, depth, true);
    }
  }

  void add_one(const Node& widget, const Frame& frame, std::vector<Element>& out, int depth, bool repeated) {
    const Scope& scope = frame.scope;
    Element element{&widget, widget.place};
    if (!scope.literal) element.place.use = scope.use;
    // A plain description may be as large as its own limits allow.
    if (scope.use != nullptr || depth > 0)
      shop_.spend(2 + (widget.entries.size() + components_.entries.size() / 8) / 4, element.place);
    if (!selection_.includes(selector(widget, "only", scope), selector(widget, "except", scope))) return;
    element.type = constants_.substitute(widget["type"], scope).text;
    const Node& component = components_[element.type];
    const bool holds_widgets = element.is_container() || component;
    for (const auto& [key, value] : widget.entries) {
      const std::string& name = key->text;
      if (name == "only" || name == "except" || (name == "repeat" && repeated) || (name == "widgets" && holds_widgets))
        continue;
      element.keys.push_back({key, &constants_.substitute(*value, scope)});
    }
    if (!shop_.is_valid(element["type"])) return;
    if (!element.type.empty()) apply_styles(shop_, constants_, styles_, element);
    const Node& name = element["name"];
    if (name.is_scalar() && shop_.is_valid(name) && !component["parameters"]["name"] &&
        !(frame.prefix + frame.suffix).empty()) {
      element.set(shop_, "name", shop_.text(frame.prefix + name.text + frame.suffix, name.place));
    }
    if (component) {
      if (!fill_instance(element, component, frame, depth)) return;
    } else if (element.type == "slot") {
      // With no keys of its own, it stands for the widgets themselves.
      if (element.keys.size() == 1) return add_slot(element, frame, out, depth);
      add_slot(element, frame, element.children, depth);
      make_group(element);
    } else if (element.is_container()) {
      add(widget["widgets"], frame, element.children, depth + 1);
    } else if (names_component_wrongly(element)) {
      return;
    }
    out.push_back(std::move(element));
  }

  const Node& selector(const Node& widget, const char* key, const Scope& scope) {
    const Node& names = constants_.substitute(widget[key], scope);
    return names && shop_.check(key, names, "references") ? names : Node::absent();
  }

  /// Any other unknown type is for the schema to report.
  bool names_component_wrongly(const Element& element) {
    if (components_.entries.empty() || element.type.empty() || shop_.widget_rule(element.type) != nullptr) return false;
    const std::string hint = source::suggest(element.type, key_names(components_));
    if (hint.empty()) return false;
    shop_.fail("unknown-type", element["type"].place, fmt::format("there is no widget type '{}'", element.type), hint);
    return true;
  }

  void make_group(Element& element) {
    element.type = "group";
    element.set(shop_, "type", shop_.text("group", element["type"].place));
  }

  void add_slot(const Element& slot, const Frame& frame, std::vector<Element>& out, int depth) {
    if (frame.caller != nullptr) return add(*frame.slot, *frame.caller, out, depth + 1);
    shop_.fail("unknown-type", slot["type"].place, "only a component has a slot",
               "it stands for the 'widgets' of an instance");
  }

  /// Turns an instance into a group of the component's widgets.
  bool fill_instance(Element& instance, const Node& component, const Frame& frame, int depth) {
    const Place place = instance["type"].place;
    const Node& parameters = component["parameters"];
    const Node& passed = (*instance.typed)["widgets"];
    Frame inside{{.use = shop_.use(place, fmt::format("in the '{}' here", instance.type))},
                 frame.prefix,
                 frame.suffix,
                 &passed,
                 &frame};
    shop_.spend(parameters.entries.size() * (4 + instance.keys.size()) / 4, place);
    for (const Node::Entry& parameter : parameters.entries) {
      const Node& given = instance.take(parameter.key->text);
      if (given && given.kind != Node::Kind::kNull) inside.scope.names[parameter.key->text] = &given;
    }
    bool sound = check_instance_keys(instance, parameters);
    for (const auto& [name, fallback] : parameters.entries) {
      if (inside.scope.names.contains(name->text)) continue;
      if (fallback->kind != Node::Kind::kNull) {
        inside.scope.names[name->text] = &constants_.substitute(*fallback, inside.scope);
      } else if (std::exchange(sound, false)) {
        shop_.fail("missing-key", place, fmt::format("'{}' needs '{}'", instance.type, name->text),
                   "the parameter has no default at " + source::describe(name->place));
      }
    }
    if (!sound) return false;
    if ((passed.is_scalar() || !passed.items.empty()) && !holds_slot(component["widgets"])) {
      shop_.fail("unknown-key", passed.place, fmt::format("'{}' has no slot for these widgets", instance.type),
                 "put {type: slot} where they belong in the component");
    }
    if (const Node& name = instance.take("name"); name.is_scalar()) {
      inside.prefix = name.text + "_";
      inside.suffix.clear();
    }
    add(component["widgets"], inside, instance.children, depth + 1);
    make_group(instance);
    return true;
  }

  /// What is no parameter must be a key of a group.
  bool check_instance_keys(const Element& instance, const Node& parameters) {
    bool sound = true;
    for (const Element::Key& key : instance.keys) {
      const std::string& name = key.name->text;
      if (shop_.widget_rule("group")->properties.contains(name) ||
          shop_.description.widget_rule().properties.contains(name))
        continue;
      shop_.fail("unknown-key", key.name->place.within(instance.place),
                 fmt::format("'{}' has no parameter '{}'", instance.type, name),
                 source::suggest_or_list(name, key_names(parameters), "parameters"));
      sound = false;
    }
    return sound;
  }

  Workshop& shop_;
  Constants& constants_;
  const Selection& selection_;
  const Node& components_;
  const Node& styles_;
};

}  // namespace

bool check_components(Workshop& shop, const Node& components) {
  bool sound = true;
  for (const auto& [name, component] : components.entries) {
    // It may hide a family's own type, since many have plain names such as `key` and `dial`.
    if (shop.description.widget_rule().cases.contains(name->text)) {
      shop.fail("repeated-name", name->place, fmt::format("'{}' is already a type of widget", name->text),
                "choose another name; to change the defaults of a type, name a style after it");
      sound = false;
    }
    for (const Node::Entry& parameter : (*component)["parameters"].entries) {
      const std::string& text = parameter.key->text;
      const bool taken = std::ranges::find(kInstanceKeys, text) != kInstanceKeys.end();
      if (!taken && !text.empty() && name_length(text) == text.size()) continue;
      shop.fail("bad-name", parameter.key->place, fmt::format("'{}' cannot be a parameter's name", text),
                taken ? "every instance has that key already"
                      : "use letters, digits and underscores, and start with a letter");
      sound = false;
    }
  }
  return sound && CycleFinder(shop, components).is_free_of_cycles();
}

std::vector<Element> instantiate(Workshop& shop, Constants& constants, const Selection& selection, const Node& root,
                                 const Node& widgets, const Scope& scope) {
  std::vector<Element> elements;
  Instantiator(shop, constants, selection, root).add(widgets, {scope}, elements, 0);
  return elements;
}

bool has_repeat(const Node& widgets) {
  return std::ranges::any_of(widgets.items, [](const Node* widget) {
    return repeats((*widget)["type"], (*widget)["repeat"]) || has_repeat((*widget)["widgets"]);
  });
}

}  // namespace panelc::expand
