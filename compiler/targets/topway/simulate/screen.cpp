#include "compiler/targets/topway/simulate/screen.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

namespace panelc::topway {
namespace {

/// Decimal, or hexadecimal after `0x`.
std::int64_t operand_value(const std::string& text) {
  return std::strtoll(text.c_str(), nullptr, text.starts_with("0x") || text.starts_with("0X") ? 16 : 10);
}

bool is_string_address(Address address) {
  return window_at(address) == &window_of(Area::kString);
}

bool reports_on(const KeyRecord& key, KeyReport moment) {
  return key.report == moment || key.report == KeyReport::kBoth;
}

std::int64_t within_limits(const KeyRecord& key, std::int64_t value) {
  return std::max(key.minimum, std::min(value, key.maximum));
}

std::string keypad_name(const KeyRecord& key) {
  switch (key.action) {
    case Action::kEnter: return "ok";
    case Action::kEscape: return "cancel";
    case Action::kBackspace: return "delete";
    case Action::kCapsLock: return "caps";
    case Action::kCharacter: return simulate::KeypadKey::name_of(static_cast<char>(operand_value(key.operand)));
    default: return "";
  }
}

}  // namespace

SimulatedScreen::SimulatedScreen(Module module, Outputs outputs)
    : module_(std::move(module)),
      outputs_(std::move(outputs)),
      state_(power_on_state(module_)),
      page_(module_.config.start) {}

bool SimulatedScreen::show(PageId page) {
  if (page > kLastPage || (module_.has_pages && module_.page(page) == nullptr)) return false;
  page_ = page;
  shown_for_ = untouched_for_ = {};
  state_.page_ms = 0;
  state_.popup.reset();
  state_.pressed.reset();
  pressed_.reset();
  editing_.reset();
  return true;
}

void SimulatedScreen::pass(system::Duration elapsed) {
  shown_for_ += elapsed;
  untouched_for_ += elapsed;
  state_.page_ms = shown_for_ / system::milliseconds(1);
  const PageRecords* page = module_.page(page_);
  if (page == nullptr) return;
  for (const Record& record : page->records) {
    const auto* timeout = record.as<TimeoutRecord>();
    if (timeout && untouched_for_ >= system::seconds(timeout->seconds) && show(timeout->go_to)) return;
  }
}

const PopupWindowRecord* SimulatedScreen::open_window() const {
  const PageRecords* page = module_.page(page_);
  if (page == nullptr) return nullptr;
  const auto found = std::ranges::find_if(page->records, [&](const Record& record) {
    return record.as<PopupWindowRecord>() != nullptr && record.element == state_.popup;
  });
  return found == page->records.end() ? nullptr : found->as<PopupWindowRecord>();
}

std::vector<simulate::KeypadKey> SimulatedScreen::keypad_keys() const {
  const PopupWindowRecord* window = open_window();
  const PageRecords* source = window != nullptr ? module_.page(window->source) : nullptr;
  if (source == nullptr) return {};
  std::vector<simulate::KeypadKey> keys;
  for (const Record& record : source->records) {
    const auto* key = record.as<KeyRecord>();
    if (key == nullptr || !window->box.contains(key->box.origin())) continue;
    keys.push_back({keypad_name(*key), key->box.moved(window->at.x - window->box.x, window->at.y - window->box.y)});
  }
  return keys;
}

const Record* SimulatedScreen::key_at(Point at) const {
  const PageRecords* page = module_.page(page_);
  if (page != nullptr && state_.popup) {
    const PopupWindowRecord* window = open_window();
    if (window == nullptr) return nullptr;
    at = {at.x - window->at.x + window->box.x, at.y - window->at.y + window->box.y};
    page = window->box.contains(at) ? module_.page(window->source) : nullptr;
  }
  if (page == nullptr) return nullptr;
  const Record* topmost = nullptr;
  for (const Record& record : page->records) {
    const auto* key = record.as<KeyRecord>();
    if (key == nullptr || !key->box.contains(at)) continue;
    if (key->enable_variable == kNoAddress || state_.memory.number(key->enable_variable) != 0) topmost = &record;
  }
  return topmost;
}

void SimulatedScreen::touch(Point at, simulate::TouchPhase phase, bool reports) {
  untouched_for_ = {};
  if (phase == simulate::TouchPhase::kPress) {
    const Record* record = key_at(at);
    pressed_.reset();
    state_.pressed.reset();
    if (record == nullptr) return;
    pressed_ = *record;
    state_.pressed = {record->page, RecordType::kKey, record->element};
    if (reports && reports_on(*record->as<KeyRecord>(), KeyReport::kPress)) {
      report_key(protocol::Command::kKeyPressed, *record);
    }
  } else if (phase == simulate::TouchPhase::kRelease && pressed_) {
    const Record record = *pressed_;
    const KeyRecord& key = *record.as<KeyRecord>();
    const Record* under = key_at(at);
    pressed_.reset();
    state_.pressed.reset();
    // A finger that slides off a key cancels it, unless the project locks keys at the first touch.
    if (module_.config.key_lock == 0 && (under == nullptr || under->element != record.element)) return;
    if (reports && reports_on(key, KeyReport::kRelease)) report_key(protocol::Command::kKeyReleased, record);
    act(key, reports);
    if (key.go_to != kNoPage) show(key.go_to);
  }
}

void SimulatedScreen::report_key(protocol::Command command, const Record& key) const {
  outputs_.report({command, ByteWriter(Endian::kBig).u16(key.page.value).u8(key.element.value).finish()});
}

void SimulatedScreen::report_variable(Address address) {
  const Window* window = window_at(address);
  if (window == nullptr) return;
  ByteWriter data(Endian::kBig);
  data.u32(address.value);
  if (window->area == Area::kString) {
    data.text(memory().text(address)).u8(0);
  } else {
    data.bytes(memory().read(address, window->stride));
  }
  outputs_.report({protocol::Command::kVariableChanged, data.finish()});
}

std::int64_t SimulatedScreen::value_of(const KeyRecord& key) const {
  const std::int64_t value = state_.memory.number(key.variable);
  return key.variable_type == KeyVariable::kUnsigned16 ? static_cast<std::uint16_t>(value) : value;
}

std::string SimulatedScreen::text_of(const KeyRecord& key) const {
  return is_string_address(key.variable) ? state_.memory.text(key.variable) : std::to_string(value_of(key));
}

void SimulatedScreen::act(const KeyRecord& key, bool reports) {
  switch (key.action) {
    case Action::kNone: break;
    case Action::kSet:
    case Action::kAdd:
    case Action::kSubtract:
      calculate(key);
      if (reports && key.report != KeyReport::kNever) report_variable(key.variable);
      break;
    case Action::kPopupKeyboard:
      editing_ = key;
      state_.popup = key.popup;
      caps_lock_ = false;
      [[fallthrough]];
    case Action::kCopyToBuffer:
      memory().set_text(kKeyboardBuffer, text_of(key));
      cursor_from_end_ = 0;
      break;
    case Action::kEnter: confirm(reports); [[fallthrough]];
    case Action::kEscape:
      editing_.reset();
      state_.popup.reset();
      break;
    case Action::kCapsLock: caps_lock_ = !caps_lock_; break;
    case Action::kCharacter:
    case Action::kBackspace:
    case Action::kCursorLeft:
    case Action::kCursorRight: type(key); break;
    default:
      outputs_.note(
          fmt::format("key action 0x{:02X} is the firmware's own, and is not simulated", static_cast<int>(key.action)));
  }
}

void SimulatedScreen::calculate(const KeyRecord& key) {
  if (is_string_address(key.variable)) {
    if (key.action == Action::kSet) memory().set_text(key.variable, key.operand);
    return;
  }
  const std::int64_t operand = operand_value(key.operand);
  std::int64_t result = operand;
  if (key.action != Action::kSet) {
    const bool overflows = key.action == Action::kAdd ? __builtin_add_overflow(value_of(key), operand, &result)
                                                      : __builtin_sub_overflow(value_of(key), operand, &result);
    result = within_limits(key, overflows ? value_of(key) : result);
  }
  memory().set_number(key.variable, result);
}

void SimulatedScreen::type(const KeyRecord& key) {
  const Address target = is_string_address(key.variable) ? key.variable : kKeyboardBuffer;
  std::string text = memory().text(target);
  cursor_from_end_ = std::min(cursor_from_end_, text.size());
  const std::size_t cursor = text.size() - cursor_from_end_;
  if (key.action == Action::kCursorLeft && cursor > 0) ++cursor_from_end_;
  if (key.action == Action::kCursorRight && cursor_from_end_ > 0) --cursor_from_end_;
  if (key.action == Action::kBackspace && cursor > 0) text.erase(cursor - 1, 1);
  if (key.action == Action::kCharacter && text.size() < editing_.value_or(key).input_length) {
    const auto both = static_cast<std::uint16_t>(operand_value(key.operand));
    text.insert(cursor, 1, static_cast<char>(caps_lock_ && both > UINT8_MAX ? both >> 8 : both));
  }
  memory().set_text(target, text);
}

void SimulatedScreen::confirm(bool reports) {
  if (!editing_) return;
  const std::string text = memory().text(kKeyboardBuffer);
  if (is_string_address(editing_->variable)) {
    memory().set_text(editing_->variable, text);
  } else {
    memory().set_number(editing_->variable, within_limits(*editing_, operand_value(text)));
  }
  if (reports) report_variable(editing_->variable);
}

}  // namespace panelc::topway
