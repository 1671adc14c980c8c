#include "compiler/targets/dgus2/lower/record_checks.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/widget_checks.h"

namespace panelc::dgus2 {
namespace {

/// The ten digits, the minus and the point.
constexpr int kArtisticImages = 12;

const Keyboard* popup_of(const TouchControl& control) {
  return std::visit(
      [](const auto& kind) -> const Keyboard* {
        if constexpr (requires { kind.menu; }) {
          return &kind.menu;
        } else if constexpr (requires { kind.keyboard; }) {
          return kind.keyboard.place == KeyboardPlace::kOtherPage ? &kind.keyboard : nullptr;
        } else {
          return nullptr;
        }
      },
      control.kind);
}

/// Null if it has none.
const IconStyle* icon_style_of(const DisplayControl& control) {
  return std::visit(
      [](const auto& kind) -> const IconStyle* {
        if constexpr (requires { kind.style.opaque; }) {
          return &kind.style;
        } else {
          return nullptr;
        }
      },
      control.kind);
}

/// The first and last of each run of images that a control shows.
std::vector<std::pair<ImageId, ImageId>> image_runs_of(DisplayControl control) {
  std::vector<std::pair<ImageId, ImageId>> runs;
  const int more = std::holds_alternative<ArtisticNumber>(control.kind) ? kArtisticImages - 1 : 0;
  Fields fields([&](const Field& field, FieldValue& value) {
    const ImageId id(static_cast<std::uint16_t>(value.numbers[0]));
    if (field.role == Role::kImage) runs.emplace_back(id, ImageId(static_cast<std::uint16_t>(id.value + more)));
    if (field.role == Role::kLastImage) runs.back().second = std::max(id, runs.back().first);
  });
  layout(fields, control);
  return runs;
}

void check_speckle(const Lowering& lowering, const DisplayControl& control, source::Place place) {
  const IconStyle& style = *icon_style_of(control);
  int needed = style.tolerance;
  const Jpeg* worst = nullptr;
  for (const auto& [first, last] : image_runs_of(control)) {
    for (const Jpeg* jpeg : lowering.libraries.jpegs_in(style.library, first, last)) {
      const int tolerance = tolerance_needed(lowering.build, *jpeg);
      if (tolerance > needed) worst = jpeg;
      needed = std::max(needed, tolerance);
    }
  }
  if (worst == nullptr) return;
  lowering.build.diagnostics.warning(
      "speckle", place,
      fmt::format("the clear parts of '{}' will show specks: as a JPEG they need a 'tolerance' of {}, not {}",
                  worst->picture->name, needed, style.tolerance),
      needed <= kMostTolerance
          ? fmt::format("set 'tolerance: {}', or give the image a higher 'psnr'", needed)
          : "no tolerance is that high: give the image a higher 'psnr', and keep its top left corner clear");
}

/// The setting that gives a field of the configuration its value.
std::string config_key(const Lowering& lowering, std::string_view field) {
  const source::Node& keys = (*lowering.build.project.settings.family)["cfg"];
  if (keys[field]) return fmt::format("cfg: {{{}: {}}}", field, keys[field].text);
  return field == "touch_sound" && lowering.build.project.settings.beep_ms == 0 ? "beep" : "cfg: {patch}";
}

void check_initial_values(const Lowering& lowering, const Config& config) {
  const bool elsewhere = config.set_initial_values_slot && config.initial_values_slot != kInitialValuesSlot.value;
  if (config.load_initial_values && !elsewhere) return;
  const std::string key =
      config_key(lowering, config.load_initial_values ? "set_initial_values_slot" : "load_initial_values");
  for (const model::Variable& variable : lowering.build.project.variables) {
    const bool blank = std::ranges::all_of(variable.numbers, std::logical_not()) &&
                       std::ranges::all_of(variable.texts, [](const std::string& text) { return text.empty(); });
    if (blank) continue;
    targets::warn_switched_off(lowering.build, variable.place_of("initial"),
                               fmt::format("the initial value of '{}'", variable.name), key);
  }
  for (const source::Place place : lowering.variables.initialised_scratch()) {
    targets::warn_switched_off(lowering.build, place, "this widget's fixed text or value", key);
  }
}

void check_touch_switches(const Lowering& lowering, const Config& config, const TouchDraft& draft) {
  const TouchControl& control = draft.control;
  const auto* swipe = std::get_if<PageSwipe>(&control.kind);
  const bool reports =
      swipe != nullptr ? swipe->report_page : control.report && !std::holds_alternative<Key>(control.kind);
  if (reports && !config.report_touch) {
    targets::warn_switched_off(lowering.build, draft.place, "this widget's report to the host",
                               config_key(lowering, "report_touch"));
  }
  if (control.sound != 0 && !(config.touch_sound && config.wae_sound) && !lowering.sound_ids.empty()) {
    targets::warn_switched_off(lowering.build, draft.place, "this widget's sound",
                               config_key(lowering, config.touch_sound ? "wae_sound" : "touch_sound"));
  }
}

void check_portable_settings(const Lowering& lowering, const Config& config) {
  const model::Settings& settings = lowering.build.project.settings;
  const auto require = [&](bool holds, std::string_view setting, std::string_view field) {
    const source::Node& keys = (*settings.family)["cfg"];
    // Without either key, the setting itself is out of range, which has been reported.
    if (holds || !(keys[field] || keys["patch"])) return;
    targets::warn_switched_off(lowering.build, (*settings.node)[setting].place, fmt::format("this '{}'", setting),
                               config_key(lowering, field));
  };
  require(settings.backlight.value_or(config.brightness) == config.brightness, "backlight", "brightness");
  require(settings.beep_ms.value_or(0) == 0 || config.touch_sound, "beep", "touch_sound");
  if (const auto& saver = settings.screen_saver; saver && saver->seconds > 0) {
    require(config.dim_when_idle, "screen_saver", "dim_when_idle");
    require(config.idle_delay * kConfigTickMs / 1000 == saver->seconds, "screen_saver", "idle_delay");
    require(saver->backlight.value_or(config.idle_brightness) == config.idle_brightness, "screen_saver",
            "idle_brightness");
  }
}

}  // namespace

void check_popups(const Lowering& lowering) {
  for (const auto& [page, drafts] : lowering.touches) {
    for (const TouchDraft& opener : drafts) {
      const Keyboard* popup = popup_of(opener.control);
      if (popup == nullptr || popup->page == page || !lowering.touches.contains(popup->page)) continue;
      for (const TouchDraft& draft : lowering.touches.at(popup->page)) {
        const TouchControl& control = draft.control;
        if (std::holds_alternative<RawRecord>(control.kind) || intersection(control.box, popup->cut).empty()) continue;
        if (!works_on_popup(control.kind, opener.control.kind)) {
          lowering.build.diagnostics.warning(
              "dead-control", draft.place, "this is not known to work while its page is shown as a menu or a keyboard",
              fmt::format("use 'type: key', whose 'code' goes to the control at {}", source::describe(opener.place)));
        } else if (std::holds_alternative<ReturnKey>(control.kind)) {
          lowering.build.assume("dgus2-popup-return-key",
                                "a return key on an open menu writes its value and closes the menu");
        }
      }
    }
  }
}

void check_transparency(const Lowering& lowering) {
  for (const auto& [page, drafts] : lowering.displays) {
    for (const DisplayDraft& draft : drafts) {
      const IconStyle* style = icon_style_of(draft.control);
      if (style != nullptr && !style->opaque) check_speckle(lowering, resolved(draft), draft.place);
    }
  }
}

void check_switches(const Lowering& lowering, const Config& config) {
  check_initial_values(lowering, config);
  check_portable_settings(lowering, config);
  for (const auto& [page, drafts] : lowering.touches) {
    for (const TouchDraft& draft : drafts) check_touch_switches(lowering, config, draft);
  }
}

}  // namespace panelc::dgus2
