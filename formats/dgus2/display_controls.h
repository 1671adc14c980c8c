#pragma once

#include "formats/dgus2/control_parts.h"

// The records of the display file. A member's default is the default of its key in a description.

namespace panelc::dgus2 {

inline constexpr std::size_t kDisplayRecordBytes = 32;
/// A record's description starts here; with an SP, word k of it is copied to SP + k.
inline constexpr std::size_t kDescriptionAt = 6;
inline constexpr Address kNoSp{0xFFFF};
/// The display draws each control once in this time.
inline constexpr int kDisplayCycleMs = 20;

/// A VP with a high byte of FF hides its control.
inline constexpr Address kFirstHiddenVp{0xFF00};
constexpr bool is_hidden(Address vp) {
  return vp >= kFirstHiddenVp;
}

/// How a control draws images.
struct IconStyle {
  Slot library;        ///< 0 stands for the backgrounds.
  bool opaque = true;  ///< If not, pixels within `tolerance` of the image's corner colour are dropped.
  int tolerance = 0;
  int blend = 0;
  int icon_gain = 0;
  int page_gain = 0;
};

/// The least IconStyle::tolerance at which `pixel` is dropped from an image whose corner is `key`.
int tolerance_between(Color pixel, Color key);
inline constexpr int kMostTolerance = 0x3F;

enum class NumberType : std::uint8_t { kI16, kI32, kHighByte, kLowByte, kI64, kU16, kU32, kFloat, kDouble };
enum class TextAlign : std::uint8_t { kLeft, kRight, kCenter, kRightToLeft };
enum class Encoding : std::uint8_t { k8Bit, kGb2312, kGbk, kBig5, kShiftJis, kUtf16 };

struct VariableIcon {
  static constexpr ControlType kType{"variable_icon", 0x00, 0x0A};
  Address vp;
  Point at;
  int minimum = 0;  ///< Values map linearly to images; outside them nothing is drawn.
  int maximum = 0;
  ImageId first_image;
  ImageId last_image;
  IconStyle style;
};

struct IconAnimation {
  static constexpr ControlType kType{"icon_animation", 0x01, 0x0D};
  Address vp;  ///< The next word is taken too.
  Point at;
  bool restart = false;
  int stop_value = 0;
  int run_value = 1;
  ImageId stop_image;
  ImageId first_image;
  ImageId last_image;
  IconStyle style;
  int cycles = 5;  ///< For each frame.
  bool once = false;
};

struct SliderIcon {
  static constexpr ControlType kType{"slider_icon", 0x02, 0x0C};
  Address vp;
  int start_value = 0;
  int end_value = 0;
  int start = 0;  ///< Coordinates along the track.
  int end = 0;
  ImageId image;
  int across = 0;  ///< The other coordinate.
  int shift = 0;
  Axis axis = Axis::kHorizontal;
  Part part = Part::kWord;
  IconStyle style;
};

struct ArtisticNumber {
  static constexpr ControlType kType{"artistic_number", 0x03, 0x09};
  Address vp;
  Point at;       ///< Top left, or top right when right-aligned.
  ImageId image;  ///< Of 0; the next eleven are 1 to 9, minus and point.
  int digits = 4;
  int decimals = 0;
  NumberType number_type = NumberType::kI16;
  TextAlign align = TextAlign::kLeft;
  bool leading_zeros = false;
  IconStyle style;
};

struct PictureAnimation {
  static constexpr ControlType kType{"picture_animation", 0x04, 0x05};
  PageId first_page;
  PageId last_page;
  int interval = 0;  ///< In 8 ms.
  Slot library;
  PageId then;
};

struct IconRotation {
  static constexpr ControlType kType{"icon_rotation", 0x05, 0x0C};
  Address vp;
  ImageId image;
  Point pivot;   ///< Within the image.
  Point center;  ///< On the screen.
  int start_value = 0;
  int end_value = 0;
  int start_angle = 0;  ///< In half degrees.
  int end_angle = 0;
  Part part = Part::kWord;
  IconStyle style{.opaque = false};
};

/// What a 0 shows, and what a 1 shows.
enum class BitLooks : std::uint8_t {
  kStillStill,
  kStillNothing,
  kStillAnimated,
  kNothingStill,
  kNothingAnimated,
  kAnimatedStill,
  kAnimatedNothing,
  kAnimatedAnimated,
};

struct BitIcon {
  static constexpr ControlType kType{"bit_icon", 0x06, 0x0D};
  Address vp;
  Address scratch;  ///< Two words, for animation.
  int mask = 1;
  BitLooks looks = BitLooks::kStillStill;
  Axis axis = Axis::kHorizontal;
  bool keep_gaps = false;  ///< For the bits outside the mask.
  ImageId off_image;
  ImageId off_last_image;
  ImageId on_image;
  ImageId on_last_image;
  Point at;
  int pitch = 0;
  IconStyle style;
};

struct PanningIcon {
  static constexpr ControlType kType{"panning_icon", 0x07, 0x09};
  Address vp;  ///< Four words.
  int direction = 0;
  ImageId image;
  Rect box;
  IconStyle style;
};

struct RamJpeg {
  static constexpr ControlType kType{"ram_jpeg", 0x08, 0x07};
  Address vp;
  Point at;
  Size size;
  int brightness = 0;
  bool opaque = true;
  int tolerance = 0;
  int ram_page = 0;
  bool format_flag = false;
};

struct BatchIcons {
  static constexpr ControlType kType{"batch_icons", 0x09, 0x06};
  Address vp;
  Address positions;
  Address sources;
  int source_count = 0;
  bool from_image = false;
  Slot library;
  ImageId image;
};

struct DataVariable {
  static constexpr ControlType kType{"data_variable", 0x10, 0x0D};
  Address vp;
  Point at;
  Rgb565 color = kWhite565;
  Slot font;
  int char_width = 16;  ///< The height is twice that.
  TextAlign align = TextAlign::kLeft;
  bool leading_zeros = false;
  bool spacing_flag = false;
  int digits = 4;
  int decimals = 0;
  NumberType number_type = NumberType::kI16;
  std::string unit;
  int unit_length = 0;  ///< How much of `unit` is shown. Some vendor files store more or less.
};

/// What fixed and scrolling text have in common.
struct TextStyle {
  Rgb565 color = kWhite565;
  Slot ascii_font;  ///< For ASCII under the double-byte encodings.
  Slot font;        ///< For all other characters.
  Size char_size{16, 32};
  Encoding encoding = Encoding::kGbk;
  bool spacing_flag = false;
  int char_gap = 0;
};

struct TextDisplay {
  static constexpr ControlType kType{"text_display", 0x11, 0x0D};
  Address vp;
  Point at;
  Rect box;
  int length = 0;  ///< In bytes; 0000 or FFFF ends the text sooner.
  TextStyle style;
  TextAlign align = TextAlign::kLeft;
  bool center_vertically = false;
  int line_gap = 0;
};

struct DigitalClock {
  static constexpr ControlType kType{"digital_clock", 0x12, 0x0D};
  Point at;
  Rgb565 color = kWhite565;
  Slot font;
  bool spacing_flag = false;
  int char_width = 16;
  std::string pattern;  ///< Y, M, D, H, Q (minute), S and W; other characters stand for themselves.
};

struct AnalogClock {
  static constexpr ControlType kType{"analog_clock", 0x12, 0x0D};
  static constexpr ImageId kNoHand{0xFFFF};
  struct Hand {
    ImageId image = kNoHand;
    Point pivot;
  };
  Point center;
  Hand hour;
  Hand minute;
  Hand second;
  Slot library;
};

struct HexDisplay {
  static constexpr ControlType kType{"hex_display", 0x13, 0x0D};
  Address vp;
  Point at;
  Rgb565 color = kWhite565;
  int bytes = 2;
  bool bcd = false;
  Slot font;
  int char_width = 16;
  std::string separators;  ///< One after each byte; 00 for none, 0D for a new line.
};

struct ScrollingText {
  static constexpr ControlType kType{"scrolling_text", 0x14, 0x0C};
  Address vp;  ///< The text starts kScrollingTextHeadWords later.
  int direction = 0;
  int speed = 1;
  TextAlign align = TextAlign::kLeft;  ///< When the text fits.
  int run_control = 0;
  Rect box;
  TextStyle style;
  int slow_down = 0;
};

struct NumberWheel {
  static constexpr ControlType kType{"number_wheel", 0x15, 0x0C};
  Address vp;  ///< Two words.
  int minimum = 0;
  int maximum = 0;
  int digits = 2;
  int decimals = 0;
  int rows = 3;
  bool leading_zeros = false;
  bool plus_sign = false;
  bool wrap = false;
  Point center;
  int step = 1;
  Size char_size{12, 24};
  Rgb565 color = kWhite565;
  Size chosen_char_size{16, 32};
  Rgb565 chosen_color = kWhite565;
  Slot font;
};

struct GreyText {
  static constexpr ControlType kType{"grey_text", 0x16, 0x0D};
  static constexpr int kFullSize = 0x10;
  Address vp;
  Point at;
  Rgb565 color = kWhite565;
  Rect box;
  int length = 0;
  Slot font;
  int scale = kFullSize;
  bool spacing_flag = false;
  int char_gap = 0;
  int line_gap = 0;
  TextAlign align = TextAlign::kLeft;
};

struct Curve {
  static constexpr ControlType kType{"curve", 0x20, 0x0B};
  bool left_to_right = false;
  Rect box;
  int center_y = 0;
  int center_value = 0;
  Rgb565 color = kWhite565;
  int gain = 256;  ///< Pixels for 256 units of value.
  int channel = 0;
  int step = 1;       ///< Pixels from one sample to the next.
  int thickness = 0;  ///< 0 is one pixel.
};

struct Graphics {
  static constexpr ControlType kType{"graphics", 0x21, 0x08};
  Address vp;  ///< Of a drawing list.
  Rect box;
  bool dashed = false;
  std::string dashes;
  int pen = 0;  ///< The size less one.
};

enum class Growth : std::uint8_t { kRight, kLeft, kUp, kDown };

struct ProgressBar {
  static constexpr ControlType kType{"progress_bar", 0x23, 0x0D};
  Address vp;
  Rect box;
  Rgb565 border_color = kWhite565;
  Rgb565 color = kWhite565;
  Rgb565 background;
  int maximum = 100;
  int minimum = 0;
  bool no_border = false;
  bool no_background = false;
  bool store_percent = false;
  Growth direction = Growth::kRight;
  Part part = Part::kWord;
  Address percent_vp;
};

enum class Movement : std::uint8_t { kLeft, kRight, kUp, kDown };

struct ScrollingArea {
  static constexpr ControlType kType{"scrolling_area", 0x24, 0x07};
  Address vp;
  Rect box;
  int speed = 1;
  Movement direction = Movement::kLeft;
};

struct QrCode {
  static constexpr ControlType kType{"qr_code", 0x25, 0x08};
  Address vp;
  Point at;
  int module_size = 4;
  bool fixed_size = false;  ///< 73 x 73 modules, however short the text.
  bool colored = false;
  Rgb565 background;
  Rgb565 color;
};

struct DimmedArea {
  static constexpr ControlType kType{"dimmed_area", 0x26, 0x05};
  Address vp;
  Rect box;
};

struct Video {
  static constexpr ControlType kType{"video", 0x31, 0x08};
  Address vp;  ///< Six words.
  Point at;
  Size size;
  int frame_rate = 25;
  Slot library;
  int sound_slot = 0;
};

using DisplayKind = std::variant<VariableIcon, IconAnimation, SliderIcon, ArtisticNumber, PictureAnimation,
                                 IconRotation, BitIcon, PanningIcon, RamJpeg, BatchIcons, DataVariable, TextDisplay,
                                 DigitalClock, AnalogClock, HexDisplay, ScrollingText, NumberWheel, GreyText, Curve,
                                 Graphics, ProgressBar, ScrollingArea, QrCode, DimmedArea, Video, RawRecord>;

struct DisplayControl {
  DisplayKind kind;
  Address sp = kNoSp;
  int words = type_of(kind).size;  ///< N: the length of the description. Older editors write less.
  Patch patch;
};

/// Whether its description starts with FF, whatever its type.
bool is_hidden(const DisplayControl& control);

/// Every field. A raw record has none.
void layout(Fields& fields, DisplayControl& control);

/// What the fields do not explain goes in the patch. Throws FormatError if `record` is too short.
DisplayControl read_display_control(ByteView record);
Bytes write_display_control(DisplayControl control);

}  // namespace panelc::dgus2
