#include "compiler/system/file_times.h"

#include <chrono>

namespace panelc::system {

bool is_settled(std::int64_t time_ns) {
  constexpr std::int64_t kMillisecond = 1'000'000;
  constexpr std::int64_t kSecond = 1000 * kMillisecond;
  const std::chrono::nanoseconds now = std::chrono::system_clock::now().time_since_epoch();
  const std::int64_t tick = time_ns % kSecond == 0 ? 2 * kSecond : 0;
  return time_ns < now.count() - tick - 25 * kMillisecond;
}

}  // namespace panelc::system
