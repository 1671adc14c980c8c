#include "compiler/targets/topway/target.h"

#include "compiler/targets/topway/draw/preview.h"
#include "compiler/targets/topway/host/wire.h"
#include "compiler/targets/topway/lower/art_library.h"
#include "compiler/targets/topway/lower/lower.h"
#include "compiler/targets/topway/read/import.h"
#include "compiler/targets/topway/read/inspect.h"
#include "compiler/targets/topway/simulate/simulator.h"
#include "compiler/targets/topway/upload/drive_rules.h"
#include "compiler/targets/topway/upload/remote.h"
#include "compiler/targets/topway/upload/upload.h"

namespace panelc::topway {
namespace {

class TopwayTarget final : public targets::Target {
 public:
  std::string_view family() const override { return "topway"; }
  targets::Abilities abilities(const model::Project& project) const override {
    return {.icons = targets::Abilities::Icons::kValues, .qr_gates = false, .icon_room = icon_room(project)};
  }
  void lower(targets::Build& build) const override { topway::lower(build); }
  targets::Wire wire(const output::Manifest& manifest) const override { return topway::wire(manifest); }
  bool recognises(const std::string& path) const override { return topway::recognises(path); }
  targets::Report inspect(const std::string& path) const override { return topway::inspect(path); }
  void import(targets::Import& job) const override { topway::import(job); }

  void preview(const output::Compiled& compiled, const std::function<void(targets::PagePreview)>& show) const override {
    topway::preview(compiled, show);
  }

  std::vector<targets::FamilyOption> own_options() const override { return topway::own_options(); }
  link::DriveRules drive_rules(const output::Manifest& manifest) const override {
    return topway::drive_rules(manifest);
  }
  void upload(targets::SerialUpload& job) const override { topway::upload(job); }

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
    return topway::simulate(compiled, options);
  }
};

}  // namespace

const targets::Target& target() {
  static const TopwayTarget instance;
  return instance;
}

}  // namespace panelc::topway
