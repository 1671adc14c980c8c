#include "formats/dgus2/system_vps.h"

#include "formats/record.h"

namespace panelc::dgus2::sys {
namespace {

template <class Io>
void flash_command_layout(Io& io, FlashCommand& command) {
  io.field(0, command.go);
  io.field(1, command.mode);
  if (command.mode == FlashMode::kWrite) {
    io.field(2, command.block);
    io.field(4, command.vp, 2);
    io.field(6, command.pause_ms);
  } else if (command.mode == FlashMode::kCopy) {
    io.field(3, command.slot);
    io.field(5, command.to_slot);
    io.field(6, command.count);
  } else {
    io.field(2, command.slot);
    io.field(3, command.word_offset, 3);
    io.field(6, command.vp, 2);
    io.field(8, command.count);
  }
}

}  // namespace

Bytes encode_flash_command(const FlashCommand& command) {
  RecordWriter writer(FlashCommand::kBytes, Endian::kBig);
  FlashCommand fields = command;
  flash_command_layout(writer, fields);
  return writer.finish();
}

FlashCommand decode_flash_command(ByteView words) {
  RecordReader reader(words, Endian::kBig);
  FlashCommand command;
  flash_command_layout(reader, command);
  return command;
}

std::uint16_t flash_checksum(ByteView bytes, std::uint16_t before) {
  // Starting from another value is the same as flipping those bits of the first two bytes.
  Bytes message = to_bytes(bytes);
  message.at(0) ^= ~before & 0xFF;
  message.at(1) ^= ~before >> 8 & 0xFF;
  return crc16_modbus(message);
}

}  // namespace panelc::dgus2::sys
