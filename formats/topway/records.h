#pragma once

#include <variant>

#include "formats/image/image.h"
#include "formats/topway/address.h"

// The records of THMT/PAGES.BIN. Each member starts at the value that the vendor's editor gives it.

namespace panelc::topway {

/// The 2018 editor, or the newer one, which adds bytes to the end of some records.
enum class Generation { kG1 = 1, kG2 = 2 };

using FontId = Strong<struct FontIdTag, std::uint8_t>;
/// Counted separately for each record type on each page.
using ElementId = Strong<struct ElementIdTag, std::uint16_t>;

inline constexpr PageId kNoPage{0xFFFF};
inline constexpr ImageId kNoImage{0xFFFF};
inline constexpr ElementId kNoElement{0xFFFF};

// Limits from the command manual, 4.3.1, 4.3.2 and 4.2.4.
inline constexpr PageId kLastPage{999};
inline constexpr ElementId kLastString{127};
inline constexpr ElementId kLastNumber{119};
inline constexpr ElementId kLastKey{255};

enum class RecordType : std::uint16_t {
  kPage = 0xE001,
  kKey = 0xE002,
  kString = 0xE003,
  kNumber = 0xE004,
  kClock = 0xE005,
  kAnimation = 0xE006,
  kFixedText = 0xE007,
  kIndexedIcon = 0xE00C,
  kPopupWindow = 0xE00E,
  kQr = 0xE011,
  kPopupLine = 0xE012,
  kDrawPad = 0xE015,       ///< Layout unknown.
  kPageFunction = 0xE016,  ///< Layout unknown.
  kTimeout = 0xE017,
};

/// 0, 1 and 3 were seen in vendor output; the rest follow the order of the vendor's wiki.
enum class Alignment : std::uint8_t { kLeft, kCenter, kRight, kLinesLeft, kLinesCenter, kLinesRight };
enum class PressedLook : std::uint8_t { kUnchanged, kInverted, kIcon, kPicture };
enum class KeyReport : std::uint8_t { kNever, kRelease, kPress, kBoth };
/// 32-bit and 64-bit are guesses. A key without a variable has kN32.
enum class KeyVariable : std::uint32_t { kN16 = 0, kN32 = 1, kN64 = 2, kString = 3, kUnsigned16 = 0x80 };
enum class ClockFormat : std::uint8_t { kTime = 0, kWeekdayDateTime = 4 };

/// The codes seen in vendor output. Others exist.
enum class Action : std::uint8_t {
  kNone = 0x00,
  kKeyboard = 0x02,  ///< The firmware's own text keyboard.
  kBacklightDialog = 0x03,
  kClockDialog = 0x04,
  kPopupKeyboard = 0x0C,  ///< Opens the PopupWindow and PopupLine that KeyRecord::popup numbers.
  kSet = 0x80,
  kAdd = 0x81,
  kSubtract = 0x82,
  kBackspace = 0x86,
  kCopyToBuffer = 0x87,
  kEnter = 0x89,
  kEscape = 0x8A,
  kCapsLock = 0x8B,
  kCharacter = 0x8C,  ///< Types the operand's high byte with caps lock, else its low byte.
  kCursorLeft = 0x9B,
  kCursorRight = 0x9C,
};

/// What the records that draw text share.
struct TextLook {
  FontId font{8};
  Rgb565 color;
  Rgb565 background{0xFFFF};
  bool transparent = true;
  // Variables that the element follows. The module loads them at power-on; an enable variable gets 1, and 0 hides.
  Address enable_variable = kNoAddress;
  Address font_variable = kNoAddress;
  Address color_variable = kNoAddress;
  Address background_variable = kNoAddress;
  Address transparent_variable = kNoAddress;
};

struct PageRecord {
  ImageId picture = kNoImage;
  Rgb565 color{0xFFFF};
};

struct KeyRecord {
  static constexpr std::size_t kOperandBytes = 61;

  Rect box;
  Address variable = kNoAddress;
  std::int64_t maximum = 32767;
  std::int64_t minimum = 0;
  PressedLook look = PressedLook::kUnchanged;
  KeyReport report = KeyReport::kNever;
  ImageId look_image = kNoImage;
  Action action = Action::kNone;
  std::string operand;  ///< As text, such as `1` or `0x4161`.
  KeyVariable variable_type = KeyVariable::kN32;
  PageId go_to = kNoPage;
  std::uint16_t input_length = kMaxStringBytes;
  ElementId popup = kNoElement;
  Address enable_variable = kNoAddress;
};

struct StringRecord {
  Rect box;
  Address variable = kNoAddress;
  TextLook look;
  Alignment alignment = Alignment::kLeft;
  bool spacing = false;  ///< An option of the newer editor; probably tighter characters.
  std::uint8_t length = kMaxStringBytes;
};

/// The line of a pop-up keyboard that shows what is being typed. Its box is in screen coordinates.
struct PopupLineRecord : StringRecord {};

struct NumberRecord {
  static constexpr std::size_t kFormatBytes = 8;

  Rect box;
  Address variable = kNoAddress;
  TextLook look;
  Alignment alignment = Alignment::kLeft;
  std::string format = "0.0";  ///< Integer digits (0 for automatic), a point, decimals.
  std::uint8_t bits = 16;
};

struct ClockRecord {
  Rect box;
  TextLook look;
  ClockFormat format = ClockFormat::kTime;
};

struct FixedTextRecord {
  static constexpr std::size_t kTextBytes = 128;

  Rect box;
  TextLook look;
  Alignment alignment = Alignment::kLeft;
  std::string text;  ///< In the module's code page.
};

/// Shows icon `first + value - lowest`, and nothing for a value outside the range.
struct IconRecord {
  Rect box;
  Address variable = kNoAddress;
  Rgb565 color_key;
  bool transparent = true;
  ImageId first = kNoImage;
  std::int32_t lowest = 0;
  std::int32_t highest = 0;
};

struct AnimationRecord {
  Rect box;
  ImageId animation = kNoImage;
  bool loop = true;
  std::uint32_t interval_ms = 100;
  Address enable_variable = kNoAddress;
  Address run_variable = kNoAddress;
};

struct QrRecord {
  Rect box;
  Address variable = kNoAddress;
  std::uint16_t module_pixels = 4;
  std::uint16_t version = 5;
};

/// Shows the part `box` of another page, with its keys, at `at`.
struct PopupWindowRecord {
  Rect box;
  Point at;
  PageId source = kNoPage;
};

struct TimeoutRecord {
  PageId go_to;
  std::uint16_t seconds = 0;
};

struct RawRecord {
  RecordType type{};
  Bytes data;  ///< All that follows the element number.
};

/// Bytes that replace what a record's fields would give.
struct Patch {
  std::size_t offset = 0;
  Bytes bytes;
};

using RecordBody =
    std::variant<RawRecord, PageRecord, KeyRecord, StringRecord, PopupLineRecord, NumberRecord, ClockRecord,
                 FixedTextRecord, IconRecord, AnimationRecord, QrRecord, PopupWindowRecord, TimeoutRecord>;

struct Record {
  PageId page;
  ElementId element;
  RecordBody body;
  // What the fields do not explain, so that any record can be written back as it was read.
  std::optional<std::uint16_t> length;  ///< If not the usual one of its generation.
  std::vector<Patch> patches;

  template <class Body>
  const Body* as() const {
    return std::get_if<Body>(&body);
  }
};

/// Type, length, page and element number.
inline constexpr std::size_t kRecordHeadBytes = 8;

RecordType type_of(const Record& record);
/// Such as `touch key`; `unknown` for a type that has no struct.
std::string_view name(RecordType type);
/// Empty for a record without one.
Rect box_of(const Record& record);
/// Null for a record that draws no text.
const TextLook* look_of(const Record& record);
/// Every variable that a record names, the one that it shows or changes first.
std::vector<Address> variables_of(const Record& record);

/// The length of a type with a layout, as that generation writes it.
std::size_t usual_length(RecordType type, Generation generation);
/// The length below which a record of this type lacks fields.
std::size_t least_length(RecordType type);
/// Throws FormatError if a patch passes the end of the record.
Bytes write_record(const Record& record, Generation generation);
/// Takes one whole record. Throws FormatError if it is too short for its type.
Record read_record(ByteView bytes, Generation generation);

}  // namespace panelc::topway
