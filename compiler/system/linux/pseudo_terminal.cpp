#include "compiler/system/pseudo_terminal.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include <array>
#include <climits>
#include <cstdlib>

#include "compiler/system/files.h"

namespace panelc::system {
namespace {

constexpr std::size_t kTerminalReadBytes = 4096;
constexpr Duration kBacklogLife = seconds(1);

[[noreturn]] void fail_terminal() {
  throw Error("io", "cannot make a pseudo-terminal: " + system_reason(errno));
}

std::string link_target(const std::string& path) {
  std::string target(PATH_MAX, '\0');
  target.resize(std::max<ssize_t>(::readlink(path.c_str(), target.data(), target.size()), 0));
  return target;
}

}  // namespace

PseudoTerminal::PseudoTerminal() : master_(::posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)) {
  std::array<char, PATH_MAX> name{};
  if (!master_.valid() || ::grantpt(master_.get()) != 0 || ::unlockpt(master_.get()) != 0 ||
      ::ptsname_r(master_.get(), name.data(), name.size()) != 0) {
    fail_terminal();
  }
  device_ = name.data();
  slave_ = Descriptor(::open(device_.c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC));
  termios mode{};
  if (!slave_.valid() || ::tcgetattr(slave_.get(), &mode) != 0) fail_terminal();
  ::cfmakeraw(&mode);
  if (::tcsetattr(slave_.get(), TCSANOW, &mode) != 0) fail_terminal();
}

PseudoTerminal::~PseudoTerminal() {
  if (!link_.empty() && link_target(link_) == device_) remove_entry(link_);
}

void PseudoTerminal::link_at(const std::string& path) {
  if (parent_of(link_target(path)) == parent_of(device_)) remove_entry(path);
  if (::symlink(device_.c_str(), path.c_str()) != 0) {
    const int code = errno;
    throw Error("io", fmt::format("cannot make the link '{}': {}", path, system_reason(code)),
                code == EEXIST ? "remove it, or give --link another path" : "");
  }
  link_ = path;
}

Bytes PseudoTerminal::read(Duration timeout) {
  // A client that was killed would leave the terminal closed to all others.
  ::ioctl(slave_.get(), TIOCNXCL);
  pollfd watched{master_.get(), static_cast<short>(backlog_.empty() ? POLLIN : POLLIN | POLLOUT), 0};
  ::poll(&watched, 1, static_cast<int>(std::chrono::ceil<milliseconds>(std::max(timeout, Duration::zero())).count()));
  Bytes bytes(kTerminalReadBytes);
  bytes.resize(std::max<ssize_t>(::read(master_.get(), bytes.data(), bytes.size()), 0));
  return bytes;
}

void PseudoTerminal::write(ByteView bytes) {
  const Duration now = SystemClock().now();
  if (backlog_.empty()) last_progress_ = now;
  append(backlog_, bytes);
  if (backlog_.empty()) return;
  const ssize_t count = ::write(master_.get(), backlog_.data(), backlog_.size());
  if (count > 0) {
    backlog_.erase(backlog_.begin(), backlog_.begin() + count);
    last_progress_ = now;
  } else if (now - last_progress_ > kBacklogLife) {
    backlog_.clear();
  }
}

}  // namespace panelc::system
