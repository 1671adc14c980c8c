#include <fmt/core.h>

#include "compiler/targets/dgus2/draw/draw.h"
#include "formats/dgus2/slots.h"
#include "formats/image/pixels.h"

namespace panelc::dgus2 {
namespace {

/// More than a screen shows. It bounds the work for a damaged record, and is the limit for scrolling text.
constexpr int kMostTextBytes = 2048;

struct GlyphLine {
  std::vector<Mask> glyphs;
  int gap = 0;
  Size size;

  void add(Mask glyph) {
    size = {size.width + glyph.width() + (glyphs.empty() ? 0 : gap), std::max(size.height, glyph.height())};
    glyphs.push_back(std::move(glyph));
  }
};

int aligned_offset(TextAlign align, int room, int width) {
  const int spare = std::max(room - width, 0);
  return align == TextAlign::kLeft ? 0 : align == TextAlign::kCenter ? spare / 2 : spare;
}

void draw_glyphs(Drawing& drawing, const GlyphLine& line, Point at, Rgb565 color, Rect clip) {
  clip = intersection(clip, drawing.canvas.bounds());
  for (const Mask& glyph : line.glyphs) {
    const Rect shown = intersection(Rect::at(at, glyph.size()), clip);
    for (int y = shown.y; y < shown.bottom(); ++y) {
      for (int x = shown.x; x < shown.right(); ++x) {
        drawing.canvas.at(x, y) = image::over(drawing.canvas.at(x, y), to_color(color), glyph.at(x - at.x, y - at.y));
      }
    }
    at.x += glyph.width() + line.gap;
  }
}

std::vector<std::uint16_t> character_codes(ByteView text, Encoding encoding) {
  std::vector<std::uint16_t> codes;
  for (ByteReader reader(text, Endian::kBig); !reader.at_end();) {
    const std::uint8_t first = reader.u8();
    const bool katakana = encoding == Encoding::kShiftJis && first >= 0xA1 && first <= 0xDF;
    const bool pair = encoding == Encoding::kUtf16 || (encoding != Encoding::k8Bit && first > 0x80 && !katakana);
    if (pair && reader.at_end()) break;
    codes.push_back(pair ? first << 8 | reader.u8() : first);
  }
  return codes;
}

Mask styled_glyph(Drawing& drawing, const TextStyle& style, std::uint16_t code) {
  const bool double_byte = style.encoding != Encoding::k8Bit && style.encoding != Encoding::kUtf16;
  if (!double_byte || code > UINT8_MAX) return drawing.art.glyph(style.font, style.encoding, code, style.char_size);
  // ASCII is said to take half the stated width; but most vendor records state the half themselves.
  const auto [width, height] = style.char_size;
  return drawing.art.glyph(style.ascii_font, Encoding::k8Bit, code, {2 * width <= height ? width : width / 2, height});
}

/// How lines fill a box.
struct TextFlow {
  Point at;
  Rect box;
  Rgb565 color;
  TextAlign align = TextAlign::kLeft;
  bool center_vertically = false;
  int char_gap = 0;
  int line_gap = 0;
};

/// Breaks lines at the box's edge, and at CR, LF or CR LF.
void flow_text(Drawing& drawing, const std::vector<std::uint16_t>& codes, const TextFlow& flow,
               const std::function<Mask(std::uint16_t)>& glyph_of) {
  const int room = flow.box.right() - flow.at.x;
  const int line_height = glyph_of(' ').height();
  const int most_lines = std::min(flow.box.height, kLongestScreenSide) / (line_height + flow.line_gap) + 1;
  std::vector<GlyphLine> lines(1, {.gap = flow.char_gap});
  for (std::size_t i = 0; i < codes.size() && std::ssize(lines) <= most_lines; ++i) {
    if (codes[i] == '\n' && i > 0 && codes[i - 1] == '\r') continue;
    if (codes[i] == '\n' || codes[i] == '\r') {
      lines.push_back({.gap = flow.char_gap});
      continue;
    }
    Mask glyph = glyph_of(codes[i]);
    // A box's right edge is its last column to some editors, and the first outside to others.
    if (!lines.back().glyphs.empty() && lines.back().size.width + flow.char_gap + glyph.width() > room + 1) {
      lines.push_back({.gap = flow.char_gap});
    }
    lines.back().add(std::move(glyph));
  }

  const int height = static_cast<int>(lines.size()) * (line_height + flow.line_gap) - flow.line_gap;
  int y = flow.at.y + (flow.center_vertically ? std::max(flow.box.height - height, 0) / 2 : 0);
  for (GlyphLine& line : lines) {
    if (&line != &lines.front() && y + line_height > flow.box.bottom() + 1) break;
    if (flow.align == TextAlign::kRightToLeft) std::ranges::reverse(line.glyphs);
    draw_glyphs(drawing, line, {flow.at.x + aligned_offset(flow.align, room, line.size.width), y}, flow.color,
                drawing.canvas.bounds());
    y += line_height + flow.line_gap;
  }
}

/// Nearest pixels; `scale` is in sixteenths.

std::string clock_text(std::string_view pattern, const system::DateTime& time) {
  constexpr std::string_view kWeekdays[] = {"SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"};
  std::string text;
  for (const char c : pattern.substr(0, pattern.find('\0'))) {
    switch (c) {
      case 'Y': text += fmt::format("{:04}", time.year); break;
      case 'M': text += fmt::format("{:02}", time.month); break;
      case 'D': text += fmt::format("{:02}", time.day); break;
      case 'H': text += fmt::format("{:02}", time.hour); break;
      case 'Q': text += fmt::format("{:02}", time.minute); break;
      case 'S': text += fmt::format("{:02}", time.second); break;
      case 'W': text += kWeekdays[system::weekday(time)]; break;
      default: text += c;
    }
  }
  return text;
}

}  // namespace

Rect draw_ascii(Drawing& drawing, std::string_view text, Point at, Rgb565 color, Slot font, int char_width,
                TextAlign align, int room) {
  GlyphLine line;
  for (const std::uint8_t code : as_bytes(text))
    line.add(drawing.art.glyph(font, Encoding::k8Bit, code, {char_width, 2 * char_width}));
  draw_glyphs(drawing, line, {at.x + aligned_offset(align, room * char_width, line.size.width), at.y}, color,
              drawing.canvas.bounds());
  return Rect::at(at, {std::max(line.size.width, room * char_width), 2 * char_width});
}

Rect draw(Drawing& drawing, const DataVariable& control) {
  const std::string unit = control.unit.substr(0, control.unit_length);
  const std::string number = number_text(drawing.ram, control.vp, control.number_type, control.digits, control.decimals,
                                         control.leading_zeros);
  const int room = control.digits + (control.decimals > 0 ? control.decimals + 1 : 0) + static_cast<int>(unit.size());
  return draw_ascii(drawing, number + unit, control.at, control.color, control.font, control.char_width, control.align,
                    room);
}

Rect draw(Drawing& drawing, const TextDisplay& control) {
  const TextStyle& style = control.style;
  const Bytes text =
      drawing.ram.text(control.vp, std::min(control.length, kMostTextBytes), style.encoding == Encoding::kUtf16);
  flow_text(drawing, character_codes(text, style.encoding),
            {control.at, control.box, style.color, control.align, control.center_vertically, style.char_gap,
             control.line_gap},
            [&](std::uint16_t code) { return styled_glyph(drawing, style, code); });
  return control.box;
}

Rect draw(Drawing& drawing, const DigitalClock& control) {
  return draw_ascii(drawing, clock_text(control.pattern, drawing.time), control.at, control.color, control.font,
                    control.char_width);
}

Rect draw(Drawing& drawing, const HexDisplay& control) {
  const Bytes bytes = drawing.ram.read(control.vp, control.bytes);
  std::vector<std::string> lines(1);
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    lines.back() += control.bcd ? fmt::format("{:02}", bytes[i] % 100) : fmt::format("{:02X}", bytes[i]);
    const char separator = i < control.separators.size() ? control.separators[i] : '\0';
    if (separator == '\r') {
      lines.emplace_back();
    } else if (separator != '\0') {
      lines.back() += separator;
    }
  }
  Rect area;
  Point at = control.at;
  for (const std::string& line : lines) {
    area = enclosure(area, draw_ascii(drawing, line, at, control.color, control.font, control.char_width));
    at.y += 2 * control.char_width;
  }
  return area;
}

Rect draw(Drawing& drawing, const ScrollingText& control) {
  const TextStyle& style = control.style;
  const Bytes text = drawing.ram.text(vp_plus(control.vp, kScrollingTextHeadWords), kMostTextBytes,
                                      style.encoding == Encoding::kUtf16);
  GlyphLine line{.gap = style.char_gap};
  for (const std::uint16_t code : character_codes(text, style.encoding)) line.add(styled_glyph(drawing, style, code));
  const int room = std::max(control.box.width, 1);
  int x = aligned_offset(control.align, room, line.size.width);
  if (line.size.width > room) {
    // It leaves on the left, and comes back from the right.
    const std::int64_t travelled = cycles_of(drawing) / (control.slow_down + 1) * control.speed;
    x = room - static_cast<int>((travelled + room) % (line.size.width + room));
  }
  draw_glyphs(drawing, line, {control.box.x + x, control.box.y}, style.color, control.box);
  return control.box;
}

Rect draw(Drawing& drawing, const NumberWheel& control) {
  constexpr int kMostRowsEachSide = 8;
  const int reach = std::min(control.rows / 2, kMostRowsEachSide);
  const int count = std::max(control.maximum - control.minimum + 1, 1);
  Rect area;
  for (int row = -reach; row <= reach; ++row) {
    int value = drawing.ram.part(control.vp, Part::kWord) + row * control.step;
    if (control.wrap) value = control.minimum + ((value - control.minimum) % count + count) % count;
    if (row != 0 && (value < control.minimum || value > control.maximum)) continue;
    const std::string text = (control.plus_sign && value > 0 ? "+" : "") +
                             fixed_point_text(value, control.digits, control.decimals, control.leading_zeros);
    const Size cell = row == 0 ? control.chosen_char_size : control.char_size;
    const int extra = (control.chosen_char_size.height - cell.height) / 2;
    const Point at{control.center.x - static_cast<int>(text.size()) * cell.width / 2,
                   control.center.y + row * cell.height + (row < 0 ? -extra : extra) - cell.height / 2};
    area = enclosure(
        area, draw_ascii(drawing, text, at, row == 0 ? control.chosen_color : control.color, control.font, cell.width));
  }
  return area;
}

Rect draw(Drawing& drawing, const GreyText& control) {
  const std::vector<GreyFace>* faces = drawing.art.grey_faces(control.font);
  if (faces == nullptr) return control.box;
  const GreyFace& face = faces->back();
  const bool wide = !face.glyphs.empty() && face.glyphs.rbegin()->first > UINT8_MAX;
  const Bytes text = drawing.ram.text(control.vp, std::min(control.length, kMostTextBytes), wide);
  const int scale = control.scale > 0 ? control.scale : GreyText::kFullSize;
  flow_text(drawing, character_codes(text, wide ? Encoding::kUtf16 : Encoding::k8Bit),
            {control.at, control.box, control.color, control.align, false, control.char_gap, control.line_gap},
            [&](std::uint16_t code) {
              return image::scale_nearest(grey_glyph(face, code), {GreyText::kFullSize, GreyText::kFullSize},
                                          {scale, scale});
            });
  return control.box;
}

}  // namespace panelc::dgus2
