#pragma once

#include "compiler/targets/build.h"

namespace panelc::topway {

struct ScriptFault {
  int line = 1;
  std::string message;
};

/// Compiles Lua 5.3 source without running it. Nothing if it is sound.
std::optional<ScriptFault> check_script(ByteView source);

/// The project's script as the module should get it. A fault is an error at the script's own line.
Bytes lower_script(targets::Build& build, const source::InputFile& script);

}  // namespace panelc::topway
