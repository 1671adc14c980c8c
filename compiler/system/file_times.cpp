#include "compiler/system/file_times.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <ctime>

#include "formats/error.h"

namespace panelc::system {

bool is_settled(std::int64_t time_ns) {
  constexpr std::int64_t kMillisecond = 1'000'000;
  constexpr std::int64_t kSecond = 1000 * kMillisecond;
  timespec now{};
  ::clock_gettime(CLOCK_REALTIME, &now);
  const std::int64_t tick = time_ns % kSecond == 0 ? 2 * kSecond : 0;
  return time_ns < now.tv_sec * kSecond + now.tv_nsec - tick - 25 * kMillisecond;
}

void touch(const std::string& path) {
  if (::utimensat(AT_FDCWD, path.c_str(), nullptr, 0) != 0) throw Error("io", "cannot set the time of '" + path + "'");
}

std::string own_executable() {
  return "/proc/self/exe";
}

}  // namespace panelc::system
