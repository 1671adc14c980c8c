#include "compiler/targets/t5uic1/upload/remote.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/t5uic1/upload/connection.h"

namespace panelc::t5uic1 {
namespace {

constexpr std::size_t kMostShownBytes = 16;
constexpr std::pair<Opcode, std::string_view> kOpcodeWords[] = {{Opcode::kHandshake, "handshake"},
                                                                {Opcode::kClear, "clear"},
                                                                {Opcode::kRectangle, "rectangle"},
                                                                {Opcode::kText, "text"},
                                                                {Opcode::kNumber, "number"},
                                                                {Opcode::kShowPicture, "picture"},
                                                                {Opcode::kIcons, "icons"},
                                                                {Opcode::kBacklight, "backlight"},
                                                                {Opcode::kWriteMemory, "write memory"},
                                                                {Opcode::kReadMemory, "read memory"},
                                                                {Opcode::kStorePicture, "store"},
                                                                {Opcode::kSecondPortReceived, "second port"},
                                                                {Opcode::kRefresh, "refresh"},
                                                                {Opcode::kCrcError, "CRC error"}};

[[noreturn]] void fail_lacking(std::string_view what) {
  throw Error("bad-option", fmt::format("a T5UIC1 display has no {}", what),
              "it only draws what the firmware sends, and has just the actions 'info' and 'monitor'");
}

class DrawingRemote final : public targets::Remote {
 public:
  explicit DrawingRemote(const targets::RemoteLine& line) : line_(line), checksum_(checksum_of(line.link)) {}

  std::string identity() override {
    Connection(line_.connect(), checksum_).shake_hands();
    return identity_of(checksum_);
  }
  targets::VariableValue get(const targets::VariableElement& /*element*/) override { fail_lacking("variables"); }
  void set(const targets::VariableElement& /*element*/, const targets::VariableValue& /*value*/) override {
    fail_lacking("variables");
  }
  PageId page() override { fail_lacking("pages of its own"); }
  void show(PageId /*page*/) override { fail_lacking("pages of its own"); }
  void set_clock(const system::DateTime& /*time*/) override { fail_lacking("clock"); }

 private:
  targets::RemoteLine line_;
  Checksum checksum_;
};

std::string frame_words(const Frame& frame) {
  const auto* known = std::ranges::find(kOpcodeWords, frame.opcode, &std::pair<Opcode, std::string_view>::first);
  std::string name = known == std::end(kOpcodeWords) ? fmt::format("command {:02X}", static_cast<int>(frame.opcode))
                                                     : std::string(known->second);
  if (frame.data.empty()) return name;
  const ByteView shown = ByteView(frame.data).first(std::min(frame.data.size(), kMostShownBytes));
  return fmt::format("{}: {}{}", name, to_hex(shown), shown.size() < frame.data.size() ? " ..." : "");
}

class DrawingDecoder final : public targets::TrafficDecoder {
 public:
  explicit DrawingDecoder(Checksum checksum) : from_host_(checksum), from_display_(checksum) {}

  std::vector<std::string> decode(Sender sender, ByteView bytes) override {
    std::vector<std::string> lines;
    for (const std::uint8_t byte : bytes) {
      const auto found = (sender == Sender::kHost ? from_host_ : from_display_).push(byte);
      if (found)
        lines.push_back(found->fault == FrameSplitter::Fault::kNone ? frame_words(found->frame) : "a damaged frame");
    }
    return lines;
  }

 private:
  FrameSplitter from_host_;
  FrameSplitter from_display_;
};

}  // namespace

std::unique_ptr<targets::Remote> make_remote(const targets::RemoteLine& line) {
  return std::make_unique<DrawingRemote>(line);
}

std::unique_ptr<targets::TrafficDecoder> make_decoder(const model::Link& link) {
  return std::make_unique<DrawingDecoder>(checksum_of(link));
}

}  // namespace panelc::t5uic1
