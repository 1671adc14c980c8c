#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/dgus2/lower/display.h"
#include "formats/dgus2/dot_font.h"
#include "formats/dgus2/memory.h"

// Numbers, texts, clocks and QR codes, which the display draws by itself.

namespace panelc::dgus2 {
namespace {

/// A number of no stated size is made small enough for this many digits.
constexpr int kComfortableDigits = 5;
constexpr int kMostNumberDigits = 20;
/// One byte of the field is left for the zero that ends it.
constexpr std::size_t kMostClockPattern = 15;
constexpr std::string_view kClockLetters = "YMDHQSW";

// By the vendor's guide, a QR code has one of two sizes, according to the length of its text.
constexpr int kSmallQrModules = 45;
constexpr int kSmallQrBytes = 154;
constexpr int kLargeQrModules = 73;
constexpr int kLargeQrBytes = 458;
constexpr int kLargestQrModule = 7;

/// The largest height of font 0 at which `cells` characters fit.
int fitting_height(Rect box, int cells) {
  return 2 * std::clamp(std::min(box.height / 2, box.width / cells), kFontZeroNarrowest, kFontZeroWidest);
}

int decimal_digits(std::int64_t value) {
  return static_cast<int>(std::to_string(value).size()) - (value < 0 ? 1 : 0);
}

void check_line_fits(const WidgetJob& job, Rect box, int cells, Size cell) {
  if (cells * cell.width <= box.width) return;
  job.diagnostics().doubt("text-fit", job.widget.place_of("box"),
                          fmt::format("{} characters of size {} need {} pixels, but there are {}", cells, cell.height,
                                      cells * cell.width, box.width),
                          "widen the box, or lower 'size'");
}

void bind_font(DisplayDraft& draft, const DeviceFont& font) {
  if (font.slot) draft.late["font"] = font.slot;
}

GreyText as_grey_text(const TextDisplay& text) {
  return {.at = text.at, .color = text.style.color, .box = text.box, .length = text.length, .align = text.align};
}

/// The display's pattern for a portable format, and how many characters it gives.
std::pair<std::string, int> clock_pattern(const WidgetJob& job, std::string_view format) {
  struct Token {
    std::string_view portable;
    char letter;
    int cells;
  };
  constexpr Token kTokens[] = {{"YYYY", 'Y', 4}, {"MM", 'M', 2}, {"dd", 'D', 2}, {"HH", 'H', 2},
                               {"mm", 'Q', 2},   {"ss", 'S', 2}, {"W", 'W', 3}};
  const source::Place place = job.widget.place_of("format");
  const Bytes ascii = job.build().lookup.encode(format, fonts::CodePage::kAscii, place);
  std::string pattern;
  int cells = 0;
  for (format = as_text(ascii); !format.empty();) {
    const auto* token = std::ranges::find_if(kTokens, [&](const Token& t) { return format.starts_with(t.portable); });
    const Token literal{format.substr(0, 1), format[0], 1};
    if (token == std::end(kTokens) && kClockLetters.find(format[0]) != std::string_view::npos) {
      targets::unsupported(job.build(), place, fmt::format("the letter {} in a clock", format[0]),
                           "the display would put a part of the time there; use a label");
    }
    const Token& taken = token != std::end(kTokens) ? *token : literal;
    pattern += taken.letter;
    cells += taken.cells;
    format.remove_prefix(taken.portable.size());
  }
  if (pattern.size() > kMostClockPattern) {
    job.diagnostics().error(
        "out-of-range", place,
        fmt::format("a clock has at most {} parts and characters, not {}", kMostClockPattern, pattern.size()));
  }
  return {pattern, std::max(cells, 1)};
}

}  // namespace

NumberLook fit_number(const WidgetJob& job, Rect box, const model::LiveStyle& style, int decimals,
                      std::optional<int> digits) {
  const model::VariableRef variable = job.widget.variable;
  const model::VariableType type = variable ? variable->type : model::VariableType::kI16;
  const int most = std::max(decimal_digits(model::range_of(type).high) - decimals, 1);
  const source::Node& unit = (*job.widget.family)["unit"];
  NumberShape shape{digits.value_or(std::min(most, kComfortableDigits)), decimals,
                    static_cast<int>(unit.is_list() ? unit.items.size() : unit.text.size())};
  const DeviceFont font = job.lowering.fonts.for_digits(
      style.font, style.size.value_or(fitting_height(box, shape.cells())), job.widget.place_of("size"));
  if (!digits) {
    shape.digits = 0;
    shape.digits = std::clamp(box.width / std::max(font.cell.width, 1) - shape.cells(), 1, most);
  }
  check_line_fits(job, box, shape.cells(), font.cell);
  if (shape.digits + decimals > kMostNumberDigits) {
    job.diagnostics().error("out-of-range", job.widget.place_of("digits"),
                            fmt::format("a number has at most {} digits in all", kMostNumberDigits));
  }
  if (!digits && variable && variable.index < std::ssize(variable->numbers) &&
      decimal_digits(variable->numbers[variable.index]) > shape.digits + decimals) {
    job.diagnostics().doubt("text-fit", job.widget.place_of("box"),
                            fmt::format("the box holds {} digits, too few for the initial value of '{}'",
                                        shape.digits + decimals, variable->name),
                            "widen the box, or lower 'size'");
  }
  return {shape, font};
}

DisplayDraft& show_number(const WidgetJob& job, Rect box, const model::LiveStyle& style, const NumberLook& look) {
  const model::VariableRef variable = job.widget.variable;
  DataVariable number = number_control(box, look.shape, look.font.cell.width, style,
                                       variable ? variable->type : model::VariableType::kI16);
  number.unit_length = look.shape.unit;
  DisplayDraft& draft = job.add_display(number);
  draft.late["variable"] = job.address();
  bind_font(draft, look.font);
  return draft;
}

DisplayDraft& show_text(const WidgetJob& job, Rect box, const model::LiveStyle& style, bool wrap,
                        const std::optional<std::string>& fixed) {
  const model::Widget& widget = job.widget;
  Variables& variables = job.lowering.variables;
  fonts::CodePage page = job.build().project.settings.code_page.value_or(fonts::CodePage::kAscii);
  if (style.font != nullptr) page = style.font->grey ? fonts::CodePage::kAscii : style.font->encoding.value_or(page);
  if (widget.variable) page = variables.code_page(*widget.variable.variable, style.font);
  const Bytes bytes = job.build().lookup.encode(fixed.value_or(""), page, widget.place_of("text"));
  const int length = widget.variable ? widget.variable->length : std::max(static_cast<int>(bytes.size()), 1);

  // Text of no stated size gets the largest at which all of it fits, on one line or on as many as it may take.
  int height = fitting_height(box, wrap ? 1 : length);
  while (wrap && height > 2 * kFontZeroNarrowest && box.width / (height / 2) * (box.height / height) < length)
    height -= 2;
  const DeviceFont font =
      job.lowering.fonts.for_text(style.font, style.size.value_or(height), page, widget.place_of("size"));
  const Bytes shown =
      widget.variable ? job.build().lookup.initial_text(*widget.variable.variable, widget.variable.index, page) : bytes;
  job.check_glyphs(font, shown);
  if (!wrap && !font.slot) check_line_fits(job, box, static_cast<int>(shown.size()), font.cell);

  TextDisplay text = text_control(box, font.cell, wrap, style, length);
  text.style.encoding = font.encoding;
  if (text.align != TextAlign::kLeft) {
    job.build().assume("dgus2-text-align", "the kernel is new enough to centre and right-align text");
  }
  DisplayDraft& draft = font.grey ? job.add_display(as_grey_text(text)) : job.add_display(text);
  draft.late["variable"] =
      widget.variable ? job.address() : variables.scratch(widget.place, string_words(length), bytes);
  bind_font(draft, font);
  return draft;
}

DisplayDraft& show_clock(const WidgetJob& job, const model::Clock& clock) {
  const Rect box = job.widget.box;
  const auto [pattern, cells] = clock_pattern(job, clock.format);
  const DeviceFont font = job.lowering.fonts.for_digits(
      clock.style.font, clock.style.size.value_or(fitting_height(box, cells)), job.widget.place_of("size"));
  check_line_fits(job, box, cells, font.cell);
  DisplayDraft& draft = job.add_display(DigitalClock{.at = line_origin(box, cells, font.cell.width, clock.style.align),
                                                     .color = to_rgb565(clock.style.color),
                                                     .char_width = font.cell.width,
                                                     .pattern = pattern});
  bind_font(draft, font);
  return draft;
}

DisplayDraft& show_qr(const WidgetJob& job) {
  const model::Widget& widget = job.widget;
  const int length = widget.variable ? widget.variable->length : 0;
  const bool large = length > kSmallQrBytes || (*widget.family)["fixed_size"].boolean_or(false);
  const int modules = large ? kLargeQrModules : kSmallQrModules;
  const int module = std::min(std::min(widget.box.width, widget.box.height) / modules, kLargestQrModule);
  if (length > kLargeQrBytes) {
    job.diagnostics().doubt("text-fit", widget.place_of("variable"),
                            fmt::format("a QR code holds at most {} bytes, not {}", kLargeQrBytes, length));
  }
  if (module == 0) {
    job.diagnostics().doubt("text-fit", widget.place_of("box"),
                            fmt::format("this QR code needs at least {0} x {0} pixels", modules));
  }
  job.build().assume("dgus2-qr-size", "a QR code is 45 modules wide for up to 154 bytes, and 73 for more");
  const int side = std::max(module, 1) * modules;
  const Point at{widget.box.x + std::max(widget.box.width - side, 0) / 2,
                 widget.box.y + std::max(widget.box.height - side, 0) / 2};
  DisplayDraft& draft = job.add_display(QrCode{.at = at, .module_size = std::max(module, 1), .fixed_size = large});
  draft.late["variable"] = job.address();
  return draft;
}

}  // namespace panelc::dgus2
