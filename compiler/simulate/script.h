#pragma once

#include "compiler/simulate/stage.h"

namespace panelc::simulate {

/// One action of a simulator's script.
struct ScriptStep {
  enum class Kind { kWait, kExpect, kIdle, kTouch, kScreenshot, kDump, kPowerCycle, kQuit };

  Kind kind = Kind::kWait;
  system::Duration time{};
  TouchPhase phase = TouchPhase::kPress;
  std::optional<Point> at;  ///< A release without one is where the finger last was.
  std::string path;
  Bytes bytes;
  std::string place;  ///< Such as `touch.txt:4`, for messages.
};

/// The steps of one line; none for a blank line or a comment. Throws Error with the check `bad-script`.
std::vector<ScriptStep> parse_script_line(std::string_view line, const std::string& place,
                                          const std::vector<NamedKey>& keys);
/// `name` is the file's, for messages.
std::vector<ScriptStep> parse_script(std::string_view text, const std::string& name, const std::vector<NamedKey>& keys);

/// Plays a script on a display, by the display's clock.
class ScriptPlayer {
 public:
  explicit ScriptPlayer(Device& device) : device_(device), step_start_(device.now()) {}

  void add(const std::vector<ScriptStep>& steps);
  /// Hears the host, for `expect` and `idle`.
  void heard(ByteView bytes);
  /// Plays the steps that are due. Returns false after `quit`. Throws Error if a step fails.
  bool play();

 private:
  /// Returns whether the step is over.
  bool play(const ScriptStep& step);

  Device& device_;
  std::deque<ScriptStep> steps_;
  system::Duration step_start_;
  std::optional<system::Duration> last_heard_;
  Bytes heard_;
  Point finger_;
};

void write_screenshot(Device& device, const std::string& path);
void write_dump(const Device& device, const std::string& folder);

}  // namespace panelc::simulate
