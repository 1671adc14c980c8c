#include "compiler/targets/interface/firmware.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "compiler/targets/target.h"

namespace panelc::targets {
namespace {

std::size_t number_among(const std::vector<std::string>& names, std::string_view name, std::string_view what) {
  const auto found = std::ranges::find(names, name);
  if (found != names.end()) return found - names.begin();
  throw Error("unknown-name", fmt::format("the project has no {} '{}'", what, name),
              names.empty() ? "" : fmt::format("it has {}", fmt::join(names, ", ")));
}

}  // namespace

Firmware::Firmware(const output::Compiled& compiled, std::function<bool(ByteView)> write)
    : languages_(compiled.manifest->behaviour.languages) {
  const Wire wire = target_of(compiled).wire(*compiled.manifest);
  if (!wire.sentinel) {
    throw Error("no-room", "the firmware interface needs a free word of the display's memory",
                "remove a variable, or shorten an array");
  }
  code_page_ = wire.code_page;
  tables_ = make_tables(*compiled.manifest, wire);
  core_ = wire.make_core(compiled, tables_, std::move(write));
}

void Firmware::tick(system::Duration elapsed) {
  untold_ += elapsed;
  const std::int64_t whole = untold_ / system::milliseconds(1);
  untold_ -= system::milliseconds(whole);
  core_->tick(static_cast<std::uint32_t>(std::clamp<std::int64_t>(whole, 0, UINT32_MAX)));
}

void Firmware::feed(ByteView bytes) {
  for (const std::uint8_t byte : bytes) {
    if (const auto event = core_->feed(byte)) keep(*event);
  }
}

void Firmware::keep(const Core::Event& event) {
  Event& kept = events_.emplace_back(Event{event.kind, {}, event.index, event.down});
  if (event.kind == Event::Kind::kKey) kept.name = tables_.keys.at(event.id);
  if (event.kind == Event::Kind::kChanged) kept.name = tables_.variables.at(event.id).variable.name;
  if (event.kind == Event::Kind::kPage) kept.name = tables_.pages.at(event.id);
}

std::vector<Firmware::Event> Firmware::take_events() {
  while (const auto event = core_->poll()) keep(*event);
  return std::exchange(events_, {});
}

const Tables::Offered& Firmware::find(std::string_view variable, Sort sort, int index) const {
  const auto found = std::ranges::find(
      tables_.variables, variable, [](const Tables::Offered& one) -> std::string_view { return one.variable.name; });
  if (found == tables_.variables.end()) {
    throw Error("unknown-name", fmt::format("the project has no variable '{}'", variable));
  }
  const model::VariableType type = found->variable.type;
  const Sort actual = type == model::VariableType::kString  ? Sort::kText
                      : type == model::VariableType::kGraph ? Sort::kGraph
                                                            : Sort::kNumber;
  if (actual != sort) throw Error("wrong-type", fmt::format("'{}' has the type {}", variable, model::name(type)));
  if (index < 0 || index >= found->variable.count) {
    throw Error("out-of-range", fmt::format("'{}' has elements 0 to {}", variable, found->variable.count - 1));
  }
  return *found;
}

void Firmware::set(std::string_view variable, std::int64_t number, int index) {
  const Tables::Offered& found = find(variable, Sort::kNumber, index);
  const model::VariableType type = found.variable.type;
  const bool is_unsigned = type == model::VariableType::kU16;
  const std::int64_t high = is_unsigned ? UINT16_MAX : INT64_MAX >> (64 - 8 * model::width_of(type));
  core_->set(found.element + index, std::clamp<std::int64_t>(number, is_unsigned ? 0 : -high - 1, high));
}

std::int64_t Firmware::number(std::string_view variable, int index) const {
  return core_->number(find(variable, Sort::kNumber, index).element + index);
}

std::optional<fonts::CodePage> Firmware::raw_code_page(const Tables::Offered& string) const {
  const fonts::CodePage page = string.variable.code_page.value_or(code_page_);
  return is_double_byte(page) ? std::optional(page) : std::nullopt;
}

void Firmware::set_text(std::string_view variable, std::string_view text, int index) {
  const Tables::Offered& found = find(variable, Sort::kText, index);
  const auto page = raw_code_page(found);
  core_->set_text(found.element + index, std::string(page ? as_text(fonts::encode(text, *page).bytes) : text));
}

std::string Firmware::text(std::string_view variable, int index) {
  const Tables::Offered& found = find(variable, Sort::kText, index);
  const std::string held = core_->text(found.element + index);
  const auto page = raw_code_page(found);
  // A display can hold bytes that are no text at all.
  return fonts::to_utf8(fonts::to_utf32(page ? fonts::decode(as_bytes(held), *page).value_or(held) : held));
}

void Firmware::add(std::string_view graph, std::int32_t sample, int index) {
  core_->add(find(graph, Sort::kGraph, index).element + index, sample);
}

void Firmware::show(std::string_view page) {
  core_->show(number_among(tables_.pages, page, "page"));
}

std::string Firmware::page() const {
  return core_->page() < tables_.pages.size() ? tables_.pages[core_->page()] : "";
}

void Firmware::set_language(std::string_view language) {
  set("language", static_cast<std::int64_t>(number_among(languages_, language, "language")));
}

std::string Firmware::language() const {
  const auto chosen = languages_.empty() ? 0 : static_cast<std::size_t>(number("language"));
  return chosen < languages_.size() ? languages_[chosen] : "";
}

void Firmware::turn(int steps) {
  if (steps != 0) core_->knob(steps);
}

void Firmware::press() {
  core_->knob(0);
  while (const auto event = core_->poll()) keep(*event);
}

void Firmware::set_backlight(int percent) {
  core_->set_backlight(std::clamp(percent, 0, 100));
}

}  // namespace panelc::targets
