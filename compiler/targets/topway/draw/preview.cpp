#include "compiler/targets/topway/draw/preview.h"

#include <fmt/core.h>

#include "compiler/targets/topway/draw/draw.h"
#include "compiler/targets/topway/lower/options.h"

namespace panelc::topway {
namespace {

/// Names from the manifest, and numbers where it has none.
class PreviewLabels {
 public:
  explicit PreviewLabels(const std::optional<output::Manifest>& manifest) {
    if (!manifest) return;
    for (const auto& page : manifest->pages) pages_.emplace(page.id, page.name);
    for (const auto& variable : manifest->variables) variables_.emplace(variable.address, &variable);
  }

  std::string variable(Address address) const {
    const auto after = variables_.upper_bound(address);
    if (after == variables_.begin()) return to_text(address);
    const output::Manifest::Variable& found = *std::prev(after)->second;
    const std::int64_t index = (address.value - found.address.value) / std::max(1, found.stride);
    if (index >= found.count) return to_text(address);
    return found.count == 1 ? found.name : fmt::format("{}[{}]", found.name, index);
  }

  std::string key(const Record& record, const KeyRecord& key) const {
    std::string text = fmt::format("key {}", record.element.value);
    if (key.action != Action::kNone) text = action(key);
    if (key.go_to == kNoPage) return text;
    const std::string page =
        pages_.contains(key.go_to) ? pages_.at(key.go_to) : fmt::format("page {}", key.go_to.value);
    return key.action == Action::kNone ? "to " + page : text + ", to " + page;
  }

 private:
  std::string action(const KeyRecord& key) const {
    const std::string operand = is_printable_ascii(key.operand) ? key.operand : to_hex(as_bytes(key.operand));
    switch (key.action) {
      case Action::kSet: return variable(key.variable) + " = " + operand;
      case Action::kAdd: return variable(key.variable) + " + " + operand;
      case Action::kSubtract: return variable(key.variable) + " - " + operand;
      case Action::kCharacter: return "character " + operand;
      case Action::kKeyboard:
      case Action::kPopupKeyboard: return "keyboard for " + variable(key.variable);
      default: return name(key.action);
    }
  }

  std::map<PageId, std::string> pages_;
  std::map<Address, const output::Manifest::Variable*> variables_;
};

}  // namespace

void preview(const output::Compiled& compiled, const std::function<void(targets::PagePreview)>& show) {
  const Module module = load_module(compiled);
  const PreviewLabels labels(compiled.manifest);
  ScreenState state = power_on_state(module);
  if (compiled.manifest) load_initial_values(*compiled.manifest, state.memory);
  for (const PageRecords& page : module.pages) {
    targets::PagePreview shown{page.id, draw_page(module, page.id, state)};
    for (const Record& record : page.records) {
      if (const auto* key = record.as<KeyRecord>()) {
        shown.touches.push_back(
            {key->box, labels.key(record, *key), module.page(key->go_to) ? std::optional(key->go_to) : std::nullopt});
      } else if (const auto variables = variables_of(record); !variables.empty() && !record.as<PopupLineRecord>()) {
        shown.fields.push_back({box_of(record), labels.variable(variables[0])});
      }
    }
    show(std::move(shown));
  }
}

}  // namespace panelc::topway
