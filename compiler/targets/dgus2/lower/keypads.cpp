#include "compiler/targets/dgus2/lower/keypads.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/paint/keys.h"

namespace panelc::dgus2 {
namespace {

using paint::KeyTone;

constexpr int kSheetPadding = 6;
constexpr int kTallestKey = 72;
constexpr int kLeastKeySide = 16;
constexpr int kLeastMenuRow = 32;

struct KeyCap {
  std::string caption;
  int code = 0;
  Rect cells;  ///< Columns and rows of the grid.
  KeyTone tone = KeyTone::kCharacter;
  std::string locked_caption;  ///< If it differs under caps lock.
};

struct KeySheet : paint::KeyGrid {
  bool has_entry = false;  ///< In row 0.
  std::vector<KeyCap> keys;
  const model::Typeface* typeface = nullptr;

  Rect box_of(Rect span) const { return cells(span.x, span.y, span.width, span.height); }
  Rect entry() const {
    return Rect{sheet.x + margin, sheet.y + margin, sheet.width - 2 * margin, cell.height}.inset(3);
  }
};

/// A grid in the middle of the screen, with keys at most half as wide again as they are high.
KeySheet keypad_sheet(const WidgetJob& job, Size cells) {
  const Size screen = job.build().project.screen;
  const int width = (screen.width - 2 * kSheetPadding) / cells.width;
  const int height = std::min({(screen.height - 2 * kSheetPadding) / cells.height, kTallestKey, width * 3 / 2});
  const Size cell{std::min(width, height * 3 / 2), height};
  if (std::min(cell.width, cell.height) < kLeastKeySide) {
    job.diagnostics().error("no-room", job.widget.place, "the screen is too small for this keypad");
  }
  return {paint::centred_grid(screen, cells, cell, kSheetPadding), true};
}

Picture keys_picture(const WidgetJob& job, const KeySheet& grid, const std::string& name, bool pressed) {
  const model::Project& project = job.build().project;
  auto scene = std::make_shared<paint::Scene>(paint::Scene{kBlack});
  scene->ops.emplace_back(paint::PlateOp{grid.sheet, paint::sheet_plate(project)});
  if (grid.has_entry) scene->ops.emplace_back(paint::PlateOp{grid.entry(), paint::entry_plate(project)});
  for (const KeyCap& key : grid.keys) {
    const std::string& caption = pressed && !key.locked_caption.empty() ? key.locked_caption : key.caption;
    paint::add_key(*scene, project, grid.box_of(key.cells), caption, key.tone, pressed, grid.typeface);
  }
  return painted_picture((pressed ? "the pressed look of " : "") + name, job.widget.place,
                         {std::move(scene), Rect::of(project.screen)}, nullptr);
}

Keyboard generate_keys(const WidgetJob& job, const KeySheet& grid, const std::string& name) {
  Lowering& lowering = job.lowering;
  Recipe codes("keys");
  for (const KeyCap& key : grid.keys) codes.add(key.code);
  const auto [page, added] = lowering.generate_page(keys_picture(job, grid, name, false), codes.digest());
  if (added) {
    const PageId pressed = lowering.generate_page(keys_picture(job, grid, name, true)).first;
    for (const KeyCap& key : grid.keys) {
      // A box includes its right and bottom edge, which belong to the next key.
      const Rect box = grid.box_of(key.cells);
      const Rect inner{box.x, box.y, box.width - 1, box.height - 1};
      lowering.add_touch(page, job.widget.place, inner, Key{key.code}).control.pressed = pressed;
    }
  }
  const Rect cut{grid.sheet.x, grid.sheet.y, grid.sheet.width - 1, grid.sheet.height - 1};
  return {KeyboardPlace::kOtherPage, page, cut, cut.origin()};
}

Keypad generate_keypad(const WidgetJob& job, const KeySheet& grid, const std::string& name) {
  const Rect entry = grid.entry();
  const int margin = entry.height / 4;
  return {generate_keys(job, grid, name), {entry.x + margin, entry.y, entry.width - 2 * margin, entry.height}};
}

/// Adds a key for each character, from `first` on to the right.
void add_text_keys(KeySheet& grid, Point first, std::string_view characters) {
  for (const char c : characters) {
    const char locked = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    grid.keys.push_back({{c}, locked << 8 | c, {first.x++, first.y, 1, 1}, KeyTone::kCharacter, {locked}});
  }
}

}  // namespace

Keypad number_keypad(const WidgetJob& job, bool point, bool sign) {
  KeySheet grid = keypad_sheet(job, {4, 5});
  for (int digit = 1; digit <= 9; ++digit) {
    grid.keys.push_back({std::to_string(digit), '0' + digit, {(digit - 1) % 3, 3 - (digit - 1) / 3, 1, 1}});
  }
  if (sign) grid.keys.push_back({"±", '-', {0, 4, 1, 1}});
  grid.keys.push_back({"0", '0', {sign ? 1 : 0, 4, 3 - (sign ? 1 : 0) - (point ? 1 : 0), 1}});
  if (point) grid.keys.push_back({".", '.', {2, 4, 1, 1}});
  grid.keys.push_back({"⌫", kKeyBackspace, {3, 1, 1, 1}, KeyTone::kFunction});
  grid.keys.push_back({job.source.cancel, kKeyCancel, {3, 2, 1, 1}, KeyTone::kFunction});
  grid.keys.push_back({job.source.ok, kKeyEnter, {3, 3, 1, 2}, KeyTone::kConfirm});
  return generate_keypad(job, grid, "the number keypad");
}

Keypad text_keypad(const WidgetJob& job) {
  KeySheet grid = keypad_sheet(job, {10, 7});
  add_text_keys(grid, {0, 1}, "!?@#&*+=/:");
  add_text_keys(grid, {0, 2}, "1234567890");
  add_text_keys(grid, {0, 3}, "qwertyuiop");
  add_text_keys(grid, {0, 4}, "asdfghjkl-");
  grid.keys.push_back({"⇧", kKeyCapsLock, {0, 5, 1, 1}, KeyTone::kFunction});
  add_text_keys(grid, {1, 5}, "zxcvbnm_");
  grid.keys.push_back({"⌫", kKeyBackspace, {9, 5, 1, 1}, KeyTone::kFunction});
  grid.keys.push_back({job.source.cancel, kKeyCancel, {0, 6, 2, 1}, KeyTone::kFunction});
  add_text_keys(grid, {2, 6}, ",");
  grid.keys.push_back({" ", ' ' << 8 | ' ', {3, 6, 4, 1}});
  add_text_keys(grid, {7, 6}, ".");
  grid.keys.push_back({job.source.ok, kKeyEnter, {8, 6, 2, 1}, KeyTone::kConfirm});
  return generate_keypad(job, grid, "the keyboard");
}

Keyboard menu_page(const WidgetJob& job, const model::Menu& menu) {
  const Size screen = job.build().project.screen;
  const Rect box = job.widget.box;
  const Size room{screen.width - 2 * kSheetPadding, screen.height - 2 * kSheetPadding};
  const int items = static_cast<int>(menu.items.size());
  const int most_rows = std::max(room.height / kLeastMenuRow, 1);
  const int columns = (items + most_rows - 1) / most_rows;
  const int rows = (items + columns - 1) / columns;
  const Size cell{std::min(std::max(box.width - 2 * kSheetPadding, 2 * kLeastMenuRow), room.width / columns),
                  std::min(std::clamp(box.height, kLeastMenuRow, kTallestKey), room.height / rows)};
  if (std::min(cell.width, cell.height) < kLeastKeySide) {
    job.diagnostics().error("no-room", job.widget.place_of("items"), "the screen is too small for this many items");
  }
  // It opens over its own box, and moves only as far as the screen demands.
  KeySheet grid{paint::centred_grid(screen, {columns, rows}, cell, kSheetPadding)};
  const Size size = grid.sheet.size();
  grid.sheet = Rect::at({std::max(std::min(box.x, screen.width - size.width), 0),
                         std::max(std::min(box.y, screen.height - size.height), 0)},
                        size);
  grid.typeface = menu.caption.typeface;
  for (int item = 0; item < items; ++item)
    grid.keys.push_back({menu.items[item], item, {item / rows, item % rows, 1, 1}});
  return generate_keys(job, grid, fmt::format("the items of '{}'", job.widget.name));
}

}  // namespace panelc::dgus2
