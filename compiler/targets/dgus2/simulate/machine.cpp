#include "compiler/targets/dgus2/simulate/machine.h"

#include <fmt/core.h>

namespace panelc::dgus2 {
namespace {

constexpr system::Duration kSlideUnit = system::milliseconds(8);
/// After a long wait, the pages that a slideshow went through before these cannot be told from them.
constexpr int kMostSlidesAtOnce = 10'000;
/// The icon at sys::kOverlayIcon is always drawn without its background, within this tolerance.
constexpr int kOverlayTolerance = 8;

Size turned_size(Size size, int quarter_turns) {
  return quarter_turns % 2 == 0 ? size : Size{size.height, size.width};
}

/// How many bytes of a control's description the host can change at its SP.
std::size_t description_bytes(const DisplayControl& control) {
  if (control.sp == kNoSp || control.sp < kFirstUserVp) return 0;
  return std::min<std::size_t>(2 * control.words, kDisplayRecordBytes - kDescriptionAt);
}

}  // namespace

Machine::Machine(const LoadedSet& loaded, SimFlash memory, bool blank, system::DateTime calendar, Outputs outputs)
    : flash(std::move(memory)),
      config_(loaded.config),
      glass_(turned_size(loaded.screen.size, loaded.config.quarter_turns)),
      outputs_(std::move(outputs)),
      calendar_(calendar) {
  for (const SetFile& file : loaded.set.files) {
    if (file.slot && !blank) flash.load(*file.slot, file.bytes);
  }
  boot();
}

void Machine::forget_art() {
  art_.emplace([this](Slot slot) { return flash.from(slot); },
               Slot(static_cast<std::uint8_t>(config_.backgrounds_slot)),
               [this](Slot slot, const Error& error) { note(fmt::format("slot {}: {}", slot.value, error.what())); });
}

void Machine::read_controls() {
  displays_ = {};
  touches_ = {};
  switched_off_.clear();
  const auto read_slot = [&](Slot slot, const auto& read) {
    const ByteView bytes = flash.from(slot);
    try {
      if (!bytes.empty()) read(bytes.first(kSlotBytes));
    } catch (const FormatError& error) {
      note(fmt::format("slot {}: {}", slot.value, error.what()));
    }
  };
  read_slot(kDisplaySlot, [&](ByteView bytes) { displays_ = read_display_file(bytes); });
  const std::vector<PageId> pictures = art_->pages();
  const PageId highest = std::max(displays_.highest_page, pictures.empty() ? PageId() : pictures.back());
  read_slot(kTouchSlot, [&](ByteView bytes) { touches_ = read_touch_file(bytes, highest); });
}

void Machine::boot() {
  ++boots_;
  flash.abandon_commands();
  forget_art();
  read_controls();
  ram = {};
  const Slot initial_values = config_.set_initial_values_slot
                                  ? Slot(static_cast<std::uint8_t>(config_.initial_values_slot))
                                  : kInitialValuesSlot;
  if (config_.load_initial_values) ram.load_initial_values(flash.from(initial_values));
  for (const auto& [page, controls] : displays_.pages) {
    for (const DisplayControl& control : controls) {
      if (description_bytes(control) == 0) continue;
      ram.write(control.sp,
                ByteView(write_display_control(control)).subspan(kDescriptionAt, description_bytes(control)));
    }
  }
  settings_ = write_config(config_).at(sys::kConfigFlagsAt);
  ram.write(sys::kBacklight,
            ByteWriter(Endian::kBig).u8(config_.brightness).u8(config_.idle_brightness).u16(config_.idle_delay).view());
  touched_at_ = now_;
  sound_until_ = {};
  shown_calendar_.clear();
  shown_settings_ = 0;
  show_page({});
  refresh_status();
}

void Machine::enter_page(PageId page, system::Duration time) {
  page_ = page;
  page_since_ = time;
  ++epoch_;
  const auto controls = displays_.pages.find(page);
  if (controls == displays_.pages.end() || (slideshow_ && !slideshow_->at_end)) return;
  for (const DisplayControl& control : controls->second) {
    const DisplayKind kind = live_control(control).kind;
    const auto* animation = std::get_if<PictureAnimation>(&kind);
    if (animation != nullptr) slideshow_ = {*animation, time + kSlideUnit * std::max(animation->interval, 1)};
  }
}

void Machine::show_page(PageId page) {
  slideshow_.reset();
  enter_page(page, now_);
}

void Machine::step_slideshow() {
  const auto [control, due, at_end] = *slideshow_;
  if (at_end) {
    slideshow_.reset();
    if (control.then != PageId() && is_page(control.then)) enter_page(control.then, due);
    return;
  }
  const bool within = page_ >= control.first_page && page_ < control.last_page;
  const PageId next = within ? PageId(page_.value + 1) : control.first_page;
  slideshow_->due += kSlideUnit * std::max(control.interval, 1);
  slideshow_->at_end = next >= control.last_page;
  if (next != page_) enter_page(next, due);
}

void Machine::advance_to(system::Duration time) {
  now_ = time;
  if (flash.advance_to(now_, ram, outputs_.note)) forget_art();
  for (int step = 0; step < kMostSlidesAtOnce && slideshow_ && slideshow_->due <= now_; ++step) step_slideshow();
}

std::vector<TouchControl> Machine::touch_controls(PageId page) const {
  std::vector<TouchControl> controls;
  for (std::size_t i = 0; i < touches_.controls.size(); ++i) {
    if (touches_.controls[i].page == page && !switched_off_.contains(i)) controls.push_back(touches_.controls[i]);
  }
  return controls;
}

void Machine::report(Address vp, std::size_t words) {
  words = std::min(words, kMostReadWords);
  ram.write(sys::kLastReport, ByteWriter(Endian::kBig).u8(sys::kGo).u16(vp.value).u8(words).view());
  if ((settings_ & sys::kReportsFlag) != 0) outputs_.send(read_reply(vp, ram.read(vp, 2 * words)));
}

bool Machine::idle() const {
  return (settings_ & sys::kDimmingFlag) != 0 &&
         now_ - touched_at_ >= system::milliseconds(kConfigTickMs * ram.word(vp_plus(sys::kBacklight, 1)));
}

int Machine::backlight() const {
  return std::min(ram.part(sys::kBacklight, idle() ? Part::kLowByte : Part::kHighByte), 100);
}

bool Machine::wake() {
  const bool was_idle = idle();
  touched_at_ = now_;
  return was_idle;
}

void Machine::set_calendar(const system::DateTime& time) {
  if (!system::is_valid(time)) return note("the clock was not set: there is no such date or time");
  calendar_ = time;
  calendar_set_at_ = now_;
}

DisplayControl Machine::live_control(const DisplayControl& control) const {
  if (description_bytes(control) == 0) return control;
  Bytes record = write_display_control(control);
  std::ranges::copy(ram.read(control.sp, description_bytes(control)), &record[kDescriptionAt]);
  return read_display_control(record);
}

Drawing Machine::draw(const std::function<void(Drawing&)>& on_background) {
  refresh_status();
  Drawing drawing{Image(turned_size(glass_, settings_ & sys::kRotationFlags)), *art_, ram, calendar(),
                  now_ - page_since_};
  draw_background(drawing, page_);
  on_background(drawing);
  if (const auto controls = displays_.pages.find(page_); controls != displays_.pages.end()) {
    for (const DisplayControl& control : controls->second) draw_control(drawing, live_control(control));
  }
  const Bytes overlay = ram.read(sys::kOverlayIcon, 8);
  if (ByteReader reader(overlay, Endian::kBig); reader.u8() == sys::kGo) {
    const IconStyle style{Slot(reader.u8()), false, kOverlayTolerance};
    const ImageId image(reader.u16());
    draw_icon(drawing, style, image, Point{reader.u16(), reader.u16()});
  }
  return drawing;
}

std::string Machine::state_text() const {
  return fmt::format("page: {}\nclock: {}\nbacklight: {}\nsound: {}\ndrawing: {}\nrestarts: {}\nblocks written: {}\n",
                     page_.value, system::to_text(calendar()), backlight(),
                     last_sound_ ? std::to_string(*last_sound_) : "none", drawing_stopped() ? "no" : "yes", boots_ - 1,
                     flash.blocks_written());
}

}  // namespace panelc::dgus2
