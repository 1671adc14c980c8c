#include "compiler/simulate/script.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "compiler/simulate/snapshot_files.h"
#include "compiler/system/files.h"
#include "formats/image/png.h"

namespace panelc::simulate {
namespace {

using StepKind = ScriptStep::Kind;

constexpr system::Duration kTapTime = system::milliseconds(50);
constexpr int kDragSteps = 8;
constexpr system::Duration kExpectLimit = system::seconds(30);
constexpr std::size_t kMostHeardBytes = 1 << 20;
constexpr int kLongestWaitMs = 86'400'000;
constexpr int kLargestCoordinate = 65535;
constexpr std::string_view kScriptSpace = " \t\r";

class ScriptLine {
 public:
  ScriptLine(std::string_view text, const std::string& place, const std::vector<NamedKey>& keys)
      : rest_(text), place_(place), keys_(keys) {}

  std::vector<ScriptStep> parse() {
    if (at_end()) return {};
    verb_ = word();
    parse_arguments();
    if (!at_end()) fail(fmt::format("'{}' is more than '{}' takes", word(), verb_));
    return std::move(steps_);
  }

 private:
  void parse_arguments() {
    if (verb_ == "tap") {
      touch(TouchPhase::kPress, point());
      release_soon();
    } else if (verb_ == "press" || verb_ == "move") {
      touch(verb_ == "press" ? TouchPhase::kPress : TouchPhase::kMove, point());
    } else if (verb_ == "release") {
      touch(TouchPhase::kRelease, at_end() ? std::nullopt : std::optional(point()));
    } else if (verb_ == "drag") {
      drag();
    } else if (verb_ == "wait" || verb_ == "idle") {
      add(verb_ == "wait" ? StepKind::kWait : StepKind::kIdle).time =
          system::milliseconds(number("milliseconds", kLongestWaitMs));
    } else if (verb_ == "expect") {
      const Bytes bytes = from_hex(remainder()).value_or(Bytes{});
      if (bytes.empty()) fail("'expect' needs bytes in hex, such as AA 30");
      add(StepKind::kExpect).bytes = bytes;
    } else if (verb_ == "screenshot" || verb_ == "dump") {
      if (at_end()) fail(fmt::format("'{}' needs a path", verb_));
      add(verb_ == "dump" ? StepKind::kDump : StepKind::kScreenshot).path = remainder();
    } else if (verb_ == "power-cycle" || verb_ == "quit") {
      add(verb_ == "quit" ? StepKind::kQuit : StepKind::kPowerCycle);
    } else {
      fail(fmt::format("there is no script command '{}'", verb_),
           "choose from tap, press, move, release, drag, wait, idle, expect, screenshot, dump, power-cycle and quit");
    }
  }

  void drag() {
    const Point from = point();
    const Point to = point();
    touch(TouchPhase::kPress, from);
    for (int i = 1; i <= kDragSteps; ++i) {
      add(StepKind::kWait).time = kTapTime / 2;
      touch(TouchPhase::kMove,
            Point{from.x + (to.x - from.x) * i / kDragSteps, from.y + (to.y - from.y) * i / kDragSteps});
    }
    release_soon();
  }

  void release_soon() {
    add(StepKind::kWait).time = kTapTime;
    touch(TouchPhase::kRelease, std::nullopt);
  }

  ScriptStep& add(StepKind kind) { return steps_.emplace_back(ScriptStep{.kind = kind, .place = place_}); }

  void touch(TouchPhase phase, std::optional<Point> at) {
    ScriptStep& step = add(StepKind::kTouch);
    step.phase = phase;
    step.at = at;
  }

  bool at_end() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(kScriptSpace), rest_.size()));
    return rest_.empty() || rest_.starts_with('#');
  }

  std::string_view word() {
    if (at_end()) return {};
    const std::string_view found = rest_.substr(0, rest_.find_first_of(kScriptSpace));
    rest_.remove_prefix(found.size());
    return found;
  }

  /// All the words that are left, with the space between them.
  std::string_view remainder() {
    const std::string_view first = word();
    std::string_view last = first;
    while (!at_end()) last = word();
    return {first.begin(), last.end()};
  }

  int number(std::string_view what, int most) {
    const std::string_view text = word();
    int value = 0;
    const auto [end, code] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (code == std::errc() && end == text.data() + text.size() && value >= 0 && value <= most) return value;
    fail(fmt::format("'{}' needs {}, from 0 to {}", verb_, what, most));
  }

  Point point() {
    if (at_end() || rest_.find_first_of("-0123456789") == 0) {
      const int x = number("a key's name, or x and y", kLargestCoordinate);
      return {x, number("y after x", kLargestCoordinate)};
    }
    const std::string_view name = word();
    std::optional<Rect> box;
    for (const NamedKey& key : keys_) {
      if (name != key.name && name != key.page + "." + key.name) continue;
      if (box && *box != key.box) {
        fail(fmt::format("several pages have a key '{}'", name), fmt::format("write {}.{}", key.page, key.name));
      }
      box = key.box;
    }
    if (!box) fail(fmt::format("there is no key named '{}'", name), "manifest.json lists them under \"keys\"");
    return {box->x + box->width / 2, box->y + box->height / 2};
  }

  [[noreturn]] void fail(std::string_view message, std::string hint = {}) const {
    throw Error("bad-script", fmt::format("{}: {}", place_, message), std::move(hint));
  }

  std::string_view rest_;
  std::string_view verb_;
  const std::string& place_;
  const std::vector<NamedKey>& keys_;
  std::vector<ScriptStep> steps_;
};

}  // namespace

std::vector<ScriptStep> parse_script_line(std::string_view line, const std::string& place,
                                          const std::vector<NamedKey>& keys) {
  return ScriptLine(line, place, keys).parse();
}

std::vector<ScriptStep> parse_script(std::string_view text, const std::string& name,
                                     const std::vector<NamedKey>& keys) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  std::vector<ScriptStep> steps;
  for (int number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    std::ranges::move(parse_script_line(line, fmt::format("{}:{}", name, number), keys), std::back_inserter(steps));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  return steps;
}

void ScriptPlayer::add(const std::vector<ScriptStep>& steps) {
  if (steps_.empty()) step_start_ = device_.now();
  steps_.insert(steps_.end(), steps.begin(), steps.end());
}

void ScriptPlayer::heard(ByteView bytes) {
  if (bytes.empty()) return;
  last_heard_ = device_.now();
  if (heard_.size() > kMostHeardBytes) heard_.erase(heard_.begin(), heard_.end() - kMostHeardBytes / 2);
  append(heard_, bytes);
}

bool ScriptPlayer::play() {
  for (; !steps_.empty(); steps_.pop_front()) {
    const ScriptStep& step = steps_.front();
    if (step.kind == StepKind::kQuit) return false;
    try {
      if (!play(step)) break;
    } catch (const Error& error) {
      throw error.about(step.place);
    }
    step_start_ = device_.now();
  }
  return true;
}

bool ScriptPlayer::play(const ScriptStep& step) {
  const system::Duration waited = device_.now() - step_start_;
  switch (step.kind) {
    case StepKind::kWait: return waited >= step.time;
    case StepKind::kIdle: return last_heard_ && std::min(waited, device_.now() - *last_heard_) >= step.time;
    case StepKind::kExpect:
      if (const auto found = std::ranges::search(heard_, step.bytes); !found.empty()) {
        heard_.erase(heard_.begin(), found.end());
        return true;
      }
      if (waited < kExpectLimit) return false;
      throw Error("script-failed", fmt::format("the host did not send {} within {} s", to_hex(step.bytes),
                                               kExpectLimit / system::seconds(1)));
    case StepKind::kTouch:
      finger_ = step.at.value_or(finger_);
      device_.touch(finger_, step.phase);
      break;
    case StepKind::kScreenshot: write_screenshot(device_, step.path); break;
    case StepKind::kDump: write_dump(device_, step.path); break;
    case StepKind::kPowerCycle: device_.power_cycle(); break;
    case StepKind::kQuit: break;
  }
  return true;
}

void write_screenshot(Device& device, const std::string& path) {
  system::write_file(claim_screenshot(path), image::encode_png(device.screenshot()));
}

void write_dump(const Device& device, const std::string& folder) {
  write_claimed(claim_dump(device, folder));
}

}  // namespace panelc::simulate
