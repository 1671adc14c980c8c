#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/strong.h"

namespace panelc::output {

/// The part of the manifest that says what the firmware interface does, because the display cannot do it alone.
struct Behaviour {
  /// A variable of the manifest, or one element of it.
  struct Element {
    std::string variable;
    int index = 0;

    friend auto operator<=>(const Element&, const Element&) = default;
  };

  /// What a page on the display stands for. There is one for each language, and one for each caller of a pop-up.
  struct Screen {
    PageId id;
    /// The page of the description. For a generated keypad, menu or question, the page that opens it.
    std::string page;
    int language = 0;              ///< A position in `languages`.
    PageId first;                  ///< The first of its copies. They all have the same key IDs.
    PageId original;               ///< The same screen in the first language that is built.
    std::optional<PageId> caller;  ///< What it lies over, if it is a pop-up or is generated.
    bool generated = false;
  };

  /// What it means when the display reports a key. Copies of the page are not listed.
  struct Key {
    PageId page;
    KeyId id;
    /// For `EVENT_KEY`, as `PAGE_WIDGET`; several keys may have one name. Empty if it only changes a variable.
    std::string name;
    std::optional<Element> changes;
  };

  /// How a derived i16 follows other variables: `table[case]`, plus the level if there is one. It is -1, which shows
  /// nothing, if either is negative.
  struct Rule {
    /// Its part of the case is the number of thresholds that are no higher than its value.
    struct Input {
      Element element;
      std::vector<std::int32_t> thresholds;  ///< Rising.

      friend auto operator<=>(const Input&, const Input&) = default;
    };
    /// The nearest of `count` steps from `low` to `high`, halves going up.
    struct Level {
      Element element;
      std::int32_t low = 0;
      std::int32_t high = 0;  ///< It may equal `low`, with a `count` of 1.
      int count = 1;
      bool clamps = false;  ///< Outside the range it is the nearest end; otherwise -1.

      friend auto operator<=>(const Level&, const Level&) = default;
    };

    std::string variable;
    /// Each in turn makes `case = case * (thresholds + 1) + its part`. None is derived.
    std::vector<Input> inputs;
    std::vector<int> table;
    std::optional<Level> level;
  };

  /// A graph variable that a widget shows.
  struct Curve {
    std::string variable;
    std::int32_t low = 0;  ///< Over all its widgets.
    std::int32_t high = 0;
    /// Where the display has no curves: a derived array, with the newest samples at its end. Each element stands for
    /// `length / count` samples, rounded up. It is 0 for none yet, or else the nearest of 1 to `levels`.
    std::string columns;
    int levels = 0;
  };

  /// A generated page whose keys the firmware interface turns into a number. Each key's ID is its character: a digit,
  /// `-`, `.`, or one of the three below. Only Cancel leaves the page by itself.
  struct Keypad {
    static constexpr char kDelete = 'D';
    static constexpr char kCancel = 'C';
    static constexpr char kEnter = 'E';

    PageId page;  ///< The first of its copies.
    Element element;
    std::int32_t low = 0;
    std::int32_t high = 0;
    int decimals = 0;
    bool password = false;
    std::string text;  ///< The derived string that shows what has been typed. All keypads share it.
  };

  /// A word to write, where a widget does not follow a variable by itself.
  struct WordSwitch {
    Element gate;
    Address address;
    std::uint16_t on = 0;   ///< While the gate is not 0.
    std::uint16_t off = 0;  ///< While it is.
  };

  /// A touch control that a command turns on while its gate is not 0, and otherwise off.
  struct TouchSwitch {
    Element gate;
    PageId page;
    int number = 0;  ///< From 1, as the family's command counts them.
    int code = 0;
  };

  /// How one widget's `visible`, `enabled`, `states`, `selected`, levels, curve or keypad is done, for people.
  struct Note {
    std::string widget;  ///< `PAGE.WIDGET`.
    std::string what;    ///< Such as `look`, `touch` or `level`.
    std::string by;      ///< `display`, `variable` or `command`. The last two need the firmware interface.
  };

  /// The values of the variable `language`, whether built or not. Empty if the description has no `languages`.
  std::vector<std::string> languages;
  std::vector<Screen> screens;
  std::vector<Key> keys;
  std::vector<Element> touched;  ///< All that the user can change on the display, reported or not.
  bool scripted = false;         ///< A program in the display may change any variable.
  std::vector<Rule> rules;
  std::vector<Curve> curves;
  std::vector<Keypad> keypads;
  std::vector<WordSwitch> word_switches;
  std::vector<TouchSwitch> touch_switches;
  std::vector<Note> notes;
};

}  // namespace panelc::output
