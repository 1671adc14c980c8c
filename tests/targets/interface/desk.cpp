#include "tests/targets/interface/desk.h"

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>

#include "tests/support/test.h"

namespace panelc::test {

const output::Compiled& built(const std::string& description, const std::vector<std::string>& arguments) {
  static const TempFolder folder;
  static std::map<std::string, output::Compiled> builds;
  const std::string key = fmt::format("{} {}", description, fmt::join(arguments, " "));
  if (builds.contains(key)) return builds.at(key);
  const std::string out = folder / std::to_string(builds.size());
  std::vector<std::string> command{"build", description, "-o", out};
  command.insert(command.end(), arguments.begin(), arguments.end());
  const Result result = panelc(command);
  INFO(result.err);
  REQUIRE(result.status == 0);
  return builds[key] = output::open_output(out);
}

const output::Compiled& built_text(const std::string& text, const std::string& display) {
  static const TempFolder folder;
  const std::string path = folder / (Digest::of(as_bytes(text)).hex() + ".yaml");
  write_text(path, "format: 1\n" + text);
  return built(path, {"--display", display});
}

const output::Compiled& kiln(const std::string& family, const std::vector<std::string>& constants) {
  std::vector<std::string> arguments{"--display", family + ":320x240"};
  for (const std::string& constant : constants) arguments.insert(arguments.end(), {"--set", constant});
  return built(source_path("tests/targets/interface/kiln/panel.yaml"), arguments);
}

std::string run_cleanly(const std::vector<std::string>& command) {
  const Result result = run(command);
  INFO(fmt::format("{}", fmt::join(command, " ")));
  REQUIRE(result.err == "");
  REQUIRE(result.status == 0);
  return result.out;
}

Desk::Desk(const output::Compiled& compiled, const simulate::Faults& faults)
    : manifest_(*compiled.manifest), display_(simulated(compiled)), line_(*display_, faults, manifest_.link.baud) {}

void Desk::send(ByteView bytes) {
  append(written, bytes);
  if (connected && !(drops && drops(bytes))) line_.from_host(bytes);
}

void Desk::run(int milliseconds) {
  for (int left = milliseconds; left > 0; left -= step_ms) {
    line_.advance_to(line_.now() + system::milliseconds(step_ms));
    const Bytes heard = line_.to_host();
    host(connected ? ByteView(heard) : ByteView(), step_ms);
  }
}

void Desk::tap(Point at, int wait_ms) {
  display_->touch(at, simulate::TouchPhase::kPress);
  display_->touch(at, simulate::TouchPhase::kRelease);
  run(wait_ms);
}

void Desk::tap(std::string_view widget, int wait_ms) {
  const PageId page = page_shown();
  const auto key =
      std::ranges::find_if(manifest_.keys, [&](const auto& one) { return one.name == widget && one.page == page; });
  INFO(widget << " on " << screen());
  REQUIRE(key != manifest_.keys.end());
  tap({key->box.x + key->box.width / 2, key->box.y + key->box.height / 2}, wait_ms);
}

std::string Desk::state(const std::string& key) const {
  const std::string text = "\n" + std::string(as_text(dumped(*display_, "state.txt")));
  const std::size_t at = text.find("\n" + key + ": ");
  INFO(key << " in" << text);
  REQUIRE(at != std::string::npos);
  const std::size_t start = at + key.size() + 3;
  return text.substr(start, text.find('\n', start) - start);
}

const output::Behaviour::Screen& Desk::screen_numbered(PageId id) const {
  const auto found = std::ranges::find(manifest_.behaviour.screens, id, &output::Behaviour::Screen::id);
  REQUIRE(found != manifest_.behaviour.screens.end());
  return *found;
}

std::string Desk::screen() const {
  const output::Behaviour::Screen& shown = screen_numbered(page_shown());
  const std::vector<std::string>& languages = manifest_.behaviour.languages;
  const std::string name = languages.empty() ? shown.page : shown.page + "." + languages.at(shown.language);
  if (shown.generated) return name + " dialog";
  return shown.caller ? name + " over " + screen_numbered(*shown.caller).page : name;
}

FirmwareDesk::FirmwareDesk(const output::Compiled& compiled, const simulate::Faults& faults)
    : Desk(compiled, faults), ui(compiled, [this](ByteView bytes) {
        if (!refuses) send(bytes);
        return !refuses;
      }) {}

void FirmwareDesk::host(ByteView heard, int milliseconds) {
  const std::size_t before = written.size();
  Bytes bytes = to_bytes(heard);
  if (damages) damages(bytes);
  ui.feed(bytes);
  if (written.size() != before) FAIL("feed has written");
  ui.tick(system::milliseconds(milliseconds));
}

std::string FirmwareDesk::events() {
  constexpr std::array kKinds{"", "key", "changed", "page", "mismatch"};
  std::string text;
  for (const targets::Firmware::Event& event : ui.take_events()) {
    text += fmt::format("{}{}{}{}{}; ", kKinds.at(static_cast<int>(event.kind)), event.name.empty() ? "" : " ",
                        event.name, event.index > 0 ? fmt::format("[{}]", event.index) : "", event.down ? " down" : "");
  }
  return text;
}

std::unique_ptr<BoardDesk> BoardDesk::native(const output::Compiled& compiled, const std::string& source) {
  return std::make_unique<BoardDesk>(
      compiled,
      std::vector<std::string>{"-std=c99", "-Wconversion", "-pedantic", "-I", compiled.root + "/host", "-I",
                               source_path("examples/roaster"), source,
                               source_path("tests/targets/interface/native_board.c")},
      "", 0);
}

std::unique_ptr<BoardDesk> BoardDesk::avr(const output::Compiled& compiled, const std::string& elf, int hertz) {
  return std::make_unique<BoardDesk>(
      compiled, std::vector<std::string>{source_path("tests/targets/interface/simavr_board.c"), "-lsimavr"}, elf,
      hertz);
}

BoardDesk::BoardDesk(const output::Compiled& compiled, std::vector<std::string> compile, const std::string& elf,
                     int hertz)
    : Desk(compiled, {}) {
  // So that answers arrive while the board is still writing.
  if (!elf.empty()) step_ms = 1;
  compile.insert(compile.begin(), {"cc", "-Wall", "-Wextra", "-shared", "-fPIC", "-o", folder_ / "board.so"});
  run_cleanly(compile);
  void* library = dlopen((folder_ / "board.so").c_str(), RTLD_NOW);
  REQUIRE(library != nullptr);
  library_.reset(library, dlclose);
  REQUIRE(function<int(const char*, int)>("desk_start")(elf.c_str(), hertz) == 0);
}

void* BoardDesk::symbol(const char* name) const {
  return dlsym(library_.get(), name);
}

void BoardDesk::host(ByteView heard, int milliseconds) {
  using Run = int(const std::uint8_t*, std::size_t, int, const std::uint8_t**);
  const std::uint8_t* sent = nullptr;
  const int count = function<Run>("desk_run")(heard.data(), heard.size(), milliseconds, &sent);
  if (count < 0) FAIL("the board has crashed");
  send({sent, static_cast<std::size_t>(count)});
}

}  // namespace panelc::test
