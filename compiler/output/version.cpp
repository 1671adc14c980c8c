#include "compiler/output/version.h"

#include "compiler/system/file_times.h"
#include "compiler/system/files.h"

namespace panelc::output {

std::string_view version() {
  return PANELC_VERSION;
}

Digest tool_identity() {
  const system::Stamp binary = system::stamp_of(system::own_executable()).value_or(system::Stamp{});
  return Recipe("panelc").add(version(), binary.size, binary.modified_ns).digest();
}

}  // namespace panelc::output
