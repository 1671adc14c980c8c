#include "compiler/system/descriptor.h"

#include <unistd.h>

#include <system_error>

namespace panelc::system {

Descriptor::~Descriptor() {
  if (valid()) ::close(number_);
}

std::string system_reason(int code) {
  return std::generic_category().message(code);
}

}  // namespace panelc::system
