#pragma once

#include "compiler/targets/interface/core.h"

namespace panelc::targets {

/// Plays the firmware's part for an output folder: the very C of its NAME_ui.h, by names. It knows no port and no real
/// time. A name that the project lacks, an index past an array's end or a variable of another type throws Error.
class Firmware {
 public:
  struct Event {
    using Kind = Core::Event::Kind;

    Kind kind = Kind::kKey;
    std::string name;  ///< Of the key, as `PAGE_WIDGET`; of the variable; or of the page.
    int index = 0;
    bool down = false;
  };

  /// `compiled` has a manifest, and need not outlive this. `write` returns whether it took the bytes; it is first
  /// called from here.
  Firmware(const output::Compiled& compiled, std::function<bool(ByteView)> write);

  /// Those that a firmware can set, without the derived ones.
  const std::vector<Tables::Offered>& variables() const { return tables_.variables; }
  const std::vector<std::string>& pages() const { return tables_.pages; }

  void tick(system::Duration elapsed);
  /// Whether it has something to send, or waits for an answer.
  bool busy() const { return core_->busy(); }
  /// Bytes from the display, cut anywhere.
  void feed(ByteView bytes);
  /// What has happened since the last call.
  std::vector<Event> take_events();

  /// A number is as the display holds it: an `f32` times 10 to its `decimals`. It is clamped to the variable's type.
  void set(std::string_view variable, std::int64_t number, int index = 0);
  std::int64_t number(std::string_view variable, int index = 0) const;
  /// UTF-8, whatever the code page.
  void set_text(std::string_view variable, std::string_view text, int index = 0);
  std::string text(std::string_view variable, int index = 0);
  void add(std::string_view graph, std::int32_t sample, int index = 0);

  void show(std::string_view page);
  /// Empty if the display shows no page of the description.
  std::string page() const;
  /// One copy of a page, or a generated one. The language follows.
  void show(PageId screen) { core_->go(screen); }
  PageId screen() const { return core_->screen(); }
  void set_language(std::string_view language);
  /// Empty if the project has no `languages`.
  std::string language() const;

  void turn(int steps);
  void press();
  /// Moves the knob's focus to what lies there. Returns false if nothing does that can have it.
  bool focus(Point at) { return core_->focus(at); }
  void set_backlight(int percent);
  void set_clock(const system::DateTime& time) { core_->set_clock(time); }

 private:
  enum class Sort { kNumber, kText, kGraph };

  const Tables::Offered& find(std::string_view variable, Sort sort, int index) const;
  /// The code page in which the C takes and gives this string, unless that is UTF-8.
  std::optional<fonts::CodePage> raw_code_page(const Tables::Offered& string) const;
  void keep(const Core::Event& event);

  std::vector<std::string> languages_;
  fonts::CodePage code_page_ = fonts::CodePage::kAscii;
  Tables tables_;
  std::unique_ptr<Core> core_;
  std::vector<Event> events_;
  system::Duration untold_{};  ///< Less than a millisecond.
};

}  // namespace panelc::targets
