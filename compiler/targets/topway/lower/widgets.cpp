#include "compiler/targets/topway/lower/widgets.h"

#include <fmt/core.h>

#include <array>

#include "compiler/paint/page_art.h"
#include "compiler/targets/allocator.h"
#include "compiler/targets/topway/lower/defaults.h"
#include "compiler/targets/topway/lower/guesses.h"
#include "compiler/targets/topway/lower/live_text.h"
#include "compiler/targets/topway/lower/options.h"
#include "compiler/targets/widget_checks.h"

namespace panelc::topway {
namespace {

/// The bytes that QR versions 1 to 8 hold at error level M.
constexpr std::array<int, 8> kQrCapacities{14, 26, 42, 62, 84, 106, 122, 152};
/// A slider's keys are no narrower than this, unless it asks for more `steps`.
constexpr int kSliderKeyPixels = 12;

KeyReport report_of(model::Report report) {
  switch (report) {
    case model::Report::kRelease: return KeyReport::kRelease;
    case model::Report::kPress: return KeyReport::kPress;
    case model::Report::kBoth: return KeyReport::kBoth;
    default: return KeyReport::kNever;
  }
}

bool is_page_function(const Element& element) {
  return type_of(element.record) == RecordType::kPageFunction;
}

/// Turns the widgets of one page into elements.
class PageLowering {
 public:
  PageLowering(const WidgetTools& tools, const model::Page& page)
      : tools_(tools), lowering_(tools.lowering), build_(tools.lowering.build), page_(page) {}

  std::vector<Element> run() && {
    for (const model::Widget& widget : page_.widgets) {
      if (widget.type == "popup_window") next_popup_ = std::max(next_popup_, widget.id.value_or(KeyId(0)).value + 1);
    }
    for (const model::Widget& widget : page_.widgets) {
      widget_ = &widget;
      if (!model::is_painted_only(widget)) std::visit([this](const auto& kind) { lower(kind); }, widget.kind);
    }
    // The keys lie elsewhere in the file, so they do not count for the place of the timed change.
    const auto is_key = [](const Element& element) { return element.record.as<KeyRecord>() != nullptr; };
    std::vector<Element> keys;
    std::ranges::copy_if(elements_, std::back_inserter(keys), is_key);
    std::erase_if(elements_, is_key);
    if (page_.timeout) insert_timeout(*page_.timeout);
    if ((*page_.family)["record"].boolean_or(true)) insert_page_record();
    std::ranges::move(keys, std::back_inserter(elements_));
    return std::move(elements_);
  }

 private:
  const source::Node& family() const { return *widget_->family; }
  Address address() const { return lowering_.address_of(widget_->variable); }

  Element with_options(RecordBody body, const source::Node& map) const {
    Element element{{.body = std::move(body)}};
    apply_options(lowering_, map, element.record);
    element.record.element = ElementId(static_cast<std::uint16_t>(map["element"].int_or(0)));
    element.numbered = static_cast<bool>(map["element"]);
    return element;
  }

  void insert_page_record() {
    PageRecord record;
    if (const auto picture = tools_.art.pages.find(&page_); picture != tools_.art.pages.end()) {
      record.picture = picture->second;
    }
    if (!page_.background) record.color = to_rgb565(page_.color);
    elements_.insert(elements_.begin(), with_options(record, *page_.family))->numbered = true;
  }

  void insert_timeout(const model::Page::Timeout& timeout) {
    assume(build_, Guess::kTimedPage);
    const source::Node& map = (*page_.family)["after"];
    const TimeoutRecord record{lowering_.id_of(timeout.go_to), static_cast<std::uint16_t>(timeout.seconds)};
    const auto functions = std::ranges::find_if_not(elements_, is_page_function) - elements_.begin();
    const auto position = std::min<std::int64_t>(map["position"].integer_or(functions), std::ssize(elements_));
    elements_.insert(elements_.begin() + position, with_options(record, map))->numbered = true;
  }

  RecordBody gated(RecordBody body) const {
    if (!widget_->gate) return body;
    assume(build_, Guess::kEnableVariable);
    if (family()["enable_variable"]) {
      build_.diagnostics.error("conflict", family()["enable_variable"].place,
                               "the widget's conditions need its 'enable_variable'",
                               "add this variable to 'visible' instead");
    }
    const Address gate = lowering_.address_of(widget_->gate);
    std::visit(
        [&](auto& record) {
          if constexpr (requires { record.enable_variable; }) record.enable_variable = gate;
          if constexpr (requires { record.look.enable_variable; }) record.look.enable_variable = gate;
        },
        body);
    return body;
  }

  /// The record that shows a widget which also has keys. They take its `id`.
  template <class Make>
  void add_shown(const Make& make) {
    if (model::is_drawn(*widget_)) add(make()).pin.reset();
  }

  /// The record that takes the widget's `id` and its family's map.
  Element& add(RecordBody body) {
    Element& element = elements_.emplace_back(with_options(gated(std::move(body)), family()));
    element.name = widget_->name;
    element.place = widget_->place_of("id");
    element.pin = targets::pin_of(widget_->id);
    const auto* key = element.record.as<KeyRecord>();
    element.incidental = !*widget_->node && (key == nullptr || key->report == KeyReport::kNever);
    return element;
  }

  /// A further record of the widget.
  Element& add_part(RecordBody body, std::string name) {
    return elements_.emplace_back(Element{{.body = gated(std::move(body))}, std::move(name), widget_->place});
  }

  /// One of several keys, numbered from the widget's `id` if it has one.
  void add_set_key(Rect box, std::int64_t value, model::Report report, std::string_view suffix, int index) {
    KeyRecord key = new_key(box, report);
    if (widget_->variable) make_set_key(key, address(), widget_->variable->type, value, {});
    note_key(key);
    Element& element = add_part(key, fmt::format("{}_{}", widget_->name, suffix));
    if (widget_->id) element.pin = widget_->id->value + index;
  }

  static KeyRecord new_key(Rect box, model::Report report) { return {.box = box, .report = report_of(report)}; }

  void note_key(const KeyRecord& key) {
    const bool adds = key.action == Action::kAdd || key.action == Action::kSubtract;
    if (adds || key.report != KeyReport::kNever) assume(build_, Guess::kKeyActions);
    if (key.report != KeyReport::kNever) assume(build_, Guess::kKeyReports);
    if (key.report != KeyReport::kNever && key.go_to != kNoPage && key.variable != kNoAddress)
      assume(build_, Guess::kValueReports);
    if (widget_->variable && model::width_of(widget_->variable->type) > 2) assume(build_, Guess::kWideNumbers);
  }

  LiveTextLowering live(const model::LiveStyle& style, Rect box) const {
    return {lowering_, tools_.fonts, page_, *widget_, style, box};
  }

  Sprite sprite() const {
    if (lowering_.generation == Generation::kG2) assume(build_, Guess::kOlderRecords);
    const auto found = tools_.art.sprites.find(widget_);
    return found == tools_.art.sprites.end() ? Sprite{widget_->box} : found->second;
  }

  IconRecord icons(std::int64_t first_value = 0) const {
    const model::Range values = icon_values(*widget_).value_or(model::Range{first_value, first_value});
    if (widget_->variable && widget_->variable->type == model::VariableType::kI64) {
      targets::unsupported(build_, widget_->place_of("variable"), fmt::format("a {} for an i64", widget_->type),
                           "make the variable an i16 or an i32");
    } else if (values.low < INT32_MIN || values.high > INT32_MAX) {
      build_.diagnostics.error("out-of-range", widget_->place, "the values of an indexed icon must fit in 32 bits");
    }
    check_unsigned(build_, *widget_, values.high);
    if (!widget_->as<model::Looks>())
      targets::check_initial_value(
          build_, *widget_, {family()["lowest"].integer_or(values.low), family()["highest"].integer_or(values.high)});
    if (values.high > values.low) assume(build_, Guess::kIconSeries);
    const Sprite shown = sprite();
    return {shown.area,
            address(),
            shown.color_key.value_or(Rgb565{}),
            shown.color_key.has_value(),
            shown.first,
            static_cast<std::int32_t>(values.low),
            static_cast<std::int32_t>(values.high)};
  }

  void lower(const model::Button& button) {
    using Change = model::Button::Change;
    // A key includes its right and bottom edge, which on a generated sheet belong to the next.
    const Rect box = widget_->box;
    KeyRecord key =
        new_key(button.margin > 0 ? Rect{box.x, box.y, std::max(1, box.width - 1), std::max(1, box.height - 1)} : box,
                button.report);
    key.look = button.feedback ? PressedLook::kInverted : PressedLook::kUnchanged;
    key.go_to = lowering_.id_of(button.go_to);
    const Change change = widget_->variable ? button.change : Change::kNone;
    if (change != Change::kNone && button.dialog != model::Button::Dialog::kNone) {
      targets::unsupported(build_, widget_->place_of("dialog"), "a button that changes a variable and opens a dialog");
    } else if (button.dialog != model::Button::Dialog::kNone) {
      key.action = button.dialog == model::Button::Dialog::kClock ? Action::kClockDialog : Action::kBacklightDialog;
    } else if (change == Change::kAdd) {
      make_add_key(key, address(), widget_->variable->type, button.operand, button.range);
    } else if (change == Change::kSet) {
      make_set_key(key, address(), widget_->variable->type, button.operand, button.range);
      if (!widget_->variable->is_number()) key.operand = string_operand(button.operand_text);
    } else if (widget_->variable) {
      // For an action that the family's map names.
      const KeyRecord usual;
      bind_key(key, address(), widget_->variable->type,
               button.range.value_or(model::Range{usual.minimum, usual.maximum}));
    }
    note_key(key);
    add(key);
  }

  std::string string_operand(const std::string& text) const {
    std::string bytes(as_text(build_.lookup.encode(text, lowering_.code_page, widget_->place_of("set"))));
    const std::size_t room = std::min<std::size_t>(KeyRecord::kOperandBytes - 1, widget_->variable->length);
    if (bytes.size() > room) {
      build_.diagnostics.error("text-fit", widget_->place_of("set"),
                               fmt::format("this text has {} bytes, but the key can set {}", bytes.size(), room));
    }
    return bytes;
  }

  void lower(const model::Number& number) {
    add(live(number.style, widget_->box).number(number.decimals, number.digits));
  }

  void lower(const model::Text& text) {
    if (text.text && !widget_->variable) {
      if (lowering_.generation == Generation::kG1) assume(build_, Guess::kOlderRecords);
      add(live(text.style, widget_->box).fixed_text(*text.text, text.wrap));
    } else {
      add(live(text.style, widget_->box).string(text.wrap));
    }
  }

  void lower(const model::Clock& clock) { add(live(clock.style, widget_->box).clock(clock.format)); }
  void lower(const model::Icon& icon) { add(icons(icon.first)); }
  void lower(const model::Looks& /*looks*/) { add(icons()); }
  void lower(const model::Bar& /*bar*/) { add(icons()); }
  void lower(const model::Gauge& /*gauge*/) { add(icons()); }

  void lower(const model::Animation& animation) {
    assume(build_, Guess::kAnimation);
    const Sprite shown = sprite();
    add(AnimationRecord{shown.area, shown.first, animation.loop, static_cast<std::uint32_t>(animation.interval_ms),
                        address(), address()});
  }

  void lower(const model::Qr& /*qr*/) {
    assume(build_, Guess::kQrCapacity);
    if (lowering_.generation == Generation::kG1) assume(build_, Guess::kOlderRecords);
    const int length = widget_->variable ? widget_->variable->length : kMaxStringBytes;
    const auto least = std::ranges::lower_bound(kQrCapacities, length) - kQrCapacities.begin() + 1;
    const int version = family()["version"].int_or(static_cast<int>(least));
    // With one module of margin on each side, as the editor leaves.
    const int modules = 17 + 4 * version + 2;
    const Rect box = widget_->box;
    const int pixels = std::min(box.width, box.height) / modules;
    QrRecord record{box, address(), static_cast<std::uint16_t>(pixels), static_cast<std::uint16_t>(version)};
    if (!family()["module_pixels"]) {
      const int side = pixels * modules;
      record.box = {box.x + (box.width - side) / 2, box.y + (box.height - side) / 2, side, side};
      if (pixels == 0) {
        build_.diagnostics.error("text-fit", widget_->place_of("box"),
                                 fmt::format("a QR code for {0} bytes needs at least {1}x{1} pixels", length, modules),
                                 "make the box larger, or the variable's 'length' smaller");
      }
    }
    add(record);
  }

  void lower(const model::Input& input) {
    const LiveTextLowering text = live(input.style, input.field);
    if (widget_->variable && widget_->variable->is_number()) {
      // A page of keys changes it. That keeps a password to itself, so the field stays empty.
      if (!input.password) add_shown([&] { return text.number(input.decimals, input.digits, input.range); });
      return;
    }
    if (input.password) {
      targets::unsupported(build_, widget_->place_of("password"), "a password of text",
                           "the byte that masks a string is unknown; a number can be a password");
    }
    add_shown([&] { return text.string(false); });
    if (!widget_->variable || !model::is_touchable(*widget_)) return;
    assume(build_, Guess::kPopupKeyboard);
    KeyRecord key = new_key(widget_->box, input.report);
    bind_key(key, address(), model::VariableType::kString, {});
    key.action = Action::kPopupKeyboard;
    key.input_length = static_cast<std::uint16_t>(widget_->variable->length);
    key.popup = ElementId(static_cast<std::uint16_t>(next_popup_++));
    note_key(key);
    add_part(key, widget_->name).pin = targets::pin_of(widget_->id);
    const auto [line, window] = keyboard_popup(lowering_.project.screen, tools_.keyboard);
    for (const RecordBody& body : {RecordBody(line), RecordBody(window)}) {
      Element& part = add_part(body, {});
      part.record.element = key.popup;
      part.numbered = true;
    }
  }

  void lower(const model::Menu& /*menu*/) {
    add_shown([&] { return icons(); });
  }

  /// No known key flips a value, so each half sets the state that puts the knob there.
  void lower(const model::Toggle& toggle) {
    add_shown([&] { return icons(); });
    if (!model::is_touchable(*widget_)) return;
    const Rect box = widget_->box;
    const int half = std::max(box.width, box.height) / 2;
    const bool level = box.width >= box.height;
    const Rect off =
        level ? Rect{box.x, box.y, half, box.height} : Rect{box.x, box.y + half, box.width, box.height - half};
    const Rect on =
        level ? Rect{box.x + half, box.y, box.width - half, box.height} : Rect{box.x, box.y, box.width, half};
    add_set_key(off, 0, toggle.report, "off", 0);
    add_set_key(on, 1, toggle.report, "on", 1);
  }

  /// A row of keys, each of which sets the value that it lies over.
  void lower(const model::Slider& slider) {
    using model::Direction;
    add_shown([&] { return icons(); });
    if (!model::is_touchable(*widget_)) return;
    const Rect box = widget_->box;
    const bool upright = slider.direction == Direction::kUp || slider.direction == Direction::kDown;
    const bool backward = slider.direction == Direction::kUp || slider.direction == Direction::kLeft;
    const int length = upright ? box.height : box.width;
    const std::int64_t span =
        std::int64_t{static_cast<std::int32_t>(slider.range.high)} - static_cast<std::int32_t>(slider.range.low);
    const auto wanted =
        static_cast<int>(std::clamp<std::int64_t>(slider.steps.value_or(length / kSliderKeyPixels - 1), 1,
                                                  std::max<std::int64_t>(1, std::min<std::int64_t>(span, length - 1))));
    // Round values are worth a few keys less.
    int steps = wanted;
    while (!slider.steps && steps > wanted / 2 && span % steps != 0) --steps;
    if (steps == 0 || span % steps != 0) steps = wanted;
    for (int i = 0; i <= steps; ++i) {
      const int cell = backward ? steps - i : i;
      const int start = cell * length / (steps + 1);
      const int size = (cell + 1) * length / (steps + 1) - start;
      const Rect area =
          upright ? Rect{box.x, box.y + start, box.width, size} : Rect{box.x + start, box.y, size, box.height};
      add_set_key(area, slider.range.low + (span * i + steps / 2) / steps, slider.report, fmt::format("step_{}", i), i);
    }
  }

  void lower(const model::Swipe& /*swipe*/) {
    targets::unsupported(build_, widget_->place, "a swipe", "the layout of its record is unknown; use a button");
  }

  void lower(const model::Raw& /*raw*/) {
    if (!family()["record"]) {
      build_.diagnostics.error("missing-key", widget_->place,
                               "a raw widget needs 'topway: {record: TYPE, data: BYTES}'");
      return;
    }
    RawRecord raw{static_cast<RecordType>(family()["record"].int_or(0)),
                  build_.lookup.bytes(family()["data"]).value_or(Bytes{})};
    if (raw.data.size() + kRecordHeadBytes > UINT16_MAX) {
      build_.diagnostics.error("out-of-range", family()["data"].place, "a record is at most 65535 bytes long");
    }
    add(std::move(raw)).name.clear();
  }

  void lower(const model::Native& /*native*/) {
    const source::Node& node = *widget_->node;
    if (widget_->type == "bitmap") {
      targets::unsupported(build_, widget_->place, "a bitmap on a page",
                           "the layout of its record is unknown; place it with TOPWAY's editor, and build its data "
                           "under 'bitmaps' in a project without pages");
      return;
    }
    PopupLineRecord line;
    line.box = widget_->box;
    line.variable = kKeyboardBuffer;
    const PopupWindowRecord window{widget_->box, node["to"] ? model::to_point(node["to"]) : widget_->box.origin(),
                                   lowering_.id_of(build_.lookup.page(node["page"]))};
    Element& element = add(widget_->type == "popup_line" ? RecordBody(line) : RecordBody(window));
    element.record.element = ElementId(widget_->id.value_or(KeyId(0)).value);
    element.numbered = true;
  }

  // The painter does all of these.
  void lower(const model::Label& /*label*/) {}
  void lower(const model::Panel& /*panel*/) {}
  void lower(const model::FixedImage& /*image*/) {}
  // Columns of icons have taken its place.
  void lower(const model::Graph& /*graph*/) {}

  const WidgetTools& tools_;
  Lowering& lowering_;
  targets::Build& build_;
  const model::Page& page_;
  const model::Widget* widget_ = nullptr;
  std::vector<Element> elements_;
  int next_popup_ = 0;
};

}  // namespace

std::vector<Element> lower_page(const WidgetTools& tools, const model::Page& page) {
  return PageLowering(tools, page).run();
}

}  // namespace panelc::topway
