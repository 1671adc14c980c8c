#include "formats/dgus2/config.h"

#include <algorithm>

namespace panelc::dgus2 {
namespace {

constexpr std::string_view kConfigMagic = "T5LC1";
/// The part that has no enabling byte.
constexpr std::size_t kLeastConfigBytes = 16;
constexpr std::size_t kUsualConfigBytes = 48;
constexpr int kConfigApply = 0x5A;
constexpr int kConfigApplyPanel = 0x5AA5;
/// 5A A5 here is followed by a length and a new name for DWIN_SET.
constexpr int kConfigRenameAt = 0x40;

void config_layout(Fields& f, Config& c) {
  std::string magic(kConfigMagic);
  f.text(0x00, "magic", magic, kConfigMagic.size());
  f.bit(0x05, 0x80, "crc", c.crc);
  f.bits(0x05, 0x03, "quarter_turns", c.quarter_turns);
  f.byte(0x08, "backgrounds_slot", c.backgrounds_slot);
  named_layout(f, c);
}

void config_block_fields(Fields& f, Config& c) {
  f.flag(0x10, "set_panel", c.set_panel, kConfigApplyPanel);
  f.byte(0x12, "clock_edge", c.clock_edge);
  f.byte(0x13, "clock_divider", c.clock_divider);
  f.byte(0x14, "h_sync", c.horizontal.sync);
  f.byte(0x15, "h_lead_in", c.horizontal.lead_in);
  f.word(0x16, "h_pixels", c.horizontal.pixels);
  f.byte(0x18, "h_lead_out", c.horizontal.lead_out);
  f.byte(0x19, "v_sync", c.vertical.sync);
  f.byte(0x1A, "v_lead_in", c.vertical.lead_in);
  f.word(0x1B, "v_pixels", c.vertical.pixels);
  f.byte(0x1D, "v_lead_out", c.vertical.lead_out);
  f.byte(0x1E, "panel_controller", c.panel_controller);

  f.flag(0x20, "set_touch", c.set_touch, kConfigApply);
  f.bits(0x21, 0xF0, "touch_controller", c.touch_controller);
  f.bit(0x21, 0x08, "calibrate", c.calibrate);
  f.bit(0x21, 0x04, "mirror_x", c.mirror_x);
  f.bit(0x21, 0x02, "mirror_y", c.mirror_y);
  f.bit(0x21, 0x01, "swap_xy", c.swap_xy);
  f.byte(0x22, "touch_sensitivity", c.touch_sensitivity);
  f.byte(0x23, "touch_frequency", c.touch_frequency);

  f.flag(0x24, "set_clock_output", c.set_clock_output, kConfigApply);
  f.flag(0x25, "clock_output", c.clock_output, kConfigApply);
  f.byte(0x26, "clock_output_divider", c.clock_output_divider);

  f.flag(0x27, "set_buzzer", c.set_buzzer, kConfigApply);
  f.byte(0x28, "buzzer_divider", c.buzzer_divider);
  f.word(0x29, "buzzer_period", c.buzzer_period);
  f.word(0x2B, "buzzer_high", c.buzzer_high);
  f.byte(0x2D, "beep_length", c.beep_length);

  f.flag(0x2E, "set_initial_values_slot", c.set_initial_values_slot, kConfigApply);
  f.byte(0x2F, "initial_values_slot", c.initial_values_slot);
}

}  // namespace

void named_layout(Fields& f, Config& c) {
  f.bit(0x05, 0x40, "wae_sound", c.wae_sound);
  f.bit(0x05, 0x20, "load_initial_values", c.load_initial_values);
  f.bit(0x05, 0x10, "report_touch", c.report_touch);
  f.bit(0x05, 0x08, "touch_sound", c.touch_sound);
  f.bit(0x05, 0x04, "dim_when_idle", c.dim_when_idle);
  f.bit(0x06, 0x80, "pwm_backlight", c.pwm_backlight);
  f.bit(0x06, 0x40, "nand", c.nand);
  f.bit(0x06, 0x20, "format_nand", c.format_nand);
  f.bit(0x06, 0x10, "nand_4gbit", c.nand_4gbit);
  f.bit(0x06, 0x08, "erase_flash", c.erase_flash);
  f.bit(0x06, 0x04, "adc_16bit", c.adc_16bit);
  f.bit(0x06, 0x02, "encrypted_code", c.encrypted_code);
  f.bit(0x06, 0x01, "keep_os_running", c.keep_os_running);
  f.byte(0x07, "sounds_slot", c.sounds_slot);
  f.byte(0x09, "touch_report_divider", c.touch_report_divider);
  f.word(0x0A, "baud_divider", c.baud_divider);
  f.byte(0x0C, "brightness", c.brightness);
  f.byte(0x0D, "idle_brightness", c.idle_brightness);
  f.word(0x0E, "idle_delay", c.idle_delay);
  config_block_fields(f, c);
}

bool renames_folder(const Config& config) {
  const auto byte = [&](int offset) { return config.patch.contains(offset) ? config.patch.at(offset) : 0; };
  return byte(kConfigRenameAt) == 0x5A && byte(kConfigRenameAt + 1) == 0xA5;
}

std::string describe_risks(const Config& config) {
  std::string text;
  const auto add = [&](bool risk, std::string_view what) {
    if (risk) text.append(text.empty() ? "" : " and ").append(what);
  };
  add(config.set_panel, "sets the panel timing");
  add(config.set_touch, "sets the touch type");
  add(config.format_nand, "formats the NAND");
  add(config.erase_flash, "erases the internal flash");
  add(renames_folder(config), "renames DWIN_SET for good");
  return text;
}

Config read_config(ByteView file) {
  if (!as_text(file).starts_with(kConfigMagic) || file.size() < kLeastConfigBytes) {
    throw FormatError("it is not a configuration for a T5L");
  }
  Bytes whole = to_bytes(file.first(std::min(file.size(), kMostConfigBytes)));
  whole.resize(kMostConfigBytes);
  Config config;
  read_fields(whole, [&](Fields& fields) { config_layout(fields, config); });
  Bytes written = write_config(config);
  written.resize(whole.size());
  config.patch = patch_between(written, whole);
  return config;
}

Bytes write_config(Config config) {
  const std::size_t patched = config.patch.empty() ? 0 : (config.patch.rbegin()->first / 16 + 1) * 16;
  return write_fields(
      std::max(kUsualConfigBytes, patched), [&](Fields& fields) { config_layout(fields, config); }, config.patch);
}

}  // namespace panelc::dgus2
