#include "compiler/system/devices.h"

#include <algorithm>
#include <tuple>

#include "compiler/system/native.h"

namespace panelc::system {

std::vector<FoundPort> find_ports() {
  std::vector<FoundPort> ports = native::ports();
  std::ranges::sort(ports, {}, [](const FoundPort& port) {
    return std::tuple(port.name.substr(0, port.name.find_first_of("0123456789")), port.name.size(), port.name);
  });
  return ports;
}

std::string offer_ports(const std::vector<FoundPort>& ports) {
  std::string names;
  for (const FoundPort& port : ports) {
    names += (names.empty() ? "" : ", ") + port.name + (port.description.empty() ? "" : " (" + port.description + ")");
  }
  return names.empty() ? "plug the adapter in: `panelc ports` finds no serial port now"
                       : "plug the adapter in, or choose from what `panelc ports` finds: " + names;
}

std::string offer_drives(const std::vector<FoundDrive>& drives) {
  std::string paths;
  for (const FoundDrive& drive : drives) paths += (paths.empty() ? "" : ", ") + drive.path;
  return paths.empty() ? "plug it in and mount it: `panelc ports` finds no display, stick or card now"
                       : "plug it in and mount it, or choose from what `panelc ports` finds: " + paths;
}

}  // namespace panelc::system
