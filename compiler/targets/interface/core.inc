// Defines HostedCore, a targets::Core. A family includes this once, after core.h and inside a namespace of its own.
// PUI_WIRE names its wire's source, and `Panel` is whatever else that needs in the state.

using pui_cell = std::uint32_t;
using pui_address = std::uint32_t;

#define PUI_READ(cell) (*(cell))
#define PUI_DESIGN(ui, what) ((ui)->design[what])
#define PUI_TABLE(ui) ((ui)->table)
#define PUI_MEMORY                              \
  const pui_cell *design, *table;               \
  std::uint8_t *flags, *heard, *values, *text;  \
  pui_curve* curves;                            \
  Panel* panel;

#include "compiler/targets/interface/resources/layout.inc"
#include "compiler/targets/interface/resources/state.inc"
#include "compiler/targets/interface/resources/text.inc"
#include "compiler/targets/interface/resources/behaviour.inc"
#include "compiler/targets/interface/resources/link.inc"
#include PUI_WIRE
#include "compiler/targets/interface/resources/calls.inc"

class HostedCore final : public targets::Core {
 public:
  HostedCore(const output::Compiled& compiled, const targets::Tables& tables, std::function<bool(ByteView)> write)
      : design_(tables.design),
        table_(tables.cells),
        flags_(tables.elements),
        heard_(tables.heard_bytes),
        values_(tables.value_bytes),
        text_(tables.text_bytes),
        curves_(tables.curves),
        panel_(compiled),
        write_(std::move(write)) {
    std::memcpy(values_.data(), tables.initial.data(), tables.initial.size());
    ui_ = {.design = design_.data(), .table = table_.data(), .flags = flags_.data(), .heard = heard_.data(),
           .values = values_.data(), .text = text_.data(), .curves = curves_.data(), .panel = &panel_};
    const pui_writer relay = [](void* self, const std::uint8_t* bytes, std::size_t count) {
      return static_cast<HostedCore*>(self)->write_({bytes, count}) ? 0 : 1;
    };
    pui_start(&ui_, relay, this);
  }
  HostedCore(const HostedCore&) = delete;
  HostedCore& operator=(const HostedCore&) = delete;

  static std::unique_ptr<targets::Core> make(const output::Compiled& compiled, const targets::Tables& tables,
                                             std::function<bool(ByteView)> write) {
    return std::make_unique<HostedCore>(compiled, tables, std::move(write));
  }

  void tick(std::uint32_t elapsed_ms) override { pui_tick(&ui_, elapsed_ms); }
  std::optional<Event> feed(std::uint8_t byte) override { return event_if(pui_feed(&ui_, byte, &event_)); }
  std::optional<Event> poll() override { return event_if(pui_poll(&ui_, &event_)); }

  void set(std::uint32_t element, std::int64_t number) override {
    if (pui_kind(&ui_, element) != PUI_I64) return pui_set(&ui_, element, static_cast<std::int32_t>(number));
    pui_set_long(&ui_, element, static_cast<std::uint32_t>(number >> 32), static_cast<std::uint32_t>(number));
  }
  std::int64_t number(std::uint32_t element) const override {
    if (pui_kind(&ui_, element) != PUI_I64) return pui_load(&ui_, element);
    return static_cast<std::int64_t>(std::uint64_t{pui_half(&ui_, element, 0)} << 32 | pui_half(&ui_, element, 1));
  }
  void set_text(std::uint32_t element, const std::string& text) override { pui_set_text(&ui_, element, text.c_str()); }
  std::string text(std::uint32_t element) override { return pui_text(&ui_, element); }
  void add(std::uint32_t element, std::int32_t sample) override { pui_add(&ui_, element, sample); }
  void show(std::uint16_t page) override { pui_show(&ui_, page); }
  std::uint16_t page() const override { return pui_page(&ui_); }
  void go(PageId screen) override {
    pui_go(&ui_, screen.value);
    pui_align(&ui_, 1);
    pui_send_waiting(&ui_);
  }
  PageId screen() const override { return PageId(pui_shown(&ui_)); }
  bool busy() const override {
    constexpr int kUnconfirmed = PUI_TOUCHED | PUI_UNSURE;
    for (const std::uint8_t flags : flags_) {
      if ((flags & (PUI_DIRTY | PUI_REPORTED)) != 0 || (flags & kUnconfirmed) == kUnconfirmed) return true;
    }
    return ui_.silence != 0 || ui_.doubts != 0;
  }
  bool focus([[maybe_unused]] Point at) override {
#ifdef PUI_DRAWS
    t5ui_screen* panel = pui_wire_screen(&ui_);
    for (int i = panel->page != nullptr ? panel->page->item_count : 0; i-- > 0;) {
      const t5ui_box& ring = panel->page->items[i].ring;
      if (!Rect{ring.x, ring.y, ring.width, ring.height}.contains(at)) continue;
      if (t5ui_open(panel, panel->page->items[i].gate) == 0) continue;
      if (panel->focus != i) t5ui_focus(panel, i);
      return true;
    }
#endif
    return false;
  }
  void knob(int steps) override { pui_knob(&ui_, steps); }
  void set_backlight(std::uint8_t percent) override { pui_backlight(&ui_, percent); }
  void set_clock(const system::DateTime& time) override {
    pui_clock(&ui_, time.year, time.month, time.day, time.hour, time.minute, time.second);
  }

 private:
  std::optional<Event> event_if(int happened) const {
    if (happened == 0) return std::nullopt;
    return Event{static_cast<Event::Kind>(event_.kind), event_.id, event_.index, event_.down != 0};
  }

  std::vector<pui_cell> design_;
  std::vector<pui_cell> table_;
  Bytes flags_;
  Bytes heard_;
  Bytes values_;
  Bytes text_;
  std::vector<pui_curve> curves_;
  Panel panel_;
  std::function<bool(ByteView)> write_;
  pui_state ui_{};
  pui_event event_{};
};
