#pragma once

#include <memory>

#include "compiler/output/compiled.h"
#include "compiler/simulate/line.h"
#include "compiler/simulate/stage.h"
#include "compiler/targets/remote.h"
#include "compiler/targets/simulator_options.h"

namespace panelc::targets {

class Firmware;

/// A family's simulator, its cable and the firmware interface, on simulated time and in the names of the description.
/// Only advance() and settle() let time pass, so what was asked for reaches the screen after one of them. A wrong name
/// or value, or something that the display cannot do, throws Error.
class Rig final : public simulate::Stage {
 public:
  struct Options {
    /// False if a firmware outside is on the line. Names then reach the display's memory, which a T5UIC1 lacks.
    bool plays_firmware = true;
    std::optional<SimulatorOptions> display;  ///< By default it has the manifest's link.
    simulate::Faults faults;
    /// Hears every byte on the line, from the constructor on. An outside firmware is owed the display's.
    std::function<void(ByteView bytes, bool from_host)> on_traffic;
  };

  /// A vendor's folder has no names, and so no firmware.
  Rig(output::Compiled compiled, Options options);
  ~Rig() override;

  const output::Compiled& compiled() const { return compiled_; }
  simulate::Device& device() override { return *device_; }
  Image screen() { return device_->screenshot(); }

  void advance(system::Duration time) override;
  /// Lets time pass until the firmware has nothing left to send or to learn, but for no more than ten seconds.
  void settle() override;
  /// Bytes from an outside firmware.
  void receive(ByteView bytes);

  /// A drag is a press, moves and a release. Where there is only a knob, a release focuses what is there and presses.
  void touch(Point at, simulate::TouchPhase phase) override;
  void turn(int steps) override;
  void press() override;

  /// `variable` is `NAME` or `NAME[INDEX]`. `value` is a number, with its decimals if it is an `f32`; one of the
  /// variable's `values`; a text as it is; or samples to add to a graph, parted by spaces or commas.
  void set(std::string_view variable, std::string_view value) override;
  /// As set() takes it. A graph has no value.
  std::string get(std::string_view variable) override;
  std::string spelling(std::string_view variable, std::string_view value) const override;
  /// Needs the firmware.
  void set_clock(const system::DateTime& time);

  /// A page of the description, in the present language; or one copy or generated page, by its name in the manifest.
  void show(std::string_view page);
  /// The language follows.
  void show(PageId screen);
  /// Nothing if it cannot be known.
  std::optional<PageId> shown() override;
  /// The described page that is showing, or that has opened the generated one that is. Empty if there is none.
  std::string page();
  /// A keypad or menu that the display opens by itself is named as a generated page would be: `PAGE_WIDGET`.
  std::vector<std::string> page_names() override;
  std::vector<simulate::NamedKey> keys() const;

  void set_language(std::string_view language) { set("language", language); }
  /// Empty if the project has no `languages`, or if it cannot be known.
  std::string language();

 private:
  const output::Manifest& manifest() const;
  Firmware& firmware(std::string_view purpose);
  simulate::Inside& inside();
  fonts::CodePage code_page_of(const VariableElement& element) const;
  /// Returns false if `graph` names none.
  bool add_samples(std::string_view graph, std::string_view samples);
  // What the display holds, and what the firmware does.
  VariableValue held(const VariableElement& element);
  VariableValue known(const VariableElement& element);
  bool at_rest();

  output::Compiled compiled_;
  Options options_;
  std::unique_ptr<simulate::Device> device_;
  simulate::Line line_;
  std::unique_ptr<Firmware> firmware_;
  Point last_press_;  ///< On the page itself, and so on what has opened any keypad.
};

}  // namespace panelc::targets
