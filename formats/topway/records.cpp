#include "formats/topway/records.h"

#include <fmt/core.h>

#include <array>

#include "formats/record.h"

namespace panelc::topway {
namespace {

constexpr std::uint64_t kAllOnes = ~std::uint64_t{0};
constexpr std::uint8_t kSpacingBit = 0x80;

// The layouts are the newer generation's. The older one's records are the same, cut short.

template <class Io>
void layout_box(Io& io, Rect& box) {
  // Signed, since the editor lets an element hang over the top and left edges.
  auto x = static_cast<std::int16_t>(box.x);
  auto y = static_cast<std::int16_t>(box.y);
  io.field(16, x);
  io.field(18, y);
  box.x = x;
  box.y = y;
  io.field(20, box.width, 2);
  io.field(22, box.height, 2);
  io.constant(24, 1, 2);
}

template <class Io>
void layout_look(Io& io, TextLook& look, std::size_t font, std::size_t colors, std::size_t controls) {
  io.field(font, look.font);
  io.field(colors, look.color);
  io.field(colors + 2, look.background);
  io.field(colors + 4, look.transparent, 2);
  io.field(controls, look.enable_variable);
  io.field(controls + 4, look.font_variable);
  io.field(controls + 8, look.color_variable);
  io.field(controls + 12, look.background_variable);
  io.field(controls + 16, look.transparent_variable);
}

template <class Io>
void layout(Io& io, PageRecord& page) {
  io.field(16, page.picture);
  io.field(18, page.color);
}

template <class Io>
void layout(Io& io, KeyRecord& key) {
  layout_box(io, key.box);
  io.field(28, key.variable);
  io.field(32, key.maximum);
  io.field(40, key.minimum);
  io.field(48, key.look);
  io.field(49, key.report);
  io.field(50, key.look_image);
  io.field(52, key.action);
  io.text(53, key.operand, KeyRecord::kOperandBytes);
  io.constant(114, kAllOnes, 2);
  io.field(116, key.variable_type);
  io.field(120, key.go_to);
  io.field(122, key.input_length);
  io.field(124, key.popup);
  io.field(128, key.enable_variable);
  io.constant(136, kAllOnes, 4);
}

template <class Io>
void layout(Io& io, StringRecord& string) {
  layout_box(io, string.box);
  io.field(28, string.variable);
  layout_look(io, string.look, 33, 38, 48);
  io.bits(34, 0xFF ^ kSpacingBit, string.alignment);
  io.bits(34, kSpacingBit, string.spacing);
  io.field(35, string.length);
  io.constant(85, string.spacing, 1);
  io.constant(88, kAllOnes, 4);
}

template <class Io>
void layout(Io& io, NumberRecord& number) {
  layout_box(io, number.box);
  io.field(28, number.variable);
  layout_look(io, number.look, 33, 46, 64);
  io.field(34, number.alignment);
  io.text(35, number.format, NumberRecord::kFormatBytes);
  io.field(43, number.bits);
  io.constant(88, kAllOnes, 8);
}

template <class Io>
void layout(Io& io, ClockRecord& clock) {
  layout_box(io, clock.box);
  layout_look(io, clock.look, 26, 30, 36);
  io.field(27, clock.format);
  io.constant(60, kAllOnes, 4);
}

template <class Io>
void layout(Io& io, FixedTextRecord& text) {
  layout_box(io, text.box);
  layout_look(io, text.look, 26, 158, 164);
  io.field(27, text.alignment);
  io.text(28, text.text, FixedTextRecord::kTextBytes);
  io.constant(188, kAllOnes, 4);
}

template <class Io>
void layout(Io& io, IconRecord& icon) {
  layout_box(io, icon.box);
  io.field(28, icon.variable);
  io.field(32, icon.color_key);
  io.field(34, icon.transparent, 2);
  io.field(36, icon.first);
  io.field(40, icon.lowest);
  io.field(44, icon.highest);
  io.constant(52, kAllOnes, 8);
  io.constant(60, kAllOnes, 8);
}

template <class Io>
void layout(Io& io, AnimationRecord& animation) {
  layout_box(io, animation.box);
  io.constant(26, 1, 2);
  io.field(28, animation.animation);
  io.field(32, animation.loop, 4);
  io.field(36, animation.interval_ms);
  io.field(40, animation.enable_variable);
  io.constant(44, kAllOnes, 8);
  io.field(52, animation.run_variable);
}

template <class Io>
void layout(Io& io, QrRecord& qr) {
  layout_box(io, qr.box);
  io.field(28, qr.variable);
  io.field(34, qr.module_pixels);
  io.field(36, qr.version);
  io.constant(40, kAllOnes, 4);
}

template <class Io>
void layout(Io& io, PopupWindowRecord& window) {
  layout_box(io, window.box);
  io.field(28, window.at.x, 2);
  io.field(30, window.at.y, 2);
  io.field(32, window.source);
}

template <class Io>
void layout(Io& io, TimeoutRecord& timeout) {
  io.field(16, timeout.go_to);  // Always page 0 in vendor output, so it may be at 20 instead.
  io.field(18, timeout.seconds);
}

template <class Io>
void layout(Io& /*io*/, RawRecord& /*raw*/) {}

struct RecordKind {
  RecordType type;
  std::string_view name;
  std::size_t least;  ///< To the end of the last field.
  std::size_t g1;     ///< Where only one generation's length has been seen, it stands for both.
  std::size_t g2;
  RecordBody (*make)();
};

template <class Body>
RecordBody make_body() {
  return Body{};
}

// In the order of RecordBody, after RawRecord.
constexpr std::array<RecordKind, 12> kRecordKinds{{
    {RecordType::kPage, "page", 20, 20, 20, make_body<PageRecord>},
    {RecordType::kKey, "touch key", 132, 136, 144, make_body<KeyRecord>},
    {RecordType::kString, "string", 68, 68, 92, make_body<StringRecord>},
    {RecordType::kPopupLine, "pop-up line", 68, 68, 68, make_body<PopupLineRecord>},
    {RecordType::kNumber, "number", 84, 88, 96, make_body<NumberRecord>},
    {RecordType::kClock, "clock", 56, 56, 64, make_body<ClockRecord>},
    {RecordType::kFixedText, "fixed text", 184, 192, 192, make_body<FixedTextRecord>},
    {RecordType::kIndexedIcon, "indexed icon", 48, 68, 68, make_body<IconRecord>},
    {RecordType::kAnimation, "animation", 56, 56, 56, make_body<AnimationRecord>},
    {RecordType::kQr, "QR code", 38, 44, 44, make_body<QrRecord>},
    {RecordType::kPopupWindow, "pop-up window", 34, 36, 36, make_body<PopupWindowRecord>},
    {RecordType::kTimeout, "timed page change", 20, 24, 24, make_body<TimeoutRecord>},
}};
static_assert(kRecordKinds.size() + 1 == std::variant_size_v<RecordBody>);

/// No layout reaches past this.
constexpr std::size_t kLongestLayout = 192;

const RecordKind* find_record_kind(RecordType type) {
  const auto found = std::ranges::find(kRecordKinds, type, &RecordKind::type);
  return found == kRecordKinds.end() ? nullptr : &*found;
}

std::vector<Patch> patches_between(ByteView written, ByteView wanted) {
  std::vector<Patch> patches;
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    if (written[i] == wanted[i]) continue;
    if (patches.empty() || patches.back().offset + patches.back().bytes.size() != i) patches.push_back({i, {}});
    patches.back().bytes.push_back(wanted[i]);
  }
  return patches;
}

}  // namespace

RecordType type_of(const Record& record) {
  const auto* raw = record.as<RawRecord>();
  return raw ? raw->type : kRecordKinds.at(record.body.index() - 1).type;
}

std::string_view name(RecordType type) {
  const RecordKind* kind = find_record_kind(type);
  return kind ? kind->name : "unknown";
}

Rect box_of(const Record& record) {
  return std::visit(
      [](const auto& body) {
        if constexpr (requires { body.box; }) return body.box;
        return Rect{};
      },
      record.body);
}

const TextLook* look_of(const Record& record) {
  return std::visit(
      [](const auto& body) -> const TextLook* {
        if constexpr (requires { body.look.font; }) return &body.look;
        return nullptr;
      },
      record.body);
}

std::vector<Address> variables_of(const Record& record) {
  std::vector<Address> all;
  std::visit(
      [&](const auto& body) {
        if constexpr (requires { body.variable; }) all.push_back(body.variable);
        if constexpr (requires { body.run_variable; }) all.push_back(body.run_variable);
        if constexpr (requires { body.enable_variable; }) all.push_back(body.enable_variable);
      },
      record.body);
  if (const TextLook* look = look_of(record)) {
    all.insert(all.end(), {look->enable_variable, look->font_variable, look->color_variable, look->background_variable,
                           look->transparent_variable});
  }
  std::erase(all, kNoAddress);
  return all;
}

std::size_t usual_length(RecordType type, Generation generation) {
  const RecordKind* kind = find_record_kind(type);
  if (!kind) return kRecordHeadBytes;
  return generation == Generation::kG1 ? kind->g1 : kind->g2;
}

std::size_t least_length(RecordType type) {
  const RecordKind* kind = find_record_kind(type);
  return kind ? kind->least : kRecordHeadBytes;
}

Bytes write_record(const Record& record, Generation generation) {
  const RecordType type = type_of(record);
  const auto* raw = record.as<RawRecord>();
  const std::size_t length =
      raw ? kRecordHeadBytes + raw->data.size() : record.length.value_or(usual_length(type, generation));
  RecordWriter writer(std::max(length, kLongestLayout), Endian::kLittle);
  writer.field(0, type);
  writer.field(2, length, 2);
  writer.field(4, record.page);
  writer.field(6, record.element);
  std::visit([&](auto body) { layout(writer, body); }, record.body);

  Bytes bytes = writer.finish();
  bytes.resize(length);
  if (raw) std::ranges::copy(raw->data, bytes.begin() + kRecordHeadBytes);
  for (const Patch& patch : record.patches) {
    if (patch.offset + patch.bytes.size() > length) {
      throw FormatError(fmt::format("the patch at offset {} passes the end of a {}-byte record", patch.offset, length));
    }
    std::ranges::copy(patch.bytes, bytes.begin() + static_cast<std::ptrdiff_t>(patch.offset));
  }
  return bytes;
}

Record read_record(ByteView bytes, Generation generation) {
  ByteReader head(bytes, Endian::kLittle);
  const auto type = static_cast<RecordType>(head.u16());
  Record record;
  record.page = PageId(head.seek(4).u16());
  record.element = ElementId(head.u16());
  const RecordKind* kind = find_record_kind(type);
  if (!kind) {
    record.body = RawRecord{type, to_bytes(head.rest())};
    return record;
  }
  if (bytes.size() < kind->least) {
    throw FormatError(fmt::format("a {} record has {} bytes, but needs {}", kind->name, bytes.size(), kind->least));
  }
  record.body = kind->make();
  RecordReader reader(bytes, Endian::kLittle);
  std::visit([&](auto& body) { layout(reader, body); }, record.body);
  if (bytes.size() != usual_length(type, generation)) record.length = static_cast<std::uint16_t>(bytes.size());
  record.patches = patches_between(write_record(record, generation), bytes);
  return record;
}

}  // namespace panelc::topway
