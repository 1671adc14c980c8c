#include "compiler/targets/topway/read/import_widget.h"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "compiler/model/lookup.h"
#include "compiler/targets/topway/lower/defaults.h"
#include "compiler/targets/topway/lower/font_files.h"

namespace panelc::topway {
namespace {

using model::VariableType;
using source::Yaml;

constexpr int kMostDecimals = 18;
constexpr std::size_t kLongestNameFromText = 24;

/// The number, if writing it gives the same text.
std::optional<std::int64_t> plain_number(std::string_view text) {
  std::int64_t value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return std::to_string(value) == text ? std::optional(value) : std::nullopt;
}

bool range_holds(model::Range range, std::int64_t value) {
  return value >= range.low && value <= range.high;
}

class WidgetImport {
 public:
  WidgetImport(const Declared& declared, const Record& record) : declared_(declared), record_(record) {}

  PortableWidget run() && {
    std::visit([this](const auto& body) { widget_.gives = describe(body); }, record_.body);
    return std::move(widget_);
  }

 private:
  void set(std::string_view key, Yaml value) { widget_.keys.emplace_back(key, std::move(value)); }

  /// Starts a widget, and returns a record that has only its box.
  template <class Body>
  Body start(std::string_view type, const Body& wanted) {
    widget_.type = type;
    widget_.name = type;
    Body gives;
    gives.box = wanted.box;
    set("box", gives.box);
    return gives;
  }

  std::optional<VariableType> type_at(Address address) const {
    const auto found = declared_.types.find(address);
    return found == declared_.types.end() ? std::nullopt : std::optional(found->second);
  }

  /// Names the variable, if it is declared with one of these types.
  Address bind(Address address, std::initializer_list<VariableType> types) {
    if (std::ranges::find(types, type_at(address)) == types.end()) return kNoAddress;
    widget_.name = declared_.variables.at(address);
    set("variable", widget_.name);
    return address;
  }

  Address bind_number(Address address) {
    return bind(address, {VariableType::kI16, VariableType::kU16, VariableType::kI32, VariableType::kI64});
  }

  /// `builtin` tells whether a build takes a built-in font for this text when none is named.
  TextLook look(const TextLook& wanted, bool digits, bool builtin = true) {
    TextLook gives{.font = wanted.font, .color = wanted.color, .transparent = wanted.transparent};
    const std::vector<FontSlot> slots = builtin_fonts(digits);
    const FontSlot* slot = fixed_font_slot(wanted.font);
    const auto of_height = std::ranges::find_if(
        slots, [&](const FontSlot& other) { return slot && other.cell.height == slot->cell.height; });
    if (declared_.fonts.contains(wanted.font)) {
      set("font", declared_.fonts.at(wanted.font));
    } else if (builtin && of_height != slots.end() && of_height->id == wanted.font) {
      set("size", slot->cell.height);
    } else {
      widget_.family.set("font", wanted.font.value);
    }
    set("color", to_color(wanted.color));
    if (!wanted.transparent) {
      gives.background = wanted.background;
      set("background", to_color(wanted.background));
    }
    return gives;
  }

  Alignment alignment(Alignment wanted, Alignment last) {
    constexpr std::array<std::string_view, 3> kAlignNames{"left", "center", "right"};
    if (wanted > last) return Alignment::kLeft;
    const std::size_t side = static_cast<std::size_t>(wanted) % kAlignNames.size();
    if (side != 0) set("align", kAlignNames.at(side));
    if (wanted >= Alignment::kLinesLeft) set("wrap", true);
    return wanted;
  }

  void key_change(const KeyRecord& wanted, KeyRecord& gives) {
    const auto type = type_at(wanted.variable);
    const bool sets = wanted.action == Action::kSet;
    if (sets && type == VariableType::kString && !wanted.operand.empty() && is_printable_ascii(wanted.operand) &&
        wanted.operand.size() < KeyRecord::kOperandBytes) {
      make_set_key(gives, bind(wanted.variable, {*type}), *type, 0, {});
      gives.operand = wanted.operand;
      set("set", wanted.operand);
      widget_.name = "set_" + widget_.name;
      return;
    }
    const auto number = plain_number(wanted.operand);
    const bool adds = wanted.action == Action::kAdd || wanted.action == Action::kSubtract;
    if (!type || type == VariableType::kString || !number || !(sets || (adds && *number > 0))) return;
    const model::Range whole = model::range_of(*type);
    if (!range_holds(whole, *number)) return;

    const std::int64_t operand = wanted.action == Action::kSubtract ? -*number : *number;
    const auto make = sets ? make_set_key : make_add_key;
    make(gives, bind_number(wanted.variable), *type, operand, {});
    set(sets ? "set" : "add", operand);
    const model::Range range{wanted.minimum, wanted.maximum};
    const bool sound = range.low < range.high && range_holds(whole, range.low) && range_holds(whole, range.high) &&
                       (adds || range_holds(range, operand));
    if (sound && (gives.minimum != range.low || gives.maximum != range.high)) {
      make(gives, wanted.variable, *type, operand, range);
      set("range", Yaml::flow_list().push(range.low).push(range.high));
    }
    widget_.name = (sets ? "set_" : operand > 0 ? "raise_" : "lower_") + widget_.name;
  }

  RecordBody describe(const KeyRecord& wanted) {
    constexpr std::array<std::string_view, 4> kReportNames{"none", "release", "press", "both"};
    KeyRecord gives = start("button", wanted);
    widget_.name = wanted.action == Action::kNone ? "key" : model::slug(name(wanted.action));
    key_change(wanted, gives);
    const bool opens_dialog = wanted.action == Action::kBacklightDialog || wanted.action == Action::kClockDialog;
    const auto type = type_at(wanted.variable);
    if (type && gives.action == Action::kNone && wanted.action != Action::kNone && !opens_dialog) {
      const std::string action = widget_.name;
      gives.variable = bind(wanted.variable, {*type});
      gives.variable_type = key_variable_of(*type);
      widget_.name = wanted.action == Action::kCharacter ? action : action + "_" + widget_.name;
    }
    if (opens_dialog) {
      gives.action = wanted.action;
      set("dialog", wanted.action == Action::kClockDialog ? "clock" : "backlight");
    }
    if (wanted.go_to != kNoPage && declared_.module.page(wanted.go_to)) {
      gives.go_to = wanted.go_to;
      if (gives.action == Action::kNone) widget_.name = "to_" + declared_.pages.at(wanted.go_to);
      set("goto", declared_.pages.at(wanted.go_to));
    }
    if (wanted.look == PressedLook::kInverted) {
      gives.look = wanted.look;
      set("feedback", true);
    }
    gives.report = opens_dialog || gives.go_to != kNoPage ? KeyReport::kNever : KeyReport::kRelease;
    if (wanted.report != gives.report && wanted.report <= KeyReport::kBoth) {
      gives.report = wanted.report;
      set("report", kReportNames.at(static_cast<std::size_t>(wanted.report)));
    }
    return gives;
  }

  RecordBody describe(const StringRecord& wanted) {
    StringRecord gives = start("text", wanted);
    gives.variable = bind(wanted.variable, {VariableType::kString});
    gives.look = look(wanted.look, false, !declared_.code_page || !is_single_byte(*declared_.code_page));
    gives.alignment = alignment(wanted.alignment, Alignment::kLinesRight);
    return gives;
  }

  RecordBody describe(const NumberRecord& wanted) {
    NumberRecord gives = start("number", wanted);
    gives.variable = bind_number(wanted.variable);
    if (gives.variable != kNoAddress) gives.bits = static_cast<std::uint8_t>(8 * window_at(gives.variable)->stride);
    const auto decimals = plain_number(wanted.format.substr(wanted.format.find('.') + 1));
    if (decimals > 0 && decimals <= kMostDecimals) {
      gives.format = number_format(static_cast<int>(*decimals));
      set("decimals", *decimals);
    }
    gives.look = look(wanted.look, true);
    gives.alignment = alignment(wanted.alignment, Alignment::kRight);
    return gives;
  }

  RecordBody describe(const ClockRecord& wanted) {
    ClockRecord gives = start("clock", wanted);
    if (wanted.format == ClockFormat::kWeekdayDateTime) {
      gives.format = wanted.format;
      set("format", *clock_pattern(wanted.format));
    }
    gives.look = look(wanted.look, gives.format == ClockFormat::kTime);
    return gives;
  }

  RecordBody describe(const FixedTextRecord& wanted) {
    FixedTextRecord gives = start("text", wanted);
    const auto text = portable_text(wanted.text, declared_.code_page.value_or(fonts::CodePage::kAscii));
    gives.text = text ? wanted.text : "?";
    set("text", text.value_or(gives.text));
    widget_.name = "fixed_" + model::slug(text.value_or("")).substr(0, kLongestNameFromText);
    if (widget_.name.ends_with('_')) widget_.name += "text";
    gives.look = look(wanted.look, false, is_printable_ascii(gives.text));
    gives.alignment = alignment(wanted.alignment, Alignment::kLinesRight);
    return gives;
  }

  RecordBody describe(const IconRecord& wanted) {
    IconRecord gives = start("icon", wanted);
    gives.variable = bind(wanted.variable, {VariableType::kI16, VariableType::kU16, VariableType::kI32});
    if (gives.variable != kNoAddress) widget_.name += "_icon";
    gives.lowest = gives.highest = wanted.lowest;
    Yaml images = Yaml::flow_list();
    for (FileName file{FileKind::kIcon, wanted.first.value}; declared_.images.contains(file); ++file.number) {
      if (!images.empty() && gives.highest >= wanted.highest) break;
      if (!images.empty()) ++gives.highest;
      gives.first = wanted.first;
      images.push(declared_.images.at(file));
    }
    if (!images.empty()) {
      set("images", images);
      // A build would choose a key by the icons' pixels. One that differs has the record's own written out.
      gives.color_key = Rgb565(static_cast<std::uint16_t>(~wanted.color_key.value));
    }
    if (wanted.lowest != 0) set("first", wanted.lowest);
    return gives;
  }

  RecordBody describe(const AnimationRecord& wanted) {
    AnimationRecord gives = start("animation", wanted);
    if (const FileName file{FileKind::kAnimation, wanted.animation.value}; declared_.images.contains(file)) {
      gives.animation = wanted.animation;
      set("image", declared_.images.at(file));
    }
    gives.enable_variable = gives.run_variable = bind_number(wanted.run_variable);
    widget_.name = "animation";
    gives.interval_ms = std::min<std::uint32_t>(wanted.interval_ms, UINT16_MAX);
    set("interval", gives.interval_ms);
    gives.loop = wanted.loop;
    if (!wanted.loop) set("loop", false);
    return gives;
  }

  RecordBody describe(const QrRecord& wanted) {
    QrRecord gives = start("qr", wanted);
    gives.variable = bind(wanted.variable, {VariableType::kString});
    widget_.name = "qr";
    gives.version = wanted.version;
    gives.module_pixels = wanted.module_pixels;
    widget_.family.set("version", wanted.version).set("module_pixels", wanted.module_pixels);
    return gives;
  }

  RecordBody describe(const PopupLineRecord& wanted) {
    PopupLineRecord gives = start("popup_line", wanted);
    gives.variable = kKeyboardBuffer;
    return gives;
  }

  RecordBody describe(const PopupWindowRecord& wanted) {
    PopupWindowRecord gives = start("popup_window", wanted);
    gives.at = wanted.at;
    set("to", wanted.at);
    if (wanted.source != kNoPage && declared_.module.page(wanted.source)) {
      gives.source = wanted.source;
      set("page", declared_.pages.at(wanted.source));
    }
    return gives;
  }

  RecordBody describe(const RawRecord& raw) {
    widget_.type = "raw";
    widget_.name = raw.type == RecordType::kPageFunction ? "page_function"
                                                         : fmt::format("record_{:04x}", static_cast<int>(raw.type));
    widget_.family.set("record", Yaml::hex(static_cast<std::uint16_t>(raw.type), 4));
    if (!raw.data.empty()) widget_.family.set("data", to_hex(raw.data));
    return raw;
  }

  RecordBody describe_as_raw() {
    const Bytes bytes = write_record(record_, declared_.module.pages_file.generation);
    return describe(RawRecord{type_of(record_), to_bytes(ByteView(bytes).subspan(kRecordHeadBytes))});
  }
  RecordBody describe(const PageRecord& /*page*/) { return describe_as_raw(); }
  RecordBody describe(const TimeoutRecord& /*timeout*/) { return describe_as_raw(); }

  const Declared& declared_;
  const Record& record_;
  PortableWidget widget_;
};

}  // namespace

PortableWidget portable_widget(const Declared& declared, const Record& record) {
  return WidgetImport(declared, record).run();
}

}  // namespace panelc::topway
