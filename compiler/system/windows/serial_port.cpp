#include "compiler/system/serial_port.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "compiler/system/files.h"
#include "compiler/system/native.h"
#include "compiler/system/serial_errors.h"
#include "compiler/system/windows/win32.h"

// After <windows.h>.
#include <setupapi.h>
#include <winioctl.h>

namespace panelc::system {
namespace {

constexpr std::size_t kComPieceBytes = 1024;
constexpr DWORD kComQueueBytes = 65536;

DWORD whole_milliseconds(Duration time) {
  return static_cast<DWORD>(std::clamp<std::int64_t>(std::chrono::ceil<milliseconds>(time).count(), 0, MAXDWORD - 1));
}

Handle open_com_port(const std::string& device) {
  if (kind_of(device) == EntryKind::kFile || kind_of(device) == EntryKind::kFolder) throw not_a_port(device);
  // Past COM9, only this form names a port.
  std::string name = name_of(with_slashes(device).starts_with("//./") ? device.substr(4) : device);
  if (name.ends_with(':')) name.pop_back();
  if (name.empty()) throw not_a_port(device);
  Handle port(::CreateFileW(to_wide(R"(\\.\)" + name).c_str(), GENERIC_READ | GENERIC_WRITE, 0, nullptr, OPEN_EXISTING,
                            0, nullptr));
  if (port.valid()) return port;
  const DWORD code = ::GetLastError();
  if (code == ERROR_ACCESS_DENIED || code == ERROR_SHARING_VIOLATION) {
    throw Error("port-busy", fmt::format("cannot open '{}': the port is busy", device),
                "close the vendor's editor, terminal program or other upload that has it");
  }
  throw Error("no-port", fmt::format("cannot open '{}': {}", device, windows_reason(code)), offer_ports());
}

class ComPort final : public Port {
 public:
  ComPort(std::string device, const SerialSettings& settings)
      : device_(std::move(device)), settings_(settings), port_(open_com_port(device_)) {
    DCB state{.DCBlength = sizeof(DCB)};
    if (::GetCommState(port_.get(), &state) == 0) throw not_a_port(device_);
    state = {.DCBlength = sizeof(DCB),
             .BaudRate = static_cast<DWORD>(settings.baud),
             .fBinary = TRUE,
             .fOutxCtsFlow = settings.cts,
             .fDtrControl = DTR_CONTROL_ENABLE,
             .fRtsControl = RTS_CONTROL_ENABLE,
             .XonLim = state.XonLim,
             .XoffLim = state.XoffLim,
             .ByteSize = 8,
             .Parity = NOPARITY,
             .StopBits = ONESTOPBIT,
             .XonChar = 0x11,
             .XoffChar = 0x13};
    ::SetupComm(port_.get(), kComQueueBytes, kComQueueBytes);
    if (::SetCommState(port_.get(), &state) == 0) throw baud_refused(device_, settings.baud);
    ::PurgeComm(port_.get(), PURGE_RXCLEAR);
  }

  void write(ByteView bytes) override {
    set_timeouts(0);
    for (DWORD done = 0; !bytes.empty(); bytes = bytes.subspan(done)) {
      const auto size = static_cast<DWORD>(std::min(bytes.size(), kComPieceBytes));
      check(::WriteFile(port_.get(), bytes.data(), size, &done, nullptr));
      if (done == 0) fail_stalled();
      drain();
    }
  }

  Bytes read(Duration timeout) override {
    // Drivers disagree on the time-outs that mean "whatever comes first", so wait for one byte, then take the rest.
    Bytes bytes(4 * kComPieceBytes);
    const std::size_t first = read_within(whole_milliseconds(timeout), std::span(bytes).first(1));
    bytes.resize(first == 0 ? 0 : 1 + read_within(0, std::span(bytes).subspan(1)));
    return bytes;
  }

 private:
  Duration stall_limit() const { return kLongestStall + wire_time(kComPieceBytes, settings_.baud); }

  /// An interval of MAXDWORD makes a read return at once.
  void set_timeouts(DWORD read_ms) {
    COMMTIMEOUTS timeouts{read_ms == 0 ? MAXDWORD : 0, 0, read_ms, 0, whole_milliseconds(stall_limit())};
    check(::SetCommTimeouts(port_.get(), &timeouts));
  }

  std::size_t read_within(DWORD limit_ms, std::span<std::uint8_t> room) {
    set_timeouts(limit_ms);
    DWORD count = 0;
    check(::ReadFile(port_.get(), room.data(), static_cast<DWORD>(room.size()), &count, nullptr));
    return count;
  }

  void check(BOOL succeeded) const {
    if (succeeded != 0) return;
    const DWORD code = ::GetLastError();
    if (code != ERROR_SEM_TIMEOUT && code != ERROR_TIMEOUT) throw port_went_away(device_, windows_reason(code));
  }

  /// As FlushFileBuffers(), which would wait for ever while CTS is off.
  void drain() {
    SystemClock clock;
    const Duration limit = clock.now() + stall_limit();
    DWORD errors = 0;
    for (COMSTAT status{}; ::ClearCommError(port_.get(), &errors, &status) != 0 && status.cbOutQue > 0;) {
      if (clock.now() > limit) fail_stalled();
      clock.sleep(wire_time(status.cbOutQue, settings_.baud));
    }
  }

  [[noreturn]] void fail_stalled() {
    ::PurgeComm(port_.get(), PURGE_TXABORT | PURGE_TXCLEAR);
    throw port_stalled(device_, settings_.cts);
  }

  std::string device_;
  SerialSettings settings_;
  Handle port_;
};

/// The Device Manager's names, such as `USB-SERIAL CH340 (COM3)`, by port.
std::map<std::string, std::string> port_descriptions() {
  std::map<std::string, std::string> descriptions;
  const HDEVINFO devices =
      ::SetupDiGetClassDevsW(&GUID_DEVINTERFACE_COMPORT, nullptr, nullptr, DIGCF_PRESENT | DIGCF_DEVICEINTERFACE);
  if (devices == INVALID_HANDLE_VALUE) return descriptions;
  SP_DEVINFO_DATA device{.cbSize = sizeof(SP_DEVINFO_DATA)};
  for (DWORD index = 0; ::SetupDiEnumDeviceInfo(devices, index, &device) != 0; ++index) {
    std::array<wchar_t, MAX_PATH + 1> text{};
    ::SetupDiGetDeviceRegistryPropertyW(devices, &device, SPDRP_FRIENDLYNAME, nullptr,
                                        reinterpret_cast<BYTE*>(text.data()), MAX_PATH * sizeof(wchar_t), nullptr);
    const std::string name = from_wide(text.data());
    const std::size_t open = name.rfind(" (");
    if (open != std::string::npos) descriptions[name.substr(open + 2, name.size() - open - 3)] = name.substr(0, open);
  }
  ::SetupDiDestroyDeviceInfoList(devices);
  return descriptions;
}

}  // namespace

std::unique_ptr<Port> open_serial_port(const std::string& device, const SerialSettings& settings) {
  return std::make_unique<ComPort>(device, settings);
}

std::vector<FoundPort> native::ports() {
  std::vector<FoundPort> ports;
  HKEY key = nullptr;
  if (::RegOpenKeyExW(HKEY_LOCAL_MACHINE, LR"(HARDWARE\DEVICEMAP\SERIALCOMM)", 0, KEY_READ, &key) != 0) return ports;
  std::map<std::string, std::string> descriptions = port_descriptions();
  for (DWORD index = 0;; ++index) {
    std::array<wchar_t, MAX_PATH + 1> driver{};
    std::array<wchar_t, MAX_PATH + 1> name{};
    DWORD driver_length = MAX_PATH;
    DWORD name_bytes = MAX_PATH * sizeof(wchar_t);
    if (::RegEnumValueW(key, index, driver.data(), &driver_length, nullptr, nullptr,
                        reinterpret_cast<BYTE*>(name.data()), &name_bytes) != 0) {
      break;
    }
    ports.push_back({from_wide(name.data()), descriptions[from_wide(name.data())]});
  }
  ::RegCloseKey(key);
  return ports;
}

}  // namespace panelc::system
