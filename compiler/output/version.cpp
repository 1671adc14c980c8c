#include "compiler/output/version.h"

#include "compiler/link/file_times.h"
#include "compiler/link/files.h"

namespace panelc::output {

std::string_view version() {
  return PANELC_VERSION;
}

Digest tool_identity() {
  const link::Stamp binary = link::stamp_of(link::own_executable()).value_or(link::Stamp{});
  return Recipe("panelc").add(version(), binary.size, binary.modified_ns).digest();
}

}  // namespace panelc::output
