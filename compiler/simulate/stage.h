#pragma once

#include "compiler/simulate/device.h"

namespace panelc::simulate {

/// A touch key that a script may name.
struct NamedKey {
  std::string page;
  std::string name;
  Rect box;
  PageId screen = {};
  std::string copy_of = {};  ///< The name that all copies of its page share.
  bool generated = false;
};

/// What a script is played on: a display, and whatever gives names to its variables and pages. See targets::Rig.
class Stage {
 public:
  virtual ~Stage() = default;

  virtual Device& device() = 0;
  virtual void advance(system::Duration time) = 0;
  virtual void settle() = 0;

  virtual void touch(Point at, TouchPhase phase) = 0;
  virtual void turn(int steps) = 0;
  virtual void press() = 0;

  virtual void set(std::string_view variable, std::string_view value) = 0;
  virtual std::string get(std::string_view variable) = 0;
  /// What get() gives while the variable has this value.
  virtual std::string spelling(std::string_view variable, std::string_view value) const = 0;

  virtual std::optional<PageId> shown() = 0;
  /// All that the page that is showing may be called, the most usual name first. Empty if it cannot be known.
  virtual std::vector<std::string> page_names() = 0;
};

}  // namespace panelc::simulate
