#include "compiler/targets/topway/lower/settings.h"

#include <fmt/core.h>

#include "compiler/system/files.h"
#include "compiler/targets/topway/lower/defaults.h"
#include "compiler/targets/topway/lower/guesses.h"
#include "compiler/targets/topway/lower/options.h"
#include "compiler/targets/topway/read/module.h"
#include "compiler/targets/topway/read/ready_made.h"
#include "compiler/targets/widget_checks.h"
#include "formats/text.h"
#include "formats/topway/password.h"

namespace panelc::topway {
namespace {

void lower_screen_settings(const Lowering& lowering, Config& config) {
  const model::Settings& settings = lowering.project.settings;
  if (settings.backlight) config.backlight = backlight_level(*settings.backlight);
  if (settings.beep_ms) config.beep = (*settings.beep_ms + kBeepUnitMs - 1) / kBeepUnitMs;
  if (config.beep > kLongestBeep) {
    lowering.build.diagnostics.error("out-of-range", (*settings.node)["beep"].place,
                                     fmt::format("a TOPWAY beep lasts at most {} ms", kLongestBeep * kBeepUnitMs));
  }
  if (const auto& saver = settings.screen_saver) {
    config.dim_seconds = saver->seconds;
    if (saver->backlight) config.dim_backlight = backlight_level(*saver->backlight);
    if (saver->page) {
      config.saver_mode = 1;
      config.saver_seconds = saver->seconds;
      config.saver_page = lowering.id_of(saver->page).value;
    }
  }
  config.dim_backlight = std::min(config.dim_backlight, config.backlight);
  if (settings.backlight || settings.beep_ms || settings.screen_saver) assume(lowering.build, Guess::kScreenSettings);
}

/// `wanted` is what the portable keys gave, before the family's own were applied.
void check_overridden_settings(const Lowering& lowering, const Config& wanted, const Config& config) {
  const source::Node& root = *lowering.project.node;
  const auto require = [&](bool holds, const source::Node& setting, std::string_view key) {
    if (setting && !holds) targets::warn_switched_off(lowering.build, setting.place, "this setting", key);
  };
  const source::Node& settings = *lowering.project.settings.node;
  require(backlight_percent(config.backlight) == backlight_percent(wanted.backlight), settings["backlight"],
          "backlight_level");
  require(config.beep == wanted.beep, settings["beep"], "beep_length");
  require(config.dim_seconds == wanted.dim_seconds, settings["screen_saver"], "dim_time");
  require(config.saver_mode == wanted.saver_mode, settings["screen_saver"]["page"], "saver_mode");
  require(config.saver_page == wanted.saver_page, settings["screen_saver"]["page"], "saver_page");
  require(config.code_page == wanted.code_page, settings["code_page"], "code_page_number");
  require(config.angle == wanted.angle, settings["rotation"], "angle");
  require(config.start == wanted.start, root["start"], "start_page");
  require(config.baud == wanted.baud || config.baud == lowering.project.link.baud, root["link"]["baud"], "baud");
}

/// The path, if it is one that a drive can take.
std::optional<std::string> drive_path(targets::Build& build, const source::Node& path) {
  if (system::stays_inside(path.text)) return path.text;
  build.diagnostics.error("bad-path", path.place, fmt::format("'{}' is not a path inside the drive", path.text),
                          "write it from the drive's root, such as THMT/notes.txt");
  return std::nullopt;
}

}  // namespace

Config lower_settings(const Lowering& lowering) {
  const model::Project& project = lowering.project;
  targets::Build& build = lowering.build;
  Config config;
  config.screen = project.screen;
  config.angle = project.settings.rotation;
  config.start = lowering.id_of(project.start);
  config.doubled_suffix = lowering.generation == Generation::kG2;
  config.baud = project.link.baud == kFactoryBaud ? 0 : project.link.baud;
  config.ack = project.link.ack ? 1 : 0;
  config.code_page = code_page_number(lowering.code_page).value_or(config.code_page);
  lower_screen_settings(lowering, config);
  const Config wanted = config;
  apply_options(lowering, *project.settings.family, options_of(config));
  check_overridden_settings(lowering, wanted, config);

  if (config.angle != 0) assume(build, Guess::kRotation);
  if (config.baud != 0) assume(build, Guess::kLinkSettings);
  if (project.link.framing != model::Framing::kBasic) assume(build, Guess::kFraming);
  if (lowering.code_page != fonts::CodePage::kAscii) assume(build, Guess::kCodePageSetting);
  return config;
}

void warn_if_displaced(const Lowering& lowering, FileKind kind, source::Place place, std::string_view what) {
  const auto check = [&](std::string_view key, const source::Node& path) {
    if (classify_file(system::name_of(path.text)).kind != kind) return;
    targets::warn_switched_off(lowering.build, place, what, fmt::format("{}: {}", key, path.text));
  };
  const source::Node& family = *lowering.project.settings.family;
  for (const source::Node* path : family["omit"].items) check("omit", *path);
  for (const source::Node::Entry& entry : family["files"].entries) check("files", *entry.key);
}

void warn_of_unwritten_settings(targets::Build& build) {
  for (const std::string_view key : {"backlight", "beep", "screen_saver"}) {
    const source::Node& setting = (*build.project.settings.node)[key];
    if (!setting) continue;
    build.diagnostics.warning("needs-pages", setting.place,
                              fmt::format("'{}' has no effect, since a project without pages has no Config.TML", key),
                              "set it in the project that has the pages");
  }
}

std::optional<Bytes> lower_password(targets::Build& build) {
  const source::Node& password = (*build.project.settings.family)["password"];
  const source::Node& hash = (*build.project.settings.family)["password_sha1"];
  if (password && hash) {
    build.diagnostics.error("conflict", hash.place, "'password' and 'password_sha1' exclude each other");
  } else if (password && (password.text.empty() || !is_printable_ascii(password.text))) {
    build.diagnostics.error("bad-value", password.place, "a password is 1 to 127 printable ASCII characters");
  } else if (password) {
    return password_file(password.text);
  } else if (hash && !is_password_file(as_bytes(lower_case(hash.text)))) {
    build.diagnostics.error("bad-value", hash.place, "a SHA-1 is 40 hexadecimal digits");
  } else if (hash) {
    return to_bytes(lower_case(hash.text));
  }
  return std::nullopt;
}

void write_drive(Lowering& lowering) {
  targets::Build& build = lowering.build;
  const source::Node& family = *lowering.project.settings.family;
  // A drive does not tell letter cases apart, so neither does this.
  std::map<std::string, std::pair<std::string, output::Blob>> files;
  for (const auto& [path, blob] : lowering.drive) files[lower_case(path)] = {path, blob};
  for (const source::Node* path : family["omit"].items) files.erase(lower_case(path->text));
  for (const source::Node* path : family["spelling"].items) {
    const auto found = files.find(lower_case(path->text));
    if (found != files.end()) found->second.first = path->text;
  }
  for (const source::Node::Entry& entry : family["files"].entries) {
    const auto path = drive_path(build, *entry.key);
    const auto file = build.lookup.file(*entry.value);
    if (path && file) check_copied_file(build, *file, classify_file(system::name_of(*path)));
    if (path && file) files[lower_case(*path)] = {*path, copy_input(build.store, *file)};
  }
  for (const auto& [folded, file] : files) {
    build.add_file("drive/" + file.first, file.second);
    build.summary.flash_used += file.second.size;
  }
}

}  // namespace panelc::topway
