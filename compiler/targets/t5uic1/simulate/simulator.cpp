#include "compiler/targets/t5uic1/simulate/simulator.h"

#include <fmt/core.h>

#include "compiler/targets/t5uic1/draw/player.h"
#include "compiler/targets/t5uic1/upload/connection.h"

namespace panelc::t5uic1 {
namespace {

// The manual allows up to 1 s and 2 s.
constexpr system::Duration kSimulatedFlashWrite = system::milliseconds(20);
constexpr system::Duration kSimulatedStore = system::milliseconds(200);
/// The data of the reply to a frame with a wrong CRC.
constexpr std::uint8_t kCrcErrorCode = 0x01;

class SimulatedDisplay final : public simulate::Device {
 public:
  SimulatedDisplay(const Card& card, Size glass, const targets::SimulatorOptions& options)
      : player_(card, glass),
        checksum_(checksum_of(options.link)),
        splitter_(checksum_),
        baud_(options.link.baud),
        dead_bytes_(options.options.has(kDeadLastByteOption) ? 1 : 0) {}

  void receive(ByteView bytes) override {
    for (const std::uint8_t byte : bytes) {
      if (const auto found = splitter_.push(byte)) handle(*found);
    }
  }

  void touch(Point /*at*/, simulate::TouchPhase /*phase*/) override {
    throw Error("unsupported", "a T5UIC1 display has no touch panel", "the host moves the focus and presses items");
  }

  Image screenshot() override { return player_.screen(); }

  std::vector<simulate::DumpFile> dump() const override {
    const Memories& memories = player_.memories();
    const std::string state =
        fmt::format("{{\"backlight\": {}, \"rotation\": {}}}\n", player_.backlight(), player_.direction() * 90);
    return {{"pictures.bin", memories.pictures},
            {"sram.bin", memories.sram},
            {"flash.bin", memories.flash},
            {"state.json", to_bytes(state)}};
  }

  void power_cycle() override {
    splitter_.reset();
    player_.restart();
  }

  int baud() const override { return baud_; }

 private:
  void tick(system::Duration elapsed) override {
    try {
      player_.advance(elapsed);
    } catch (const Error& error) {
      note(fmt::format("an animation skipped a frame: {}", error.what()));
    }
  }

  void reply(Opcode opcode, ByteView data, system::Duration work = {}) {
    send(encode_frame({opcode, to_bytes(data)}, checksum_), work);
  }

  void handle(const FrameSplitter::Found& found) {
    if (found.fault == FrameSplitter::Fault::kTooLong) {
      note(fmt::format("a frame was dropped: no tail came within {} data bytes", kMaxFrameData));
    } else if (found.fault == FrameSplitter::Fault::kBadCrc) {
      note("a frame was dropped: its CRC is wrong");
      reply(Opcode::kCrcError, std::array{kCrcErrorCode});
    } else if (!refuses()) {
      try {
        carry_out(found.frame);
      } catch (const Error& error) {
        note(fmt::format("command 0x{:02X} was ignored: {}", static_cast<int>(found.frame.opcode), error.what()));
      }
    }
  }

  void carry_out(const Frame& frame) {
    ByteReader data(frame.data, Endian::kBig);
    switch (frame.opcode) {
      case Opcode::kHandshake: reply(frame.opcode, kOk); break;
      case Opcode::kWriteMemory: write_memory(data); break;
      case Opcode::kReadMemory: read_memory(data); break;
      case Opcode::kStorePicture: store_picture(read_command<ConfirmedCommand>(data)); break;
      case Opcode::kSecondPortBaud: note(fmt::format("the second port's baud divisor is now {}", data.u16())); break;
      case Opcode::kSecondPortSend: note("sent from the second port: " + to_hex(frame.data)); break;
      default:
        if (!player_.play(frame)) throw Error("bad-command", "the display has no such command");
        if (frame.opcode == Opcode::kDirection) reply(frame.opcode, kOk);
    }
  }

  std::span<std::uint8_t> addressed(const MemoryCommand& command, std::size_t count) {
    if (command.memory != Memory::kSram && command.memory != Memory::kFlash) {
      throw Error("bad-command", "the memory is 5A for SRAM or A5 for data flash");
    }
    Bytes& memory = command.memory == Memory::kSram ? player_.memories().sram : player_.memories().flash;
    if (count == 0 || command.address.value + count > memory.size() - dead_bytes_) {
      throw Error("bad-command",
                  fmt::format("{} bytes at 0x{:04X} are not in the memory", count, command.address.value));
    }
    return std::span(memory).subspan(command.address.value, count);
  }

  void write_memory(ByteReader& data) {
    const auto command = read_command<MemoryCommand>(data);
    const ByteView bytes = data.rest();
    std::ranges::copy(bytes, addressed(command, bytes.size()).begin());
    if (command.memory != Memory::kFlash) return;
    reply(Opcode::kWriteMemory, std::array{static_cast<std::uint8_t>(Memory::kFlash), kOk[0], kOk[1]},
          kSimulatedFlashWrite);
  }

  void read_memory(ByteReader& data) {
    const auto command = read_command<MemoryCommand>(data);
    Bytes payload{data.u8()};
    if (payload[0] > kMaxReadBytes) throw Error("bad-command", "a read is of at most 240 bytes");
    append(payload, addressed(command, payload[0]));
    reply(Opcode::kReadMemory, make_frame(Opcode::kReadMemory, command, payload).data);
  }

  void store_picture(const ConfirmedCommand& command) {
    if (command.confirmation != kConfirmation || command.value >= kSlotCount) {
      throw Error("bad-command", "it needs 5A A5 and a slot from 0 to 15");
    }
    Memories& memories = player_.memories();
    std::ranges::copy(memories.sram, std::span(memories.pictures).subspan(command.value * kSlotBytes).begin());
    reply(Opcode::kStorePicture, kOk, kSimulatedStore);
  }

  Player player_;
  Checksum checksum_;
  FrameSplitter splitter_;
  int baud_;
  std::size_t dead_bytes_;
};

}  // namespace

std::unique_ptr<simulate::Device> simulate(const output::Compiled& compiled, const targets::SimulatorOptions& options) {
  const Card card = read_card(compiled.drive);
  const Size glass = compiled.manifest ? compiled.manifest->display.size : card.glass();
  return std::make_unique<SimulatedDisplay>(options.blank ? Card{} : card, glass, options);
}

}  // namespace panelc::t5uic1
