#pragma once

#include <cstring>

#include "compiler/system/clock.h"
#include "compiler/targets/interface/tables.h"

namespace panelc::targets {

/// The C of the firmware interface with one family's wire, compiled into panelc; core.inc makes one. It works by the
/// numbers of Tables, and checks none. Firmware gives it names.
class Core {
 public:
  struct Event {
    enum class Kind { kKey = 1, kChanged, kPage, kMismatch };

    Kind kind = Kind::kKey;
    int id = 0;
    int index = 0;
    bool down = false;
  };

  virtual ~Core() = default;

  virtual void tick(std::uint32_t elapsed_ms) = 0;
  virtual std::optional<Event> feed(std::uint8_t byte) = 0;
  virtual std::optional<Event> poll() = 0;
  virtual void set(std::uint32_t element, std::int64_t number) = 0;
  virtual std::int64_t number(std::uint32_t element) const = 0;
  virtual void set_text(std::uint32_t element, const std::string& text) = 0;
  virtual std::string text(std::uint32_t element) = 0;
  virtual void add(std::uint32_t element, std::int32_t sample) = 0;
  virtual void show(std::uint16_t page) = 0;
  virtual std::uint16_t page() const = 0;
  /// One copy of a page, by its ID on the display. The language follows.
  virtual void go(PageId screen) = 0;
  virtual PageId screen() const = 0;
  virtual bool busy() const = 0;
  virtual bool focus(Point at) = 0;
  /// No steps stand for a press.
  virtual void knob(int steps) = 0;
  virtual void set_backlight(std::uint8_t percent) = 0;
  virtual void set_clock(const system::DateTime& time) = 0;
};

/// The `Panel` of a family whose display draws its own pages.
struct NoPanel {
  explicit NoPanel(const output::Compiled& /*compiled*/) {}
};

}  // namespace panelc::targets
