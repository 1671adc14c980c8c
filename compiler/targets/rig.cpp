#include "compiler/targets/rig.h"

#include <fmt/format.h>

#include <algorithm>

#include "compiler/targets/interface/firmware.h"
#include "compiler/targets/target.h"
#include "compiler/targets/value_text.h"

namespace panelc::targets {
namespace {

using ListedScreen = output::Behaviour::Screen;

constexpr system::Duration kRigTick = system::milliseconds(10);
constexpr system::Duration kLongestSettling = system::seconds(10);
constexpr std::string_view kSampleSeparators = " \t,";

std::unique_ptr<simulate::Device> display_for(const output::Compiled& compiled, const Rig::Options& options) {
  const SimulatorOptions usual{compiled.manifest ? compiled.manifest->link : model::Link()};
  return target_of(compiled).simulate(compiled, options.display.value_or(usual));
}

/// Null for a page that only the family knows of, and for those of an earlier release.
const ListedScreen* listed_screen(const output::Manifest& manifest, PageId id) {
  const auto found = std::ranges::find(manifest.behaviour.screens, id, &ListedScreen::id);
  return found == manifest.behaviour.screens.end() ? nullptr : &*found;
}

/// The name of a page's first copy.
std::string shared_name(const output::Manifest& manifest, PageId id) {
  const ListedScreen* screen = listed_screen(manifest, id);
  return page_label(manifest, screen != nullptr ? screen->first : id);
}

VariableElement only_element(const output::Manifest& manifest, std::string_view name) {
  const std::vector<VariableElement> elements = elements_named(manifest, name);
  if (elements.size() == 1) return elements.front();
  throw Error("bad-option", fmt::format("'{}' is an array", name),
              fmt::format("name one element, such as {}[0]", name));
}

}  // namespace

Rig::Rig(output::Compiled compiled, Options options)
    : compiled_(std::move(compiled)),
      options_(std::move(options)),
      device_(display_for(compiled_, options_)),
      line_(*device_, options_.faults, std::nullopt) {
  if (!options_.plays_firmware || !compiled_.manifest) return;
  firmware_ = std::make_unique<Firmware>(compiled_, [this](ByteView bytes) {
    receive(bytes);
    return true;
  });
}

Rig::~Rig() = default;

const output::Manifest& Rig::manifest() const {
  if (compiled_.manifest) return *compiled_.manifest;
  throw Error("bad-option", "a vendor's folder has no names", "import it, and build the result");
}

Firmware& Rig::firmware(std::string_view purpose) {
  if (firmware_) return *firmware_;
  throw Error("bad-option", fmt::format("only the firmware can {}", purpose),
              "without --link and --port, panelc plays its part in a build of its own");
}

simulate::Inside& Rig::inside() {
  if (simulate::Inside* inside = device_->inside()) return *inside;
  throw Error("bad-option", "this display holds no variables and no pages: its firmware does",
              "without --link and --port, panelc plays the firmware's part");
}

void Rig::receive(ByteView bytes) {
  if (options_.on_traffic && !bytes.empty()) options_.on_traffic(bytes, true);
  line_.from_host(bytes);
}

void Rig::advance(system::Duration time) {
  do {
    const system::Duration step = std::clamp(time, system::Duration::zero(), kRigTick);
    time -= step;
    line_.advance_to(line_.now() + step);
    const Bytes heard = line_.to_host();
    if (options_.on_traffic && !heard.empty()) options_.on_traffic(heard, false);
    if (!firmware_) continue;
    firmware_->feed(heard);
    firmware_->take_events();
    firmware_->tick(step);
  } while (time > system::Duration::zero());
}

bool Rig::at_rest() {
  if (line_.next_event()) return false;
  if (!firmware_) return true;
  if (firmware_->busy()) return false;
  if (device_->inside() == nullptr) return true;
  // The firmware learns of some touches only when it next asks.
  if (!manifest().behaviour.screens.empty() && firmware_->screen() != inside().page()) return false;
  return std::ranges::all_of(manifest().behaviour.touched, [&](const output::Behaviour::Element& touched) {
    const VariableElement element = only_element(manifest(), fmt::format("{}[{}]", touched.variable, touched.index));
    return element.variable->derived || held(element) == known(element);
  });
}

void Rig::settle() {
  // A firmware that has not asked anything yet cannot know of a restart.
  bool stirred = !firmware_ || !at_rest();
  for (const system::Duration limit = line_.now() + kLongestSettling; line_.now() < limit;) {
    advance(kRigTick);
    const bool resting = at_rest();
    if (resting && stirred) return;
    stirred = stirred || !resting;
  }
}

void Rig::touch(Point at, simulate::TouchPhase phase) {
  simulate::Inside* inside = device_->inside();
  if (inside != nullptr && phase == simulate::TouchPhase::kPress && inside->keypad().empty()) last_press_ = at;
  if (!firmware_ || inside != nullptr) return device_->touch(at, phase);
  if (phase == simulate::TouchPhase::kRelease && firmware_->focus(at)) firmware_->press();
}

void Rig::turn(int steps) {
  if (device_->inside() != nullptr) throw Error("bad-option", "this display has no knob", "touch it instead");
  firmware("turn the knob").turn(steps);
}

void Rig::press() {
  turn(0);
  firmware_->press();
}

fonts::CodePage Rig::code_page_of(const VariableElement& element) const {
  return element.variable->code_page.value_or(target_of(compiled_).wire(manifest()).code_page);
}

VariableValue Rig::held(const VariableElement& element) {
  if (!element.is_text()) {
    return element.number_in(inside().read(element.address(), model::width_of(element.variable->type)));
  }
  const fonts::CodePage page = code_page_of(element);
  return decode_value_text(
      inside().read_text(element.address(), element.variable->length, page == fonts::CodePage::kUtf16), page);
}

VariableValue Rig::known(const VariableElement& element) {
  if (element.is_text()) return firmware_->text(element.variable->name, element.index);
  return firmware_->number(element.variable->name, element.index);
}

bool Rig::add_samples(std::string_view graph, std::string_view samples) {
  const auto found =
      std::ranges::find(manifest().variables, graph.substr(0, graph.find('[')), &output::Manifest::Variable::name);
  if (found == manifest().variables.end() || found->type != model::VariableType::kGraph) return false;
  // Its index and its samples are read as those of a number.
  output::Manifest numbers;
  numbers.variables.emplace_back(*found).type = model::VariableType::kI32;
  const VariableElement element = only_element(numbers, graph);
  std::vector<std::int32_t> values;
  for (std::size_t at = 0; (at = samples.find_first_not_of(kSampleSeparators, at)) != std::string_view::npos;) {
    const std::string_view sample = samples.substr(at, samples.find_first_of(kSampleSeparators, at) - at);
    values.push_back(static_cast<std::int32_t>(std::get<std::int64_t>(value_from_text(element, sample))));
    at += sample.size();
  }
  Firmware& adder = firmware("add samples to a graph");
  for (const std::int32_t value : values) adder.add(found->name, value, element.index);
  return true;
}

void Rig::set(std::string_view variable, std::string_view value) {
  if (add_samples(variable, value)) return;
  const VariableElement element = only_element(manifest(), variable);
  const std::string& name = element.variable->name;
  if (firmware_ && element.variable->derived) {
    throw Error("bad-option", fmt::format("'{}' follows other variables, and cannot be set", name));
  }
  if (element.is_text()) {
    const fonts::CodePage page = code_page_of(element);
    Bytes bytes = encode_value_text(element, value, page);
    if (firmware_) return firmware_->set_text(name, value, element.index);
    bytes.resize(bytes.size() + (page == fonts::CodePage::kUtf16 ? 2 : 1));
    return inside().write(element.address(), bytes);
  }
  const std::int64_t number = std::get<std::int64_t>(value_from_text(element, value));
  if (firmware_) return firmware_->set(name, number, element.index);
  inside().write(element.address(),
                 ByteWriter(Endian::kBig).number(number, model::width_of(element.variable->type)).view());
}

std::string Rig::get(std::string_view variable) {
  const VariableElement element = only_element(manifest(), variable);
  return value_text(element, firmware_ && device_->inside() == nullptr ? known(element) : held(element));
}

std::string Rig::spelling(std::string_view variable, std::string_view value) const {
  const VariableElement element = only_element(manifest(), variable);
  return value_text(element, value_from_text(element, value));
}

void Rig::set_clock(const system::DateTime& time) {
  firmware("set the clock").set_clock(time);
}

void Rig::show(std::string_view page) {
  const std::vector<ListedScreen>& screens = manifest().behaviour.screens;
  if (firmware_ && std::ranges::find(screens, page, &ListedScreen::page) != screens.end()) return firmware_->show(page);
  const PageId named = page_named(manifest(), page);
  const ListedScreen* present = listed_screen(manifest(), shown().value_or(named));
  const auto translated = std::ranges::find_if(screens, [&](const ListedScreen& screen) {
    return present != nullptr && screen.original == named && screen.language == present->language;
  });
  show(translated != screens.end() ? translated->id : named);
}

void Rig::show(PageId screen) {
  if (firmware_) return firmware_->show(screen);
  inside().show(screen);
}

std::optional<PageId> Rig::shown() {
  if (const simulate::Inside* inside = device_->inside()) return inside->page();
  return firmware_ ? std::optional(firmware_->screen()) : std::nullopt;
}

std::string Rig::page() {
  const std::optional<PageId> id = shown();
  if (!id || !compiled_.manifest) return "";
  if (const ListedScreen* screen = listed_screen(manifest(), *id)) return screen->page;
  const auto found = std::ranges::find(manifest().pages, *id, &output::Manifest::Page::id);
  return found == manifest().pages.end() ? "" : found->name;
}

std::vector<std::string> Rig::page_names() {
  const std::optional<PageId> id = shown();
  if (!id) return {};
  if (!compiled_.manifest) return {std::to_string(id->value)};
  std::vector<std::string> names{shared_name(manifest(), *id), page_label(manifest(), *id)};
  if (const ListedScreen* screen = listed_screen(manifest(), *id)) {
    names.push_back(page_label(manifest(), screen->original));
  }
  if (device_->inside() == nullptr || inside().keypad().empty()) return names;
  const auto opener = std::ranges::find_if(manifest().keys, [&](const output::Manifest::Key& key) {
    return key.page == id && key.box.contains(last_press_);
  });
  return {names.front() + "_" + (opener != manifest().keys.end() ? opener->name : "keypad")};
}

std::vector<simulate::NamedKey> Rig::keys() const {
  std::vector<simulate::NamedKey> keys;
  if (!compiled_.manifest) return keys;
  for (const output::Manifest::Key& key : manifest().keys) {
    const ListedScreen* screen = listed_screen(manifest(), key.page);
    keys.push_back({page_label(manifest(), key.page), key.name, key.box, key.page, shared_name(manifest(), key.page),
                    screen != nullptr && screen->generated});
  }
  return keys;
}

std::string Rig::language() {
  const std::optional<PageId> id = shown();
  const ListedScreen* screen = id && compiled_.manifest ? listed_screen(manifest(), *id) : nullptr;
  if (screen == nullptr || screen->language >= std::ssize(manifest().behaviour.languages)) return "";
  return manifest().behaviour.languages[screen->language];
}

}  // namespace panelc::targets
