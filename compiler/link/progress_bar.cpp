#include "compiler/link/progress_bar.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "formats/text.h"

namespace panelc::link {
namespace {

constexpr system::Duration kRedrawInterval = system::milliseconds(100);
constexpr std::uint64_t kBarCells = 20;
constexpr std::string_view kWipeLine = "\r\x1b[K";

}  // namespace

void ProgressBar::start(std::string_view stage, std::uint64_t total) {
  stage_ = stage;
  total_ = total;
  done_ = 0;
  started_ = clock_.now();
  draw();
}

void ProgressBar::advance(std::uint64_t bytes) {
  done_ += bytes;
  if (!showing_ || clock_.now() - drawn_ >= kRedrawInterval) draw();
}

void ProgressBar::clear() {
  if (showing_) write_(kWipeLine);
  showing_ = false;
}

void ProgressBar::draw() {
  drawn_ = clock_.now();
  // A line that wraps cannot be redrawn, so this one stays under 80 columns.
  std::string line = fmt::format("{}{:.24}", kWipeLine, stage_);
  const std::uint64_t done = total_ == 0 ? done_ : std::min(done_, total_);
  if (total_ > 0) {
    line += fmt::format(" [{:<{}}] {:3}%", std::string(done * kBarCells / total_, '#'), kBarCells, done * 100 / total_);
  }
  if (done > 0 && drawn_ > started_) {
    const double rate = static_cast<double>(done) / std::chrono::duration<double>(drawn_ - started_).count();
    line += fmt::format("  {}/s", byte_count_text(std::llround(rate)));
    if (total_ > 0) {
      const long long left = std::llround(static_cast<double>(total_ - done) / rate);
      line += fmt::format("  {}:{:02} left", left / 60, left % 60);
    }
  }
  write_(line);
  showing_ = true;
}

}  // namespace panelc::link
