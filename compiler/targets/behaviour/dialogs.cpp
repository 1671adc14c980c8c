#include "compiler/targets/behaviour/dialogs.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/paint/keys.h"
#include "compiler/source/description.h"
#include "formats/text.h"

namespace panelc::targets {
namespace {

using model::Button;
using model::Widget;
using paint::KeyTone;
using Keypad = output::Behaviour::Keypad;

/// A sign, ten digits and a point.
constexpr int kLongestEntry = 12;

void check_glyphs(const Plan& plan, const fonts::Measure& measure, source::Place place) {
  if (measure.missing.empty()) return;
  plan.build.diagnostics.doubt("missing-glyph", place, "no font has " + fonts::describe(measure.missing),
                               "declare a face with these under 'fonts'");
}

std::vector<model::Condition> touch_conditions(const Widget& widget) {
  std::vector<model::Condition> all = widget.enabled;
  all.insert(all.end(), widget.visible.begin(), widget.visible.end());
  return all;
}

/// In the middle of the screen or, if the overlay is there, of what that leaves free.
paint::KeyGrid place_sheet(const model::Page& caller, Size screen, Size cells, Size wanted) {
  constexpr int kLeastKeySide = 20;
  const paint::KeyGrid centred = paint::fitted_grid(screen, cells, wanted);
  Rect room = Rect::of(screen);
  bool covered = false;
  for (const Widget& widget : caller.widgets) {
    const Rect box = intersection(widget.box, room);
    if (!widget.overlay || widget.as<model::Swipe>() || box.empty()) continue;
    covered |= !intersection(widget.box, centred.sheet).empty();
    room = std::ranges::max({Rect{room.x, room.y, room.width, box.y - room.y},
                             Rect{room.x, box.bottom(), room.width, room.bottom() - box.bottom()},
                             Rect{room.x, room.y, box.x - room.x, room.height},
                             Rect{box.right(), room.y, room.right() - box.right(), room.height}},
                            {}, [](Rect side) { return side.width * side.height; });
  }
  paint::KeyGrid beside = paint::fitted_grid(room.size(), cells, wanted);
  beside.sheet = beside.sheet.moved(room.x, room.y);
  return covered && std::min(beside.cell.width, beside.cell.height) >= kLeastKeySide ? beside : centred;
}

/// Adds widgets in the cells of a sheet.
class Sheet {
 public:
  Sheet(const Plan& plan, Screen& screen, const Widget& opener, Size cells, Size wanted)
      : project_(plan.project),
        page_(*screen.page),
        opener_(opener),
        grid_(place_sheet(*screen.caller->page, plan.project.screen, cells, wanted)) {
    screen.sheet = grid_.sheet;
    add("panel", "sheet", grid_.sheet, model::Panel{paint::sheet_plate(project_)});
  }

  Rect box_of(Rect cells) const { return grid_.cells(cells.x, cells.y, cells.width, cells.height); }

  Widget& add(std::string type, std::string name, Rect box, decltype(Widget::kind) kind) {
    Widget& widget = page_.widgets.emplace_back(Widget{{std::move(name), opener_.place}, std::move(type), box});
    widget.kind = std::move(kind);
    widget.behind = paint::sheet_plate(project_).color;
    return widget;
  }

  Widget& key(std::string name, Rect cells, std::string caption, KeyTone tone, const model::Typeface* face = nullptr) {
    return add("button", std::move(name), box_of(cells),
               paint::key_button(project_, box_of(cells), std::move(caption), tone, face));
  }

  /// A key that changes the opener's variable, for as long as the opener could be touched.
  Button& acting_key(std::string name, Rect cells, std::string caption, KeyTone tone,
                     const model::Typeface* face = nullptr) {
    Widget& widget = key(std::move(name), cells, std::move(caption), tone, face);
    widget.variable = opener_.variable;
    widget.enabled = touch_conditions(opener_);
    return std::get<Button>(widget.kind);
  }

  /// Returns where its text goes.
  Rect entry_field(Rect cells) {
    const Rect field = box_of(cells).inset(2);
    add("panel", "field", field, model::Panel{paint::entry_plate(project_)});
    return field.inset(std::min(4, field.height / 4));
  }

  /// Shrinks it to fit. Returns how it then measures.
  fonts::Measure label(std::string name, Rect box, std::string text, int size, const model::Typeface& face) {
    constexpr int kLeastSize = 10;
    fonts::Paragraph paragraph{text, face.faces, size, model::Align::kCenter, std::max(box.width, 1)};
    fonts::Measure measure = fonts::measure(paragraph);
    while (!Rect::of(box.size()).contains(Rect::of(measure.size)) && paragraph.size > kLeastSize) {
      --paragraph.size;
      measure = fonts::measure(paragraph);
    }
    add("label", std::move(name), box,
        model::Label{{std::move(text), &face, paragraph.size,
                      project_.theme.on(paint::sheet_plate(project_).color).text, model::Align::kCenter,
                      model::VerticalAlign::kMiddle, true}});
    return measure;
  }

 private:
  const model::Project& project_;
  model::Page& page_;
  const Widget& opener_;
  paint::KeyGrid grid_;
};

Button& button_of(Widget& widget) {
  return std::get<Button>(widget.kind);
}

model::Range typed_range(const Widget& input) {
  return input.as<model::Input>()->range.value_or(model::range_of(input.variable->type));
}

}  // namespace

std::string own_word(const Plan& plan, const Screen& screen, const std::string& word) {
  if (plan.project.languages.empty()) return word;
  const source::Translation& language = *plan.project.languages[screen.language].source;
  const source::Node& translated = (*language.words)[word];
  if (translated) {
    check_glyphs(plan, fonts::measure({translated.text, plan.project.generated_face.faces, 16}), translated.place);
  } else if (!language.is_source) {
    plan.build.diagnostics.warning(
        "missing-translation", language.place,
        fmt::format("'{}' has no translation of '{}', which a generated page shows", language.name, word),
        "'panelc strings' lists it with the other texts");
  }
  return translated.text_or(word);
}

void furnish_question(Plan& plan, Screen& screen, const Widget& button) {
  const Button& asked = *button.as<Button>();
  const int pitch = paint::key_pitch(plan.project.screen);
  Sheet sheet(plan, screen, button, {2, 3}, {std::max(4 * pitch, plan.project.screen.width / 3), 3 * pitch / 2});
  const Rect room = sheet.box_of({0, 0, 2, 2}).inset(pitch / 6);
  const fonts::Measure measure =
      sheet.label("question", room, *asked.question, pitch * 3 / 5, plan.project.generated_face);
  check_glyphs(plan, measure, button.place_of("confirm"));
  if (!Rect::of(room.size()).contains(Rect::of(measure.size))) {
    plan.build.diagnostics.doubt("text-fit", button.place_of("confirm"), "this question is too long for the screen");
  }
  button_of(sheet.key("no", {0, 2, 1, 1}, own_word(plan, screen, "No"), KeyTone::kCharacter)).back = true;

  Button& yes = sheet.acting_key("yes", {1, 2, 1, 1}, own_word(plan, screen, "Yes"), KeyTone::kConfirm);
  Button action = asked;
  action.visible = action.feedback = true;
  action.plate = yes.plate;
  action.caption = yes.caption;
  action.margin = yes.margin;
  action.image = nullptr;
  action.question.reset();
  yes = std::move(action);
  // Its faults are the button's, and so are its family's keys.
  screen.page->widgets.back().node = button.node;
  screen.page->widgets.back().family = button.family;
}

void furnish_menu(Plan& plan, Screen& screen, const Widget& menu) {
  constexpr int kLeastRowHeight = 36;
  const auto& own = *menu.as<model::Menu>();
  const int pitch = paint::key_pitch(plan.project.screen);
  const auto count = static_cast<int>(own.items.size());
  const int most_rows = std::max(1, plan.project.screen.height / kLeastRowHeight - 1);
  const int columns = (count + most_rows - 1) / most_rows;
  const int rows = (count + columns - 1) / columns;
  Sheet sheet(plan, screen, menu, {columns, rows + 1}, {std::max(menu.box.width, 4 * pitch), pitch});
  for (int i = 0; i < count; ++i) {
    Button& key = sheet.acting_key(fmt::format("item_{}", i), {i / rows, i % rows, 1, 1}, own.items[i],
                                   KeyTone::kCharacter, own.caption.typeface);
    key.change = Button::Change::kSet;
    key.operand = i;
    key.back = true;
    key.report = own.report;
  }
  button_of(sheet.key("close", {0, rows, columns, 1}, "✕", KeyTone::kFunction)).back = true;
}

void furnish_stepper(Plan& plan, Screen& screen, const Widget& input) {
  constexpr std::size_t kMostSteps = 5;
  const auto& own = *input.as<model::Input>();
  const model::Range range = typed_range(input);
  const std::uint64_t span = static_cast<std::uint64_t>(range.high) - static_cast<std::uint64_t>(range.low);
  std::vector<std::int64_t> steps{1};
  while (steps.size() < kMostSteps && static_cast<std::uint64_t>(steps[0]) * 10 < span)
    steps.insert(steps.begin(), steps[0] * 10);
  const auto columns = static_cast<int>(steps.size());
  const int pitch = paint::key_pitch(plan.project.screen) * 4 / 3;
  Sheet sheet(plan, screen, input, {columns, 4}, {std::max(3 * pitch / 2, 4 * pitch / columns), pitch});

  const Rect field = sheet.entry_field({0, 0, columns, 1});
  const model::Input shown{
      {.color = kBlack, .align = model::Align::kCenter}, {}, field, own.decimals, own.digits, range};
  Widget& value = sheet.add("number", "value", field, shown);
  value.variable = input.variable;
  value.part = Widget::Part::kLive;
  const auto add_step = [&](std::string name, Rect cells, std::string caption, KeyTone tone,
                            std::int64_t step) -> Button& {
    Button& key = sheet.acting_key(std::move(name), cells, std::move(caption), tone);
    key.change = Button::Change::kAdd;
    key.operand = step;
    key.range = range;
    return key;
  };
  for (const int sign : {1, -1}) {
    for (int column = 0; column < columns; ++column) {
      add_step(fmt::format("{}_{}", sign > 0 ? "up" : "down", steps[column]), {column, sign > 0 ? 1 : 2, 1, 1},
               (sign > 0 ? "+" : "−") + decimal_text(steps[column], own.decimals), KeyTone::kCharacter,
               sign * steps[column]);
    }
  }
  // A key sends the value of a variable only if it works on it.
  Button& done = add_step("done", {0, 3, columns, 1}, own_word(plan, screen, "OK"), KeyTone::kConfirm, 0);
  done.back = true;
  done.report = own.report;
  screen.page->widgets.back().enabled.clear();
}

void furnish_keypad(Plan& plan, Screen& screen, const Widget& input) {
  const auto& own = *input.as<model::Input>();
  const model::Range whole = typed_range(input);
  if (own.range && (whole.low < INT32_MIN || whole.high > INT32_MAX)) {
    plan.build.diagnostics.error("out-of-range", input.place_of("range"), "the limits of a keypad have 32 bits");
  }
  const auto limit = [](std::int64_t value) {
    return static_cast<std::int32_t>(std::clamp<std::int64_t>(value, INT32_MIN, INT32_MAX));
  };
  const auto earlier = std::ranges::find_if(plan.screens, [](const Screen& other) { return other.keypad.has_value(); });
  const model::Variable* text =
      earlier == plan.screens.end() ? nullptr : plan.project.variables.find(earlier->keypad->text);
  if (text == nullptr) {
    model::Variable& made = plan.add_variable("keypad_entry", input.place);
    made.type = model::VariableType::kString;
    made.length = kLongestEntry;
    text = &made;
  }
  screen.keypad = {
      {}, element_of(input.variable), limit(whole.low), limit(whole.high), own.decimals, own.password, text->name};

  const int pitch = paint::key_pitch(plan.project.screen) * 4 / 3;
  const int top = own.range && !own.password ? 1 : 0;
  Sheet sheet(plan, screen, input, {4, top + 5}, {3 * pitch / 2, pitch});
  if (top > 0) {
    const Rect box = sheet.box_of({0, 0, 4, 1});
    sheet.label("range", box,
                fmt::format("{} … {}", decimal_text(whole.low, own.decimals), decimal_text(whole.high, own.decimals)),
                box.height / 2, plan.project.generated_face);
  }
  const Rect field = sheet.entry_field({0, top, 4, 1});
  sheet.add("text", "entry", field, model::Text{{.color = kBlack, .align = model::Align::kCenter}}).variable = {text};
  const auto add = [&](std::string name, char code, Rect cells, std::string caption, KeyTone tone) -> Button& {
    Widget& key = sheet.key(std::move(name), cells.moved(0, top), std::move(caption), tone);
    key.id = KeyId(static_cast<std::uint16_t>(code));
    if (code == Keypad::kEnter) key.enabled = touch_conditions(input);
    button_of(key).report = model::Report::kRelease;
    return button_of(key);
  };
  const auto add_digit = [&](int digit, Rect cells) {
    add(fmt::format("digit_{}", digit), static_cast<char>('0' + digit), cells, std::to_string(digit),
        KeyTone::kCharacter);
  };
  for (int digit = 1; digit <= 9; ++digit) add_digit(digit, {(digit - 1) % 3, 3 - (digit - 1) / 3, 1, 1});
  const int sign = whole.low < 0 ? 1 : 0;
  const int point = own.decimals > 0 ? 1 : 0;
  if (sign > 0) add("sign", '-', {0, 4, 1, 1}, "±", KeyTone::kCharacter);
  add_digit(0, {sign, 4, 3 - sign - point, 1});
  if (point > 0) add("point", '.', {2, 4, 1, 1}, ".", KeyTone::kCharacter);
  add("delete", Keypad::kDelete, {3, 1, 1, 1}, "⌫", KeyTone::kFunction);
  add("cancel", Keypad::kCancel, {3, 2, 1, 1}, own_word(plan, screen, "Cancel"), KeyTone::kFunction).back = true;
  add("ok", Keypad::kEnter, {3, 3, 1, 2}, own_word(plan, screen, "OK"), KeyTone::kConfirm);
}

}  // namespace panelc::targets
