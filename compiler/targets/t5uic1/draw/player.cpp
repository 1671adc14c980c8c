#include "compiler/targets/t5uic1/draw/player.h"

#include <fmt/core.h>

#include "compiler/paint/painter.h"
#include "formats/t5uic1/font.h"
#include "formats/t5uic1/icon_library.h"
#include "formats/t5uic1/jpeg_rules.h"

namespace panelc::t5uic1 {
namespace {

constexpr int kFullBacklight = 0xFF;
constexpr std::size_t kPointBytes = 4;
/// A pixel with every channel below this counts as black. The display's own thresholds are unknown.
constexpr int kBlackLevel = 16;
constexpr int kStrongBlackLevel = 40;
/// 0x26 is 0x27 with this mode: opaque, from virtual area 1.
constexpr std::uint8_t kPasteCachedMode = 0x81;
constexpr Blending kOpaque{true};

Error host_mistake(const std::string& message) {
  return {"bad-command", message};
}

Point read_point(ByteReader& data) {
  const int x = data.u16();
  return {x, data.u16()};
}

/// The columns of a glyph that hold ink, and one more; half the cell for a space.
Rect inked_columns(const Mask& glyph) {
  Rect ink;
  for (int y = 0; y < glyph.height(); ++y) {
    for (int x = 0; x < glyph.width(); ++x) {
      if (glyph.at(x, y) != 0) ink = enclosure(ink, {x, 0, 2, glyph.height()});
    }
  }
  return ink.empty() ? Rect{0, 0, glyph.width() / 2, glyph.height()} : ink;
}

std::string number_text(const NumberCommand& command, std::uint64_t bits, std::size_t width) {
  const bool negative = command.is_signed && (bits >> (8 * width - 1)) != 0;
  const std::uint64_t magnitude = negative ? (~bits + 1) & (UINT64_MAX >> (64 - 8 * width)) : bits;
  const std::size_t places = command.digits + command.decimals;
  std::string text = fmt::format("{:0{}}", magnitude, places);
  text.erase(0, text.size() - places);
  const std::size_t zeros = std::min<std::size_t>(text.find_first_not_of('0'), command.digits - 1);
  if (command.decimals > 0) text.insert(command.digits, ".");
  const std::string sign = negative ? "-" : "";
  if (command.padded && command.pads_with_zeros) return sign + text;
  return std::string(command.padded ? zeros : 0, ' ') + sign + text.substr(zeros);
}

}  // namespace

Player::Player(const Card& card, Size glass)
    : config_(card.config().value_or(Config{})),
      glass_(glass),
      glyphs_(card.find(FileKind::kFont) ? card.find(FileKind::kFont)->bytes : Bytes{}),
      screen_(glass),
      virtual_areas_{screen_, screen_} {
  for (const CardFile& file : card.files) {
    if (!file.fills_slots() || file.role.number >= kSlotCount) continue;
    const std::span<std::uint8_t> room = std::span(memories_.pictures).subspan(file.role.number * kSlotBytes);
    std::copy_n(file.bytes.begin(), std::min(file.bytes.size(), room.size()), room.begin());
  }
  restart();
}

void Player::restart() {
  memories_.sram.assign(kSramBytes, 0);
  screen_ = Canvas(glass_);
  virtual_areas_.fill(screen_);
  animations_.fill(std::nullopt);
  turn(config_.direction);
  backlight_ = config_.starts_dark ? 0 : kFullBacklight;
  if (config_.starts_dark) return;
  try {
    show_picture(kBootSlot);
  } catch (const Error&) {
    screen_.fill(screen_.bounds(), {});
  }
}

bool Player::play(const Frame& frame) {
  ByteReader data(frame.data, Endian::kBig);
  switch (frame.opcode) {
    case Opcode::kClear: screen_.fill(screen_.bounds(), Rgb565(data.u16())); break;
    case Opcode::kPoints: points(data); break;
    case Opcode::kLines: lines(data); break;
    case Opcode::kRectangle: rectangle(read_command<RectangleCommand>(data)); break;
    case Opcode::kBitmap: bitmap(data); break;
    case Opcode::kMoveArea: move(read_command<MoveCommand>(data)); break;
    case Opcode::kText: text(data); break;
    case Opcode::kNumber: number(data); break;
    case Opcode::kQrCode: qr_code(data); break;
    case Opcode::kShowPicture: show_picture(read_command<PictureCommand>(data).slot); break;
    case Opcode::kIcons: icons(data); break;
    case Opcode::kSramIcon: sram_icon(data); break;
    // Some hosts take the first byte for the number of an area, but the command always fills area 1.
    case Opcode::kCachePicture: virtual_areas_[1].load(picture(read_command<PictureCommand>(data).slot)); break;
    case Opcode::kPasteCached: {
      Frame general{Opcode::kPaste, {kPasteCachedMode}};
      append(general.data, frame.data);
      return play(general);
    }
    case Opcode::kPaste: paste(read_command<PasteCommand>(data)); break;
    case Opcode::kAnimation:
      // Creality's firmware and its descendants send the switch mask under this command.
      if (data.size() == 2) return play({Opcode::kSwitchAnimations, frame.data});
      animate(read_command<AnimationCommand>(data));
      break;
    case Opcode::kSwitchAnimations: switch_animations(data.u16()); break;
    case Opcode::kBacklight: backlight_ = data.u8(); break;
    case Opcode::kDirection: {
      const auto command = read_command<ConfirmedCommand>(data);
      if (command.confirmation != kConfirmation || command.value > 3) throw host_mistake("it needs 5A A5 and 0 to 3");
      turn(command.value);
      break;
    }
    // Some kernels show nothing until this comes. Others, and this one, draw at once.
    case Opcode::kRefresh: break;
    default: return false;
  }
  return true;
}

void Player::turn(int direction) {
  direction_ = direction;
  screen_.turn(direction);
  for (Canvas& area : virtual_areas_) area.turn(direction);
}

void Player::points(ByteReader& data) {
  // Creality's firmware leaves out the colour, which shows in the length. Its points are drawn white.
  Bytes whole = data.size() % kPointBytes == 2 ? Bytes{0xFF, 0xFF} : Bytes{};
  append(whole, data.rest());
  ByteReader mended(whole, Endian::kBig);
  const auto command = read_command<PointsCommand>(mended);
  while (!mended.at_end()) screen_.fill(Rect::at(read_point(mended), command.dot), command.color);
}

void Player::lines(ByteReader& data) {
  const Rgb565 color(data.u16());
  for (Point from = read_point(data); !data.at_end();) {
    const Point to = read_point(data);
    screen_.line(from, to, color);
    from = to;
  }
}

void Player::rectangle(const RectangleCommand& command) {
  using Mode = RectangleCommand::Mode;
  if (command.mode > Mode::kXor) throw host_mistake("a rectangle's mode is 0, 1 or 2");
  const Rect inside = command.corners.area().inset(1);
  const Rect area = intersection(command.corners.area(), screen_.bounds());
  for (int y = area.y; y < area.bottom(); ++y) {
    for (int x = area.x; x < area.right(); ++x) {
      if (command.mode == Mode::kOutline && inside.contains(Point{x, y})) continue;
      const std::uint16_t under = command.mode == Mode::kXor ? screen_.get({x, y}).value : 0;
      screen_.put({x, y}, Rgb565(under ^ command.color.value));
    }
  }
}

void Player::bitmap(ByteReader& data) {
  const auto command = read_command<BitmapCommand>(data);
  if (command.width == 0) throw host_mistake("a bitmap needs a width");
  for (int y = 0; !data.at_end(); ++y) {
    const ByteView row = data.take((command.width + 7) / 8);
    for (int x = 0; x < command.width; ++x) {
      const bool set = (row[x / 8] & 0x80 >> x % 8) != 0;
      screen_.put({command.at.x + x, command.at.y + y}, set ? command.ink : command.paper);
    }
  }
}

void Player::move(const MoveCommand& command) {
  constexpr std::array<Point, 4> kSteps{{{-1, 0}, {1, 0}, {0, -1}, {0, 1}}};
  const Point step = kSteps.at(static_cast<std::size_t>(command.toward));
  const Rect area = intersection(command.corners.area(), screen_.bounds());
  const auto wrapped = [](int at, int start, int length) { return start + ((at - start) % length + length) % length; };
  const Canvas before = screen_;
  for (int y = area.y; y < area.bottom(); ++y) {
    for (int x = area.x; x < area.right(); ++x) {
      const Point from{x - step.x * command.distance, y - step.y * command.distance};
      const Point inside{wrapped(from.x, area.x, area.width), wrapped(from.y, area.y, area.height)};
      screen_.put({x, y}, command.fills && from != inside ? command.color : before.get(inside));
    }
  }
}

void Player::text(ByteReader& data) {
  const auto command = read_command<TextCommand>(data);
  write(command, data.rest());
}

void Player::number(ByteReader& data) {
  const auto command = read_command<NumberCommand>(data);
  // Hosts send 4 or 8 bytes as they please, so the frame's length gives the width.
  const std::size_t width = data.remaining();
  if (width < 1 || width > sizeof(std::uint64_t)) throw host_mistake("a number has 1 to 8 bytes");
  if (command.digits < 1 || command.digits + command.decimals > NumberCommand::kMostDigits) {
    throw host_mistake("a number has 1 to 20 digits, at least one of them before the point");
  }
  write(command.text, as_bytes(number_text(command, data.number(width), width)));
}

void Player::write(const TextCommand& style, ByteView characters) {
  if (style.size_code >= static_cast<int>(kAsciiCells.size())) throw host_mistake("the font sizes are 0 to 9");
  ByteReader reader(characters, Endian::kBig);
  for (Point at = style.at; !reader.at_end();) {
    const Mask& glyph = glyphs_.next(reader, style.size_code);
    const Rect shown = style.proportional ? inked_columns(glyph) : glyph.bounds();
    if (style.opaque) screen_.fill(Rect::at(at, shown.size()), style.paper);
    for (int y = 0; y < glyph.height(); ++y) {
      for (int x = 0; x < glyph.width(); ++x) {
        if (glyph.at(x, y) != 0) screen_.put({at.x + x - shown.x, at.y + y}, style.ink);
      }
    }
    at.x += shown.width;
  }
}

void Player::qr_code(ByteReader& data) {
  const auto command = read_command<QrCommand>(data);
  if (command.module < 1 || command.module > kLargestQrModule || data.at_end() || data.remaining() > kMaxQrBytes) {
    throw host_mistake("a QR code has modules of 1 to 15 pixels, and 1 to 154 bytes");
  }
  const Mask modules = paint::qr_modules(data.rest(), kQrVersion);
  const int side = command.module;
  screen_.fill(Rect::at(command.at, {kQrSide * side, kQrSide * side}), to_rgb565(kWhite));
  const Point origin{command.at.x + side / 2, command.at.y + side / 2};
  for (int y = 0; y < modules.height(); ++y) {
    for (int x = 0; x < modules.width(); ++x) {
      if (modules.at(x, y) != 0) screen_.fill({origin.x + x * side, origin.y + y * side, side, side}, {});
    }
  }
}

Image Player::decoded(ByteView jpeg, std::string_view what) const {
  if (const auto fault = jpeg_fault(jpeg)) throw host_mistake(fmt::format("{} is {}", what, *fault));
  const Size size = stored_size(jpeg);
  if (std::max(size.width, size.height) > std::max(glass_.width, glass_.height)) {
    throw host_mistake(fmt::format("{} is larger than the screen", what));
  }
  return image::decode_jpeg_as_stored(jpeg);
}

Image Player::picture(Slot slot) const {
  if (slot.value >= kSlotCount) throw host_mistake(fmt::format("there is no slot {}", slot.value));
  return decoded(ByteView(memories_.pictures).subspan(slot.value * kSlotBytes, kSlotBytes),
                 fmt::format("the picture in slot {}", slot.value));
}

Image Player::icon(Slot library, ImageId id) const {
  if (library.value >= kSlotCount) throw host_mistake(fmt::format("there is no slot {}", library.value));
  const ByteView bytes = ByteView(memories_.pictures).subspan(library.value * kSlotBytes);
  const IconEntry entry = read_entry(bytes, id);
  const std::string what = fmt::format("icon {} of library {}", id.value, library.value);
  if (entry.length == 0 || entry.length > kMaxIconBytes || entry.end() > bytes.size()) {
    throw host_mistake(what + " is not in picture memory");
  }
  return decoded(icon_data(bytes, entry), what);
}

void Player::show_picture(Slot slot) {
  const Image image = picture(slot);
  screen_.load(image);
  virtual_areas_[0].load(image);
}

void Player::blend(Point at, Rgb565 color, Blending blending) {
  const Color full = to_color(color);
  if (blending.opaque || std::max({full.r, full.g, full.b}) >= (blending.strong ? kStrongBlackLevel : kBlackLevel)) {
    screen_.put(at, color);
  } else if (blending.restore) {
    screen_.put(at, virtual_areas_[0].get(at));
  }
}

void Player::blend(Point at, const Image& image, Blending blending) {
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) blend({at.x + x, at.y + y}, to_rgb565(image.at(x, y)), blending);
  }
}

void Player::icons(ByteReader& data) {
  auto command = read_command<IconsCommand>(data);
  // How several icons are spaced is unknown; here each follows the last.
  for (const std::uint8_t id : data.rest()) {
    const Image image = icon(command.library, ImageId(id));
    blend(command.at, image, command.blending);
    command.at.x += image.width();
  }
}

void Player::sram_icon(ByteReader& data) {
  auto command = read_command<IconsCommand>(data);
  command.blending.restore = false;
  const ByteView jpeg = ByteReader(memories_.sram, Endian::kBig).seek(data.u16()).rest();
  blend(command.at, decoded(jpeg, "the icon in SRAM"), command.blending);
}

void Player::paste(const PasteCommand& command) {
  const Canvas& source = virtual_areas_.at(command.source);
  const Rect area = intersection(command.corners.area(), source.bounds());
  for (int y = 0; y < area.height; ++y) {
    for (int x = 0; x < area.width; ++x) {
      blend({command.at.x + x, command.at.y + y}, source.get({area.x + x, area.y + y}), command.blending);
    }
  }
}

void Player::show_frame(const Running& animation) {
  const AnimationCommand& command = animation.command;
  blend(command.at, icon(command.library, ImageId(command.first.value + animation.frame)), kOpaque);
}

void Player::animate(const AnimationCommand& command) {
  if (command.last < command.first) throw host_mistake("an animation's last icon is below its first");
  std::optional<Running>& animation = animations_.at(command.group);
  const int count = command.last.value - command.first.value + 1;
  animation = Running{command, animation && !command.restarts ? animation->frame % count : 0};
  if (command.running) show_frame(*animation);
}

void Player::switch_animations(std::uint16_t mask) {
  for (std::optional<Running>& animation : animations_) {
    if (!animation) continue;
    AnimationCommand command = animation->command;
    command.running = (mask >> command.group & 1) != 0;
    if (command.running != animation->command.running) animate(command);
  }
}

void Player::advance(system::Duration elapsed) {
  for (std::optional<Running>& animation : animations_) {
    if (!animation || !animation->command.running) continue;
    const AnimationCommand& command = animation->command;
    const system::Duration interval = system::milliseconds(std::max(command.ticks, 1) * kAnimationTickMs);
    animation->waited += elapsed;
    if (animation->waited < interval) continue;
    const int count = command.last.value - command.first.value + 1;
    animation->frame = static_cast<int>((animation->frame + animation->waited / interval) % count);
    animation->waited %= interval;
    show_frame(*animation);
  }
}

}  // namespace panelc::t5uic1
