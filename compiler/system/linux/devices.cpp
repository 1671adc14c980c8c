#include "compiler/system/linux/devices.h"

#include <fstream>
#include <sstream>

#include "compiler/system/files.h"
#include "compiler/system/native.h"

namespace panelc::system {
namespace {

/// From a USB serial port up to its adapter, by way of the interface.
constexpr int kLevelsToUsbDevice = 3;

/// Without the last line end; empty if there is no such file. The kernel's files state no true size.
std::string kernel_text(const std::string& path) {
  std::string text;
  std::ifstream file(path);
  std::getline(file, text, '\0');
  if (text.ends_with('\n')) text.pop_back();
  return text;
}

std::string usb_product(std::string device) {
  for (int level = 0; level < kLevelsToUsbDevice; ++level, device = parent_of(device)) {
    if (std::string product = kernel_text(join(device, "product")); !product.empty()) return product;
  }
  return {};
}

/// A space is written `\040`.
std::string without_octal_escapes(std::string path) {
  for (std::size_t at = path.find('\\'); at != std::string::npos && at + 3 < path.size();
       at = path.find('\\', at + 1)) {
    path.replace(at, 4, 1, static_cast<char>((path[at + 1] & 7) << 6 | (path[at + 2] & 7) << 3 | (path[at + 3] & 7)));
  }
  return path;
}

}  // namespace

std::vector<FoundPort> ports_in(const std::string& tty_folder) {
  std::vector<FoundPort> ports;
  if (kind_of(tty_folder) != EntryKind::kFolder) return ports;
  for (const std::string& name : list_folder(tty_folder)) {
    const std::string tty = join(tty_folder, name);
    // The kernel keeps a few ttyS ready whether or not a UART is there; then their type is 0.
    if (kind_of(join(tty, "device")) != EntryKind::kFolder || kernel_text(join(tty, "type")) == "0") continue;
    ports.push_back({"/dev/" + name, usb_product(real_path(join(tty, "device")))});
  }
  return ports;
}

std::vector<FoundDrive> drives_in(std::string_view mounts) {
  std::vector<FoundDrive> drives;
  std::istringstream lines{std::string(mounts)};
  for (std::string device, path, format, rest; std::getline(lines >> device >> path >> format, rest);) {
    const bool fat = format == "vfat" || format == "msdos" || format == "exfat";
    const bool removable =
        device.starts_with("/dev/") && (path.starts_with("/media/") || path.starts_with("/run/media/"));
    const bool boots_computer = (path + "/").starts_with("/boot/") || path == "/efi";
    if ((fat || removable) && !boots_computer) drives.push_back({without_octal_escapes(path), format});
  }
  return drives;
}

std::vector<FoundPort> native::ports() {
  return ports_in("/sys/class/tty");
}

std::vector<FoundDrive> find_drives() {
  return drives_in(kernel_text("/proc/mounts"));
}

}  // namespace panelc::system
