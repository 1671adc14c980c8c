#include "compiler/targets/topway/lower/dialogs.h"

#include <fmt/core.h>

#include <array>
#include <set>

#include "compiler/paint/keys.h"
#include "compiler/targets/topway/draw/draw.h"
#include "compiler/targets/topway/lower/defaults.h"
#include "compiler/targets/topway/lower/font_files.h"
#include "formats/text.h"

namespace panelc::topway {
namespace {

using paint::KeyGrid;
using paint::KeyTone;

constexpr int kSheetMargin = 5;
constexpr int kKeyboardColumns = 10;
constexpr int kKeyboardRows = 7;  // The first is the entry field.
constexpr Color kDialogShade{0, 0, 0, 150};

/// The vendor's keys are 47 pixels apart on a screen 480 high. Larger screens get larger ones.
int key_pitch(Size screen) {
  return std::max(47, std::min(screen.width, screen.height) / 10);
}

/// In the middle of the screen, with cells as near to `wanted` as fit.
KeyGrid fitted_grid(Size screen, int columns, int rows, Size wanted) {
  const Size pitch{std::clamp((screen.width - 2 * kSheetMargin) / columns, 1, wanted.width),
                   std::clamp((screen.height - 2 * kSheetMargin) / rows, 1, wanted.height)};
  return paint::centred_grid(screen, {columns, rows}, pitch, kSheetMargin);
}

KeyGrid keyboard_grid(Size screen) {
  return fitted_grid(screen, kKeyboardColumns, kKeyboardRows, {key_pitch(screen), key_pitch(screen)});
}

/// Where a line of dark text goes inside an entry field, in the largest font that holds `widest`.
template <class Line>
Line entry_line(Rect field, bool digits, std::string_view widest) {
  constexpr int kPadding = 8;
  const std::vector<FontSlot> slots = builtin_fonts(digits);
  const auto found = std::ranges::find_if(slots, [&](const FontSlot& slot) {
    return slot.cell.height + kPadding <= field.height && text_width(slot, widest) + 2 * kPadding <= field.width;
  });
  const FontSlot& slot = found == slots.end() ? slots.back() : *found;
  Line line;
  line.box = {field.x + kPadding, field.y + (field.height - slot.cell.height) / 2,
              std::max(1, field.width - 2 * kPadding), slot.cell.height};
  line.look.font = slot.id;
  return line;
}

KeyRecord& add_dialog_key(const Lowering& lowering, Dialog& dialog, Rect box, std::string caption, KeyTone tone,
                          std::string name = {}, const model::Typeface* typeface = nullptr) {
  paint::add_key(dialog.scene, lowering.project, box, std::move(caption), tone, false, typeface);
  KeyRecord key;
  key.box = {box.x, box.y, std::max(1, box.width - 1), std::max(1, box.height - 1)};
  key.look = PressedLook::kInverted;
  dialog.elements.push_back({{.body = key}, std::move(name), dialog.widget->place});
  return std::get<KeyRecord>(dialog.elements.back().record.body);
}

struct KeyboardKey {
  std::string_view caption;  ///< For a character key: the character with caps lock, then without.
  Action action = Action::kCharacter;
  int operand = 0;
  int columns = 1;
  int rows = 1;
};

/// The vendor's arrangement, operands and order.
std::array<std::vector<KeyboardKey>, kKeyboardRows - 1> keyboard_keys() {
  const auto row = [](std::string_view pairs, std::vector<KeyboardKey> rest = {}) {
    std::vector<KeyboardKey> keys;
    for (std::size_t i = 0; i < pairs.size(); i += 2) keys.push_back({pairs.substr(i, 2)});
    keys.insert(keys.end(), rest.begin(), rest.end());
    return keys;
  };
  return {row("~`_-+=\"'{[}]",
              {{"←", Action::kCursorLeft, 4}, {"→", Action::kCursorRight, 5}, {"Esc", Action::kEscape, 6, 2}}),
          row("!1@2#3$4%5^6&7*8(9)0"),
          row("QqWwEeRrTtYyUuIiOoPp"),
          row("AaSsDdFfGgHhJjKkLl", {{"⌫", Action::kBackspace, 1, 1, 2}}),
          row("|\\ZzXxCcVvBbNnMm?/"),
          row("", {{"⇧", Action::kCapsLock, 2},
                   {"<,"},
                   {">."},
                   {"  ", Action::kCharacter, 0, 4},
                   {":;"},
                   {"Enter", Action::kEnter, 3, 2}})};
}

std::string character_caption(std::string_view pair) {
  if (pair[0] == ' ') return "";
  return pair[0] >= 'A' && pair[0] <= 'Z' ? std::string(1, pair[1]) : fmt::format("{} {}", pair[1], pair[0]);
}

void furnish_keyboard(const Lowering& lowering, Dialog& dialog) {
  // The vendor's keys name the buffer from this one on, and no variable before it.
  constexpr std::size_t kFirstKeyWithBuffer = 38;
  KeyGrid grid = keyboard_grid(lowering.project.screen);
  grid.sheet = Rect::of(grid.sheet.size());
  paint::add_sheet(dialog.scene, grid.sheet);
  paint::add_entry_field(dialog.scene, grid.cells(0, 0, kKeyboardColumns).inset(2));
  int row = 1;
  for (const std::vector<KeyboardKey>& keys : keyboard_keys()) {
    int column = 0;
    for (const KeyboardKey& wanted : keys) {
      const bool types = wanted.action == Action::kCharacter;
      const KeyTone tone = wanted.action == Action::kEnter ? KeyTone::kConfirm : KeyTone::kFunction;
      KeyRecord& key = add_dialog_key(lowering, dialog, grid.cells(column, row, wanted.columns, wanted.rows),
                                      types ? character_caption(wanted.caption) : std::string(wanted.caption),
                                      types ? KeyTone::kCharacter : tone);
      key.action = wanted.action;
      key.operand = fmt::format("0x{:04X}", types ? wanted.caption[0] << 8 | wanted.caption[1] : wanted.operand);
      if (dialog.elements.size() > kFirstKeyWithBuffer)
        bind_key(key, kKeyboardBuffer, model::VariableType::kString, {});
      column += wanted.columns;
    }
    ++row;
  }
}

KeyGrid open_sheet(const Lowering& lowering, Dialog& dialog, int columns, int rows, Size wanted) {
  const Size screen = lowering.project.screen;
  const KeyGrid grid = fitted_grid(screen, columns, rows, wanted);
  dialog.scene.ops.emplace_back(paint::PlateOp{Rect::of(screen), {kDialogShade}});
  paint::add_sheet(dialog.scene, grid.sheet);
  return grid;
}

void furnish_menu(const Lowering& lowering, Dialog& dialog, const model::Menu& menu) {
  constexpr int kLeastRowHeight = 36;
  const model::Widget& widget = *dialog.widget;
  const int pitch = key_pitch(lowering.project.screen);
  const auto count = static_cast<int>(menu.items.size());
  const int most_rows = std::max(1, lowering.project.screen.height / kLeastRowHeight - 1);
  const int columns = (count + most_rows - 1) / most_rows;
  const int rows = (count + columns - 1) / columns;
  const KeyGrid grid = open_sheet(lowering, dialog, columns, rows + 1, {std::max(widget.box.width, 4 * pitch), pitch});
  for (int i = 0; i < count; ++i) {
    KeyRecord& key = add_dialog_key(lowering, dialog, grid.cells(i / rows, i % rows), menu.items[i],
                                    KeyTone::kCharacter, fmt::format("item_{}", i), menu.caption.typeface);
    make_set_key(key, lowering.address_of(widget.variable), widget.variable->type, i, {});
    key.go_to = lowering.id_of(dialog.owner);
    key.report = report_of(menu.report);
  }
  add_dialog_key(lowering, dialog, grid.cells(0, rows, columns), "✕", KeyTone::kFunction).go_to =
      lowering.id_of(dialog.owner);
}

/// The code of the vendor's number keyboard is unknown, so a number is changed by keys that add and subtract.
void furnish_stepper(const Lowering& lowering, Dialog& dialog, const model::Input& input) {
  constexpr std::size_t kMostSteps = 5;
  const model::Widget& widget = *dialog.widget;
  const Address address = lowering.address_of(widget.variable);
  const model::Range range = input.range.value_or(model::range_of(widget.variable->type));
  const std::uint64_t span = static_cast<std::uint64_t>(range.high) - static_cast<std::uint64_t>(range.low);
  std::vector<std::int64_t> steps{1};
  while (steps.size() < kMostSteps && static_cast<std::uint64_t>(steps[0]) * 10 < span) {
    steps.insert(steps.begin(), steps[0] * 10);
  }
  const auto columns = static_cast<int>(steps.size());
  const int pitch = key_pitch(lowering.project.screen) * 4 / 3;
  const KeyGrid grid = open_sheet(lowering, dialog, columns, 4, {std::max(3 * pitch / 2, 4 * pitch / columns), pitch});

  const std::string format = number_format(input.decimals);
  const Rect field = grid.cells(0, 0, columns).inset(2);
  paint::add_entry_field(dialog.scene, field);
  auto number = entry_line<NumberRecord>(field, true, "-" + number_text(range.high, format));
  number.variable = address;
  number.alignment = Alignment::kCenter;
  number.format = format;
  number.bits = static_cast<std::uint8_t>(8 * model::width_of(widget.variable->type));
  dialog.elements.push_back({{.body = number}, {}, widget.place});

  for (const int sign : {1, -1}) {
    for (int column = 0; column < columns; ++column) {
      const std::string caption = (sign > 0 ? "+" : "−") + number_text(steps[column], format);
      KeyRecord& key =
          add_dialog_key(lowering, dialog, grid.cells(column, sign > 0 ? 1 : 2), caption, KeyTone::kCharacter);
      make_add_key(key, address, widget.variable->type, sign * steps[column], range);
    }
  }
  KeyRecord& done = add_dialog_key(lowering, dialog, grid.cells(0, 3, columns), "OK", KeyTone::kConfirm, "done");
  done.go_to = lowering.id_of(dialog.owner);
  done.report = report_of(input.report);
  // A key sends the value of a variable only if it works on it.
  if (done.report != KeyReport::kNever) make_add_key(done, address, widget.variable->type, 0, range);
}

}  // namespace

std::vector<Dialog> list_dialogs(const model::Project& project) {
  std::set<std::string> taken;
  for (const model::Page& page : project.pages) taken.insert(lower_case(page.name));
  std::vector<Dialog> dialogs;
  const auto add = [&](std::string name, const model::Page* owner, const model::Widget& widget) {
    while (!taken.insert(lower_case(name)).second) name += "_dialog";
    dialogs.push_back({std::move(name), owner, &widget});
  };
  const model::Widget* first_text_input = nullptr;
  for (const model::Page& page : project.pages) {
    for (const model::Widget& widget : page.widgets) {
      if (!widget.variable || !(widget.as<model::Menu>() || widget.as<model::Input>())) continue;
      if (widget.variable->is_number()) {
        add(page.name + "_" + widget.name, &page, widget);
      } else if (!first_text_input) {
        first_text_input = &widget;
      }
    }
  }
  if (first_text_input) add("keyboard", nullptr, *first_text_input);
  return dialogs;
}

void furnish_dialog(const Lowering& lowering, Dialog& dialog) {
  if (!dialog.owner) {
    furnish_keyboard(lowering, dialog);
  } else if (const auto* menu = dialog.widget->as<model::Menu>()) {
    furnish_menu(lowering, dialog, *menu);
  } else {
    furnish_stepper(lowering, dialog, *dialog.widget->as<model::Input>());
  }
}

std::pair<PopupLineRecord, PopupWindowRecord> keyboard_popup(Size screen, PageId keyboard) {
  constexpr std::string_view kTypicalEntry = "a line of about thirty letters";
  const KeyGrid grid = keyboard_grid(screen);
  auto line = entry_line<PopupLineRecord>(grid.cells(0, 0, kKeyboardColumns).inset(2), false, kTypicalEntry);
  line.variable = kKeyboardBuffer;
  return {line, {Rect::of(grid.sheet.size()), grid.sheet.origin(), keyboard}};
}

KeyReport report_of(model::Report report) {
  switch (report) {
    case model::Report::kRelease: return KeyReport::kRelease;
    case model::Report::kPress: return KeyReport::kPress;
    case model::Report::kBoth: return KeyReport::kBoth;
    default: return KeyReport::kNever;
  }
}

}  // namespace panelc::topway
