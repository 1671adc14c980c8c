#pragma once

#include "compiler/simulate/line.h"
#include "compiler/targets/interface/firmware.h"
#include "tests/support/link_support.h"

namespace panelc::test {

/// A description built once for each set of arguments, into a folder that lasts until the program ends.
const output::Compiled& built(const std::string& description, const std::vector<std::string>& arguments = {});
/// The same for the text of a description, without its `format` line.
const output::Compiled& built_text(const std::string& text, const std::string& display);
/// tests/targets/interface/kiln. `constants` are such as `framing=basic`.
const output::Compiled& kiln(const std::string& family, const std::vector<std::string>& constants = {});

/// A simulated display, its cable and a host, on a virtual clock.
class Desk {
 public:
  Desk(const output::Compiled& compiled, const simulate::Faults& faults);
  virtual ~Desk() = default;

  void run(int milliseconds);
  /// Touches a widget of the page that is showing, and gives the host time to act.
  void tap(std::string_view widget, int wait_ms = 300);
  void tap(Point at, int wait_ms = 300);

  /// What the display holds, as its dump spells it.
  std::string held(std::string_view variable) const { return state("variable " + std::string(variable)); }
  std::string state(const std::string& key) const;
  /// Such as `home.de`, `warning.en over home`, or `setup.en dialog`.
  std::string screen() const;
  simulate::Device& display() { return *display_; }

  int step_ms = 10;
  bool connected = true;
  std::function<bool(ByteView)> drops;  ///< May lose what the host writes.
  Bytes written;

 protected:
  /// The host hears these bytes, and then is told of this much time.
  virtual void host(ByteView heard, int milliseconds) = 0;
  void send(ByteView bytes);

 private:
  const output::Behaviour::Screen& screen_numbered(PageId id) const;
  PageId page_shown() const { return PageId(std::stoi(state("page"))); }

  const output::Manifest& manifest_;
  std::unique_ptr<simulate::Device> display_;
  simulate::Line line_;
};

/// With the firmware interface that is compiled into panelc.
class FirmwareDesk final : public Desk {
 public:
  explicit FirmwareDesk(const output::Compiled& compiled, const simulate::Faults& faults = {});

  /// Those since the last call, such as `key home_start; changed zones[2]; page setup; `.
  std::string events();

  std::function<void(Bytes&)> damages;  ///< What the firmware hears.
  bool refuses = false;                 ///< The firmware's `write` fails.
  targets::Firmware ui;

 private:
  void host(ByteView heard, int milliseconds) override;
};

/// With a board in a shared library, which has the functions of native_board.c.
class BoardDesk final : public Desk {
 public:
  /// C sources with examples/roaster/board.h, compiled for this machine.
  static std::unique_ptr<BoardDesk> native(const output::Compiled& compiled, const std::string& source);
  /// A program for an ATmega328P, in simavr.
  static std::unique_ptr<BoardDesk> avr(const output::Compiled& compiled, const std::string& elf, int hertz);

  BoardDesk(const output::Compiled& compiled, std::vector<std::string> compile, const std::string& elf, int hertz);
  /// For a native board.
  void turn_and_press(int steps) {
    function<void(int, int)>("desk_knob")(steps, 1);
    run(500);
  }
  /// The most that the AVR's stack has held.
  int stack_bytes() const { return function<int()>("desk_stack")(); }

 private:
  void host(ByteView heard, int milliseconds) override;
  template <class Signature>
  Signature* function(const char* name) const {
    return reinterpret_cast<Signature*>(symbol(name));
  }
  void* symbol(const char* name) const;

  TempFolder folder_;
  std::shared_ptr<void> library_;
};

/// Runs a compiler or the like, which must succeed and say nothing on standard error. Returns its output.
std::string run_cleanly(const std::vector<std::string>& command);

}  // namespace panelc::test
