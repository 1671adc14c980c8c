#include "compiler/targets/topway/read/import_assets.h"

#include <fmt/core.h>

#include "compiler/system/files.h"
#include "compiler/targets/source_art.h"
#include "formats/image/decode.h"
#include "formats/image/png.h"
#include "formats/topway/pictures.h"

namespace panelc::topway {
namespace {

using model::VariableType;
using source::Yaml;

// The limits of a font's `size` and `width` in a description.
constexpr Size kLeastFontCell{2, 4};
constexpr int kMostFontSide = 512;

std::optional<VariableType> type_of_address(Address address) {
  const Window* window = window_at(address);
  if (!window || address.value % window->stride != 0) return std::nullopt;
  switch (window->area) {
    case Area::kString: return VariableType::kString;
    case Area::kN16: return VariableType::kI16;
    case Area::kN32: return VariableType::kI32;
    case Area::kN64: return VariableType::kI64;
    default: return std::nullopt;
  }
}

std::string variable_name(Address address) {
  const Window& window = *window_at(address);
  if (address == kKeyboardBuffer) return "keyboard_buffer";
  if (window.area == Area::kN32 && address >= kFirstTimer) {
    return fmt::format("timer_{}", (address.value - kFirstTimer.value) / window.stride);
  }
  std::string stem = window.area == Area::kString ? "text" : "value";
  if (window.area == Area::kN32 || window.area == Area::kN64) stem += std::to_string(8 * window.stride);
  return fmt::format("{}_{}", stem, (address.value - window.first) / window.stride);
}

std::set<FileName> images_in_use(const Module& module) {
  std::set<FileName> used;
  std::set<PageId> pages;
  for (const Record& record : module.pages_file.records) {
    // Only a page's first record gives it a background.
    const auto* page = record.as<PageRecord>();
    if (page && pages.insert(record.page).second) used.insert({FileKind::kPicture, page->picture.value});
    if (const auto* icon = record.as<IconRecord>()) used.insert({FileKind::kIcon, icon->first.value});
    if (const auto* moving = record.as<AnimationRecord>()) used.insert({FileKind::kAnimation, moving->animation.value});
  }
  // A number with more digits than a file's name has, such as that of no image, names nothing.
  std::erase_if(used, [](FileName file) { return classify_file(file_name(file)) != file; });
  return used;
}

/// Whether diffusion gives the stored pixels from the original, as the newer editor made them.
bool was_dithered(const std::string& original, const Image& stored) {
  const Image source = image::decode(system::read_file(original));
  const Bytes wanted = write_picture(stored);
  return write_picture(source) != wanted && write_picture(source, image::Dither::kDiffusion) == wanted;
}

/// Writes the image's files, and sets `label`. Nothing for an icon of several frames, which no description gives.
std::optional<Yaml> import_image(targets::Import& job, targets::SourceArt& art, Size screen, FileName file,
                                 ByteView bytes, std::string& label) {
  const std::string stem = fmt::format("art/{}_{}", name(file.kind), file.number);
  Yaml entry = Yaml::flow_map();
  if (file.kind != FileKind::kAnimation) {
    if (file.kind == FileKind::kIcon && read_sprite_header(bytes).frames != 1) return std::nullopt;
    const Image picture = file.kind == FileKind::kIcon ? read_sprite_frame(bytes, 0) : read_picture(bytes, screen);
    const targets::PictureSource source = art.find({file.number, picture.size(), [&] { return Image(picture); }});
    label = source.label.name;
    const bool replaced = !source.original.empty();
    entry.set("file", art.add_file(stem, source, replaced ? Bytes() : image::encode_png(picture), "png"));
    if (replaced && was_dithered(source.original, picture)) entry.set("dither", "diffusion");
    return entry;
  }
  Yaml paths = Yaml::flow_list();
  for (int frame = 0; frame < read_sprite_header(bytes).frames; ++frame) {
    const std::string path = fmt::format("{}/{:02}.png", stem, frame);
    job.add_file(path, image::encode_png(read_sprite_frame(bytes, frame)));
    paths.push(path);
  }
  return entry.set("files", std::move(paths));
}

/// Whether a description takes the file for a ready-made font.
bool is_ready_made(const Module& module, FileName file) {
  const auto found = module.fonts.find(file);
  return found != module.fonts.end() && !found->second.empty() && !fonts::Face::recognises(found->second);
}

}  // namespace

Yaml import_variables(Declared& declared) {
  // A variable is unsigned if some key says so and none says otherwise.
  std::map<Address, bool> is_unsigned;
  for (const Record& record : declared.module.pages_file.records) {
    for (const Address address : variables_of(record)) {
      if (const auto type = type_of_address(address)) declared.types.emplace(address, *type);
    }
    if (const auto* key = record.as<KeyRecord>()) {
      is_unsigned.emplace(key->variable, true).first->second &= key->variable_type == KeyVariable::kUnsigned16;
    }
  }
  Yaml section;
  for (auto& [address, type] : declared.types) {
    if (type == VariableType::kI16 && is_unsigned[address]) type = VariableType::kU16;
    Yaml entry = Yaml::flow_map();
    entry.set("type", model::name(type));
    if (type == VariableType::kString) entry.set("length", kMaxStringBytes);
    declared.variables.emplace(address, variable_name(address));
    section.set(variable_name(address), entry.set("address", Yaml::hex(address.value, 6)));
  }
  return section;
}

Yaml import_images(targets::Import& job, Declared& declared, Rebuilt& rebuilt) {
  const Module& module = declared.module;
  const std::set<FileName> used = images_in_use(module);
  std::set<FileName> all = used;
  for (const auto& [file, path] : module.files) {
    if (file.kind >= FileKind::kPicture && file.kind <= FileKind::kAnimation) all.insert(file);
  }
  targets::SourceArt art(job);
  std::map<FileName, Yaml> entries;
  std::map<FileKind, std::map<int, std::string>> labels;
  for (const FileName file : all) {
    std::optional<Yaml> entry;
    std::string label;
    try {
      module.parse(file,
                   [&](ByteView bytes) { entry = import_image(job, art, module.config.screen, file, bytes, label); });
    } catch (const FormatError&) {
      // One that no page shows may be left over from another project, and is carried as it is.
      if (used.contains(file)) throw;
    }
    if (!entry && !used.contains(file)) continue;
    const bool has_file = entry.has_value();
    if (!has_file) entry = Yaml::flow_map();
    entry->set("id", file.number);
    if (has_file) rebuilt.insert(file);
    if (has_file && (file.kind != FileKind::kPicture || !used.contains(file))) entry->set("as", name(file.kind));
    if (file.kind == FileKind::kPicture)
      declared.picture_labels[ImageId(static_cast<std::uint16_t>(file.number))] = label;
    labels[file.kind][file.number] = label;
    entries.emplace(file, std::move(*entry));
  }
  art.add_notes();
  targets::ImportNames names;
  Yaml section;
  for (const auto& [kind, of_kind] : labels) {
    for (const auto& [number, given] : names.give(of_kind, name(kind)))
      section.set(declared.images[{kind, number}] = given, std::move(entries.at({kind, number})));
  }
  return section;
}

Yaml import_fonts(targets::Import& job, Declared& declared, Rebuilt& rebuilt, Bytes& font_list) {
  const Module& module = declared.module;
  Yaml section;
  const auto copy = [&](FileName file) {
    std::string path = "fonts/" + file_name(file);
    job.add_file(path, module.fonts.at(file));
    rebuilt.insert(file);
    return path;
  };
  const auto declare = [&](FontId id, Yaml entry) {
    section.set(declared.fonts[id] = fmt::format("font_{}", id.value), std::move(entry));
  };
  for (const auto& [file, bytes] : module.fonts) {
    if (file.kind != FileKind::kFont || file.number >= kFirstCodePageFont.value || !is_ready_made(module, file))
      continue;
    declare(FontId(static_cast<std::uint8_t>(file.number)),
            Yaml::flow_map().set("file", copy(file)).set("id", file.number));
  }
  std::vector<ListedFont> listed;
  for (const ListedFont& font : module.listed_fonts) {
    const FileName lower{FileKind::kLowerFont, font.id.value};
    const FileName upper{FileKind::kUpperFont, font.id.value};
    const auto [width, height] = font.cell;
    const bool fits =
        width >= kLeastFontCell.width && height >= kLeastFontCell.height && std::max(width, height) <= kMostFontSide;
    if (!fits || declared.fonts.contains(font.id) || !is_ready_made(module, lower) || !module.fonts.contains(upper))
      continue;
    Yaml family = Yaml::flow_map().set("upper", copy(upper));
    if (font.type != 0) family.set("list_type", font.type);
    Yaml entry = Yaml::flow_map().set("file", copy(lower)).set("id", font.id.value);
    declare(font.id, entry.set("size", height).set("width", width).set("topway", std::move(family)));
    listed.push_back(font);
  }
  font_list = write_font_list(listed);
  return section;
}

}  // namespace panelc::topway
