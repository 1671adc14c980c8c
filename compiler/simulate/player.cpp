#include "compiler/simulate/player.h"

#include <fmt/format.h>

#include <algorithm>

#include "compiler/simulate/snapshot_files.h"
#include "formats/image/decode.h"
#include "formats/image/png.h"

namespace panelc::simulate {
namespace {

constexpr system::Duration kExpectLimit = system::seconds(30);
constexpr std::size_t kMostHeardBytes = 1 << 20;
constexpr system::Duration kCheckPatience = system::seconds(2);
constexpr system::Duration kCheckInterval = system::milliseconds(50);
constexpr Color kDifferenceInk{255, 0, 255};

Point middle_of(Rect box) {
  return {box.x + box.width / 2, box.y + box.height / 2};
}

Image read_reference(const std::string& path) {
  if (!system::stamp_of(path)) {
    throw Error("script-failed", fmt::format("there is no picture '{}' to compare with", path),
                fmt::format("make it: run the script once with 'screenshot {}' on this line, and look at it", path));
  }
  const Bytes file = system::read_file(path);
  try {
    return image::decode(file);
  } catch (const Error& error) {
    throw error.about(path);
  }
}

/// Turns the screen a dark grey where it is like the reference, and magenta elsewhere. Returns how many pixels differ.
int mark_differences(Image& screen, const Image& reference) {
  int count = 0;
  for (int y = 0; y < screen.height(); ++y) {
    for (int x = 0; x < screen.width(); ++x) {
      Color& pixel = screen.at(x, y);
      const bool same = reference.bounds().contains(Point{x, y}) && reference.at(x, y) == pixel;
      const auto grey = static_cast<std::uint8_t>((pixel.r + 2 * pixel.g + pixel.b) / 8);
      pixel = same ? Color{grey, grey, grey} : kDifferenceInk;
      count += same ? 0 : 1;
    }
  }
  return count;
}

std::string difference_path(std::string_view reference) {
  if (lower_case(reference).ends_with(".png")) reference.remove_suffix(4);
  return std::string(reference) + ".diff.png";
}

}  // namespace

ScriptPlayer::ScriptPlayer(Stage& stage, Host host, output::Ownership ownership)
    : device_(stage.device()),
      stage_(&stage),
      host_(host),
      ownership_(std::move(ownership)),
      step_start_(device_.now()) {}

void ScriptPlayer::add(const std::vector<ScriptStep>& steps) {
  if (steps_.empty()) step_start_ = device_.now();
  steps_.insert(steps_.end(), steps.begin(), steps.end());
  for (const ScriptStep& step : steps) {
    if (step.kind == ScriptStep::Kind::kCompare) ownership_.add_input(step.path);
  }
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
    if (step.kind == ScriptStep::Kind::kQuit) return false;
    try {
      if (!play(step)) break;
    } catch (const Error& error) {
      throw Error(error.check == "bad-option" ? "bad-script" : error.check, error.what(), error.hint).about(step.place);
    }
    next_check_ = step_start_ = device_.now();
  }
  return true;
}

Stage& ScriptPlayer::stage() {
  if (stage_ == nullptr) throw Error("bad-script", "this display has no names");
  return *stage_;
}

void ScriptPlayer::settle() {
  if (host_ == Host::kStage) stage().settle();
}

bool ScriptPlayer::play(const ScriptStep& step) {
  using enum ScriptStep::Kind;
  const system::Duration waited = device_.now() - step_start_;
  switch (step.kind) {
    case kWait: return waited >= step.time;
    case kIdle:
      if (host_ == Host::kStage) return waited >= step.time;
      return last_heard_ && std::min(waited, device_.now() - *last_heard_) >= step.time;
    case kExpect: return expect(step);
    case kCheck:
    case kCheckPage:
    case kCompare: return check(step);
    case kScreenshot: write_screenshot(device_, step.path); return true;
    case kDump: write_dump(device_, step.path); return true;
    case kTouch:
      touch(step);
      if (step.phase != TouchPhase::kRelease) return true;
      break;
    case kTurn: stage().turn(step.steps); break;
    case kPush: stage().press(); break;
    case kSet: stage().set(step.name, step.value); break;
    case kPowerCycle: device_.power_cycle(); break;
    case kQuit: break;
  }
  settle();
  return true;
}

bool ScriptPlayer::expect(const ScriptStep& step) {
  if (host_ == Host::kStage) {
    throw Error("bad-script", "'expect' waits for a firmware, and none is attached", "give --link or --port");
  }
  if (const auto found = std::ranges::search(heard_, step.bytes); !found.empty()) {
    heard_.erase(heard_.begin(), found.end());
    return true;
  }
  if (device_.now() - step_start_ < kExpectLimit) return false;
  throw Error("script-failed", fmt::format("the host did not send {} within {} s", to_hex(step.bytes),
                                           kExpectLimit / system::seconds(1)));
}

void ScriptPlayer::touch(const ScriptStep& step) {
  if (step.at) {
    const Point to = locate(*step.at);
    finger_ = {pressed_.x + (to.x - pressed_.x) * step.part / ScriptStep::kDragParts,
               pressed_.y + (to.y - pressed_.y) * step.part / ScriptStep::kDragParts};
  }
  if (step.phase == TouchPhase::kPress) pressed_ = finger_;
  if (stage_ != nullptr) return stage_->touch(finger_, step.phase);
  device_.touch(finger_, step.phase);
}

Point ScriptPlayer::locate(const TouchPlace& place) {
  if (place.name.empty()) return place.at;
  if (Inside* inside = device_.inside()) {
    for (const KeypadKey& key : inside->keypad()) {
      if (key.name == place.name) return middle_of(key.box);
    }
  }
  const std::optional<PageId> shown = stage_ != nullptr ? stage_->shown() : std::nullopt;
  for (const NamedKey& key : place.keys) {
    if (key.screen == shown) return middle_of(key.box);
  }
  // The key of a described page stands for its place, whichever page is showing.
  const auto is_elsewhere = [&](const NamedKey& key) { return key.generated || key.box != place.keys[0].box; };
  if (!place.keys.empty() && std::ranges::none_of(place.keys, is_elsewhere)) return middle_of(place.keys[0].box);
  throw Error("script-failed", fmt::format("{} has no key '{}'",
                                           shown ? fmt::format("the page '{}'", stage().page_names().front())
                                                 : std::string("the screen"),
                                           place.name));
}

bool ScriptPlayer::check(const ScriptStep& step) {
  if (device_.now() < next_check_) return false;
  const bool last_try = host_ == Host::kStage || device_.now() - step_start_ >= kCheckPatience;
  const std::optional<std::string> wrong = step.kind == ScriptStep::Kind::kCheck       ? wrong_value(step)
                                           : step.kind == ScriptStep::Kind::kCheckPage ? wrong_page(step)
                                                                                       : wrong_screen(step, last_try);
  if (wrong && last_try) throw Error("script-failed", *wrong);
  next_check_ = device_.now() + kCheckInterval;
  return !wrong;
}

std::optional<std::string> ScriptPlayer::wrong_value(const ScriptStep& step) {
  const std::string wanted = stage().spelling(step.name, step.value);
  const std::string held = stage().get(step.name);
  if (held == wanted) return std::nullopt;
  return fmt::format("{} is '{}', not '{}'", step.name, held, wanted);
}

std::optional<std::string> ScriptPlayer::wrong_page(const ScriptStep& step) {
  const std::vector<std::string> names = stage().page_names();
  if (names.empty()) {
    throw Error("bad-script", "this display does not know which page its firmware has drawn", "use 'compare'");
  }
  if (std::ranges::find(names, step.name) != names.end()) return std::nullopt;
  return fmt::format("the page is '{}', not '{}'", names.front(), step.name);
}

std::optional<std::string> ScriptPlayer::wrong_screen(const ScriptStep& step, bool last_try) {
  const Image reference = read_reference(step.path);
  Image screen = device_.screenshot();
  if (screen == reference) return std::nullopt;
  const int count = mark_differences(screen, reference);
  std::string wrong =
      screen.size() == reference.size()
          ? fmt::format("the screen differs from '{}' in {} pixel{}", step.path, count, count == 1 ? "" : "s")
          : fmt::format("the screen is {}x{}, and '{}' is {}x{}", screen.width(), screen.height(), step.path,
                        reference.width(), reference.height());
  if (!last_try) return wrong;
  const std::string path = difference_path(step.path);
  try {
    system::write_file(claim_screenshot(path, ownership_), image::encode_png(screen));
    return fmt::format("{}; '{}' shows where", wrong, path);
  } catch (const Error& error) {
    return fmt::format("{}; there is no picture of the difference: {}", wrong, error.what());
  }
}

}  // namespace panelc::simulate
