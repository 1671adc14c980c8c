#include "compiler/targets/topway/draw/draw.h"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "compiler/paint/painter.h"
#include "compiler/targets/topway/draw/text.h"
#include "formats/topway/pictures.h"

namespace panelc::topway {
namespace {

constexpr int kLastQrVersion = 40;

/// Draws the records of one page.
class PageDrawer {
 public:
  PageDrawer(const Module& module, const PageRecords& page, const ScreenState& state)
      : module_(module), page_(page), state_(state), canvas_(module.config.screen, kBlack) {}

  Image draw() && {
    for (const Record& record : page_.records) {
      record_ = &record;
      std::visit([this](const auto& body) { add(body); }, record.body);
    }
    return std::move(canvas_);
  }

  /// Lays the open pop-up over `canvas`.
  Image draw_popup(Image canvas) && {
    canvas_ = std::move(canvas);
    for (const Record& record : page_.records) {
      const auto* window = record.as<PopupWindowRecord>();
      const PageRecords* source = window && record.element == state_.popup ? module_.page(window->source) : nullptr;
      if (!source) continue;
      const Rect area = intersection(window->box, canvas_.bounds());
      image::draw(canvas_, window->at, image::crop(PageDrawer(module_, *source, state_).draw(), area));
    }
    for (const Record& record : page_.records) {
      record_ = &record;
      const auto* line = record.as<PopupLineRecord>();
      if (line && record.element == state_.popup) add(static_cast<const StringRecord&>(*line));
    }
    return std::move(canvas_);
  }

 private:
  ElementRef current() const { return {page_.id, type_of(*record_), record_->element}; }

  std::int64_t follow(Address variable, std::int64_t otherwise) const {
    return variable == kNoAddress ? otherwise : state_.memory.number(variable);
  }

  void add_text(Rect box, const TextLook& look, Alignment alignment, std::string text) {
    if (follow(look.enable_variable, 1) == 0) return;
    const auto found = state_.colors.find(current());
    const ColorOverride changed = found == state_.colors.end() ? ColorOverride{} : found->second;
    const auto color = [&](std::optional<Rgb565> commanded, Address variable, Rgb565 own) {
      return to_color(commanded.value_or(Rgb565(static_cast<std::uint16_t>(follow(variable, own.value)))));
    };
    if (!changed.transparent.value_or(follow(look.transparent_variable, look.transparent ? 1 : 0) != 0)) {
      image::fill(canvas_, box, color(changed.background, look.background_variable, look.background));
    }
    const FontId font(static_cast<std::uint8_t>(follow(look.font_variable, look.font.value)));
    draw_text(canvas_, module_, state_,
              {box, std::move(text), font, color(changed.color, look.color_variable, look.color), alignment});
  }

  void add_sprite(Rect box, Image sprite, std::optional<Rgb565> key) {
    if (key) std::ranges::replace(sprite.pixels(), to_color(*key), kClear);
    image::draw(canvas_, box.origin(), sprite);
  }

  void add(const PageRecord& page) {
    image::fill(canvas_, canvas_.bounds(), to_color(page.color));
    module_.parse({FileKind::kPicture, page.picture.value},
                  [&](ByteView file) { canvas_ = read_picture(file, canvas_.size()); });
  }

  void add(const KeyRecord& key) {
    if (state_.pressed != current() || key.look != PressedLook::kInverted) return;
    const Rect area = intersection(key.box, canvas_.bounds());
    for (int y = area.y; y < area.bottom(); ++y) {
      for (Color& pixel : canvas_.row(y).subspan(area.x, area.width)) {
        pixel = to_color(Rgb565(static_cast<std::uint16_t>(~to_rgb565(pixel).value)));
      }
    }
  }

  void add(const StringRecord& string) {
    add_text(string.box, string.look, string.alignment, state_.memory.text(string.variable).substr(0, string.length));
  }

  void add(const NumberRecord& number) {
    const std::int64_t value = state_.memory.number(number.variable, std::clamp(number.bits / 8, 1, 8));
    add_text(number.box, number.look, number.alignment, number_text(value, number.format));
  }

  void add(const ClockRecord& clock) {
    add_text(clock.box, clock.look, Alignment::kLeft, clock_text(state_.time, clock.format));
  }

  void add(const FixedTextRecord& text) { add_text(text.box, text.look, text.alignment, text.text); }

  void add(const IconRecord& icon) {
    const std::int64_t value = state_.memory.number(icon.variable);
    if (icon.first == kNoImage || value < icon.lowest || value > icon.highest) return;
    const std::int64_t number = icon.first.value + value - icon.lowest;
    if (number >= kNoImage.value) return;
    module_.parse({FileKind::kIcon, static_cast<int>(number)}, [&](ByteView file) {
      add_sprite(icon.box, read_sprite_frame(file, 0), icon.transparent ? std::optional(icon.color_key) : std::nullopt);
    });
  }

  void add(const AnimationRecord& animation) {
    if (follow(animation.enable_variable, 1) == 0) return;
    module_.parse({FileKind::kAnimation, animation.animation.value}, [&](ByteView file) {
      const std::uint64_t frames = read_sprite_header(file).frames;
      const bool runs = follow(animation.run_variable, 1) != 0;
      const std::uint64_t step = runs ? state_.page_ms / std::max(animation.interval_ms, 1U) : 0;
      const auto frame = static_cast<int>(animation.loop ? step % frames : std::min(step, frames - 1));
      add_sprite(animation.box, read_sprite_frame(file, frame), std::nullopt);
    });
  }

  void add(const QrRecord& qr) {
    const std::string text = state_.memory.text(qr.variable);
    image::fill(canvas_, qr.box, kWhite);
    if (text.empty()) return;
    const Mask modules = paint::qr_modules(as_bytes(text), std::clamp<int>(qr.version, 1, kLastQrVersion));
    const int step = qr.module_pixels;
    const int margin = std::max(0, (std::min(qr.box.width, qr.box.height) - modules.width() * step) / 2);
    for (int y = 0; y < modules.height(); ++y) {
      for (int x = 0; x < modules.width(); ++x) {
        const Rect cell{qr.box.x + margin + x * step, qr.box.y + margin + y * step, step, step};
        if (modules.at(x, y) != 0) image::fill(canvas_, intersection(cell, qr.box), kBlack);
      }
    }
  }

  // These show nothing, or only in a pop-up.
  void add(const RawRecord& /*raw*/) {}
  void add(const TimeoutRecord& /*timeout*/) {}
  void add(const PopupLineRecord& /*line*/) {}
  void add(const PopupWindowRecord& /*window*/) {}

  const Module& module_;
  const PageRecords& page_;
  const ScreenState& state_;
  Image canvas_;
  const Record* record_ = nullptr;
};

}  // namespace

ScreenState power_on_state(const Module& module) {
  ScreenState state;
  state.country = module.config.country;
  state.code_page = module.config.code_page;
  load_control_variables(module, state.memory);
  return state;
}

Image draw_page(const Module& module, PageId page, const ScreenState& state) {
  const PageRecords* records = module.page(page);
  if (!records) return Image(module.config.screen, kBlack);
  Image canvas = PageDrawer(module, *records, state).draw();
  if (!state.popup) return canvas;
  return PageDrawer(module, *records, state).draw_popup(std::move(canvas));
}

std::string number_text(std::int64_t value, std::string_view format) {
  std::uint8_t decimals = 0;
  if (const std::size_t point = format.find('.'); point != std::string_view::npos) {
    std::from_chars(format.data() + point + 1, format.data() + format.size(), decimals);
  }
  const std::uint64_t magnitude = value < 0 ? 0 - static_cast<std::uint64_t>(value) : value;
  std::string text = fmt::format("{:0{}}", magnitude, decimals + 1);
  if (decimals > 0) text.insert(text.size() - decimals, ".");
  return value < 0 ? "-" + text : text;
}

std::string clock_text(const system::DateTime& time, ClockFormat format) {
  constexpr std::array<std::string_view, 7> kWeekdays{"SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"};
  std::string text = fmt::format("{:02}:{:02}:{:02}", time.hour, time.minute, time.second);
  if (format != ClockFormat::kWeekdayDateTime) return text;
  return fmt::format("{} {:04}-{:02}-{:02} {}", kWeekdays.at(system::weekday(time)), time.year, time.month, time.day,
                     text);
}

}  // namespace panelc::topway
