#include "compiler/serve/site.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "compiler/serve/state_json.h"
#include "formats/embedded.h"
#include "formats/image/png.h"

namespace panelc::serve {
namespace {

constexpr system::Duration kLivelyFrame = system::milliseconds(25);
constexpr system::Duration kQuietFrame = system::milliseconds(100);
constexpr system::Duration kLivelySpell = system::milliseconds(200);
/// However slow drawing is, builds keep most of the processor.
constexpr int kRestPerFrame = 4;
/// A request for news is answered after this long even if there is none.
constexpr system::Duration kLongestWaitForNews = system::seconds(5);
constexpr int kMostKnobSteps = 1000;
constexpr std::string_view kJsonType = "application/json";

struct PageFile {
  std::string_view path;
  std::string_view name;
  std::string_view type;
};

constexpr auto kPageFiles = std::to_array<PageFile>({
    {"/", "compiler/serve/resources/live.html", "text/html; charset=utf-8"},
    {"/live.css", "compiler/serve/resources/live.css", "text/css; charset=utf-8"},
    {"/live.js", "compiler/serve/resources/live.js", "text/javascript; charset=utf-8"},
    {"/icon.svg", "compiler/serve/resources/icon.svg", "image/svg+xml"},
});

/// Several times as fast as comparing colour by colour.
bool same_pixels(const Image& a, const Image& b) {
  return a.size() == b.size() &&
         (a.pixels().empty() || std::memcmp(a.pixels().data(), b.pixels().data(), a.pixels().size_bytes()) == 0);
}

Point point_in(const Request& request) {
  return {request.number("x"), request.number("y")};
}

void touch_screen(Session& session, const Request& request) {
  using enum simulate::TouchPhase;
  const std::string& phase = request.text("phase");
  if (phase == "move") return session.touch(point_in(request), kMove);
  if (phase != "press" && phase != "release" && phase != "tap")
    throw Error("bad-request", "'phase' must be press, move, release or tap");
  if (phase != "release") session.touch(point_in(request), kPress);
  if (phase != "press") session.touch(point_in(request), kRelease);
}

void turn_knob(Session& session, const Request& request) {
  session.turn(std::clamp(request.number("steps"), -kMostKnobSteps, kMostKnobSteps));
}

void choose_variants(Session& session, const Request& request) {
  std::vector<std::string> names;
  for (std::string_view rest = request.text("names"); !rest.empty();) {
    names.emplace_back(rest.substr(0, rest.find(',')));
    rest.remove_prefix(std::min(rest.size(), names.back().size() + 1));
  }
  session.choose(std::move(names));
}

struct Action {
  std::string_view path;
  void (*run)(Session&, const Request&);
};

constexpr auto kActions = std::to_array<Action>({
    {"/touch", touch_screen},
    {"/turn", turn_knob},
    {"/press", [](Session& session, const Request&) { session.display().rig().press(); }},
    {"/set",
     [](Session& session, const Request& request) { session.set(request.text("name"), request.text("value")); }},
    {"/page", [](Session& session, const Request& request) { session.display().show(request.text("name")); }},
    {"/language", [](Session& session, const Request& request) { session.set_language(request.text("name")); }},
    {"/variants", choose_variants},
    {"/restart", [](Session& session, const Request&) { session.restart(); }},
});

}  // namespace

void Site::stir() {
  next_refresh_ = {};
  lively_until_ = clock_.now() + kLivelySpell;
}

void Site::refresh(bool exact) {
  const system::Duration start = clock_.now();
  if (start < next_refresh_ && !(exact && start - refreshed_ > kLivelyFrame)) return;
  Image image = session_.has_display() ? session_.display().rig().screen() : Image();
  const bool is_new_frame = !same_pixels(image, image_);
  if (is_new_frame) {
    image_ = std::move(image);
    png_.clear();
    ++frame_;
    lively_until_ = start + kLivelySpell;
  }
  std::string members = state_members(session_);
  if (is_new_frame || members != members_) ++version_;
  members_ = std::move(members);
  refreshed_ = clock_.now();
  next_refresh_ =
      start + std::max(start < lively_until_ ? kLivelyFrame : kQuietFrame, kRestPerFrame * (refreshed_ - start));
}

std::optional<Reply> Site::state(const Request& request, system::Duration age) {
  const auto given = [&](std::string_view name) { return request.fields.contains(name) ? request.number(name) : 0; };
  refresh(given("version") == 0);
  const std::deque<TrafficLine>& lines = session_.traffic().lines(given("polls") != 0);
  const bool has_traffic = !lines.empty() && lines.back().number > given("line");
  if (given("version") == version_ && !has_traffic && age < kLongestWaitForNews) return std::nullopt;
  return Reply{.body = fmt::format(R"({{"version":{},"frame":{},{},"traffic":{}}})", version_, frame_, members_,
                                   traffic_json(lines, given("line"))),
               .type = kJsonType};
}

Reply Site::screen() {
  if (!session_.has_display()) return {Reply::Status::kUnavailable, "no build has succeeded yet"};
  refresh(true);
  if (png_.empty()) png_ = as_text(image::encode_png(image_));
  return {.body = png_, .type = "image/png"};
}

std::optional<Reply> Site::route(const Request& request, system::Duration age) {
  if (const auto action = std::ranges::find(kActions, request.path, &Action::path); action != kActions.end()) {
    if (!request.is_post) return Reply{Reply::Status::kWrongMethod, "use POST"};
    action->run(session_, request);
    // The next request sees the whole effect. Under a finger, time must pass at its own pace.
    if (session_.has_display() && !session_.finger_down()) session_.display().rig().settle();
    stir();
    return Reply{};
  }
  if (request.is_post) return Reply{Reply::Status::kNotFound, "there is no such action"};
  if (request.path == "/state") return state(request, age);
  if (request.path == "/screen.png") return screen();
  if (request.path == "/widget")
    return Reply{.body = widget_json(session_.display(), point_in(request)), .type = kJsonType};
  const auto file = std::ranges::find(kPageFiles, request.path, &PageFile::path);
  if (file == kPageFiles.end()) return Reply{Reply::Status::kNotFound, "there is no such page"};
  return Reply{.body = std::string(as_text(embedded(file->name))), .type = file->type};
}

}  // namespace panelc::serve
