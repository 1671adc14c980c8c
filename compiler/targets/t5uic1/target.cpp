#include "compiler/targets/t5uic1/target.h"

#include "compiler/targets/t5uic1/draw/preview.h"
#include "compiler/targets/t5uic1/host/wire.h"
#include "compiler/targets/t5uic1/lower/lower.h"
#include "compiler/targets/t5uic1/read/import.h"
#include "compiler/targets/t5uic1/read/inspect.h"
#include "compiler/targets/t5uic1/simulate/simulator.h"
#include "compiler/targets/t5uic1/upload/drive_rules.h"
#include "compiler/targets/t5uic1/upload/remote.h"
#include "compiler/targets/t5uic1/upload/upload.h"

namespace panelc::t5uic1 {
namespace {

class T5uic1Target final : public targets::Target {
 public:
  std::string_view family() const override { return "t5uic1"; }
  targets::Abilities abilities(const model::Project& /*project*/) const override {
    return {.choices = true, .curves = true};
  }
  void lower(targets::Build& build) const override { t5uic1::lower(build); }
  targets::Wire wire(const output::Manifest& manifest) const override { return t5uic1::wire(manifest); }
  bool recognises(const std::string& path) const override { return is_card(path); }
  targets::Report inspect(const std::string& path) const override { return inspect_card(read_card(path)); }
  void import(targets::Import& job) const override { import_card(job); }
  void preview(const output::Compiled& compiled, const std::function<void(targets::PagePreview)>& show) const override {
    t5uic1::preview(compiled, show);
  }
  std::vector<targets::FamilyOption> own_options() const override { return {kDeadLastByteOption}; }
  link::DriveRules drive_rules(const output::Manifest& /*manifest*/) const override { return t5uic1::drive_rules(); }
  void upload(targets::SerialUpload& job) const override { t5uic1::upload(job); }
  std::vector<targets::ReplacedFont> replaced_fonts(const output::Manifest& manifest) const override {
    return t5uic1::replaced_fonts(manifest);
  }

  std::unique_ptr<targets::Remote> remote(const output::Compiled& /*compiled*/,
                                          const targets::RemoteLine& line) const override {
    return make_remote(line);
  }
  std::unique_ptr<targets::TrafficDecoder> decoder(const output::Compiled& /*compiled*/,
                                                   const model::Link& link) const override {
    return make_decoder(link);
  }
  std::unique_ptr<simulate::Device> simulate(const output::Compiled& compiled,
                                             const targets::SimulatorOptions& options) const override {
    return t5uic1::simulate(compiled, options);
  }
};

}  // namespace

const targets::Target& target() {
  static const T5uic1Target instance;
  return instance;
}

}  // namespace panelc::t5uic1
