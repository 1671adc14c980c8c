#include "compiler/system/pseudo_terminal.h"

namespace panelc::system {

// No object can be made, so the rest is never reached.
PseudoTerminal::PseudoTerminal() {
  throw Error("bad-option", "Windows has no pseudo-terminals", "give --link tcp:PORT, or --port COM3");
}

PseudoTerminal::~PseudoTerminal() = default;

void PseudoTerminal::link_at(const std::string& /*path*/) {}

Bytes PseudoTerminal::read(Duration /*timeout*/) {
  return {};
}

void PseudoTerminal::write(ByteView /*bytes*/) {}

}  // namespace panelc::system
