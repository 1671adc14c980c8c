#pragma once

#include <deque>
#include <functional>
#include <optional>

#include "compiler/system/clock.h"
#include "formats/bytes.h"
#include "formats/image/image.h"

namespace panelc::simulate {

enum class TouchPhase { kPress, kMove, kRelease };

/// One file of `simulate --dump`.
struct DumpFile {
  std::string name;  ///< Such as `flash.bin`.
  Bytes bytes;
};

/// A key of a keypad or menu that a display lays over its page by itself.
struct KeypadKey {
  std::string name;
  Rect box;

  /// The names are those that generated pages use, such as `digit_7`; a letter is `key_a`.
  static std::string name_of(char character);
  static bool is_name(std::string_view name);
};

/// What a test may read and change in a display, behind its host's back.
class Inside {
 public:
  virtual ~Inside() = default;

  virtual PageId page() const = 0;
  virtual void show(PageId page) = 0;
  /// Empty unless one is open.
  virtual std::vector<KeypadKey> keypad() = 0;
  /// Numbers are high byte first.
  virtual Bytes read(Address address, std::size_t count) const = 0;
  /// Up to its end mark, which in `wide` text is a word.
  virtual Bytes read_text(Address address, std::size_t most, bool wide) const = 0;
  virtual void write(Address address, ByteView bytes) = 0;
};

/// A simulated display. It knows no port and no real time: its owner hands it bytes and moves its clock.
class Device {
 public:
  virtual ~Device() = default;

  /// Bytes from the host, cut anywhere. No input may make it throw.
  virtual void receive(ByteView bytes) = 0;
  /// A display without a touch panel throws Error.
  virtual void touch(Point at, TouchPhase phase) = 0;
  virtual Image screenshot() = 0;
  /// What it holds: its memories as raw files, and whatever else a test of firmware would want to look at.
  virtual std::vector<DumpFile> dump() const = 0;
  /// Switches it off and on. Flash stays; RAM and a half-received frame are lost.
  virtual void power_cycle() = 0;
  /// The rate it listens at. In tests, a host at another rate sends and hears only noise.
  virtual int baud() const = 0;
  /// Null if it holds no variables and no pages.
  virtual Inside* inside() { return nullptr; }

  /// Moves the clock on to `time`.
  void advance_to(system::Duration time);
  system::Duration now() const { return now_; }
  /// What it has sent by now.
  Bytes take_output();
  /// When the next bytes that it has queued are due.
  std::optional<system::Duration> next_output() const;
  /// Decides, command by command, what refuses() answers.
  void set_refusals(std::function<bool()> refuse) { refuse_ = std::move(refuse); }
  /// Receives what note() says.
  void set_log(std::function<void(std::string_view)> log) { log_ = std::move(log); }

 protected:
  /// Called after now() has moved on by `elapsed`, which may be long: run timers, finish flash writes.
  virtual void tick(system::Duration /*elapsed*/) {}
  /// Queues bytes for the host, to leave after `delay` and after all that was queued before.
  void send(ByteView bytes, system::Duration delay = {});
  /// Ask once for each well-formed command. If true, an injected fault wants the command refused: do not carry it out,
  /// and answer as the family does to a bad command, if at all.
  bool refuses() { return refuse_ && refuse_(); }
  /// Tells the user of `simulate` about a mistake of the host's that a real display would keep to itself.
  void note(std::string_view text) const;

 private:
  struct Queued {
    system::Duration due;
    Bytes bytes;
  };

  system::Duration now_{};
  std::deque<Queued> output_;
  std::function<bool()> refuse_;
  std::function<void(std::string_view)> log_;
};

}  // namespace panelc::simulate
