#include "compiler/simulate/script.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <set>

namespace panelc::simulate {
namespace {

using StepKind = ScriptStep::Kind;

constexpr system::Duration kTapTime = system::milliseconds(50);
constexpr int kMostTurnSteps = 10'000;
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
      add(verb_ == "dump" ? StepKind::kDump : StepKind::kScreenshot).path = path();
    } else if (verb_ == "compare") {
      add(StepKind::kCompare).path = path();
    } else if (verb_ == "set" || verb_ == "check") {
      ScriptStep& step = add(verb_ == "set" ? StepKind::kSet : StepKind::kCheck);
      step.name = word();
      step.value = value();
    } else if (verb_ == "check-page") {
      if (at_end()) fail("'check-page' needs the name of a page");
      add(StepKind::kCheckPage).name = word();
    } else if (verb_ == "turn") {
      add(StepKind::kTurn).steps = number("a number of steps", kMostTurnSteps, -kMostTurnSteps);
    } else if (verb_ == "push") {
      add(StepKind::kPush);
    } else if (verb_ == "power-cycle" || verb_ == "quit") {
      add(verb_ == "quit" ? StepKind::kQuit : StepKind::kPowerCycle);
    } else {
      fail(fmt::format("there is no script command '{}'", verb_),
           "choose from tap, press, move, release, drag, turn, push, wait, idle, expect, set, check, "
           "check-page, compare, screenshot, dump, power-cycle and quit");
    }
  }

  void drag() {
    touch(TouchPhase::kPress, point());
    const TouchPlace to = point();
    for (int part = 1; part <= ScriptStep::kDragParts; ++part) {
      add(StepKind::kWait).time = kTapTime / 2;
      touch(TouchPhase::kMove, to);
      steps_.back().part = part;
    }
    release_soon();
  }

  void release_soon() {
    add(StepKind::kWait).time = kTapTime;
    touch(TouchPhase::kRelease, std::nullopt);
  }

  ScriptStep& add(StepKind kind) { return steps_.emplace_back(ScriptStep{.kind = kind, .place = place_}); }

  void touch(TouchPhase phase, std::optional<TouchPlace> at) {
    ScriptStep& step = add(StepKind::kTouch);
    step.phase = phase;
    step.at = std::move(at);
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

  std::string_view path() {
    if (at_end()) fail(fmt::format("'{}' needs a path", verb_));
    return remainder();
  }

  /// The rest of the line, or a text in quotes, where a backslash takes the next character as it is.
  std::string value() {
    if (at_end()) fail(fmt::format("'{}' needs a variable and a value", verb_), "an empty text is written \"\"");
    if (!rest_.starts_with('"')) return std::string(remainder());
    std::string text;
    for (std::size_t i = 1; i < rest_.size(); ++i) {
      if (rest_[i] == '"') {
        rest_.remove_prefix(i + 1);
        return text;
      }
      if (rest_[i] == '\\' && i + 1 < rest_.size()) ++i;
      text += rest_[i];
    }
    fail("the text has no closing quote");
  }

  int number(std::string_view what, int most, int least = 0) {
    const std::string_view text = word();
    int value = 0;
    const auto [end, code] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (code == std::errc() && end == text.data() + text.size() && value >= least && value <= most) return value;
    fail(fmt::format("'{}' needs {}, from {} to {}", verb_, what, least, most));
  }

  TouchPlace point() {
    if (at_end() || rest_.find_first_of("-0123456789") == 0) {
      const int x = number("a key's name, or x and y", kLargestCoordinate);
      return {{x, number("y after x", kLargestCoordinate)}};
    }
    TouchPlace place{{}, std::string(word())};
    std::ranges::copy_if(keys_, std::back_inserter(place.keys), [&](const NamedKey& key) {
      const auto is_on = [&](const std::string& page) { return !page.empty() && place.name == page + "." + key.name; };
      return place.name == key.name || is_on(key.page) || is_on(key.copy_of);
    });
    if (place.keys.empty() && !KeypadKey::is_name(place.name)) {
      fail(fmt::format("there is no key named '{}'", place.name), "manifest.json lists them under \"keys\"");
    }
    require_one_page(place);
    return place;
  }

  /// Only the user can tell described pages apart. Copies and generated pages are told apart by which is showing.
  void require_one_page(const TouchPlace& place) const {
    if (std::ranges::any_of(place.keys, &NamedKey::generated)) return;
    const auto page_of = [](const NamedKey& key) { return key.copy_of.empty() ? key.page : key.copy_of; };
    std::set<std::string> pages;
    const NamedKey* first = nullptr;
    for (const NamedKey& key : place.keys) {
      if (first == nullptr) first = &key;
      if (!pages.insert(page_of(key)).second || key.box == first->box) continue;
      fail(fmt::format("several pages have a key '{}'", place.name),
           fmt::format("write {}.{}", page_of(key), key.name));
    }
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

}  // namespace panelc::simulate
