#include "compiler/targets/dgus2/lower/config.h"

#include <fmt/core.h>

#include "compiler/targets/dgus2/lower/defaults.h"
#include "compiler/targets/dgus2/lower/field_keys.h"

namespace panelc::dgus2 {
namespace {

/// A UART bears about this much difference between the two ends.
constexpr double kBaudTolerance = 0.025;
/// After the magic.
constexpr int kFirstPatchableConfigByte = 5;

constexpr FieldRange kConfigRanges[] = {{"baud_divider", 1, kMaxBaudDivider},
                                        {"brightness", 0, 100},
                                        {"idle_brightness", 0, 100},
                                        {"touch_report_divider", 1, UINT8_MAX},
                                        {"touch_sensitivity", 0, 0x1F}};

/// Looks at the finished file, so that a patch is checked too.
void check_config_values(targets::Build& build, const source::Node& keys, const Patch& patch, ByteView file) {
  Config written = read_config(file);
  Fields fields([&](const Field& field, FieldValue& value) {
    const bool patched = patch.contains(field.offset) || patch.contains(field.offset + field.width - 1);
    const source::Node& key = keys[patched ? "patch" : field.name];
    if (key) check_field_range(build.diagnostics, key.place, kConfigRanges, field, value.numbers[0]);
  });
  named_layout(fields, written);
  if (renames_folder(written)) {
    build.diagnostics.doubt("folder-rename", keys["patch"].place, "5A A5 at offset 0x40 renames DWIN_SET for good",
                            "a module that has loaded this ignores every card whose folder has the usual name");
  }
}

void check_baud(targets::Build& build, int divider) {
  const int baud = build.project.link.baud;
  const int nearest = kBaudClock / std::clamp(divider, 1, kMaxBaudDivider);
  if (std::abs(nearest - baud) <= baud * kBaudTolerance) return;
  build.diagnostics.error("out-of-range", (*build.project.node)["link"]["baud"].place,
                          fmt::format("the display cannot run at {} baud; the nearest rate is {}", baud, nearest));
}

/// A patch must not be a way round asking for these by name.
void check_risky_bits(targets::Build& build, const Config& named, ByteView file, source::Place place) {
  if (describe_risks(read_config(file)) == describe_risks(named)) return;
  build.diagnostics.error("conflict", place, "a patch cannot switch panel timing, touch type or erasing",
                          "use 'set_panel', 'set_touch', 'format_nand' or 'erase_flash'");
}

}  // namespace

void check_settings(targets::Build& build) {
  const model::Settings& settings = build.project.settings;
  const source::Node& node = *settings.node;
  const source::Node& link = (*build.project.node)["link"];
  targets::refuse_sections(build, {"bitmaps", "flash", "script"});
  if (settings.folder != 0) targets::unsupported(build, node["folder"].place, "a choice of project folder");
  if (settings.byte_order != Endian::kBig)
    targets::unsupported(build, node["byte_order"].place, "little-endian values");
  if (settings.screen_saver && settings.screen_saver->page != nullptr) {
    targets::unsupported(build, node["screen_saver"]["page"].place, "a screen saver page",
                         "it can only dim the backlight");
  }
  if (build.project.link.flow != model::FlowControl::kNone)
    targets::unsupported(build, link["flow"].place, "flow control");
  if (settings.screen_saver && settings.screen_saver->seconds * 1000 / kConfigTickMs > UINT16_MAX) {
    build.diagnostics.error("out-of-range", node["screen_saver"]["seconds"].place,
                            fmt::format("the display waits at most {} seconds", UINT16_MAX * kConfigTickMs / 1000));
  }
}

Bytes lower_config(targets::Build& build, Slot backgrounds, std::optional<Slot> sounds) {
  Config config = config_for(build.project.settings, build.project.link, backgrounds, sounds);
  check_baud(build, config.baud_divider);
  const source::Node& keys = (*build.project.settings.family)["cfg"];
  Fields fields([&](const Field& field, FieldValue& value) {
    if (keys[field.name]) read_field_key(build.lookup, keys[field.name], field, value);
  });
  named_layout(fields, config);
  if (config.set_panel && (config.horizontal.pixels == 0 || config.vertical.pixels == 0 || config.clock_divider == 0)) {
    build.diagnostics.doubt(
        "panel-timing", keys["set_panel"].place,
        "'set_panel' without 'h_pixels', 'v_pixels' and 'clock_divider' would leave the screen blank",
        "give all of the timing from the module's data sheet");
  }
  config.patch = read_patch_key(build.diagnostics, keys["patch"], kFirstPatchableConfigByte, kMostConfigBytes);
  Bytes file = write_config(config);
  check_risky_bits(build, config, file, keys["patch"].place);
  check_config_values(build, keys, config.patch, file);
  return file;
}

}  // namespace panelc::dgus2
