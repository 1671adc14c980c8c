#pragma once

#include "compiler/output/ownership.h"
#include "compiler/simulate/script.h"

namespace panelc::simulate {

/// Plays a script on a display, by the display's clock.
class ScriptPlayer {
 public:
  enum class Host {
    kOutside,  ///< It answers when it likes, so a check has two seconds to come true.
    kStage,    ///< The stage settles after each action, so a check is judged at once.
  };

  /// Without a stage there are no variables, pages or knob.
  explicit ScriptPlayer(Device& device) : device_(device), step_start_(device.now()) {}
  /// No picture of a difference is written over one of the inputs of `ownership`.
  ScriptPlayer(Stage& stage, Host host, output::Ownership ownership = {});

  void add(const std::vector<ScriptStep>& steps);
  /// Hears the host, for `expect` and `idle`.
  void heard(ByteView bytes);
  /// Plays the steps that are due. Returns false after `quit`. Throws Error if a step fails.
  bool play();
  bool finished() const { return steps_.empty(); }

 private:
  Stage& stage();
  void settle();
  /// Returns whether the step is over.
  bool play(const ScriptStep& step);
  bool expect(const ScriptStep& step);
  void touch(const ScriptStep& step);
  Point locate(const TouchPlace& place);
  bool check(const ScriptStep& step);
  // Each says what is wrong, if anything is.
  std::optional<std::string> wrong_value(const ScriptStep& step);
  std::optional<std::string> wrong_page(const ScriptStep& step);
  std::optional<std::string> wrong_screen(const ScriptStep& step, bool last_try);

  Device& device_;
  Stage* stage_ = nullptr;
  Host host_ = Host::kOutside;
  output::Ownership ownership_;
  std::deque<ScriptStep> steps_;
  system::Duration step_start_;
  system::Duration next_check_{};
  std::optional<system::Duration> last_heard_;
  Bytes heard_;
  Point pressed_;
  Point finger_;
};

}  // namespace panelc::simulate
