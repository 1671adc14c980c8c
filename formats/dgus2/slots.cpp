#include "formats/dgus2/slots.h"

#include <charconv>

namespace panelc::dgus2 {

FileRole role_of(std::string_view file_name) {
  std::string name(file_name);
  for (char& c : name) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  if (name.starts_with("T5LCFG") && name.ends_with(".CFG")) return {FileKind::kConfig};
  const bool binary = name.ends_with(".BIN");
  if (binary && (name.starts_with("T5") || name.starts_with("DWINOS"))) return {FileKind::kProgram};

  std::uint8_t number = 0;
  if (std::from_chars(name.data(), name.data() + name.size(), number).ec != std::errc()) return {};
  const Slot slot(number);
  if (name.ends_with(".LIB") || name.ends_with(".UIC")) return {FileKind::kDatabase};
  if (name.ends_with(".ICL")) return {FileKind::kImages, slot};
  if (name.ends_with(".WAE")) return {FileKind::kSounds, slot};
  if (binary && slot == kDictionarySlot) return {FileKind::kDictionary, slot};
  if (binary && slot == kTouchSlot) return {FileKind::kTouch, slot};
  if (binary && slot == kDisplaySlot) return {FileKind::kDisplay, slot};
  if (binary && slot == kInitialValuesSlot) return {FileKind::kInitialValues, slot};
  if (binary || name.ends_with(".HZK") || name.ends_with(".DZK")) return {FileKind::kFont, slot};
  return {};
}

std::string_view describe(FileKind kind) {
  switch (kind) {
    case FileKind::kTouch: return "touch controls";
    case FileKind::kDisplay: return "display controls";
    case FileKind::kInitialValues: return "initial values";
    case FileKind::kImages: return "image library";
    case FileKind::kSounds: return "sound library";
    case FileKind::kFont: return "font";
    case FileKind::kDictionary: return "input dictionary";
    case FileKind::kConfig: return "configuration";
    case FileKind::kProgram: return "kernel or OS program";
    case FileKind::kDatabase: return "database or UI module";
    case FileKind::kStray: break;
  }
  return "ignored by the display";
}

}  // namespace panelc::dgus2
