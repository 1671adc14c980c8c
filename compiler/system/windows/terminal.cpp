#include "compiler/system/terminal.h"

#include <array>
#include <atomic>
#include <condition_variable>
#include <cstdio>
#include <mutex>
#include <thread>

#include "compiler/system/native.h"
#include "compiler/system/windows/win32.h"

namespace panelc::system {
namespace {

/// The console's handler runs on a thread of its own, and is given no pointer.
std::atomic<bool>& stop_requested() {
  static std::atomic<bool> requested;
  return requested;
}

BOOL WINAPI note_stop_request(DWORD event) {
  stop_requested() = true;
  // When the window closes, the process ends as soon as this returns, or after a few seconds.
  if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) ::Sleep(INFINITE);
  return TRUE;
}

/// Waits for a line from a console, or for any bytes from a pipe or file. Empty at the end, and after Ctrl-C.
std::string read_standard_input() {
  const HANDLE input = ::GetStdHandle(STD_INPUT_HANDLE);
  DWORD count = 0;
  std::string text(1024, '\0');
  if (DWORD mode = 0; ::GetConsoleMode(input, &mode) != 0) {
    std::array<wchar_t, 1024> typed{};
    ::ReadConsoleW(input, typed.data(), typed.size(), &count, nullptr);
    text = from_wide({typed.data(), count});
  } else {
    ::ReadFile(input, text.data(), static_cast<DWORD>(text.size()), &count, nullptr);
    text.resize(count);
  }
  return text;
}

/// A console echoes and edits a line only while a read waits for it, so a thread always does.
class InputReader {
 public:
  std::optional<std::string> take() {
    const std::lock_guard lock(mutex_);
    if (piece_.empty() && ended_) return std::nullopt;
    taken_.notify_one();
    return std::exchange(piece_, {});
  }

  void run() {
    while (!ended_) {
      std::string text = read_standard_input();
      std::unique_lock lock(mutex_);
      taken_.wait(lock, [this] { return piece_.empty(); });
      ended_ = text.empty();
      std::erase(text, '\r');
      piece_ = std::move(text);
    }
  }

 private:
  std::mutex mutex_;
  std::condition_variable taken_;
  std::string piece_;
  bool ended_ = false;
};

}  // namespace

struct Signals::Masks {};

Signals::Signals() {
  ::SetConsoleCtrlHandler(note_stop_request, TRUE);
}

Signals::~Signals() {
  ::SetConsoleCtrlHandler(note_stop_request, FALSE);
  take();
}

Signals::Kind Signals::take() {
  return stop_requested().exchange(false) ? Kind::kStop : Kind::kNone;
}

std::optional<std::string> native::waiting_input() {
  static const std::shared_ptr<InputReader> reader = [] {
    auto made = std::make_shared<InputReader>();
    std::thread(&InputReader::run, made).detach();
    return made;
  }();
  return reader->take();
}

std::optional<std::string> read_password(std::string_view prompt) {
  const HANDLE input = ::GetStdHandle(STD_INPUT_HANDLE);
  DWORD before = 0;
  if (::GetConsoleMode(input, &before) == 0) return std::nullopt;
  // Ctrl-C must not leave the console without echo.
  const Signals signals;
  ::SetConsoleMode(input, (before | ENABLE_LINE_INPUT | ENABLE_PROCESSED_INPUT) & ~ENABLE_ECHO_INPUT);
  std::fwrite(prompt.data(), 1, prompt.size(), stderr);
  std::fflush(stderr);
  const std::string line = read_standard_input();
  ::SetConsoleMode(input, before);
  std::fputc('\n', stderr);
  if (line.empty()) return std::nullopt;
  return line.substr(0, line.find_first_of("\r\n"));
}

}  // namespace panelc::system
