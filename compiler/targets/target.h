#pragma once

#include <functional>
#include <map>
#include <memory>
#include <span>

#include "compiler/output/compiled.h"
#include "compiler/source/yaml_writer.h"
#include "compiler/targets/abilities.h"
#include "compiler/targets/family_option.h"
#include "compiler/targets/report.h"

namespace panelc::model {
struct Project;
}  // namespace panelc::model

namespace panelc::simulate {
class Device;
}  // namespace panelc::simulate

namespace panelc::link {
struct DriveRules;
}  // namespace panelc::link

namespace panelc::targets {

class Remote;
class TrafficDecoder;
struct Build;
struct RemoteLine;
struct SerialUpload;
struct SimulatorOptions;
struct Wire;

/// One page as the display would show it just after it is loaded.
struct PagePreview {
  struct Touch {
    Rect box;
    std::string label;  ///< What it does, such as `target + 1`.
    std::optional<PageId> go_to;
  };
  struct Field {
    Rect box;
    std::string label;  ///< The variable's name if a manifest gives it, else its address.
  };

  PageId id;
  Image image;
  std::vector<Touch> touches;
  std::vector<Field> fields;
};

/// A vendor-built folder on its way to a description.
struct Import {
  enum class Art {
    kStored,  ///< The pictures that the display would load.
    kSource,  ///< Their lossless originals, where the folder keeps them.
  };

  std::string drive;                      ///< As Compiled::drive.
  std::optional<model::Display> display;  ///< From `--display`.
  Art art = Art::kStored;
  bool source_names = true;  ///< Whether pages and images are named after the source pictures.
  /// Writes an asset, such as `art/page_0.png`, beside the description.
  std::function<void(const std::string& path, ByteView bytes)> add_file;
  /// Holds `format` and `name`; the target adds the rest. `allow` is worked out afterwards, by checking the result.
  source::Yaml description;
  /// What was left out or guessed, for the user.
  std::vector<std::string> notes;
  /// The names of the files and folders that are left out because a display ignores them.
  std::vector<std::string> ignored;
  /// Files that must build back byte for byte, by their paths from OUT. The user is told of any that do not.
  std::map<std::string, Digest> promised;
};

/// A file of a build that takes the place of a font that the display came with.
struct ReplacedFont {
  std::string file;
  std::string font;        ///< Such as `font 0`.
  bool by_serial = false;  ///< Whether `upload --port` sends it too.
};

/// A display family. Failures other than those in a description are thrown as Error.
class Target {
 public:
  virtual ~Target() = default;

  virtual std::string_view family() const = 0;

  virtual Abilities abilities(const model::Project& project) const = 0;
  /// Turns the project into files, the host header and the manifest's entries.
  virtual void lower(Build& build) const = 0;
  /// Its part in the firmware interface.
  virtual Wire wire(const output::Manifest& manifest) const = 0;

  /// Whether `path` is this family's: a folder as in Compiled::drive, or a single file.
  virtual bool recognises(const std::string& path) const = 0;
  /// Of a path that it recognises. Damage is a problem in the report, not an exception.
  virtual Report inspect(const std::string& path) const = 0;
  virtual void import(Import& job) const = 0;
  /// Draws each page from the compiled files and hands it to `show`.
  virtual void preview(const output::Compiled& compiled, const std::function<void(PagePreview)>& show) const = 0;

  /// What it adds to the options of `upload --port` and `simulate`.
  virtual std::vector<FamilyOption> own_options() const { return {}; }
  virtual link::DriveRules drive_rules(const output::Manifest& manifest) const = 0;
  virtual std::vector<ReplacedFont> replaced_fonts(const output::Manifest& /*manifest*/) const { return {}; }
  virtual void upload(SerialUpload& job) const = 0;
  /// Both are for a Compiled that has a manifest, and that outlives them.
  virtual std::unique_ptr<Remote> remote(const output::Compiled& compiled, const RemoteLine& line) const = 0;
  virtual std::unique_ptr<TrafficDecoder> decoder(const output::Compiled& compiled, const model::Link& link) const = 0;
  virtual std::unique_ptr<simulate::Device> simulate(const output::Compiled& compiled,
                                                     const SimulatorOptions& options) const = 0;
};

std::span<const Target* const> all_targets();
/// Throws Error if there is no such family.
const Target& target_named(std::string_view family);
/// The family that recognises `path`. Throws Error if none does, or if it is for a display that is not supported.
const Target& target_at(const std::string& path);
/// The manifest's family, or else the one that recognises the drive.
const Target& target_of(const output::Compiled& compiled);

}  // namespace panelc::targets
