#include "compiler/targets/dgus2/simulate/keypad.h"

#include <fmt/core.h>

#include <bit>
#include <cmath>

namespace panelc::dgus2 {
namespace {

/// As many as an int64 always holds.
constexpr int kMostTypedDigits = 18;
/// A clock is set by typing all the digits of this.
constexpr std::string_view kTypedTimeForm = "____-__-__ __:__:__";
constexpr std::size_t kTypedTimeDigits = std::ranges::count(kTypedTimeForm, '_');

bool is_typed_digit(char c) {
  return c >= '0' && c <= '9';
}

/// Whether `text` is the start of a number with no more digits than the control takes.
bool fits_input(std::string_view text, const NumberInput& input) {
  if (text.starts_with('-')) text.remove_prefix(1);
  const std::size_t point = std::min(text.find('.'), text.size());
  const std::string_view whole = text.substr(0, point);
  const std::string_view fraction = text.substr(std::min(point + 1, text.size()));
  return std::ranges::all_of(whole, is_typed_digit) && std::ranges::all_of(fraction, is_typed_digit) &&
         (point == text.size() || input.decimals > 0) && std::ssize(whole) <= input.digits &&
         std::ssize(fraction) <= input.decimals && std::ssize(whole) + input.decimals <= kMostTypedDigits;
}

std::int64_t typed_value(std::string_view text, int decimals) {
  std::int64_t value = 0;
  bool after_point = false;
  for (const char c : text) {
    after_point = after_point || c == '.';
    if (!is_typed_digit(c)) continue;
    value = value * 10 + (c - '0');
    decimals -= after_point ? 1 : 0;
  }
  while (decimals-- > 0) value *= 10;
  return text.starts_with('-') ? -value : value;
}

}  // namespace

std::optional<SimKeypad> SimKeypad::open(Machine& machine, const TouchControl& control) {
  return std::visit(
      [&](const auto& kind) -> std::optional<SimKeypad> {
        if constexpr (requires { kind.menu; }) {
          return SimKeypad(machine, control, kind.menu);
        } else if constexpr (requires { kind.keyboard; }) {
          SimKeypad keypad(machine, control, kind.keyboard);
          keypad.most_ = kTypedTimeDigits;
          if constexpr (requires { kind.max_words; }) {
            keypad.most_ = 2 * static_cast<std::size_t>(kind.max_words);
            if (kind.edit) keypad.typed_ = as_text(machine.ram.text(kind.vp, keypad.most_));
            keypad.cursor_ = keypad.typed_.size();
          }
          if constexpr (requires { kind.mark_busy; }) {
            if (kind.mark_busy) machine.ram.set_word(kind.busy_vp, kind.busy_value);
          }
          return keypad;
        } else {
          return std::nullopt;
        }
      },
      control.kind);
}

Point SimKeypad::offset() const {
  if (keyboard_.place == KeyboardPlace::kThisPage) return {};
  return {keyboard_.cut.x - keyboard_.at.x, keyboard_.cut.y - keyboard_.at.y};
}

std::vector<TouchControl> SimKeypad::keys() const {
  const bool here = keyboard_.place == KeyboardPlace::kThisPage;
  std::vector<TouchControl> keys = machine_->touch_controls(here ? control_.page : keyboard_.page);
  for (TouchControl& key : keys)
    key.box = (here ? key.box : intersection(key.box, keyboard_.cut)).moved(-offset().x, -offset().y);
  std::erase_if(keys,
                [&](const TouchControl& key) { return !works_on_popup(key.kind, control_.kind) || key.box.empty(); });
  return keys;
}

std::vector<simulate::KeypadKey> SimKeypad::named_keys() const {
  const bool is_menu = std::visit([](const auto& kind) { return requires { kind.menu; }; }, control_.kind);
  const auto name_of = [&](int code) -> std::string {
    if (is_menu) return fmt::format("item_{}", code);
    switch (code) {
      case kKeyEnter: return "ok";
      case kKeyCancel: return "cancel";
      case kKeyBackspace: return "delete";
      case kKeyCapsLock: return "caps";
      default: return simulate::KeypadKey::name_of(static_cast<char>(code));
    }
  };
  std::vector<simulate::KeypadKey> named;
  for (const TouchControl& control : keys()) {
    if (const auto* key = std::get_if<Key>(&control.kind)) named.push_back({name_of(key->code & 0xFF), control.box});
  }
  return named;
}

void SimKeypad::type(char character) {
  if (const auto* input = std::get_if<NumberInput>(&control_.kind)) {
    std::string text = typed_ + character;
    if (character == '-') text = typed_.starts_with('-') ? typed_.substr(1) : "-" + typed_;
    if (fits_input(text, *input)) typed_ = text;
    cursor_ = typed_.size();
  } else if (typed_.size() < most_) {
    typed_.insert(cursor_++, 1, character);
  }
}

bool SimKeypad::enter_number(const NumberInput& input) {
  if (std::ranges::none_of(typed_, is_typed_digit)) return true;
  const std::int64_t value = typed_value(typed_, input.decimals);
  if (input.limited && (value < input.minimum || value > input.maximum)) {
    machine_->note(fmt::format("{} is outside the input's range, so the keypad stays open", typed_));
    typed_.clear();
    cursor_ = 0;
    return false;
  }
  Ram& ram = machine_->ram;
  std::size_t words = 1;
  if (input.number_type == InputType::kHighByte || input.number_type == InputType::kLowByte) {
    ram.set_part(input.vp, input.number_type == InputType::kHighByte ? Part::kHighByte : Part::kLowByte,
                 static_cast<int>(value));
  } else if (input.number_type == InputType::kFloat) {
    words = 2;
    ram.set_number(
        input.vp,
        std::bit_cast<std::uint32_t>(static_cast<float>(static_cast<double>(value) / std::pow(10, input.decimals))), 4);
  } else {
    words = input.number_type == InputType::kI64 ? 4 : input.number_type == InputType::kI32 ? 2 : 1;
    ram.set_number(input.vp, value, 2 * words);
  }
  if (control_.report) machine_->report(input.vp, words);
  return true;
}

bool SimKeypad::enter_time() {
  if (typed_.size() != kTypedTimeDigits || !std::ranges::all_of(typed_, is_typed_digit)) return false;
  const auto pair = [&](std::size_t n) { return static_cast<int>(typed_value(typed_.substr(2 * n, 2), 0)); };
  machine_->set_calendar({100 * pair(0) + pair(1), pair(2), pair(3), pair(4), pair(5), pair(6)});
  return true;
}

void SimKeypad::enter_text(Address vp, bool status) {
  ByteWriter words(Endian::kBig);
  if (status) words.u8(sys::kGo).u8(typed_.size());
  words.text(typed_).u16(UINT16_MAX).align(2, UINT8_MAX);
  const Address first = vp_plus(vp, status ? kVpCount - 1 : 0);
  machine_->ram.write(first, words.view());
  if (control_.report) machine_->report(first, words.size() / 2);
}

/// Whether what was typed is taken.
bool SimKeypad::enter() {
  if (const auto* number = std::get_if<NumberInput>(&control_.kind)) return enter_number(*number);
  if (std::holds_alternative<SetClock>(control_.kind)) return enter_time();
  if (const auto* text = std::get_if<TextInput>(&control_.kind)) enter_text(text->vp, text->status);
  if (const auto* text = std::get_if<ChineseInput>(&control_.kind)) enter_text(text->vp, text->status);
  return true;
}

void SimKeypad::close(const TouchControl& key) {
  const auto* input = std::get_if<NumberInput>(&control_.kind);
  if (input != nullptr && input->mark_busy) machine_->ram.set_word(input->busy_vp, 0);
  const PageId next = is_page(key.go_to) ? key.go_to : control_.go_to;
  if (is_page(next)) machine_->show_page(next);
}

bool SimKeypad::press(const TouchControl& key) {
  if (std::holds_alternative<ReturnKey>(key.kind)) {
    close(key);
    return false;
  }
  const int both = std::get<Key>(key.kind).code;
  const int code = both & 0xFF;
  if (const auto* menu = std::get_if<PopupMenu>(&control_.kind)) {
    if (code != kKeyCloseMenu) {
      machine_->ram.set_part(menu->vp, menu->part, code);
      if (control_.report) machine_->report(menu->vp, 1);
    }
    close(key);
    return false;
  }
  if (code == kKeyCancel || (code == kKeyEnter && enter())) {
    close(key);
    return false;
  }
  if (code == kKeyBackspace && cursor_ > 0) typed_.erase(--cursor_, 1);
  if (code == kKeyDelete) typed_.erase(cursor_, 1);
  if (code == kKeyCapsLock) caps_ = !caps_;
  if (code == kKeyLeft && cursor_ > 0) --cursor_;
  if (code == kKeyRight && cursor_ < typed_.size()) ++cursor_;
  if (code != 0 && code < kKeyCancel) type(static_cast<char>(caps_ && both > UINT8_MAX ? both >> 8 : code));
  // A key that leads to another page leads to another sheet of keys.
  if (is_page(key.go_to)) keyboard_.page = key.go_to;
  return true;
}

void SimKeypad::draw(Drawing& drawing) const {
  if (keyboard_.place != KeyboardPlace::kThisPage) draw_page_part(drawing, keyboard_.page, keyboard_.cut, keyboard_.at);
  const auto shown = [&](bool password) { return password ? std::string(typed_.size(), '*') : typed_; };
  const int length = static_cast<int>(typed_.size());
  if (const auto* number = std::get_if<NumberInput>(&control_.kind)) {
    const Point at{number->cursor_at.x - length * number->char_width, number->cursor_at.y};
    draw_ascii(drawing, shown(number->password), at, number->color, number->font, number->char_width);
  } else if (const auto* text = std::get_if<TextInput>(&control_.kind)) {
    const std::size_t room = std::max(text->edit_box.width / std::max(text->char_size.width, 1), 1);
    const std::string tail = shown(text->password).substr(typed_.size() - std::min(typed_.size(), room));
    draw_ascii(drawing, tail, text->edit_box.origin(), text->color, text->font, text->char_size.width);
  } else if (const auto* chinese = std::get_if<ChineseInput>(&control_.kind)) {
    draw_ascii(drawing, typed_, chinese->edit_box.origin(), chinese->color, kFontZeroSlot, chinese->size / 2);
  } else if (const auto* clock = std::get_if<SetClock>(&control_.kind)) {
    std::string form(kTypedTimeForm);
    for (const char digit : typed_) form[std::min(form.find('_'), form.size() - 1)] = digit;
    const Point at{clock->cursor_at.x - static_cast<int>(form.size()) * clock->char_width, clock->cursor_at.y};
    draw_ascii(drawing, form, at, clock->color, clock->font, clock->char_width);
  }
}

}  // namespace panelc::dgus2
