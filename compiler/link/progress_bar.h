#pragma once

#include <functional>
#include <string>

#include "compiler/link/progress.h"
#include "compiler/system/clock.h"

namespace panelc::link {

/// One line of a terminal, redrawn in place: the stage, a bar, the rate and the time left.
class ProgressBar final : public Progress {
 public:
  /// `write` is given the text with its control characters.
  ProgressBar(const system::Clock& clock, std::function<void(std::string_view)> write)
      : clock_(clock), write_(std::move(write)) {}

  void start(std::string_view stage, std::uint64_t total) override;
  void advance(std::uint64_t bytes) override;
  /// Wipes the line, so that something else can be printed.
  void clear();

 private:
  void draw();

  const system::Clock& clock_;
  std::function<void(std::string_view)> write_;
  std::string stage_;
  std::uint64_t total_ = 0;
  std::uint64_t done_ = 0;
  system::Duration started_{};
  system::Duration drawn_{};
  bool showing_ = false;
};

}  // namespace panelc::link
