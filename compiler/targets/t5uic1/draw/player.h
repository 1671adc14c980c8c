#pragma once

#include "compiler/system/clock.h"
#include "compiler/targets/t5uic1/draw/canvas.h"
#include "compiler/targets/t5uic1/draw/glyphs.h"
#include "compiler/targets/t5uic1/read/card.h"
#include "formats/t5uic1/commands.h"

namespace panelc::t5uic1 {

/// What erased flash reads as.
inline constexpr std::uint8_t kErased = 0xFF;

struct Memories {
  Bytes pictures = Bytes(kPictureMemoryBytes, kErased);
  Bytes sram = Bytes(kSramBytes);
  Bytes flash = Bytes(kDataFlashBytes, kErased);
};

/// The drawing half of a display: it carries out commands on a frame buffer.
class Player {
 public:
  /// A display that has loaded `card` and has just been switched on.
  Player(const Card& card, Size glass);

  /// Clears what power-off loses, and shows the boot picture.
  void restart();
  /// Returns false if the command is not one that draws. Throws Error for a mistake of the host's, which a real display
  /// would pass over in silence.
  bool play(const Frame& frame);
  /// Runs the animations.
  void advance(system::Duration elapsed);

  Image screen() const { return screen_.upright(); }
  int backlight() const { return backlight_; }
  int direction() const { return direction_; }
  Memories& memories() { return memories_; }
  const Memories& memories() const { return memories_; }

 private:
  struct Running {
    AnimationCommand command;
    int frame = 0;
    system::Duration waited{};
  };

  void turn(int direction);
  void points(ByteReader& data);
  void lines(ByteReader& data);
  void rectangle(const RectangleCommand& command);
  void bitmap(ByteReader& data);
  void move(const MoveCommand& command);
  void text(ByteReader& data);
  void number(ByteReader& data);
  void write(const TextCommand& style, ByteView characters);
  void qr_code(ByteReader& data);
  void icons(ByteReader& data);
  void sram_icon(ByteReader& data);
  void paste(const PasteCommand& command);
  void animate(const AnimationCommand& command);
  void switch_animations(std::uint16_t mask);
  void show_frame(const Running& animation);
  void show_picture(Slot slot);
  void blend(Point at, Rgb565 color, Blending blending);
  void blend(Point at, const Image& image, Blending blending);
  Image picture(Slot slot) const;
  Image icon(Slot library, ImageId id) const;
  Image decoded(ByteView jpeg, std::string_view what) const;

  Config config_;
  Size glass_;
  Memories memories_;
  Glyphs glyphs_;
  Canvas screen_;
  std::array<Canvas, 2> virtual_areas_;
  std::array<std::optional<Running>, kAnimationGroups> animations_;
  int direction_ = 0;
  int backlight_ = 0;
};

}  // namespace panelc::t5uic1
