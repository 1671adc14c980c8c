#include "compiler/targets/t5uic1/host/wire.h"

#include "compiler/targets/interface/core.h"
#include "compiler/targets/t5uic1/host/stored_program.h"

#define PUI_WIRE "compiler/targets/t5uic1/host/resources/wire.inc"
#define PUI_PANEL(ui) (&(ui)->panel->screen)
#define PUI_OPEN_PANEL(ui, write) t5ui_start(PUI_PANEL(ui), &(ui)->panel->program.design(), write, ui)

namespace panelc::t5uic1 {
namespace {

struct Panel {
  explicit Panel(const output::Compiled& compiled) : program(compiled.read(std::string(kStoredProgramPath))) {
    screen.values = program.values();
  }

  StoredProgram program;
  t5ui_screen screen{};
};

#include "compiler/targets/interface/core.inc"

/// The runtime leaves SRAM alone. Some displays lose its last byte.
constexpr Address kSentinelInSram{0x7FF0};

}  // namespace

targets::Wire wire(const output::Manifest& manifest) {
  const bool ascii = manifest.code_page == fonts::CodePage::kAscii;
  return {.source = PUI_WIRE,
          .panel = "compiler/targets/t5uic1/host/resources/panel.h.in",
          .make_core = HostedCore::make,
          .sentinel = kSentinelInSram,
          .code_page = ascii ? fonts::CodePage::kAscii : fonts::CodePage::kGb2312};
}

}  // namespace panelc::t5uic1
