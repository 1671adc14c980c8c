#include "compiler/targets/topway/simulate/simulator.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "compiler/system/files.h"
#include "compiler/targets/topway/simulate/module.h"
#include "compiler/targets/topway/upload/options.h"
#include "formats/topway/bitmap.h"
#include "formats/topway/protocol_requests.h"

namespace panelc::topway {
namespace {

constexpr std::uint8_t kBlankFlashByte = 0xFF;
/// The longest that the editor offers.
constexpr std::int64_t kLongestPacketTimeout = 20;
constexpr std::int64_t kTimerCountsDown = 1;
constexpr std::int64_t kTimerCountsUp = 3;

std::string variable_line(const output::Manifest::Variable& variable, const ScreenState& state) {
  const Window* window = window_at(variable.address);
  if (window == nullptr) return {};
  const std::int64_t wanted = variable.type == model::VariableType::kGraph ? variable.length : variable.count;
  const std::int64_t count =
      std::min<std::int64_t>(wanted, (window->last + 1 - variable.address.value) / window->stride);
  std::string line = fmt::format("variable {}:", variable.name);
  for (std::int64_t i = 0; i < count; ++i) {
    const Address address(variable.address.value + i * window->stride);
    if (window->area == Area::kString) {
      const std::string stored = state.memory.text(address);
      const auto text =
          fonts::decode(as_bytes(stored), code_page_of(state.code_page).value_or(fonts::CodePage::kAscii));
      line += text ? fmt::format(" {:?}", *text) : fmt::format(" <{}>", to_hex(as_bytes(stored)));
    } else {
      const std::int64_t value = state.memory.number(address);
      line +=
          fmt::format(" {}", variable.type == model::VariableType::kU16 ? static_cast<std::uint16_t>(value) : value);
    }
  }
  return line + "\n";
}

}  // namespace

SimulatedModule::SimulatedModule(const output::Compiled& compiled, const targets::SimulatorOptions& options)
    : link_(options.link), flash_(protocol::kFlashBytes, kBlankFlashByte), calendar_(options.calendar) {
  const output::Manifest manifest = compiled.manifest.value_or(output::Manifest{});
  const std::optional<std::size_t> version = options.options.choice(kProtocolOption, {kOldProtocol, kNewProtocol});
  old_protocol_ = version ? version == 0 : manifest.display.protocol == kOldProtocol;
  framing_ = wire_framing(link_.framing, old_protocol_ ? kOldProtocol : kNewProtocol);
  const std::optional<std::size_t> order = options.options.choice(kByteOrderOption, {"big", "little"});
  byte_order_ = !order ? manifest.byte_order : (order == 0 ? Endian::kBig : Endian::kLittle);
  if (const auto seconds = options.options.number(kPacketTimeoutOption, 1, kLongestPacketTimeout)) {
    packet_timeout_ = system::seconds(*seconds);
  }
  variables_ = manifest.variables;
  project_ = manifest.folder;

  Module module = load_module(compiled);
  if (options.blank) {
    module = Module{.config = {module.config.screen}};
  } else {
    drive_ = compiled.drive;
  }
  lock_ = module.read({FileKind::kPassword});
  user_data_ = module.read({FileKind::kUserData}).value_or(Bytes{});
  live_.baud = link_.baud;
  start(std::move(module));
}

void SimulatedModule::start(Module module) {
  live_.frozen.reset();
  screen_.emplace(std::move(module),
                  SimulatedScreen::Outputs{[this](const protocol::Packet& packet) { send_packet(packet); },
                                           [this](std::string_view text) { note(text); }});
  load_registers();
}

void SimulatedModule::power_cycle() {
  live_ = {link_.baud};
  Module module = screen_->module();
  try {
    if (std::exchange(received_more_, false)) module = load_received_files();
  } catch (const Error& error) {
    note(fmt::format("the files that came by YMODEM do not load: {}", error.what()));
    module = Module{.config = {module.config.screen}};
  }
  start(std::move(module));
}

void SimulatedModule::start_loader() {
  live_.loader.emplace(SimulatedLoader::Outputs{[this](std::uint8_t byte) { send(Bytes{byte}); },
                                                [this](const std::string& name, Bytes bytes) {
                                                  received_[name] = std::move(bytes);
                                                  received_more_ = true;
                                                },
                                                [this](std::string_view text) { note(text); }});
}

Module SimulatedModule::load_received_files() {
  const auto path_on_copy = [&](FileName file, int project) {
    const std::string folder = is_font_file(file.kind) ? std::string(kFontFolder) : project_folder(project);
    return system::join(*own_drive_ / folder, file_name(file));
  };
  if (!own_drive_) {
    own_drive_.emplace();
    for (int project = 0; project <= kLastProjectFolder && !drive_.empty(); ++project) {
      const std::optional<ProjectFolders> folders = find_project(drive_, project);
      const Module listed = folders ? list_module(*folders) : Module{};
      for (const auto& [file, path] : listed.files)
        system::write_file(path_on_copy(file, project), system::read_file(path));
    }
  }
  drive_ = own_drive_->path();
  system::make_folders(system::join(drive_, project_folder(project_)));
  for (const auto& [name, bytes] : received_) {
    const FileName file = classify_file(name);
    if (file.kind != FileKind::kOther && !is_font_file(file.kind))
      system::write_file(path_on_copy(file, project_), bytes);
  }
  Module module = load_module(find_project(drive_, project_).value_or(ProjectFolders{}));
  if (!module.has_pages) module.config.screen = screen_->module().config.screen;
  user_data_ = module.read({FileKind::kUserData}).value_or(Bytes{});
  return module;
}

void SimulatedModule::receive(ByteView bytes) {
  if (!bytes.empty()) live_.input_age = {};
  append(live_.input, bytes);
  std::size_t used = 0;
  while (true) {
    const ByteView rest = ByteView(live_.input).subspan(used);
    if (live_.restarting) return power_cycle();
    if (live_.loader) {
      if (rest.empty()) break;
      ++used;
      live_.loader->receive(rest.front());
      if (live_.loader->done()) live_.loader.reset();
      continue;
    }
    if (live_.transfer) {
      if (rest.size() < live_.transfer->size) break;
      used += live_.transfer->size;
      finish_transfer(rest.first(live_.transfer->size));
      continue;
    }
    const protocol::Token token = protocol::read_request(rest, framing_);
    if (token.kind == protocol::Token::Kind::kIncomplete) break;
    used += token.size;
    if (token.kind == protocol::Token::Kind::kPacket) {
      answer(token.packet);
    } else {
      note(fmt::format("ignored {} byte{} that made no packet with {} framing", token.size, token.size == 1 ? "" : "s",
                       model::name(link_.framing)));
    }
  }
  live_.input.erase(live_.input.begin(), live_.input.begin() + static_cast<std::ptrdiff_t>(used));
}

void SimulatedModule::acknowledge(std::string_view answer) {
  if (link_.ack) send(as_bytes(answer));
}

void SimulatedModule::answer(const protocol::Packet& packet) {
  try {
    if (refuses()) throw Refusal("an injected fault");
    if (std::optional<Bytes> reply = run(packet)) send_packet({packet.command, std::move(*reply)});
    if (!live_.transfer && !live_.loader) acknowledge(protocol::kDoneText);
  } catch (const Error& error) {
    note(fmt::format("refused command 0x{:02X}: {}", static_cast<int>(packet.command), error.what()));
    acknowledge(protocol::kRefusedText);
  }
}

void SimulatedModule::finish_transfer(ByteView payload) {
  const Transfer transfer = *live_.transfer;
  live_.transfer.reset();
  try {
    const Bytes bitmap = transfer.compressed ? expand_bitmap(payload) : to_bytes(payload);
    require_room(transfer.address, bitmap.size());
    screen_->memory().write(transfer.address, bitmap);
    acknowledge(protocol::kDoneText);
  } catch (const Refusal& refusal) {
    note(fmt::format("refused a bitmap: {}", refusal.what()));
    acknowledge(protocol::kRefusedText);
  }
}

void SimulatedModule::tick(system::Duration elapsed) {
  screen_->pass(elapsed);
  if (live_.loader) live_.loader->pass(elapsed);
  const std::int64_t ticks = now() / system::seconds(1) - (now() - elapsed) / system::seconds(1);
  if (ticks > 0) run_timers(ticks);
  live_.input_age += elapsed;
  if (packet_timeout_ && live_.input_age >= *packet_timeout_ && !live_.transfer && !live_.input.empty()) {
    note("dropped an unfinished packet after the time-out");
    live_.input.clear();
  }
}

void SimulatedModule::run_timers(std::int64_t ticks) {
  Memory& memory = screen_->memory();
  for (int timer = 0; timer < kTimerCount; ++timer) {
    const std::int64_t control = memory.number(Address(kTimerControlRegister.value + timer));
    if (control != kTimerCountsDown && control != kTimerCountsUp) continue;
    const Address address(kFirstTimer.value + timer * window_of(Area::kN32).stride);
    const std::int64_t before = memory.number(address);
    const std::int64_t end = control == kTimerCountsUp ? INT32_MAX : 0;
    const std::int64_t after =
        control == kTimerCountsUp ? std::min(before + ticks, end) : std::max(before - ticks, end);
    memory.set_number(address, after);
    if (after == end && before != end) screen_->report_variable(address);
  }
}

void SimulatedModule::touch(Point at, simulate::TouchPhase phase) {
  const Size size = screen_->module().config.screen;
  if (!Rect::of(size).contains(at)) {
    throw Error("script-failed", fmt::format("{}, {} is off the {}x{} screen", at.x, at.y, size.width, size.height));
  }
  if (!live_.touch_enabled || live_.frozen) return;
  const Bytes place = ByteWriter(Endian::kBig).u16(at.x).u16(at.y).finish();
  if (phase == simulate::TouchPhase::kPress && live_.reports == TouchReports::kPressedAt) {
    send_packet({protocol::Command::kPressedAt, place});
  }
  if (phase == simulate::TouchPhase::kRelease && live_.reports == TouchReports::kReleasedAt) {
    send_packet({protocol::Command::kReleasedAt, place});
  }
  screen_->touch(at, phase, live_.reports == TouchReports::kKeys);
}

Image SimulatedModule::screenshot() {
  if (live_.frozen) return draw_page(screen_->module(), live_.frozen->first, live_.frozen->second);
  screen_->state().time = calendar();
  return draw_page(screen_->module(), screen_->page(), screen_->state());
}

std::string SimulatedModule::state_text() const {
  const ScreenState& state = screen_->state();
  std::string text = fmt::format("project: {}\npage: {}\nclock: {}\nbaud: {}\n", project_folder(project_),
                                 screen_->page().value, system::to_text(calendar()), live_.baud);
  text += fmt::format("backlight: {}\nbeep: {}\nbuzzer: {}\n", read_register(kBacklightRegister),
                      read_register(kBeepRegister), live_.buzzer.empty() ? "none" : to_hex(live_.buzzer));
  text += fmt::format("country: {}\ncode page: {}\nsuspended: {}\ndrive: {}\n", state.country, state.code_page,
                      live_.frozen ? "yes" : "no", lock_ && !live_.unlocked ? "locked" : "open");
  for (const output::Manifest::Variable& variable : variables_) text += variable_line(variable, state);
  return text;
}

std::vector<simulate::DumpFile> SimulatedModule::dump() const {
  std::vector<simulate::DumpFile> files{{"state.txt", to_bytes(state_text())}, {"flash.bin", flash_}};
  for (const Window& window : all_windows()) {
    Bytes bytes = screen_->state().memory.read(Address(window.first), window.last - window.first + 1);
    for (std::size_t i = 0; window.area == Area::kRegister && i < bytes.size(); ++i) {
      bytes[i] = read_register(Address(window.first + i));
    }
    files.push_back({fmt::format("{}.bin", window.name), std::move(bytes)});
  }
  for (const auto& [name, bytes] : received_) files.push_back({"received/" + name, bytes});
  return files;
}

std::unique_ptr<simulate::Device> simulate(const output::Compiled& compiled, const targets::SimulatorOptions& options) {
  return std::make_unique<SimulatedModule>(compiled, options);
}

}  // namespace panelc::topway
