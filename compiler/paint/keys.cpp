#include "compiler/paint/keys.h"

#include "compiler/model/theme.h"

namespace panelc::paint {
namespace {

constexpr Color kSheet{0x1B, 0x26, 0x33};
constexpr Color kSheetEdge{0x4A, 0x5B, 0x6E};
constexpr Color kCharacterKey{0x3D, 0x4C, 0x5E};
constexpr Color kFunctionKey{0x2B, 0x38, 0x47};
constexpr int kKeyMargin = 2;
constexpr int kLeastKeyText = 8;

}  // namespace

KeyGrid centred_grid(Size screen, Size cells, Size cell, int margin) {
  const Size size{cells.width * cell.width + 2 * margin, cells.height * cell.height + 2 * margin};
  return {Rect::at({(screen.width - size.width) / 2, (screen.height - size.height) / 2}, size), cell, margin};
}

void add_sheet(Scene& scene, Rect box) {
  scene.ops.emplace_back(PlateOp{box, {.color = kSheet, .border = 1, .border_color = kSheetEdge}});
}

void add_entry_field(Scene& scene, Rect box) {
  scene.ops.emplace_back(PlateOp{box, {.color = kWhite, .radius = 5}});
}

void add_key(Scene& scene, const model::Project& project, Rect box, std::string caption, KeyTone tone, bool pressed,
             const model::Typeface* typeface) {
  Color color =
      tone == KeyTone::kConfirm ? model::kAccent : (tone == KeyTone::kFunction ? kFunctionKey : kCharacterKey);
  if (pressed) color = model::mix(color, kWhite, 30);
  const Rect face = box.inset(kKeyMargin);
  scene.ops.emplace_back(PlateOp{face, {.color = color, .radius = std::min(6, face.height / 4)}});
  model::Caption text{std::move(caption), &project.sans, std::clamp(face.height * 3 / 5, kLeastKeyText, 32), kWhite,
                      model::Align::kCenter};
  if (typeface != nullptr) text.typeface = typeface;
  const auto fits = [&] {
    return Rect::of(face.inset(kKeyMargin).size())
        .contains(Rect::of(fonts::measure({text.text, text.typeface->faces, text.size}).size));
  };
  while (text.size > kLeastKeyText && !fits()) --text.size;
  scene.ops.emplace_back(TextOp{face, text});
}

}  // namespace panelc::paint
