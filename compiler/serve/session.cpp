#include "compiler/serve/session.h"

#include <fmt/core.h>

#include <algorithm>

namespace panelc::serve {
namespace {

/// After the computer has slept, the display does not catch up.
constexpr system::Duration kLongestStep = system::seconds(2);
constexpr std::size_t kMostKeptAdditions = 1024;
/// A firmware that never pauses must leave time for the page.
constexpr int kMostLinkReads = 16;

}  // namespace

Session::Session(const Options& options)
    : options_(options),
      link_(options.link.empty() ? system::OpenLink{} : system::open_link(options.link)),
      uploader_(options.upload ? std::make_unique<Uploader>(options.upload) : nullptr),
      builder_(options.compile, link_.port != nullptr, uploader_.get()),
      builds_{.chosen = options.compile.choices.variants} {}

LiveDisplay& Session::display() {
  if (!display_) throw Error("no-build", "no build has succeeded yet");
  return *display_;
}

std::vector<std::string> Session::languages() {
  return has_one_language_ ? display().manifest().behaviour.languages : display().languages();
}

void Session::accept(Built built) {
  const bool is_new_screen = built.display && built.scope != Built::Scope::kRest;
  if (built.variants) builds_.variants = std::move(*built.variants);
  builds_.failed = !built.display;
  builds_.diagnostics = std::move(built.diagnostics);
  if (built.scope != Built::Scope::kOneLanguage) {
    std::string said;
    for (const source::Diagnostic& diagnostic : builds_.diagnostics) said += source::to_json(diagnostic);
    if (std::exchange(last_said_, said) != said) std::ranges::for_each(builds_.diagnostics, options_.report);
  }
  if (!is_new_screen) {
    if (built.display) successor_ = std::move(built.display);
    return;
  }
  builds_.compiling = built.compiling;
  builds_.loading = built.loading;
  if (++builds_.count > 1) {
    const std::string line =
        fmt::format("rebuilt in {:.2f} s", std::chrono::duration<double>(built.compiling + built.loading).count());
    options_.note(line);
    traffic_.add({TrafficLine::From::kSimulator, line});
  }
  has_one_language_ = built.scope == Built::Scope::kOneLanguage;
  successor_.reset();
  replace_display(std::move(built.display));
}

void Session::replace_display(std::unique_ptr<LiveDisplay> next) {
  if (display_) display_->save(keepsake_);
  if (std::exchange(forgets_, false)) keepsake_ = {};
  if (!has_one_language_ && !wanted_language_.empty()) keepsake_.language = std::exchange(wanted_language_, {});
  display_ = std::move(next);
  display_->restore(keepsake_);
  if (display_->rig().language() == wanted_language_) wanted_language_.clear();
  finger_down_ = false;
  turned_on_.reset();
  replaced_ = true;
}

bool Session::user_is_busy() {
  return finger_down_ || display_->is_typing() || (turned_on_ && turned_on_ == display_->rig().shown());
}

void Session::exchange() {
  for (int reads = 0; reads < kMostLinkReads; ++reads) {
    const Bytes heard = link_.port->read({});
    if (display_) {
      display_->rig().receive(heard);
      display_->rig().advance({});
      link_.port->write(display_->take_output());
    }
    if (heard.empty()) return;
  }
}

bool Session::tick() {
  for (Built& built : builder_.take()) accept(std::move(built));
  if (successor_ && (!wanted_language_.empty() || !user_is_busy())) {
    has_one_language_ = false;
    replace_display(std::move(successor_));
  }
  const system::Duration now = clock_.now();
  const system::Duration elapsed = std::min(now - std::exchange(ticked_, now), kLongestStep);
  if (display_) display_->rig().advance(elapsed);
  if (link_.port) exchange();
  if (display_) {
    for (TrafficLine& line : display_->take_traffic()) traffic_.add(std::move(line));
    if (!forgets_) builder_.prefer(wanted_language_.empty() ? display_->rig().language() : wanted_language_);
  }
  if (uploader_) report_upload(uploader_->status());
  return std::exchange(replaced_, false);
}

void Session::report_upload(const Uploader::Status& status) {
  if (std::exchange(uploads_reported_, status.ended) == status.ended) return;
  options_.note(status.report.substr(0, status.report.find_last_not_of('\n') + 1));
}

void Session::finish() {
  if (uploader_) report_upload(uploader_->stop());
}

void Session::touch(Point at, simulate::TouchPhase phase) {
  targets::Rig& rig = display().rig();
  const Size screen = display_->manifest().display.turned(display_->manifest().rotation);
  at = {std::clamp(at.x, 0, screen.width - 1), std::clamp(at.y, 0, screen.height - 1)};
  // The press may have been on the display of an earlier build.
  if (phase != simulate::TouchPhase::kPress && !finger_down_) return;
  rig.touch(at, phase);
  finger_down_ = phase != simulate::TouchPhase::kRelease;
}

void Session::turn(int steps) {
  display().rig().turn(steps);
  turned_on_ = display_->rig().shown();
}

void Session::set(const std::string& variable, const std::string& value) {
  if (variable == "language" && !display().manifest().behaviour.languages.empty()) return set_language(value);
  display().rig().set(variable, value);
  const bool is_graph = std::ranges::any_of(display_->elements(), [&](const targets::VariableElement& element) {
    return element.variable->type == model::VariableType::kGraph && element.name() == variable;
  });
  if (is_graph) keepsake_.samples.emplace_back(variable, value);
  if (keepsake_.samples.size() > kMostKeptAdditions) keepsake_.samples.pop_front();
}

void Session::set_language(const std::string& language) {
  if (!has_one_language_ || std::ranges::count(languages(), language) == 0) return display().set_language(language);
  wanted_language_ = language;
  // If another language has an error, the whole will not come.
  builder_.prefer(language);
  if (!successor_) builder_.request(builds_.chosen);
}

void Session::choose(std::vector<std::string> variants) {
  for (const std::string& name : variants) {
    if (std::ranges::count(builds_.variants, name, &Variant::name) + std::ranges::count(builds_.chosen, name) == 0)
      throw Error("bad-option", fmt::format("there is no variant '{}'", name));
  }
  builds_.chosen = variants;
  builder_.request(std::move(variants));
}

void Session::restart() {
  forgets_ = true;
  wanted_language_.clear();
  builder_.prefer("");
  builder_.request(builds_.chosen);
}

}  // namespace panelc::serve
