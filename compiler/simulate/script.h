#pragma once

#include "compiler/simulate/stage.h"

namespace panelc::simulate {

/// Where a script touches: a point, or a key that is looked for when the step is played.
struct TouchPlace {
  Point at;
  std::string name = {};
  std::vector<NamedKey> keys = {};  ///< All that have the name.
};

/// One action of a simulator's script.
struct ScriptStep {
  enum class Kind {
    kWait,
    kExpect,
    kIdle,
    kTouch,
    kTurn,
    kPush,
    kSet,
    kCheck,
    kCheckPage,
    kCompare,
    kScreenshot,
    kDump,
    kPowerCycle,
    kQuit,
  };
  static constexpr int kDragParts = 8;

  Kind kind = Kind::kWait;
  system::Duration time{};
  TouchPhase phase = TouchPhase::kPress;
  std::optional<TouchPlace> at;  ///< A release without one is where the finger last was.
  int part = kDragParts;         ///< How far the finger has come, from where it pressed to `at`.
  int steps = 0;                 ///< Of the knob.
  std::string name;              ///< Of a variable or a page.
  std::string value;
  std::string path;
  Bytes bytes;
  std::string place;  ///< Such as `touch.txt:4`, for messages.
};

/// The steps of one line; none for a blank line or a comment. Throws Error with the check `bad-script`.
std::vector<ScriptStep> parse_script_line(std::string_view line, const std::string& place,
                                          const std::vector<NamedKey>& keys);
/// `name` is the file's, for messages.
std::vector<ScriptStep> parse_script(std::string_view text, const std::string& name, const std::vector<NamedKey>& keys);

}  // namespace panelc::simulate
