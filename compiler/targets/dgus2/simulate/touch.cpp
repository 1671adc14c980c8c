#include "compiler/targets/dgus2/simulate/touch.h"

#include <cmath>
#include <numbers>
#include <utility>

namespace panelc::dgus2 {
namespace {

// The guide gives no figures for a held control.
constexpr system::Duration kFirstRepeat = system::milliseconds(500);
constexpr system::Duration kRepeatGap = system::milliseconds(100);
constexpr int kMostRepeatsAtOnce = 1000;
constexpr system::Duration kHoldUnit = system::milliseconds(100);
constexpr int kDialTurn = 720;

/// The second byte at sys::kTouchStatus.
constexpr int status_code(simulate::TouchPhase phase) {
  return phase == simulate::TouchPhase::kPress ? 1 : phase == simulate::TouchPhase::kRelease ? 2 : 3;
}

bool is_swipe(const TouchControl& control) {
  return std::holds_alternative<PageSwipe>(control.kind) || std::holds_alternative<SwipeAdjust>(control.kind) ||
         std::holds_alternative<IconSwipe>(control.kind);
}

int along_axis(Point point, Axis axis) {
  return axis == Axis::kHorizontal ? point.x : point.y;
}

Part bit_part(int bit) {
  return static_cast<Part>(static_cast<int>(Part::kBit0) + bit % 16);
}

/// Nothing off the ring. Off its arc, the nearer end.
std::optional<int> dial_value(const Dial& dial, Point at) {
  const double dx = at.x - dial.center.x;
  const double dy = at.y - dial.center.y;
  if (std::hypot(dx, dy) < dial.inner_radius || std::hypot(dx, dy) > dial.outer_radius) return std::nullopt;
  const auto past_start = [&](int angle) { return ((angle - dial.start_angle) % kDialTurn + kDialTurn) % kDialTurn; };
  const int sweep = past_start(dial.end_angle) == 0 ? kDialTurn : past_start(dial.end_angle);
  const int angle = past_start(static_cast<int>(std::lround(std::atan2(dx, -dy) * kDialTurn / (2 * std::numbers::pi))));
  return interpolate(angle > (sweep + kDialTurn) / 2 ? 0 : angle, 0, sweep, dial.start_value, dial.end_value);
}

}  // namespace

void SimTouch::drop_if_page_changed() {
  if (std::exchange(epoch_, machine_.epoch()) == machine_.epoch()) return;
  finger_.reset();
  keypad_.reset();
}

void SimTouch::store(const TouchControl& control, Address vp, Part part, int value) {
  machine_.ram.set_part(vp, part, value);
  if (control.report) machine_.report(vp, 1);
}

void SimTouch::increment(const TouchControl& control, const Increment& kind) {
  int value = machine_.ram.part(kind.vp, kind.part) + (kind.subtract ? -kind.step : kind.step);
  if (value > kind.maximum) {
    value = kind.wrap ? kind.minimum : kind.maximum;
  } else if (value < kind.minimum) {
    value = kind.wrap ? kind.maximum : kind.minimum;
  }
  store(control, kind.vp, kind.part, value);
}

void SimTouch::copy(const TouchStatus::Step& step) {
  if (step.mode != TouchStatus::kCopy) return;
  machine_.ram.write(step.target, machine_.ram.read(step.source, step.bytes));
  machine_.report(step.target, (step.bytes + 1) / 2);
}

void SimTouch::follow(const TouchControl& control, Point at) {
  const auto store_change = [&](const auto& kind, std::optional<int> value) {
    if (value && *value != machine_.ram.part(kind.vp, kind.part)) store(control, kind.vp, kind.part, *value);
  };
  if (const auto* drag = std::get_if<Drag>(&control.kind)) {
    const int from = along_axis(drag->track.origin(), drag->axis);
    const int to = along_axis({drag->track.right(), drag->track.bottom()}, drag->axis);
    store_change(*drag, interpolate(along_axis(at, drag->axis), from, to, drag->start_value, drag->end_value));
  }
  if (const auto* dial = std::get_if<Dial>(&control.kind)) store_change(*dial, dial_value(*dial, at));
}

void SimTouch::press(Point at) {
  finger_ = {at, at, machine_.now(), machine_.now() + kFirstRepeat};
  for (const TouchControl& control : keypad_ ? keypad_->keys() : machine_.touch_controls(machine_.page())) {
    std::optional<TouchControl>& role = is_swipe(control) ? finger_->swipe : finger_->control;
    if (!role && control.box.contains(at)) role = control;
  }
  if (!finger_->control) return;
  const TouchControl& control = *finger_->control;
  follow(control, at);
  if (const auto* kind = std::get_if<Increment>(&control.kind)) increment(control, *kind);
  if (const auto* status = std::get_if<TouchStatus>(&control.kind)) copy(status->press);
  if (const auto* button = std::get_if<BitButton>(&control.kind)) {
    const bool was_set = machine_.ram.part(button->vp, bit_part(button->bit)) != 0;
    const bool set = button->action == BitAction::kToggle ? !was_set : button->action != BitAction::kClear;
    store(control, button->vp, bit_part(button->bit), set ? 1 : 0);
  }
}

/// Whether the finger travelled far enough for its swipe control to act.
bool SimTouch::finish_swipe(const Finger& finger) {
  const bool dragging = finger.control && (std::holds_alternative<Drag>(finger.control->kind) ||
                                           std::holds_alternative<Dial>(finger.control->kind));
  if (!finger.swipe || dragging) return false;
  const auto travel = [&](Axis axis) { return along_axis(finger.at, axis) - along_axis(finger.start, axis); };
  if (const auto* adjust = std::get_if<SwipeAdjust>(&finger.swipe->kind)) {
    const int distance = travel(adjust->axis);
    const int amount = std::min(std::abs(distance) / std::max(adjust->sensitivity, 1), UINT8_MAX);
    if (amount == 0) return false;
    store(*finger.swipe, vp_plus(adjust->vp, 1), Part::kWord, (distance < 0 ? 0xFF00 : 0) | amount);
    return true;
  }
  // A page may have one swipe control for each axis, on the same box.
  for (const TouchControl& control : machine_.touch_controls(machine_.page())) {
    const auto* swipe = std::get_if<PageSwipe>(&control.kind);
    if (swipe == nullptr || !control.box.contains(finger.start)) continue;
    const int distance = travel(swipe->axis);
    const int across = travel(swipe->axis == Axis::kHorizontal ? Axis::kVertical : Axis::kHorizontal);
    const PageId next = distance > 0 ? swipe->previous : swipe->next;
    if (std::abs(distance) < std::max({swipe->least_travel, std::abs(across), 1}) || !is_page(next)) continue;
    machine_.show_page(next);
    machine_.refresh_status();
    if (swipe->report_page) machine_.report(sys::kPageNow, 1);
    return true;
  }
  return false;
}

void SimTouch::release() {
  const Finger finger = *std::exchange(finger_, std::nullopt);
  if (finger.control) {
    // What the press began ends wherever the finger is lifted.
    if (const auto* status = std::get_if<TouchStatus>(&finger.control->kind)) copy(status->release);
    const auto* button = std::get_if<BitButton>(&finger.control->kind);
    if (button != nullptr && button->action == BitAction::kWhileHeld)
      store(*finger.control, button->vp, bit_part(button->bit), 0);
  }
  if (finish_swipe(finger) || !finger.control || !finger.control->box.contains(finger.at)) return;

  const TouchControl& control = *finger.control;
  if (keypad_) {
    if (const auto* key = std::get_if<ReturnKey>(&control.kind)) store(control, key->vp, key->part, key->value);
    if (!keypad_->press(control)) keypad_.reset();
    return;
  }
  keypad_ = SimKeypad::open(machine_, control);
  if (keypad_) return;
  if (const auto* key = std::get_if<ReturnKey>(&control.kind)) {
    if (machine_.now() - finger.since < kHoldUnit * key->hold) return;
    store(control, key->vp, key->part, key->value);
  }
  if (is_page(control.go_to)) machine_.show_page(control.go_to);
}

void SimTouch::touch(Point at, simulate::TouchPhase phase) {
  drop_if_page_changed();
  machine_.ram.write(sys::kTouchStatus,
                     ByteWriter(Endian::kBig).u8(sys::kGo).u8(status_code(phase)).u16(at.x).u16(at.y).view());
  if (machine_.wake()) {
    finger_.reset();
  } else if (phase == simulate::TouchPhase::kPress) {
    press(at);
  } else if (finger_) {
    finger_->at = at;
    if (finger_->control) follow(*finger_->control, at);
    if (phase == simulate::TouchPhase::kRelease) release();
  }
  // A control may have written to a system variable.
  machine_.run_commands();
}

void SimTouch::tick() {
  drop_if_page_changed();
  if (!finger_ || !finger_->control || finger_->repeat_at > machine_.now()) return;
  const TouchControl& control = *finger_->control;
  machine_.wake();
  for (int i = 0; i < kMostRepeatsAtOnce && finger_->repeat_at <= machine_.now();
       ++i, finger_->repeat_at += kRepeatGap) {
    const auto* kind = std::get_if<Increment>(&control.kind);
    if (kind != nullptr && kind->repeat && control.box.contains(finger_->at)) increment(control, *kind);
    if (const auto* status = std::get_if<TouchStatus>(&control.kind)) copy(status->hold);
  }
  machine_.run_commands();
}

void SimTouch::draw_pressed(Drawing& drawing) const {
  if (!finger_ || !finger_->control || !is_page(finger_->control->pressed)) return;
  const Rect box = finger_->control->box;
  const Point offset = keypad_ ? keypad_->offset() : Point{};
  if (box.contains(finger_->at))
    draw_page_part(drawing, finger_->control->pressed, box.moved(offset.x, offset.y), box.origin());
}

Image SimTouch::draw() {
  drop_if_page_changed();
  Drawing drawing = machine_.draw([&](Drawing& background) {
    if (!keypad_) draw_pressed(background);
  });
  if (keypad_) {
    keypad_->draw(drawing);
    draw_pressed(drawing);
  }
  return std::move(drawing.canvas);
}

std::vector<simulate::KeypadKey> SimTouch::keypad_keys() {
  drop_if_page_changed();
  return keypad_ ? keypad_->named_keys() : std::vector<simulate::KeypadKey>();
}

}  // namespace panelc::dgus2
