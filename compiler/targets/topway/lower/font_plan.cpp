#include "compiler/targets/topway/lower/font_plan.h"

#include <fmt/core.h>

#include "compiler/system/files.h"
#include "compiler/targets/topway/lower/defaults.h"
#include "compiler/targets/topway/lower/font_files.h"
#include "compiler/targets/topway/lower/guesses.h"
#include "compiler/targets/topway/lower/settings.h"
#include "compiler/targets/topway/read/ready_made.h"
#include "compiler/targets/widget_checks.h"

namespace panelc::topway {
namespace {

using fonts::CodePage;

constexpr int kSmallestDrawnFont = 8;
constexpr int kLargestUnsizedFont = 96;
/// The only size of large digits whose layout has been seen.
constexpr FontId kKnownLargeDigits{50};

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(as_bytes(text), [](std::uint8_t byte) { return byte < 0x80; });
}

std::string all_live_text(const model::Project& project) {
  std::string all;
  for (const model::Variable& variable : project.variables) {
    for (const std::string& text : variable.texts) all += text;
  }
  for (const model::Page& page : project.pages) {
    for (const model::Widget& widget : page.widgets) {
      if (const auto* text = widget.as<model::Text>()) all += text->text.value_or("");
      if (const auto* button = widget.as<model::Button>()) all += button->operand_text;
    }
  }
  return all;
}

std::string font_path(FileName file) {
  return system::join(kFontFolder, file_name(file));
}

Size text_extent(const FontSlot& slot, std::string_view unbroken, int wrap_width, const LiveText& text) {
  if (!text.wrap || wrap_width <= 0) return {text_width(slot, unbroken), slot.cell.height};
  const std::string bytes = text.broken ? with_line_breaks(slot, unbroken, wrap_width) : std::string(unbroken);
  int lines = 0;
  for (std::size_t start = 0; start <= bytes.size();) {
    const std::size_t end = std::min(bytes.find('\n', start), bytes.size());
    lines += std::max(1, (text_width(slot, bytes.substr(start, end - start)) + wrap_width - 1) / wrap_width);
    start = end + 1;
  }
  return {wrap_width, lines * slot.cell.height};
}

bool fits_box(const FontSlot& slot, std::string_view bytes, Rect box, const LiveText& text) {
  const Size extent = text_extent(slot, bytes, box.width, text);
  return extent.width <= box.width && extent.height <= box.height;
}

/// The height of a drawn font for an element that gives no size. Its cells are about half as wide.
int height_for_box(Rect box, const LiveText& text) {
  constexpr int kWrappedHeight = 24;
  const auto characters = static_cast<int>(std::max(fonts::to_utf32(text.known).size(), text.likely.size()));
  const int widest = text.wrap ? kWrappedHeight : box.width / std::max(1, characters) * 7 / 4;
  return std::max(kSmallestDrawnFont, std::min({box.height, widest, kLargestUnsizedFont}) / 4 * 4);
}

/// As wide as the face's digits.
int natural_cell_width(output::Store& store, const model::Typeface& typeface, int height) {
  const Bytes width = store.remember(Recipe("topway cell width").add(typeface.digest, height).digest(), [&] {
    return ByteWriter(Endian::kBig).u16(fonts::measure({"0", typeface.faces, height}).size.width).finish();
  });
  return std::max<int>(2, ByteReader(width, Endian::kBig).u16());
}

std::optional<FontId> pinned_font_id(const model::Font& font) {
  if (font.id) return FontId(static_cast<std::uint8_t>(*font.id));
  const FileName file = font.ready_made ? classify_file(system::name_of(font.file->path)) : FileName{};
  if (file.kind != FileKind::kFont && file.kind != FileKind::kLowerFont) return std::nullopt;
  return file.number <= UINT8_MAX ? std::optional(FontId(static_cast<std::uint8_t>(file.number))) : std::nullopt;
}

}  // namespace

CodePage choose_code_page(targets::Build& build) {
  const model::Settings& settings = build.project.settings;
  if (settings.code_page == CodePage::kUtf16) {
    targets::unsupported(build, (*settings.node)["code_page"].place, "UTF-16 text", "name another code page");
    return CodePage::kAscii;
  }
  if (settings.code_page) return *settings.code_page;
  for (const model::Font& font : build.project.fonts) {
    if (font.encoding && font.encoding != CodePage::kAscii && font.encoding != CodePage::kUtf16) return *font.encoding;
  }
  const std::string text = all_live_text(build.project);
  if (is_ascii(text)) return CodePage::kAscii;
  for (const CodePage page : {CodePage::k1252, CodePage::k1250, CodePage::k1251, CodePage::k1253, CodePage::k1254,
                              CodePage::k1257, CodePage::k1255, CodePage::k1256, CodePage::k874, CodePage::k1258,
                              CodePage::k437, CodePage::kGb2312, CodePage::kGbk}) {
    if (fonts::encode(text, page).missing.empty()) return page;
  }
  return CodePage::k1252;
}

FontPlan::FontPlan(Lowering& lowering) : lowering_(lowering), build_(lowering.build) {
  for (const bool pinned : {true, false}) {
    for (const model::Font& font : lowering.project.fonts) {
      if (pinned_font_id(font).has_value() != pinned) continue;
      // A number of our choice could be one that the other project uses.
      if (pinned || font.ready_made || !lowering.project.pages.empty()) {
        declare(font);
      } else {
        warn_if_unused(font);
      }
    }
  }
}

void FontPlan::warn_if_unused(const model::Font& font) {
  for (const model::Named& bitmap : lowering_.project.bitmaps) {
    if ((*bitmap.node)["font"].text == font.name) return;
  }
  build_.diagnostics.warning(
      "needs-pages", font.place,
      fmt::format("font '{}' is not written, since it has no 'id' and no page uses it", font.name),
      "give it the 'id' by which the other project knows it");
}

bool FontPlan::take(FontId id, const model::Font* font, source::Place place) {
  const auto [owner, is_new] = owners_.emplace(id, Owner{font, place});
  if (owner->second.font != font) {
    build_.diagnostics.error(
        "overlap", place,
        fmt::format("font number {} is also taken by the font at {}", id.value, source::describe(owner->second.place)));
  }
  return is_new;
}

void FontPlan::declare(const model::Font& font) {
  const std::optional<FontId> id = pinned_font_id(font);
  const FontSlot* slot = id ? fixed_font_slot(*id) : nullptr;
  const CodePage encoding = font.encoding.value_or(CodePage::kAscii);
  if (font.grey) targets::unsupported(build_, font.place_of("grey"), "a grey font", "its fonts have one bit a pixel");
  if (encoding > CodePage::kGbk && !font.ready_made) {
    targets::unsupported(build_, font.place_of("encoding"), fmt::format("a font for {}", fonts::name(encoding)),
                         "the layout of such a font is unknown; give a ready-made file and its 'id'");
  } else if (font.id.value_or(0) > UINT8_MAX) {
    build_.diagnostics.error("out-of-range", font.place_of("id"), "font numbers end at 255");
  } else if (font.ready_made && !id) {
    build_.diagnostics.error("missing-key", font.place, "a ready-made font file needs an 'id'",
                             "the number tells the module the size, as in f0031.bin");
  } else if (font.ready_made) {
    copy_ready_made(font, *id);
  } else if (slot) {
    draw_fixed_slot(font, *slot);
  } else if (id && (*id < kFirstCodePageFont || *id > kLastCodePageFont)) {
    build_.diagnostics.error("out-of-range", font.place_of("id"),
                             fmt::format("the size of font {} is unknown", *font.id),
                             "leave out 'id', or take one from 160 to 223, which may have any size");
  } else if (id && !font.size) {
    build_.diagnostics.error("missing-key", font.place, fmt::format("font {} needs a 'size'", *font.id));
  } else if (encoding >= CodePage::kGb2312 && !id) {
    const FontSlot made = *double_byte_font(font, font.size.value_or(0));
    if (font.size) draw_fixed_slot(font, made);
  } else if (font.size) {
    fixed_.emplace(&font, code_page_font(&font, *font.size, font.place));
  }
}

void FontPlan::copy_ready_made(const model::Font& font, FontId id) {
  if (!take(id, &font, font.place_of("id"))) return;
  const auto upper = build_.lookup.file((*font.family)["upper"]);
  // A cell of no size turns the checks of fit off.
  FontSlot slot = fixed_font_slot(id) ? *fixed_font_slot(id) : FontSlot{id, FontKind::kSingleByte};
  const auto copy = [&](FileKind kind, const source::InputFile& file) {
    check_copied_file(build_, file, {kind, id.value}, &slot);
    lowering_.drive[font_path({kind, id.value})] = copy_input(build_.store, file);
  };
  if (upper && font.size && font.width) {
    slot = {id, FontKind::kCodePage, {*font.width, *font.size}};
    listed_.push_back({id, (*font.family)["list_type"].int_or(0), slot.cell});
    copy(FileKind::kLowerFont, *font.file);
    copy(FileKind::kUpperFont, *upper);
  } else if (upper || id >= kFirstCodePageFont) {
    build_.diagnostics.error("missing-key", font.place, "a ready-made code-page font needs both halves and its size",
                             "give the A file as 'file', the B file as 'topway: {upper: FILE}', 'size' and 'width'");
  } else {
    copy(FileKind::kFont, *font.file);
  }
  fixed_.emplace(&font, slot);
}

void FontPlan::draw_fixed_slot(const model::Font& font, const FontSlot& slot) {
  fixed_.emplace(&font, slot);
  const Size asked{font.width.value_or(slot.cell.width), font.size.value_or(slot.cell.height)};
  if (asked != slot.cell) {
    build_.diagnostics.error(
        "out-of-range", font.place_of(asked.height == slot.cell.height ? "width" : "size"),
        fmt::format("font {} has cells of {}x{}", slot.id.value, slot.cell.width, slot.cell.height),
        slot.is_double_byte() ? "GB2312 comes in sizes 24 and 48, and GBK in 32" : "leave out 'id' for any size");
  } else if (slot.is_builtin() && font.file) {
    build_.diagnostics.error("out-of-range", font.place_of("id"),
                             fmt::format("font {} is built into the module, and cannot be replaced", slot.id.value),
                             "leave out 'id', or leave out 'file' to use the built-in font");
  } else if (slot.kind == FontKind::kLargeDigits && slot.id != kKnownLargeDigits) {
    targets::unsupported(build_, font.place_of("id"), fmt::format("font {} from a face", slot.id.value),
                         "its layout is unknown; leave out 'id', or give a ready-made file");
  } else if (!slot.is_builtin()) {
    const FontSlot& stored = slot.id == kDoubledGb2312Font ? *fixed_font_slot(kGb2312Font) : slot;
    const CodePage upper = font.encoding.value_or(lowering_.code_page);
    if (take(stored.id, &font, font.place_of("id"))) {
      drawn_[stored.id] = {stored, &font.typeface, is_single_byte(upper) ? upper : CodePage::kAscii};
    }
  }
}

std::optional<FontSlot> FontPlan::double_byte_font(const model::Font& font, int height) {
  const CodePage encoding = font.encoding.value_or(lowering_.code_page);
  if (encoding != CodePage::kGb2312 && encoding != CodePage::kGbk) return std::nullopt;
  const FontSlot& stored = *fixed_font_slot(encoding == CodePage::kGbk ? kGbkFont : kGb2312Font);
  if (take(stored.id, &font, font.place)) drawn_[stored.id] = {stored, &font.typeface};
  const FontSlot& doubled = *fixed_font_slot(kDoubledGb2312Font);
  return encoding == CodePage::kGb2312 && height >= doubled.cell.height ? doubled : stored;
}

FontSlot FontPlan::code_page_font(const model::Font* font, int height, source::Place place) {
  if (const auto found = sized_.find({font, height}); found != sized_.end()) return found->second;
  FontId id = kFirstCodePageFont;
  const auto is_taken = [&] {
    const References::Runs& named = lowering_.references.files[FileKind::kFont];
    return owners_.contains(id) || std::ranges::find(named, id.value, &targets::Pool::Reserved::first) != named.end();
  };
  while (id < kLastCodePageFont && is_taken()) ++id.value;
  if (font && font->id) {
    id = *pinned_font_id(*font);
  } else if (is_taken()) {
    build_.diagnostics.error("no-room", place, "all 64 numbers for fonts of any size are taken",
                             "each face takes one for each of its sizes; use fewer sizes");
    return {id, FontKind::kCodePage};
  }
  take(id, font, place);
  warn_if_displaced(lowering_, FileKind::kFontList, place, "this font");
  const model::Typeface& typeface = font ? font->typeface : lowering_.project.mono;
  const int width = font && font->width ? *font->width : natural_cell_width(build_.store, typeface, height);
  const FontSlot slot{id, FontKind::kCodePage, {width, height}};
  sized_.emplace(std::pair(font, height), slot);
  drawn_[id] = {slot, &typeface};
  listed_.push_back({id, 0, slot.cell});
  return slot;
}

FontSlot FontPlan::named_font(const model::Font& font, int height, const LiveText& text) {
  if (const auto found = fixed_.find(&font); found != fixed_.end()) return found->second;
  if (font.ready_made || font.id) return {};  // Its declaration has an error.
  const bool beyond_ascii = text.by_host || !is_ascii(text.known);
  if (const auto slot = beyond_ascii ? double_byte_font(font, height) : std::nullopt) return *slot;
  return code_page_font(&font, height, font.place);
}

FontSlot FontPlan::unnamed_font(const model::Widget& widget, const model::LiveStyle& style, Rect box,
                                const LiveText& text) {
  if (is_single_byte(lowering_.code_page) && (text.by_host || !is_ascii(text.known))) {
    // Without a code page in the settings, only text that is known to need it leaves the built-in fonts.
    if (lowering_.project.settings.code_page || !is_ascii(text.known)) {
      return code_page_font(nullptr, style.size.value_or(height_for_box(box, text)), widget.place);
    }
  }
  if (!is_ascii(text.known) || text.by_host) {
    for (const model::Font& font : lowering_.project.fonts) {
      const bool serves = font.encoding == lowering_.code_page && font.encoding >= CodePage::kGb2312;
      if (serves) return named_font(font, style.size.value_or(box.height), text);
    }
  }
  const std::vector<FontSlot> slots = builtin_fonts(text.digits);
  for (const bool cautious : {true, false}) {
    for (const FontSlot& slot : slots) {
      const bool fits = fits_box(slot, text.known, box, text) && (!cautious || fits_box(slot, text.likely, box, text));
      if (style.size ? slot.cell.height <= *style.size : fits) return slot;
    }
  }
  return slots.back();
}

void FontPlan::check_glyphs(const model::Widget& widget, const FontSlot& slot, const LiveText& text) {
  const auto drawn = drawn_.find(slot.id == kDoubledGb2312Font ? kGb2312Font : slot.id);
  std::vector<char32_t> missing;
  for (const char32_t code : fonts::to_utf32(text.known + targets::known_text(lowering_.project, widget))) {
    if (code == '\n' && text.wrap) continue;
    bool has = code >= ' ' && code < 0x80;
    if (slot.kind == FontKind::kBuiltinDigits) {
      has = has && kBuiltinDigitSet.find(static_cast<char>(code)) != std::string_view::npos;
    } else if (slot.kind == FontKind::kLargeDigits) {
      has = code >= kFirstLargeDigit && code <= kLastLargeDigit;
    } else if (code >= 0x80 && !slot.is_builtin()) {
      const auto in_face = [&](const fonts::Face* face) { return face->has_glyph(code); };
      const bool double_byte = fonts::encode(fonts::to_utf8({&code, 1}), lowering_.code_page).bytes.size() > 1;
      has = drawn == drawn_.end() ||
            (double_byte == slot.is_double_byte() && std::ranges::any_of(drawn->second.typeface->faces, in_face) &&
             (slot.kind != FontKind::kSingleByte || drawn->second.upper == lowering_.code_page));
    }
    if (!has && std::ranges::find(missing, code) == missing.end()) missing.push_back(code);
  }
  if (missing.empty()) return;
  build_.diagnostics.doubt(
      "missing-glyph", widget.place_of("text"),
      fmt::format("the display's font {} has no {}", slot.id.value, fonts::describe(missing)),
      missing[0] == '\n' ? "set 'wrap: true' for several lines"
                         : "name a 'font' whose face has these characters, in a single-byte code page, GB2312 or GBK");
}

void FontPlan::check_size(const model::Widget& widget, const model::LiveStyle& style, const FontSlot& slot) {
  const int height = slot.cell.height;
  if (!style.size || height == 0 || height == *style.size) return;
  if (style.font || slot.is_double_byte()) {
    build_.diagnostics.warning("font-size", widget.place_of("size"),
                               fmt::format("font {} is always {} pixels high", slot.id.value, height),
                               "leave out this 'size'");
  } else if (4 * height < 3 * *style.size) {
    build_.diagnostics.warning(
        "font-size", widget.place_of("size"),
        fmt::format("this comes out {} pixels high: no larger built-in font for it fits in {}", height, *style.size),
        "for any size, name a 'font', such as an entry '{builtin: mono}' under 'fonts'");
  }
}

FontSlot FontPlan::choose(const model::Widget& widget, const model::LiveStyle& style, Rect box, const LiveText& text) {
  const FontSlot slot = style.font ? named_font(*style.font, style.size.value_or(height_for_box(box, text)), text)
                                   : unnamed_font(widget, style, box, text);
  assume(build_, slot.is_builtin() ? Guess::kBuiltinFonts : Guess::kLoadedFonts);
  check_size(widget, style, slot);
  if (slot.is_double_byte()) {
    assume(build_, Guess::kDoubleByteFonts);
    const FontSlot& ascii = ascii_companion(slot);
    const auto drawn = drawn_.find(slot.id == kDoubledGb2312Font ? kGb2312Font : slot.id);
    if (drawn != drawn_.end() && !owners_.contains(ascii.id))
      drawn_.emplace(ascii.id, Drawn{ascii, drawn->second.typeface});
  }
  const fonts::Encoded encoded = fonts::encode(text.known, lowering_.code_page);
  if (encoded.missing.empty()) check_glyphs(widget, slot, text);
  const std::string_view bytes = as_text(encoded.bytes);
  if (slot.cell.height > box.height) {
    build_.diagnostics.doubt(
        "text-fit", widget.place_of("box"),
        fmt::format("font {} is {} pixels high, but this text has {}", slot.id.value, slot.cell.height, box.height),
        "make the box higher or 'size' smaller");
  } else if (!fits_box(slot, bytes, box, text)) {
    const Size extent = text_extent(slot, bytes, box.width, text);
    build_.diagnostics.doubt("text-fit", widget.place_of("box"),
                             fmt::format("'{}' needs {}{}x{} pixels in font {}, but has {}x{}",
                                         text.known.substr(0, text.known.find('\n')), slot.is_builtin() ? "about " : "",
                                         extent.width, extent.height, slot.id.value, box.width, box.height),
                             "make the box larger or 'size' smaller");
  }
  return slot;
}

void FontPlan::write() {
  std::vector<std::pair<FileKind, const Drawn*>> jobs;
  for (const auto& [id, drawn] : drawn_) {
    const bool halves = drawn.slot.kind == FontKind::kCodePage;
    jobs.emplace_back(halves ? FileKind::kLowerFont : FileKind::kFont, &drawn);
    if (halves) jobs.emplace_back(FileKind::kUpperFont, &drawn);
  }
  std::vector<output::Blob> blobs(jobs.size());
  build_.parallel(jobs.size(), [&](std::size_t i) {
    const FileKind kind = jobs[i].first;
    const Drawn& drawn = *jobs[i].second;
    const Digest recipe =
        Recipe("topway font").add(drawn.typeface->digest, drawn.slot.kind, drawn.slot.cell, kind, drawn.upper).digest();
    blobs[i] = build_.store.produce(
        recipe, [&] { return draw_font_file(drawn.typeface->faces, drawn.slot, kind, drawn.upper); });
  });
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    lowering_.drive[font_path({jobs[i].first, jobs[i].second->slot.id.value})] = blobs[i];
  }
  std::string replaced;
  for (const auto& [path, blob] : lowering_.drive) {
    const FileName file = classify_file(system::name_of(path));
    if (file.kind == FileKind::kFont) replaced += fmt::format("{}{}", replaced.empty() ? "" : ", ", file.number);
  }
  if (!replaced.empty()) build_.summary.rows.emplace_back("fonts", "replaces any factory font numbered " + replaced);
  if (!lowering_.project.pages.empty() || !listed_.empty()) {
    lowering_.drive[font_path({FileKind::kFontList})] = build_.store.put(write_font_list(listed_));
  }
}

}  // namespace panelc::topway
