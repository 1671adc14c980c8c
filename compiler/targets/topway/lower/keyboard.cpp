#include "compiler/targets/topway/lower/keyboard.h"

#include <fmt/core.h>

#include <array>

#include "compiler/paint/keys.h"
#include "compiler/targets/topway/draw/draw.h"
#include "compiler/targets/topway/lower/defaults.h"
#include "compiler/targets/topway/lower/font_files.h"
#include "formats/text.h"

namespace panelc::topway {
namespace {

using paint::KeyGrid;
using paint::KeyTone;

constexpr int kKeyboardColumns = 10;
constexpr int kKeyboardRows = 7;  // The first is the entry field.

KeyGrid keyboard_grid(Size screen) {
  return paint::fitted_grid(screen, {kKeyboardColumns, kKeyboardRows},
                            {paint::key_pitch(screen), paint::key_pitch(screen)});
}

/// Where a line of dark text goes inside an entry field, in the largest font that holds `widest`.
PopupLineRecord entry_line(Rect field, std::string_view widest) {
  constexpr int kPadding = 8;
  const std::vector<FontSlot> slots = builtin_fonts(false);
  const auto found = std::ranges::find_if(slots, [&](const FontSlot& slot) {
    return slot.cell.height + kPadding <= field.height && text_width(slot, widest) + 2 * kPadding <= field.width;
  });
  const FontSlot& slot = found == slots.end() ? slots.back() : *found;
  PopupLineRecord line;
  line.box = {field.x + kPadding, field.y + (field.height - slot.cell.height) / 2,
              std::max(1, field.width - 2 * kPadding), slot.cell.height};
  line.look.font = slot.id;
  return line;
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

void furnish(const model::Project& project, Keyboard& keyboard) {
  // The vendor's keys name the buffer from this one on, and no variable before it.
  constexpr std::size_t kFirstKeyWithBuffer = 38;
  KeyGrid grid = keyboard_grid(project.screen);
  grid.sheet = Rect::of(grid.sheet.size());
  paint::Scene scene{kBlack,
                     {paint::PlateOp{grid.sheet, paint::sheet_plate(project)},
                      paint::PlateOp{grid.cells(0, 0, kKeyboardColumns).inset(2), paint::entry_plate(project)}}};
  int row = 1;
  for (const std::vector<KeyboardKey>& keys : keyboard_keys()) {
    int column = 0;
    for (const KeyboardKey& wanted : keys) {
      const bool types = wanted.action == Action::kCharacter;
      const KeyTone tone = wanted.action == Action::kEnter ? KeyTone::kConfirm : KeyTone::kFunction;
      const Rect box = grid.cells(column, row, wanted.columns, wanted.rows);
      paint::add_key(scene, project, box, types ? character_caption(wanted.caption) : std::string(wanted.caption),
                     types ? KeyTone::kCharacter : tone);
      KeyRecord key;
      key.box = {box.x, box.y, std::max(1, box.width - 1), std::max(1, box.height - 1)};
      key.look = PressedLook::kInverted;
      key.action = wanted.action;
      key.operand = fmt::format("0x{:04X}", types ? wanted.caption[0] << 8 | wanted.caption[1] : wanted.operand);
      if (keyboard.keys.size() >= kFirstKeyWithBuffer) bind_key(key, kKeyboardBuffer, model::VariableType::kString, {});
      keyboard.keys.push_back({{.body = key}, {}, keyboard.place});
      column += wanted.columns;
    }
    ++row;
  }
  keyboard.picture = {std::make_shared<const paint::Scene>(std::move(scene)), Rect::of(project.screen)};
}

}  // namespace

std::optional<Keyboard> make_keyboard(const model::Project& project) {
  for (const model::Page& page : project.pages) {
    for (const model::Widget& widget : page.widgets) {
      if (!widget.as<model::Input>() || !widget.variable || widget.variable->is_number()) continue;
      Keyboard keyboard{"keyboard", widget.place};
      const auto is_taken = [&](const model::Page& other) { return lower_case(other.name) == keyboard.name; };
      while (std::ranges::any_of(project.pages, is_taken)) keyboard.name += "_dialog";
      furnish(project, keyboard);
      return keyboard;
    }
  }
  return std::nullopt;
}

std::pair<PopupLineRecord, PopupWindowRecord> keyboard_popup(Size screen, PageId keyboard) {
  constexpr std::string_view kTypicalEntry = "a line of about thirty letters";
  const KeyGrid grid = keyboard_grid(screen);
  auto line = entry_line(grid.cells(0, 0, kKeyboardColumns).inset(2), kTypicalEntry);
  line.variable = kKeyboardBuffer;
  return {line, {Rect::of(grid.sheet.size()), grid.sheet.origin(), keyboard}};
}

}  // namespace panelc::topway
