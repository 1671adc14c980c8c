#pragma once

#include <memory>
#include <variant>

#include "compiler/model/assets.h"
#include "fonts/layout.h"

namespace panelc::paint {
struct Frames;
}  // namespace panelc::paint

namespace panelc::model {

struct Page;
struct Widget;

/// A variable, or one element of an array: `levels[2]`.
struct VariableRef {
  const Variable* variable = nullptr;
  int index = 0;

  explicit operator bool() const { return variable != nullptr; }
  const Variable* operator->() const { return variable; }
  friend bool operator==(VariableRef, VariableRef) = default;
};

/// Whether a variable lies in a range. Without a variable, it never holds.
struct Condition {
  VariableRef variable;
  Range range;
  bool negated = false;

  bool holds(std::int64_t value) const { return variable && (value >= range.low && value <= range.high) != negated; }
};

/// How a widget looks while a condition holds.
struct State {
  Condition when;
  std::shared_ptr<const Widget> look;
};

using fonts::Align;
enum class VerticalAlign { kTop, kMiddle, kBottom };

/// Text that the compiler paints.
struct Caption {
  std::string text;
  const Typeface* typeface = nullptr;
  int size = 0;
  Color color;
  Align align = Align::kLeft;
  VerticalAlign valign = VerticalAlign::kMiddle;
  bool wrap = false;
};

/// Text that the display draws.
struct LiveStyle {
  const Font* font = nullptr;  ///< Null: the family chooses.
  std::optional<int> size;     ///< None: the largest that fits the box.
  Color color;
  std::optional<Color> background;  ///< None: the page shows through.
  Align align = Align::kLeft;
};

/// A rounded rectangle.
struct Plate {
  Color color = kClear;
  std::optional<Color> gradient;  ///< The colour at the bottom.
  int radius = 0;
  int border = 0;
  Color border_color = kClear;
};

enum class Report { kNone, kRelease, kPress, kBoth };
enum class Direction { kRight, kLeft, kUp, kDown };

struct Label {
  Caption caption;
};

struct Panel {
  Plate plate;
};

struct FixedImage {
  const ImageAsset* image = nullptr;
  Fit fit = Fit::kContain;
  std::optional<Color> color;  ///< Instead of the image's own.
};

struct Button {
  enum class Change { kNone, kSet, kAdd };
  enum class Dialog { kNone, kBacklight, kClock };

  bool visible = false;  ///< False for a bare touch area: no text, image or colour.
  Plate plate;
  Caption caption;
  const ImageAsset* image = nullptr;
  bool feedback = false;  ///< Whether it looks different while pressed.
  int margin = 0;         ///< Between its touch area and its face.
  const Page* go_to = nullptr;
  bool back = false;                    ///< Instead of `go_to`: it closes its pop-up.
  std::optional<std::string> question;  ///< What it asks first.
  Change change = Change::kNone;
  std::int64_t operand = 0;
  std::string operand_text;    ///< What `set` gives a string variable.
  std::optional<Range> range;  ///< None: the variable's whole range.
  Dialog dialog = Dialog::kNone;
  Report report = Report::kNone;
};

struct Number {
  LiveStyle style;
  int decimals = 0;
  std::optional<int> digits;  ///< Before the point.
};

/// Shows a string variable or, without one, `text`.
struct Text {
  LiveStyle style;
  std::optional<std::string> text;
  bool wrap = false;
};

/// Shows frames[value - first].
struct Icon {
  std::vector<ImageFrame> frames;
  std::int64_t first = 0;
  Rect ink;  ///< The part of the box that any frame draws on.
};

struct Bar {
  Range range;
  Color color;
  Color track;
  int radius = 0;
  Direction direction = Direction::kRight;
  std::optional<int> steps;  ///< At most this many looks besides the empty one.
};

struct Gauge {
  Range range;
  Color color;
  Color track;
  int thickness = 0;
  int start = 0;  ///< Degrees clockwise from twelve o'clock.
  int sweep = 0;
  int ticks = 0;  ///< Divisions of the scale.
  bool needle = false;
  std::optional<int> steps;
};

/// With a variable, runs while that is not zero.
struct Animation {
  std::vector<ImageFrame> frames;
  int interval_ms = 100;
  bool loop = true;
  Rect ink;  ///< The part of the box that any frame draws on.
};

struct Clock {
  LiveStyle style;
  std::string format;  ///< Of YYYY, MM, dd, HH, mm, ss and W; other characters stand for themselves.
};

/// Shows a string variable. Without one, `text` is painted into the page, and a family has nothing to do.
struct Qr {
  std::optional<std::string> text;
};

/// A field that shows a variable and opens a keyboard to change it.
struct Input {
  LiveStyle style;
  Plate plate;
  Rect field;  ///< Where the value goes: the box without its padding.
  int decimals = 0;
  std::optional<int> digits;
  std::optional<Range> range;
  bool password = false;
  bool keypad = false;  ///< Digits must be typed, even where the family would step them.
  Report report = Report::kRelease;
};

struct Slider {
  Range range;
  Color color;
  Color track;
  Color knob;
  Direction direction = Direction::kRight;
  std::optional<int> steps;
  Report report = Report::kRelease;
};

struct Graph {
  Range range;
  Color color;
  Plate plate;
  int grid = 0;  ///< Horizontal bands.
  int thickness = 1;
};

/// Flips a variable between 0 and 1.
struct Toggle {
  Color color;
  Color track;
  Color knob;
  Report report = Report::kRelease;
};

/// Shows items[value], and offers them all when touched.
struct Menu {
  Plate plate;
  Caption caption;  ///< The style of the items; its text is empty.
  std::vector<std::string> items;
  Report report = Report::kRelease;
};

/// Each page is where a finger that moves in that direction leads, or null.
struct Swipe {
  const Page* left = nullptr;
  const Page* right = nullptr;
  const Page* up = nullptr;
  const Page* down = nullptr;
};

/// Shows the widget's painted frames: the first for the lowest of `values`, and so on, or the only one for all of them.
/// Other values show nothing. No description has it; behaviour is lowered to it.
struct Looks {
  Range values;
  int count = 1;
  bool opaque = false;  ///< It is a part of the page, which hides what the display has drawn there.
};

/// A record whose layout is unknown. The family reads it from its own map.
struct Raw {};

/// A type that one family's schema declares. That family reads it from `Widget::node`.
struct Native {};

/// The name is the one given, or else made from the text, variable or type; it is unique on its page.
struct Widget : Named {
  std::string type;
  Rect box;  ///< From `box`, or from `at` and the size of the images. Empty if the widget has neither.
  VariableRef variable;
  std::optional<KeyId> id;  ///< The number by which the host knows it, if pinned.
  std::variant<Native, Raw, Label, Panel, FixedImage, Button, Number, Text, Icon, Bar, Gauge, Animation, Clock, Qr,
               Input, Slider, Graph, Toggle, Menu, Swipe, Looks>
      kind;
  Color behind;          ///< The tone of what it lies on.
  bool overlay = false;  ///< Whether it is on every page.

  // Its behaviour, which is lowered to what follows before any family sees it.
  std::vector<Condition> visible;  ///< All must hold.
  std::vector<Condition> enabled;
  std::vector<State> states;  ///< The first that holds counts.

  /// A widget whose look changes is split into parts, which share its name.
  enum class Part { kWhole, kPaint, kLive, kTouch };
  Part part = Part::kWhole;
  bool faded = false;  ///< It is painted as disabled.
  /// While this i16 or u16 is 0, it draws nothing and takes no touch. Never on a widget that is shown by icons.
  VariableRef gate;
  /// The frames of Looks, and of an animation that lies on something which may be hidden.
  std::shared_ptr<const paint::Frames> painted;

  template <class Kind>
  const Kind* as() const {
    return std::get_if<Kind>(&kind);
  }
};

/// Whether the painter does all of it, so that a family has nothing to lower.
bool is_painted_only(const Widget& widget);
/// Whether the display draws something for it.
bool is_drawn(const Widget& widget);
/// Whether an animation may lie on `under`, which is another look of itself, or a part of the page that its frames
/// have.
bool shows_through(const Widget& under, const Widget& animation);
/// Whether a finger works it. False for native types, which their family checks.
bool is_touchable(const Widget& widget);

}  // namespace panelc::model
