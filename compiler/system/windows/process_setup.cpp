#include "compiler/system/process_setup.h"

#include <fcntl.h>
#include <io.h>

#include <cstdio>
#include <cstdlib>

#include "compiler/system/file_times.h"
#include "compiler/system/native.h"
#include "compiler/system/windows/win32.h"

// After <windows.h>.
#include <shellapi.h>

namespace panelc::system {
namespace {

/// The code page belongs to the console, which outlives us. The first call notes it.
void restore_code_page() {
  static const UINT original = ::GetConsoleOutputCP();
  ::SetConsoleOutputCP(original);
}

BOOL WINAPI restore_code_page_and_end(DWORD /*event*/) {
  restore_code_page();
  return FALSE;
}

}  // namespace

void set_up_process() {
  // Or a reader without a card would bring up a dialogue.
  ::SetErrorMode(SEM_FAILCRITICALERRORS);
  // What is printed is the same bytes as on Linux.
  ::_setmode(::_fileno(stdout), _O_BINARY);
  ::_setmode(::_fileno(stderr), _O_BINARY);
  restore_code_page();
  std::atexit(restore_code_page);
  ::SetConsoleCtrlHandler(restore_code_page_and_end, TRUE);
  ::SetConsoleOutputCP(CP_UTF8);
}

// main() is given only the characters of the system's code page.
std::vector<std::string> command_line(int /*argc*/, char** /*argv*/) {
  int count = 0;
  wchar_t** wide = ::CommandLineToArgvW(::GetCommandLineW(), &count);
  std::vector<std::string> words;
  for (int i = 0; i < count; ++i) words.push_back(from_wide(wide[i]));
  ::LocalFree(wide);
  return words;
}

bool error_stream_is_terminal() {
  const HANDLE stream = ::GetStdHandle(STD_ERROR_HANDLE);
  const char* no_color = std::getenv("NO_COLOR");
  DWORD mode = 0;
  return (no_color == nullptr || *no_color == '\0') && ::GetConsoleMode(stream, &mode) != 0 &&
         ::SetConsoleMode(stream, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

std::string own_executable() {
  return plain_path(
      filled_text([](wchar_t* buffer, DWORD size) { return ::GetModuleFileNameW(nullptr, buffer, size); }));
}

int native::process_id() {
  return static_cast<int>(::GetCurrentProcessId());
}

}  // namespace panelc::system
