#include "compiler/targets/t5uic1/lower/system_files.h"

#include <fmt/core.h>

#include <cmath>
#include <set>

#include "compiler/system/files.h"
#include "compiler/targets/t5uic1/read/card.h"
#include "compiler/targets/t5uic1/read/ready_made.h"
#include "compiler/targets/widget_checks.h"
#include "fonts/glyph_table.h"
#include "formats/t5uic1/font.h"

namespace panelc::t5uic1 {
namespace {

/// A UART bears about this much difference between its two ends.
constexpr double kBaudTolerance = 0.02;

const model::LiveStyle* live_style_of(const model::Widget& widget) {
  return std::visit(
      [](const auto& kind) -> const model::LiveStyle* {
        if constexpr (requires { kind.style; }) return &kind.style;
        return nullptr;
      },
      widget.kind);
}

const model::Font* display_font(targets::Build& build) {
  std::set<const model::Font*> named;
  for (const model::Page& page : build.project.pages) {
    for (const model::Widget& widget : page.widgets) {
      if (const model::LiveStyle* style = live_style_of(widget)) named.insert(style->font);
    }
  }
  const model::Font* chosen = nullptr;
  for (const model::Font& font : build.project.fonts) {
    if (!font.ready_made && !font.id && !*font.family && !named.contains(&font)) continue;
    if (chosen || font.id.value_or(0) != 0) {
      targets::unsupported(build, font.place, "a second font for live text",
                           "it holds one font, number 0, in ten sizes; labels and buttons may use any face");
      continue;
    }
    chosen = &font;
  }
  return chosen;
}

/// For a font that takes nothing from a base.
void check_font_covers_texts(targets::Build& build, const model::Font& font) {
  const model::Typeface none;
  for (const model::Page& page : build.project.pages) {
    for (const model::Widget& widget : page.widgets) {
      if (live_style_of(widget))
        targets::check_live_glyphs(build, widget, font.encoding == fonts::CodePage::kAscii ? none : font.typeface);
    }
  }
}

/// For the files that the serial upload cannot carry.
void note_card_only(targets::Build& build, std::string text) {
  build.summary.rows.emplace_back("card only", std::move(text));
  build.summary.serial_scope = "only pictures, icons and flash data";
}

Bytes font_from_faces(const model::Font& font, ByteView base) {
  const std::vector<const fonts::Face*>& faces = font.typeface.faces;
  std::vector<char32_t> codes(kAsciiGlyphs);
  for (char32_t code = ' '; code <= '~'; ++code) codes[code] = code;
  FontTables tables;
  for (const Size cell : kAsciiCells) append(tables.ascii, fonts::glyph_table(faces, codes, cell));
  if (font.encoding != fonts::CodePage::kAscii)
    tables.gb2312 = fonts::glyph_table(faces, fonts::gb2312_codes(kGbRows), kGbCell);
  return write_font(tables, base);
}

Config config_from_settings(targets::Build& build, const source::Node& options) {
  const model::Project& project = build.project;
  Config config;
  config.fast_cpu = options["cpu_mhz"].int_or(400) == 400;
  config.starts_dark = !options["boot_picture"].boolean_or(true);
  config.crc = project.link.framing == model::Framing::kCrc;
  config.direction = project.settings.rotation / 90;
  const int baud = project.link.baud;
  const int divisor = (kBaudClock + baud / 2) / baud;
  if (divisor < 1 || divisor > kLargestBaudDivisor ||
      std::abs(1.0 * kBaudClock / divisor / baud - 1) > kBaudTolerance) {
    build.diagnostics.error(
        "out-of-range", (*project.node)["link"]["baud"].place, fmt::format("the display cannot run at {} baud", baud),
        fmt::format("its rates are {} divided by 1 to {}, such as 115200 or 460800", kBaudClock, kLargestBaudDivisor));
  }
  config.baud_divisor = divisor;
  config.glass = options["glass"].int_or(0);
  if (options["glass"]) config.glass_mark = kGlassCounts;
  if (glass_size(config.glass) != project.display.size) {
    build.diagnostics.error("glass", options["glass"].place_or(options.place),
                            fmt::format("glass type {} is not {}x{}", config.glass, project.display.size.width,
                                        project.display.size.height),
                            "set 'glass' to the type in the module's data sheet; a wrong one leaves the screen blank");
  }
  return config;
}

/// The pictures, the host's header and the uploader follow the description, so a whole file has to agree with it.
void check_config_agrees(targets::Build& build, const source::Node& options, const Config& config) {
  const model::Project& project = build.project;
  const auto conflict = [&](const std::string& message) {
    build.diagnostics.error("conflict", options["bytes"].place, message, "make them agree, or remove 'bytes'");
  };
  if (config.direction * 90 != project.settings.rotation) {
    conflict(fmt::format("these bytes set a rotation of {}, but the project has {}", config.direction * 90,
                         project.settings.rotation));
  }
  if (config.crc != (project.link.framing == model::Framing::kCrc)) {
    conflict(fmt::format("these bytes turn the CRC {}, but the link's framing is '{}'", config.crc ? "on" : "off",
                         model::name(project.link.framing)));
  }
  if (config.baud_divisor < 1 || config.baud_divisor > kLargestBaudDivisor) {
    if ((*project.node)["link"]["baud"]) conflict("these bytes set no valid baud rate, but the link has one");
  } else if (std::abs(1.0 * kBaudClock / config.baud_divisor / project.link.baud - 1) > kBaudTolerance) {
    conflict(fmt::format("these bytes set {} baud, but the link has {}", kBaudClock / config.baud_divisor,
                         project.link.baud));
  }
  for (const std::string_view key : {"cpu_mhz", "boot_picture", "glass"}) {
    if (!options[key]) continue;
    build.diagnostics.error("conflict", options[key].place,
                            fmt::format("'{}' has no effect beside 'bytes', which is the whole file", key));
  }
}

}  // namespace

void write_font_file(targets::Build& build) {
  const model::Font* font = display_font(build);
  if (!font) return;
  for (const std::string_view key : {"grey", "slot", "size", "width"}) {
    if ((*font->node)[key] && (key != "grey" || font->grey)) {
      targets::unsupported(build, font->place_of(key), fmt::format("a font's '{}'", key),
                           "its font has ten fixed one-bit sizes, and a memory of its own");
    }
  }
  if (font->encoding && font->encoding != fonts::CodePage::kAscii && font->encoding != fonts::CodePage::kGb2312) {
    targets::unsupported(build, font->place_of("encoding"), "this encoding", "use 'ascii' or 'gb2312'");
  }
  const std::string path = card_path((*font->family)["file"], kFontFileName);
  const std::optional<source::InputFile> base =
      font->ready_made ? font->file : build.lookup.file((*font->family)["base"]);
  if (base && base->size > kFontMemoryBytes) {
    build.diagnostics.error("too-large", base->place,
                            fmt::format("the font has {} bytes, and font memory {}", base->size, kFontMemoryBytes),
                            "a DGUS font has the same ending, but does not work here");
    return;
  }
  if (base && !check_copied_font(build, *base)) return;
  note_card_only(build,
                 system::name_of(path) + ", which replaces the factory's font 0; only the vendor's file restores it");
  if (!base) check_font_covers_texts(build, *font);
  if (font->ready_made) {
    build.add_file(path, *base);
    return;
  }
  const Bytes base_bytes = base ? base->read() : Bytes{};
  if (!has_qr_tables(base_bytes)) {
    build.diagnostics.warning("no-qr-tables", base ? base->place : font->place,
                              "this font will lack the tables from which the display makes QR codes",
                              "to keep them, name the display's original font: 't5uic1: {base: 0T5UIC1.HZK}'");
  }
  const Digest recipe =
      Recipe("t5uic1 font")
          .add(font->typeface.digest, base ? base->digest : Digest{}, font->encoding == fonts::CodePage::kAscii)
          .digest();
  build.add_file(path, build.store.produce(recipe, [&] { return font_from_faces(*font, base_bytes); }));
}

void write_config_file(targets::Build& build) {
  const source::Node& options = (*build.project.settings.family)["config"];
  if (!options.is_map() && !options.boolean_or(false)) return;
  const std::string path = card_path(options["file"], kConfigFileName);
  note_card_only(build, system::name_of(path));
  if (!options["bytes"]) {
    build.add_file(path, write_config(config_from_settings(build, options)));
    return;
  }
  const Bytes bytes = build.lookup.bytes(options["bytes"]).value_or(Bytes{});
  try {
    const Config config = read_config(bytes);
    check_config_agrees(build, options, config);
    if (config.calibration == kStartCalibration) {
      build.diagnostics.doubt("calibration", options["bytes"].place,
                              "these bytes start a clock calibration, which can spoil the baud rate",
                              "make bytes 6 and 7 zero");
    }
    build.add_file(path, bytes);
  } catch (const FormatError& error) {
    build.diagnostics.error(error, options["bytes"].place);
  }
}

}  // namespace panelc::t5uic1
