#include "compiler/serve/live_display.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/model/project.h"
#include "compiler/targets/target.h"
#include "compiler/targets/value_text.h"

namespace panelc::serve {

LiveDisplay::LiveDisplay(std::shared_ptr<const ScratchOutput> folder, Outline outline, bool linked)
    : linked_(linked),
      outline_(std::move(outline)),
      folder_(std::move(folder)),
      decoder_(targets::target_of(folder_->compiled()).decoder(folder_->compiled(), manifest().link)),
      rig_(folder_->compiled(),
           {.plays_firmware = !linked,
            .display = targets::SimulatorOptions{.link = manifest().link, .calendar = system::local_time()},
            .on_traffic = [this](ByteView bytes, bool from_host) { hear(bytes, from_host); }}) {
  rig_.device().set_log(
      [this](std::string_view text) { traffic_.push_back({TrafficLine::From::kSimulator, std::string(text)}); });
  rig_.settle();
  if (!has_state()) return;
  for (const output::Manifest::Variable& variable : manifest().variables) {
    const bool is_language = variable.name == model::kLanguageVariable && !manifest().behaviour.languages.empty();
    const bool is_graph = variable.type == model::VariableType::kGraph;
    if (variable.derived || is_language || (is_graph && linked)) continue;
    for (int index = 0; index < variable.count; ++index) {
      const std::string name = elements_.emplace_back(targets::VariableElement{&variable, index}).name();
      if (!is_graph) initial_[name] = rig_.get(name);
    }
  }
}

void LiveDisplay::hear(ByteView bytes, bool from_host) {
  using Sender = targets::TrafficDecoder::Sender;
  if (linked_ && !from_host) append(output_, bytes);
  for (std::string& text : decoder_->decode(from_host ? Sender::kHost : Sender::kDisplay, bytes))
    traffic_.push_back({from_host ? TrafficLine::From::kHost : TrafficLine::From::kDisplay, std::move(text)});
}

const LiveDisplay::Screen* LiveDisplay::present() {
  const std::optional<PageId> id = rig_.shown();
  return find(rig_.language(), [&](const Screen& screen) { return screen.id == id; });
}

const LiveDisplay::Screen* LiveDisplay::find(const std::string& language,
                                             const std::function<bool(const Screen&)>& fits) const {
  const output::Behaviour& behaviour = manifest().behaviour;
  const auto found = std::ranges::find_if(behaviour.screens, [&](const Screen& screen) {
    return (language.empty() || behaviour.languages.empty() || behaviour.languages[screen.language] == language) &&
           fits(screen);
  });
  return found == behaviour.screens.end() ? nullptr : &*found;
}

std::vector<std::string> LiveDisplay::languages() const {
  std::vector<std::string> built = manifest().behaviour.languages;
  std::erase_if(built,
                [&](const std::string& name) { return find(name, [](const Screen&) { return true; }) == nullptr; });
  return built;
}

void LiveDisplay::go(const Screen& screen) {
  rig_.show(screen.id);
  if (linked_ && !manifest().behaviour.languages.empty())
    rig_.set_language(manifest().behaviour.languages[screen.language]);
}

void LiveDisplay::save(Keepsake& keepsake) {
  if (const Screen* screen = present()) {
    keepsake.screen = targets::page_label(manifest(), screen->original);
    keepsake.page = screen->page;
    keepsake.language = rig_.language();
  }
  for (const auto& [name, initial] : initial_) {
    keepsake.values.erase(name);
    if (std::string value = rig_.get(name); value != initial) keepsake.values[name] = std::move(value);
  }
}

void LiveDisplay::restore(const Keepsake& keepsake) {
  if (!has_state()) return;
  const auto put_back = [&](const std::string& name, const std::string& value) {
    try {
      rig_.set(name, value);
    } catch (const Error& error) {
      traffic_.push_back({TrafficLine::From::kSimulator, fmt::format("not kept: {}", error.what())});
    }
  };
  for (const auto& [name, value] : keepsake.values) {
    if (initial_.contains(name)) put_back(name, value);
  }
  for (const auto& added : keepsake.samples) {
    const auto is_graph = [&](const targets::VariableElement& element) {
      return element.variable->type == model::VariableType::kGraph && element.name() == added.first;
    };
    if (std::ranges::any_of(elements_, is_graph)) put_back(added.first, added.second);
  }

  const std::string language = std::ranges::count(languages(), keepsake.language) > 0 ? keepsake.language : "";
  const Screen* screen = find(
      language, [&](const Screen& one) { return targets::page_label(manifest(), one.original) == keepsake.screen; });
  if (screen == nullptr) screen = find(language, [&](const Screen& one) { return one.page == keepsake.page; });
  if (screen == nullptr) screen = find(language, [&](const Screen& one) { return one.original == manifest().start; });
  if (screen != nullptr && screen != present()) go(*screen);
  rig_.settle();
}

void LiveDisplay::show(const std::string& page) {
  const auto is_page = [&](const Screen& one) { return one.page == page && !one.generated; };
  const std::optional<PageId> under = rig_.shown();
  const Screen* screen = find(rig_.language(), [&](const Screen& one) { return is_page(one) && one.caller == under; });
  if (screen == nullptr) screen = find(rig_.language(), is_page);
  if (screen == nullptr) throw Error("bad-option", fmt::format("the build has no page '{}'", page));
  go(*screen);
}

void LiveDisplay::set_language(const std::string& language) {
  const Screen* now = present();
  const Screen* screen =
      find(language, [&](const Screen& one) { return now == nullptr || one.original == now->original; });
  if (screen == nullptr || manifest().behaviour.languages.empty())
    throw Error("bad-option", fmt::format("the build has no language '{}'", language));
  go(*screen);
}

bool LiveDisplay::is_typing() {
  if (!has_knob() && !rig_.device().inside()->keypad().empty()) return true;
  const Screen* screen = present();
  return screen != nullptr &&
         std::ranges::count(manifest().behaviour.keypads, screen->first, &output::Behaviour::Keypad::page) > 0;
}

const Outline::Widget* LiveDisplay::widget_at(Point at) {
  const std::optional<PageId> id = rig_.shown();
  // A display's own keypad covers the page.
  if (!id || (!has_knob() && !rig_.device().inside()->keypad().empty())) return nullptr;
  return outline_.widget_at(targets::page_label(manifest(), *id), at, [&](const std::string& name) {
    const targets::VariableElement element = targets::elements_named(manifest(), name).front();
    return std::get<std::int64_t>(targets::value_from_text(element, rig_.get(name)));
  });
}

}  // namespace panelc::serve
