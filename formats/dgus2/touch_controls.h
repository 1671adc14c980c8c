#pragma once

#include "formats/dgus2/control_parts.h"

// The records of the touch file. A member's default is the default of its key in a description.

namespace panelc::dgus2 {

// Codes of a Key. Digits, `.` and `-` are their ASCII codes; a text key has its caps-lock character in the high byte.
inline constexpr int kKeyCancel = 0xF0;
inline constexpr int kKeyEnter = 0xF1;
inline constexpr int kKeyBackspace = 0xF2;
inline constexpr int kKeyDelete = 0xF3;
inline constexpr int kKeyCapsLock = 0xF4;
inline constexpr int kKeyLeft = 0xF7;
inline constexpr int kKeyRight = 0xF8;
/// Closes a popup menu without a value.
inline constexpr int kKeyCloseMenu = 0xFF;

/// A page switch, or a key of whichever input or menu is open.
struct Key {
  static constexpr ControlType kType{"key", -1, 16};
  int code = 0;
};

enum class KeyboardPlace : std::uint8_t { kThisPage, kOtherPage, kModule = 0x0F };

/// A page of Key records, of which `cut` appears at `at`.
struct Keyboard {
  KeyboardPlace place = KeyboardPlace::kOtherPage;
  PageId page;
  Rect cut;
  Point at;
};

enum class InputType : std::uint8_t { kI16, kI32, kHighByte, kLowByte, kI64, kFloat };

struct NumberInput {
  static constexpr ControlType kType{"number_input", 0x00, 64};
  Address vp;
  InputType number_type = InputType::kI16;
  int digits = 4;
  int decimals = 0;
  Point cursor_at;  ///< Top right of the typed digits.
  Rgb565 color;
  Slot font;
  int char_width = 16;
  bool white_cursor = false;
  bool password = false;
  Keyboard keyboard;
  bool limited = false;
  int minimum = 0;
  int maximum = 0;
  bool mark_busy = false;  ///< Whether `busy_vp` holds `busy_value` while typing lasts.
  Address busy_vp;
  int busy_value = 0;
  int transparency = 0;
};

struct PopupMenu {
  static constexpr ControlType kType{"popup_menu", 0x01, 48};
  Address vp;
  Part part = Part::kWord;
  Keyboard menu;  ///< Always on another page.
  int transparency = 0;
};

struct Increment {
  static constexpr ControlType kType{"increment", 0x02, 32};
  Address vp;
  Part part = Part::kWord;
  bool subtract = false;
  bool wrap = false;
  int step = 1;
  int minimum = 0;
  int maximum = 0;
  bool repeat = true;
  int repeat_delay = 0;
};

struct Drag {
  static constexpr ControlType kType{"drag", 0x03, 32};
  Address vp;
  Part part = Part::kWord;
  Axis axis = Axis::kHorizontal;
  Rect track;
  int start_value = 0;
  int end_value = 0;
};

struct SetClock {
  static constexpr ControlType kType{"set_clock", 0x04, 48};
  Point cursor_at;
  Rgb565 color;
  Slot font;
  int char_width = 16;
  bool white_cursor = false;
  Keyboard keyboard;
};

struct ReturnKey {
  static constexpr ControlType kType{"return_key", 0x05, 32};
  Address vp;
  Part part = Part::kWord;
  int value = 0;
  int hold = 0;  ///< In tenths of a second.
};

struct TextInput {
  static constexpr ControlType kType{"text_input", 0x06, 64};
  Address vp;
  int max_words = 1;
  bool edit = false;  ///< Whether it starts from the present text.
  Slot font;
  Size char_size{16, 32};
  bool white_cursor = false;
  Rgb565 color;
  Rect edit_box;
  bool status = false;  ///< Whether the word before the VP receives 5A and the length.
  Keyboard keyboard;
  bool password = false;
  int transparency = 0;
};

enum class InputMethod : std::uint8_t { kPinyin = 2, kZhuyin = 3 };

struct ChineseInput {
  static constexpr ControlType kType{"chinese_input", 0x06, 64};
  Address vp;
  int max_words = 1;
  bool edit = false;
  Slot font;
  Slot candidate_font;
  int size = 16;
  int candidate_size = 16;
  bool white_cursor = false;
  Rgb565 color;
  Rgb565 candidate_color;
  bool candidates_beside = false;
  bool status = false;
  Rect edit_box;
  Point spelling_at;
  int candidate_gap = 0;
  Keyboard keyboard;
  InputMethod method = InputMethod::kPinyin;
};

struct ParameterBlock {
  static constexpr ControlType kType{"parameter_block", 0x07, 32};
  int mode = 0;
  std::string data;
};

struct TouchStatus {
  static constexpr ControlType kType{"touch_status", 0x08, 48};
  static constexpr int kCopy = 1;
  struct Step {
    int mode = 0;  ///< 0 does nothing; kCopy copies `bytes` from `source` to `target`.
    Address source;
    Address target;
    int bytes = 0;
  };
  Step press;
  Step hold;
  Step release;
};

struct Dial {
  static constexpr ControlType kType{"dial", 0x09, 48};
  Address vp;
  Part part = Part::kWord;
  Point center;
  int inner_radius = 0;
  int outer_radius = 0;
  int start_angle = 0;  ///< In half degrees.
  int start_value = 0;
  int end_angle = 0;
  int end_value = 0;
};

struct SwipeAdjust {
  static constexpr ControlType kType{"swipe_adjust", 0x0A, 32};
  Address vp;  ///< The word after it receives the direction and the amount.
  Axis axis = Axis::kHorizontal;
  int sensitivity = 0;
};

struct PageSwipe {
  static constexpr ControlType kType{"page_swipe", 0x0B, 32};
  PageId previous = kNoPage;  ///< Where a finger that moves right or down leads.
  PageId next = kNoPage;
  int band_start = 0;  ///< Of the part of the screen that moves: y values, or x values if vertical.
  int band_end = 0;
  int time_limit = 0;  ///< In 40 ms.
  int least_travel = 0;
  bool report_page = false;
  Axis axis = Axis::kHorizontal;
  int speed = 0;
};

struct IconSwipe {
  static constexpr ControlType kType{"icon_swipe", 0x0C, 32};
  Address vp;
  Axis axis = Axis::kHorizontal;
  ImageId image;
  int speed = 0;
};

enum class BitAction : std::uint8_t { kClear, kSet, kToggle, kWhileHeld };

struct BitButton {
  static constexpr ControlType kType{"bit_button", 0x0D, 32};
  Address vp;
  int bit = 0;
  BitAction action = BitAction::kToggle;
};

using TouchKind =
    std::variant<Key, NumberInput, PopupMenu, Increment, Drag, SetClock, ReturnKey, TextInput, ChineseInput,
                 ParameterBlock, TouchStatus, Dial, SwipeAdjust, PageSwipe, IconSwipe, BitButton, RawRecord>;

/// Whether a control works while `opener` shows its page. The vendor's demo has a menu of return keys.
inline bool works_on_popup(const TouchKind& kind, const TouchKind& opener) {
  return std::holds_alternative<Key>(kind) ||
         (std::holds_alternative<ReturnKey>(kind) && std::holds_alternative<PopupMenu>(opener));
}

struct TouchControl {
  PageId page;
  int sound = 0;
  Rect box;
  PageId go_to = kNoPage;
  PageId pressed = kNoPage;  ///< The page whose picture fills the box while it is pressed.
  bool report = true;        ///< Whether changes are sent on the serial port. A Key has none.
  TouchKind kind;
  Patch patch;
};

/// A control of this kind whose head has the values that the vendor's editor gives it.
TouchControl make_touch_control(TouchKind kind);

/// Every field but the first word, which holds the page and the sound. A raw record has none.
void layout(Fields& fields, TouchControl& control);

/// Reads one whole record, but for its first word. What the fields do not explain goes in the patch.
TouchControl read_touch_control(ByteView record);
/// The first word is left zero.
Bytes write_touch_control(TouchControl control);

}  // namespace panelc::dgus2
