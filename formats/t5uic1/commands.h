#pragma once

#include "formats/image/image.h"
#include "formats/record.h"
#include "formats/t5uic1/frame.h"

// The data of each command. kFixed bytes are laid out by layout(); what follows them is the command's payload.

namespace panelc::t5uic1 {

inline constexpr std::size_t kSramBytes = 32768;
inline constexpr std::size_t kDataFlashBytes = 16384;
inline constexpr std::size_t kMaxReadBytes = 240;
inline constexpr int kAnimationGroups = 16;
inline constexpr int kAnimationTickMs = 10;
inline constexpr std::size_t kMaxQrBytes = 154;
/// The manual's side of a QR code, in modules. The symbol is of version 7, which has 45.
inline constexpr int kQrSide = 46;
inline constexpr int kQrVersion = 7;
inline constexpr int kLargestQrModule = 15;
/// Guards the commands that store a picture and turn the screen.
inline constexpr std::uint16_t kConfirmation = 0x5AA5;
/// The data of a reply. After a write to data flash, the memory's byte precedes it.
inline constexpr std::array<std::uint8_t, 2> kOk{'O', 'K'};

enum class Memory : std::uint8_t { kSram = 0x5A, kFlash = 0xA5 };

template <class Io>
void point_layout(Io& io, std::size_t offset, Point& point) {
  io.field(offset, point.x, 2);
  io.field(offset + 2, point.y, 2);
}

/// Two corners, both inside the area.
struct Corners {
  Point from, to;

  template <class Io>
  void layout(Io& io, std::size_t offset) {
    point_layout(io, offset, from);
    point_layout(io, offset + 4, to);
  }
  Rect area() const { return enclosure(Rect::at(from, {1, 1}), Rect::at(to, {1, 1})); }
};

/// What becomes of an image's black pixels.
struct Blending {
  bool opaque = false;
  bool restore = false;  ///< They show virtual area 0, not what is on the screen.
  bool strong = false;   ///< More of the dark pixels count as black.

  template <class Io>
  void layout(Io& io, std::size_t offset) {
    io.bits(offset, 0x80, opaque);
    io.bits(offset, 0x40, restore);
    io.bits(offset, 0x20, strong);
  }
};

/// 0x02. The payload is the points.
struct PointsCommand {
  static constexpr std::size_t kFixed = 4;
  Rgb565 color;
  Size dot;

  template <class Io>
  void layout(Io& io) {
    io.field(0, color);
    io.field(2, dot.width, 1);
    io.field(3, dot.height, 1);
  }
};

/// 0x05.
struct RectangleCommand {
  enum class Mode : std::uint8_t { kOutline, kFill, kXor };
  static constexpr std::size_t kFixed = 11;
  Mode mode = Mode::kOutline;
  Rgb565 color;
  Corners corners;

  template <class Io>
  void layout(Io& io) {
    io.field(0, mode);
    io.field(1, color);
    corners.layout(io, 3);
  }
};

/// 0x08, from kernel V2.2. The payload is the rows, each padded to whole bytes.
struct BitmapCommand {
  static constexpr std::size_t kFixed = 10;
  Point at;
  int width = 0;
  Rgb565 ink, paper;

  template <class Io>
  void layout(Io& io) {
    point_layout(io, 0, at);
    io.field(4, width, 2);
    io.field(6, ink);
    io.field(8, paper);
  }
};

/// 0x09.
struct MoveCommand {
  enum class Toward { kLeft, kRight, kUp, kDown };
  static constexpr std::size_t kFixed = 13;
  bool fills = false;  ///< With `color`, where otherwise what leaves one side comes in at the other.
  Toward toward = Toward::kLeft;
  int distance = 0;
  Rgb565 color;
  Corners corners;

  template <class Io>
  void layout(Io& io) {
    io.bits(0, 0x80, fills);
    io.bits(0, 0x03, toward);
    io.field(1, distance, 2);
    io.field(3, color);
    corners.layout(io, 5);
  }
};

/// 0x11. The payload is the text, in GB2312.
struct TextCommand {
  static constexpr std::size_t kFixed = 9;
  bool proportional = false;
  bool opaque = false;
  int size_code = 0;
  Rgb565 ink, paper;
  Point at;

  template <class Io>
  void layout(Io& io) {
    io.bits(0, 0x80, proportional);
    io.bits(0, 0x40, opaque);
    io.bits(0, 0x0F, size_code);
    io.field(1, ink);
    io.field(3, paper);
    point_layout(io, 5, at);
  }
};

/// 0x14. The payload is the value, in 1 to 8 bytes.
struct NumberCommand {
  static constexpr std::size_t kFixed = 11;
  static constexpr int kMostDigits = 20;
  TextCommand text;
  bool is_signed = false;
  bool padded = false;
  bool pads_with_zeros = false;
  int digits = 0;
  int decimals = 0;

  template <class Io>
  void layout(Io& io) {
    io.bits(0, 0x80, text.opaque);
    io.bits(0, 0x40, is_signed);
    io.bits(0, 0x20, padded);
    io.bits(0, 0x10, pads_with_zeros);
    io.bits(0, 0x0F, text.size_code);
    io.field(1, text.ink);
    io.field(3, text.paper);
    io.field(5, digits, 1);
    io.field(6, decimals, 1);
    point_layout(io, 7, text.at);
  }
};

/// 0x21. The payload is the data.
struct QrCommand {
  static constexpr std::size_t kFixed = 5;
  Point at;
  int module = 0;

  template <class Io>
  void layout(Io& io) {
    point_layout(io, 0, at);
    io.field(4, module, 1);
  }
};

/// 0x22 and 0x25.
struct PictureCommand {
  static constexpr std::size_t kFixed = 2;
  Slot slot;

  template <class Io>
  void layout(Io& io) {
    io.field(1, slot);
  }
};

/// 0x23, whose payload is the icons' IDs, and 0x24, whose payload is an address in SRAM.
struct IconsCommand {
  static constexpr std::size_t kFixed = 5;
  Point at;
  Blending blending;
  Slot library;

  template <class Io>
  void layout(Io& io) {
    point_layout(io, 0, at);
    blending.layout(io, 4);
    io.bits(4, 0x0F, library);
  }
};

/// 0x27. 0x26 is the same without the first byte.
struct PasteCommand {
  static constexpr std::size_t kFixed = 13;
  Blending blending;
  int source = 0;  ///< The virtual area.
  Corners corners;
  Point at;

  template <class Io>
  void layout(Io& io) {
    blending.layout(io, 0);
    io.bits(0, 0x01, source);
    corners.layout(io, 1);
    point_layout(io, 9, at);
  }
};

/// 0x28.
struct AnimationCommand {
  static constexpr std::size_t kFixed = 9;
  Point at;
  bool running = false;
  bool restarts = false;
  int group = 0;
  Slot library;
  ImageId first, last;
  int ticks = 0;

  template <class Io>
  void layout(Io& io) {
    point_layout(io, 0, at);
    io.bits(4, 0x80, running);
    io.bits(4, 0x40, restarts);
    io.bits(4, 0x0F, group);
    io.field(5, library);
    io.field(6, first, 1);
    io.field(7, last, 1);
    io.field(8, ticks, 1);
  }
};

/// 0x31, whose payload is the data, and 0x32, whose payload is a length.
struct MemoryCommand {
  static constexpr std::size_t kFixed = 3;
  Memory memory = Memory::kSram;
  Address address;

  template <class Io>
  void layout(Io& io) {
    io.field(0, memory);
    io.field(1, address, 2);
  }
};

/// 0x33, with a slot, and 0x34, with a direction.
struct ConfirmedCommand {
  static constexpr std::size_t kFixed = 3;
  std::uint8_t value = 0;
  std::uint16_t confirmation = kConfirmation;

  template <class Io>
  void layout(Io& io) {
    io.field(0, confirmation);
    io.field(2, value);
  }
};

/// Reads a command and leaves `data` at its payload. Throws FormatError if the data is too short.
template <class Command>
Command read_command(ByteReader& data) {
  RecordReader reader(data.take(Command::kFixed), Endian::kBig);
  Command command;
  command.layout(reader);
  return command;
}

template <class Command>
Frame make_frame(Opcode opcode, Command command, ByteView payload = {}) {
  RecordWriter writer(Command::kFixed, Endian::kBig);
  command.layout(writer);
  Frame frame{opcode, writer.finish()};
  append(frame.data, payload);
  return frame;
}

}  // namespace panelc::t5uic1
