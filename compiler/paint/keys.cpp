#include "compiler/paint/keys.h"

namespace panelc::paint {
namespace {

// Without a theme.
constexpr Color kSheet{0x1B, 0x26, 0x33};
constexpr Color kSheetEdge{0x4A, 0x5B, 0x6E};
constexpr Color kCharacterKey{0x3D, 0x4C, 0x5E};
constexpr Color kFunctionKey{0x2B, 0x38, 0x47};

constexpr int kKeyMargin = 2;
constexpr int kLeastKeyText = 8;

/// The sheet's colour, `percent` of the way to that of text on it.
Color sheet_tone(const model::Theme& theme, int percent) {
  const Color sheet = theme.surface.value_or(theme.page());
  return model::mix(sheet, theme.on(sheet).text, percent);
}

Color key_color(const model::Theme& theme, KeyTone tone) {
  if (tone == KeyTone::kConfirm) return theme.accent.value_or(model::kAccent);
  if (!theme.given) return tone == KeyTone::kFunction ? kFunctionKey : kCharacterKey;
  return sheet_tone(theme, tone == KeyTone::kFunction ? 7 : 15);
}

}  // namespace

int key_pitch(Size screen) {
  return std::max(47, std::min(screen.width, screen.height) / 10);
}

KeyGrid centred_grid(Size screen, Size cells, Size cell, int margin) {
  const Size size{cells.width * cell.width + 2 * margin, cells.height * cell.height + 2 * margin};
  return {Rect::at({(screen.width - size.width) / 2, (screen.height - size.height) / 2}, size), cell, margin};
}

KeyGrid fitted_grid(Size screen, Size cells, Size wanted) {
  constexpr int kMargin = 5;
  const Size cell{std::clamp((screen.width - 2 * kMargin) / cells.width, 1, wanted.width),
                  std::clamp((screen.height - 2 * kMargin) / cells.height, 1, wanted.height)};
  return centred_grid(screen, cells, cell, kMargin);
}

model::Plate sheet_plate(const model::Project& project) {
  const model::Theme& theme = project.theme;
  return {.color = theme.given ? sheet_tone(theme, 0) : kSheet,
          .border = 1,
          .border_color = theme.given ? sheet_tone(theme, 25) : kSheetEdge};
}

model::Plate entry_plate(const model::Project& project) {
  const model::Plate sheet = sheet_plate(project);
  if (!model::is_light(sheet.color)) return {.color = kWhite, .radius = 5};
  return {.color = kWhite, .radius = 5, .border = 1, .border_color = sheet.border_color};
}

model::Button key_button(const model::Project& project, Rect box, std::string caption, KeyTone tone,
                         const model::Typeface* typeface) {
  const Rect face = box.inset(kKeyMargin);
  const Color color = key_color(project.theme, tone);
  model::Caption text{std::move(caption), typeface != nullptr ? typeface : &project.generated_face,
                      std::clamp(face.height * 3 / 5, kLeastKeyText, 32), project.theme.on(color).text,
                      model::Align::kCenter};
  const auto fits = [&] {
    return Rect::of(face.inset(kKeyMargin).size())
        .contains(Rect::of(fonts::measure({text.text, text.typeface->faces, text.size}).size));
  };
  while (text.size > kLeastKeyText && !fits()) --text.size;
  return {.visible = true,
          .plate = {.color = color, .radius = std::min(project.theme.radius.value_or(6), face.height / 4)},
          .caption = std::move(text),
          .feedback = true,
          .margin = kKeyMargin};
}

void add_key(Scene& scene, const model::Project& project, Rect box, std::string caption, KeyTone tone, bool pressed,
             const model::Typeface* typeface) {
  model::Button key = key_button(project, box, std::move(caption), tone, typeface);
  if (pressed) key.plate.color = model::mix(key.plate.color, key.caption.color, 30);
  scene.ops.emplace_back(PlateOp{box.inset(key.margin), key.plate});
  scene.ops.emplace_back(TextOp{box.inset(key.margin), key.caption});
}

}  // namespace panelc::paint
