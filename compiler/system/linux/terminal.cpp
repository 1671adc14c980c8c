#include "compiler/system/terminal.h"

#include <fmt/core.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <array>
#include <csignal>

#include "compiler/system/native.h"

namespace panelc::system {
namespace {

constexpr int kPasswordPollMs = 50;

bool input_waits(int timeout_ms) {
  pollfd input{STDIN_FILENO, POLLIN, 0};
  return ::poll(&input, 1, timeout_ms) > 0;
}

}  // namespace

struct Signals::Masks {
  sigset_t held{};
  sigset_t before{};
};

Signals::Signals() : masks_(std::make_unique<Masks>()) {
  ::sigemptyset(&masks_->held);
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGUSR1}) ::sigaddset(&masks_->held, number);
  // A blocked signal arrives even if it is ignored, which would defeat nohup.
  struct sigaction hangup{};
  if (::sigaction(SIGHUP, nullptr, &hangup) == 0 && hangup.sa_handler == SIG_IGN) ::sigdelset(&masks_->held, SIGHUP);
  ::pthread_sigmask(SIG_BLOCK, &masks_->held, &masks_->before);
}

Signals::~Signals() {
  while (take() != Kind::kNone) continue;
  ::pthread_sigmask(SIG_SETMASK, &masks_->before, nullptr);
}

Signals::Kind Signals::take() {
  const timespec at_once{};
  const int number = ::sigtimedwait(&masks_->held, nullptr, &at_once);
  if (number < 0) return Kind::kNone;
  return number == SIGUSR1 ? Kind::kSnapshot : Kind::kStop;
}

std::optional<std::string> native::waiting_input() {
  if (!input_waits(0)) return "";
  std::array<char, 1024> piece{};
  const ssize_t count = ::read(STDIN_FILENO, piece.data(), piece.size());
  return count > 0 ? std::optional(std::string(piece.data(), count)) : std::nullopt;
}

std::optional<std::string> read_password(std::string_view prompt) {
  termios before{};
  if (::tcgetattr(STDIN_FILENO, &before) != 0) return std::nullopt;
  // Ctrl-C must not leave the terminal without echo.
  Signals signals;
  termios silent = before;
  silent.c_lflag &= ~static_cast<tcflag_t>(ECHO);
  ::tcsetattr(STDIN_FILENO, TCSANOW, &silent);
  fmt::print(stderr, "{}", prompt);
  bool stopped = false;
  while (!stopped && !input_waits(kPasswordPollMs)) stopped = signals.take() == Signals::Kind::kStop;
  std::optional<std::string> password = stopped ? std::nullopt : InputLines().next();
  ::tcsetattr(STDIN_FILENO, TCSANOW, &before);
  fmt::print(stderr, "\n");
  return password;
}

}  // namespace panelc::system
