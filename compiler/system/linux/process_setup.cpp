#include "compiler/system/process_setup.h"

#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <string_view>

#include "compiler/system/file_times.h"
#include "compiler/system/native.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace panelc::system {

void set_up_process() {
  std::signal(SIGXFSZ, SIG_IGN);
#ifdef __GLIBC__
  // By default each picture's buffers are mapped afresh, and the page faults cost more than decoding it.
  constexpr int kKeptBytes = 16 << 20;
  mallopt(M_MMAP_THRESHOLD, kKeptBytes);
  mallopt(M_TRIM_THRESHOLD, 2 * kKeptBytes);
#endif
}

bool error_stream_is_terminal() {
  const char* terminal = std::getenv("TERM");
  const char* no_color = std::getenv("NO_COLOR");
  return ::isatty(STDERR_FILENO) != 0 && (terminal == nullptr || std::string_view(terminal) != "dumb") &&
         (no_color == nullptr || *no_color == '\0');
}

std::vector<std::string> command_line(int argc, char** argv) {
  return {argv, argv + argc};
}

std::string own_executable() {
  return "/proc/self/exe";
}

int native::process_id() {
  return ::getpid();
}

}  // namespace panelc::system
