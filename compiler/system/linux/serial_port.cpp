#include "compiler/system/serial_port.h"

#include <fmt/core.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>

#include <fcntl.h>
#include <unistd.h>
#include <array>
#include <asio/io_context.hpp>
#include <asio/serial_port.hpp>

#include "compiler/system/devices.h"
#include "compiler/system/files.h"
#include "compiler/system/serial_errors.h"

namespace panelc::system {
namespace {

constexpr std::size_t kSerialPieceBytes = 1024;

Error open_failure(const std::string& device, const std::error_code& code) {
  const std::string message = fmt::format("cannot open '{}': {}", device, code.message());
  switch (code.value()) {
    case EACCES:
    case EPERM:
      return {"port-permission", message,
              "join the group that owns the port (on Debian: sudo usermod -aG dialout $USER), then log in again"};
    case EBUSY:
    case EWOULDBLOCK:
      return {"port-busy", fmt::format("cannot open '{}': the port is busy", device),
              "close the terminal program or other upload that has it; ModemManager also holds new ports for a while"};
    case ENOTTY:
    case EISDIR: return not_a_port(device);
    default: return {"no-port", message, offer_ports()};
  }
}

/// Sets a rate that has no `B` constant, such as 250,000. Returns whether the driver took it.
bool set_any_baud([[maybe_unused]] int handle, [[maybe_unused]] int baud) {
#if defined(__linux__) && (defined(__x86_64__) || defined(__i386__) || defined(__aarch64__) || defined(__arm__))
  // The kernel's own declarations cannot be included beside <termios.h>.
  struct termios2 {
    tcflag_t input, output, control, local;
    std::array<cc_t, 20> characters;
    speed_t input_speed, output_speed;
  } settings{};
  constexpr tcflag_t kOtherRate = CBAUDEX;
  if (::ioctl(handle, TCGETS2, &settings) != 0) return false;
  settings.control = (settings.control & ~(CBAUD | CIBAUD)) | kOtherRate;
  settings.input_speed = settings.output_speed = baud;
  return ::ioctl(handle, TCSETS2, &settings) == 0;
#else
  return false;
#endif
}

class SerialPort final : public Port {
 public:
  SerialPort(std::string device, const SerialSettings& settings) : device_(std::move(device)), settings_(settings) {
    std::error_code code;
    // A file that is no terminal is not opened for writing at all.
    const EntryKind kind = kind_of(device_);
    if (kind == EntryKind::kFile || kind == EntryKind::kFolder) code.assign(ENOTTY, std::generic_category());
    if (code) throw open_failure(device_, code);
    // Asio's own open() sets the port up at once, which would spoil it for a program that holds it.
    const int opened = ::open(device_.c_str(), O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (opened < 0) throw open_failure(device_, {errno, std::generic_category()});
    if (port_.assign(opened, code)) {
      ::close(opened);
      throw open_failure(device_, {ENOTTY, std::generic_category()});
    }
    // The lock is what other well-behaved programs look at; the ioctl keeps out the rest.
    if (::flock(handle(), LOCK_EX | LOCK_NB) != 0 || ::ioctl(handle(), TIOCEXCL) != 0) {
      throw open_failure(device_, {errno, std::generic_category()});
    }
  }

  ~SerialPort() override {
    // Closing would otherwise wait for output that flow control holds back.
    if (stalled_) ::tcflush(handle(), TCOFLUSH);
    ::ioctl(handle(), TIOCNXCL);
  }

  void configure() {
    make_raw();
    using Base = asio::serial_port_base;
    std::error_code code;
    const auto set = [&](const auto& option, std::string_view what) {
      if (!port_.set_option(option, code)) return;
      throw Error("port-settings", fmt::format("'{}' cannot be set to {}: {}", device_, what, code.message()));
    };
    set(Base::character_size(8), "8 data bits");
    set(Base::parity(Base::parity::none), "no parity");
    set(Base::stop_bits(Base::stop_bits::one), "1 stop bit");
    set(Base::flow_control(Base::flow_control::none), "no flow control");
    if (settings_.cts) set(Base::flow_control(Base::flow_control::hardware), "CTS flow control");
    if (port_.set_option(Base::baud_rate(settings_.baud), code) && !set_any_baud(handle(), settings_.baud)) {
      throw baud_refused(device_, settings_.baud);
    }
    ::tcflush(handle(), TCIFLUSH);
  }

  void write(ByteView bytes) override {
    while (!bytes.empty()) {
      const std::size_t size = std::min(bytes.size(), kSerialPieceBytes);
      const std::size_t done = finish(stall_limit(), [&](const auto& handler) {
        port_.async_write_some(asio::buffer(bytes.data(), size), handler);
      });
      if (done == 0) fail_stalled();
      bytes = bytes.subspan(done);
      drain();
    }
  }

  Bytes read(Duration timeout) override {
    Bytes bytes(4 * kSerialPieceBytes);
    bytes.resize(finish(timeout, [&](const auto& handler) { port_.async_read_some(asio::buffer(bytes), handler); }));
    return bytes;
  }

 private:
  int handle() { return port_.native_handle(); }
  Duration stall_limit() const { return kLongestStall + wire_time(kSerialPieceBytes, settings_.baud); }

  void make_raw() {
    termios raw{};
    if (::tcgetattr(handle(), &raw) == 0) {
      ::cfmakeraw(&raw);
      raw.c_iflag |= IGNPAR;
      raw.c_cflag |= CREAD | CLOCAL;
      if (::tcsetattr(handle(), TCSANOW, &raw) == 0) return;
    }
    throw open_failure(device_, {errno, std::generic_category()});
  }

  /// Runs one operation to its end or to the time-out, and returns the bytes that it moved.
  template <class Start>
  std::size_t finish(Duration timeout, const Start& start) {
    std::optional<std::error_code> result;
    std::size_t count = 0;
    start([&](const std::error_code& code, std::size_t moved) {
      result = code;
      count = moved;
    });
    context_.restart();
    context_.run_for(timeout);
    if (!result) {
      std::error_code code;
      code = port_.cancel(code);
      context_.restart();
      context_.run();
    }
    if (*result && *result != asio::error::operation_aborted) {
      throw port_went_away(device_, result->message());
    }
    return count;
  }

  /// As tcdrain(), which would wait for ever while CTS is off.
  void drain() {
    SystemClock clock;
    const Duration limit = clock.now() + stall_limit();
    int queued = 0;
    while (::ioctl(handle(), TIOCOUTQ, &queued) == 0 && queued > 0) {
      if (clock.now() > limit) fail_stalled();
      clock.sleep(wire_time(queued, settings_.baud));
    }
  }

  [[noreturn]] void fail_stalled() {
    stalled_ = true;
    throw port_stalled(device_, settings_.cts);
  }

  std::string device_;
  SerialSettings settings_;
  asio::io_context context_;
  asio::serial_port port_{context_};
  bool stalled_ = false;
};

}  // namespace

std::unique_ptr<Port> open_serial_port(const std::string& device, const SerialSettings& settings) {
  auto port = std::make_unique<SerialPort>(device, settings);
  port->configure();
  return port;
}

}  // namespace panelc::system
