#include "compiler/targets/dgus2/target.h"

#include "compiler/link/drive_rules.h"
#include "compiler/simulate/device.h"
#include "compiler/targets/dgus2/draw/preview.h"
#include "compiler/targets/dgus2/host/wire.h"
#include "compiler/targets/dgus2/lower/lower.h"
#include "compiler/targets/dgus2/read/import.h"
#include "compiler/targets/dgus2/read/inspect.h"
#include "compiler/targets/dgus2/simulate/simulator.h"
#include "compiler/targets/dgus2/upload/drive_rules.h"
#include "compiler/targets/dgus2/upload/remote.h"
#include "compiler/targets/dgus2/upload/upload.h"

namespace panelc::dgus2 {
namespace {

class Dgus2Target final : public targets::Target {
 public:
  std::string_view family() const override { return "dgus2"; }
  targets::Abilities abilities(const model::Project& /*project*/) const override {
    return {.icons = targets::Abilities::Icons::kRanges,
            .choices = true,
            .keypad = true,
            .curves = true,
            .only_words = true,
            .commands = true};
  }
  void lower(targets::Build& build) const override { dgus2::lower(build); }
  targets::Wire wire(const output::Manifest& manifest) const override { return dgus2::wire(manifest); }
  bool recognises(const std::string& path) const override { return dgus2::recognises(path); }
  targets::Report inspect(const std::string& path) const override { return dgus2::inspect(path); }
  void import(targets::Import& job) const override { import_set(job); }

  void preview(const output::Compiled& compiled, const std::function<void(targets::PagePreview)>& show) const override {
    dgus2::preview(compiled, show);
  }

  std::vector<targets::FamilyOption> own_options() const override {
    return {kFlashSizeOption, kChecksumOption, kFlashReadOption, kNoClockChipOption};
  }
  link::DriveRules drive_rules(const output::Manifest& manifest) const override { return dgus2::drive_rules(manifest); }
  void upload(targets::SerialUpload& job) const override { dgus2::upload(job); }
  std::vector<targets::ReplacedFont> replaced_fonts(const output::Manifest& manifest) const override {
    return dgus2::replaced_fonts(manifest);
  }

  std::unique_ptr<targets::Remote> remote(const output::Compiled& compiled,
                                          const targets::RemoteLine& line) const override {
    return make_remote(compiled, line);
  }
  std::unique_ptr<targets::TrafficDecoder> decoder(const output::Compiled& compiled,
                                                   const model::Link& link) const override {
    return make_decoder(compiled, link);
  }

  std::unique_ptr<simulate::Device> simulate(const output::Compiled& compiled,
                                             const targets::SimulatorOptions& options) const override {
    return dgus2::simulate(compiled, options);
  }
};

}  // namespace

const targets::Target& target() {
  static const Dgus2Target instance;
  return instance;
}

}  // namespace panelc::dgus2
