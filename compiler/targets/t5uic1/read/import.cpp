#include "compiler/targets/t5uic1/read/import.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "compiler/targets/source_art.h"
#include "compiler/targets/t5uic1/read/inspect.h"
#include "compiler/targets/t5uic1/read/ready_made.h"
#include "formats/image/decode.h"
#include "formats/t5uic1/font.h"
#include "formats/t5uic1/icon_library.h"
#include "formats/t5uic1/jpeg_rules.h"

namespace panelc::t5uic1 {
namespace {

using source::Yaml;

constexpr int kUsualBaud = 115200;

std::string_view ending_for(ByteView picture) {
  switch (image::probe(picture).format) {
    case image::Format::kPng: return "png";
    case image::Format::kBmp: return "bmp";
    case image::Format::kGif: return "gif";
    case image::Format::kWebp: return "webp";
    case image::Format::kSvg: return "svg";
    case image::Format::kJpeg: break;
  }
  return "jpg";
}

class CardImporter {
 public:
  explicit CardImporter(targets::Import& job)
      : job_(job), art_(job), card_(read_card(job.drive)), glass_(job.display ? job.display->size : card_.glass()) {}

  void run() {
    for (const CardFile& file : card_.files) {
      if (file.role.kind == FileKind::kStray) job_.ignored.push_back(file.name);
    }
    for (const CardFile& file : card_.files) add(file);
    art_.add_notes();
    const std::string display =
        job_.display ? job_.display->label() : fmt::format("t5uic1:{}x{}", glass_.width, glass_.height);
    job_.description.set("display", display)
        .set_unless_empty("settings", settings_)
        .set_unless_empty("link", link_)
        .set_unless_empty("fonts", fonts_)
        .set_unless_empty("images", images_);
    if (!card_.config()) {
      job_.notes.emplace_back(
          "the set has no configuration, so pictures appear as they are stored; for a portrait screen, add 'rotation: "
          "90' under 'settings'");
    }
    note_faults();
  }

 private:
  void leave_out(const CardFile& file, std::string_view reason) {
    job_.notes.push_back(fmt::format("{} is left out: {}", file.name, reason));
    left_out_.insert(file.name);
  }

  void add(const CardFile& file) {
    const FileKind kind = file.role.kind;
    if (kind == FileKind::kKernel) return leave_out(file, "it is the display's own program, not content");
    if (kind == FileKind::kStray) return;
    if (file.role.number >= kSlotCount) return leave_out(file, fmt::format("there is no slot {}", file.role.number));
    if (!file.fills_slots() && card_.find(kind) != &file) return leave_out(file, "the set has another of its kind");
    if (kind == FileKind::kPicture) add_picture(file);
    if (kind == FileKind::kLibrary) add_library(file);
    if (kind == FileKind::kFont) add_font(file);
    if (kind == FileKind::kConfig) add_config(file);
  }

  targets::PictureSource source_of(int number, ByteView stored, std::optional<int> library = std::nullopt) {
    return art_.find({number, stored_size(stored), [&] { return image::decode_jpeg_as_stored(stored); }, library});
  }

  /// The `t5uic1` map starts with this. An original is encoded like any other art.
  static Yaml options_for(const targets::PictureSource& source) {
    return source.original.empty() ? Yaml::flow_map().set("keep", true) : Yaml::flow_map();
  }

  /// Adds the file's name to `options`, unless a build would choose it anyway.
  Yaml with_file_name(Yaml options, const CardFile& file, std::string_view usual) {
    if (!is_plain_name(file.name)) {
      job_.notes.push_back(
          fmt::format("a {} gets a new name, as its own is not plain UTF-8 text", describe(file.role.kind)));
    } else if (file.name != usual) {
      options.set("file", file.name);
    }
    return options;
  }

  void add_picture(const CardFile& file) {
    if (!is_picture(file.bytes)) return leave_out(file, "it is not a readable picture");
    const int slot = file.role.number;
    const targets::PictureSource source = source_of(slot, file.bytes);
    const std::string name = names_.give({{slot, source.label.name}}, "picture").at(slot);
    const std::string path =
        art_.add_file(stems_.take(fmt::format("art/picture_{}", slot)), source, file.bytes, ending_for(file.bytes));
    Yaml options = with_file_name(options_for(source), file, "");
    if (card_.direction() != 0 && stored_size(file.bytes) == glass_) options.set("turned", true);
    images_.set(
        name,
        Yaml::flow_map().set("file", path).set("as", "picture").set("slot", slot).set_unless_empty("t5uic1", options));
  }

  void add_library(const CardFile& file) {
    if (file.bytes.size() < kDirectoryBytes) return leave_out(file, "it is too short for an icon library");
    const std::vector<PackedIcon> icons = readable_icons(file.bytes);
    if (icons.empty()) return leave_out(file, "it holds no readable icon");
    const int slot = file.role.number;
    const std::string name = names_.take(fmt::format("icons_{}", slot));
    std::map<int, targets::PictureSource> sources;
    std::map<int, std::string> labels, paths;
    for (const PackedIcon& icon : icons) {
      const int id = icon.id.value;
      const targets::PictureSource& source = sources[id] = source_of(id, icon.data, slot);
      labels[id] = source.label.name;
      paths[id] = art_.add_file(fmt::format("art/{}/{:03}", name, id), source, icon.data, ending_for(icon.data));
    }
    Yaml options = with_file_name(options_for(sources.begin()->second), file, fmt::format("{}.ICO", slot));
    if (write_library(icons) != file.bytes) {
      const std::string path = fmt::format("art/{}.ico", name);
      job_.add_file(path, file.bytes);
      options.set("original", path);
      job_.notes.push_back(fmt::format(
          "{} has gaps, an unusual order or unreadable entries; it is copied whole until an icon in art/{} changes",
          file.name, name));
    }
    const std::map<int, std::string> names = names_.give(labels, name);
    if (std::ranges::all_of(names, [&](const auto& one) { return sources[one.first].suits_folder(name, one); })) {
      images_.set(name, Yaml::flow_map().set("folder", "art/" + name).set("slot", slot).set("t5uic1", options));
      return;
    }
    for (const auto& [id, own] : names) {
      // The first icon speaks for the library.
      const Yaml keys = id == names.begin()->first ? options : options_for(sources[id]);
      Yaml entry = Yaml::flow_map().set("file", paths[id]).set("as", "icon").set("slot", slot).set("id", id);
      images_.set(own, entry.set_unless_empty("t5uic1", keys));
    }
  }

  void add_font(const CardFile& file) {
    if (file.size > kFontMemoryBytes) return leave_out(file, "it is larger than font memory");
    try {
      require_whole_font(file.bytes);
    } catch (const FormatError& error) {
      return leave_out(file, error.what());
    }
    const std::string path = fmt::format("fonts/{}", kFontFileName);
    job_.add_file(path, file.bytes);
    fonts_.set("system", Yaml::flow_map()
                             .set("file", path)
                             .set_unless_empty("t5uic1", with_file_name(Yaml::flow_map(), file, kFontFileName)));
  }

  void add_config(const CardFile& file) {
    const std::optional<Config> found = card_.config();
    if (!found) return leave_out(file, "it is not a T5UIC1 configuration");
    Config described = *found;
    described.calibration = 0;
    described.glass_mark = found->glass != 0 || found->glass_mark == kGlassCounts ? kGlassCounts : 0;
    const bool has_baud = found->baud_divisor >= 1 && found->baud_divisor <= kLargestBaudDivisor;
    Yaml options = with_file_name(Yaml::flow_map(), file, kConfigFileName);
    if (has_baud && glass_size(found->glass) == glass_ && write_config(described) == file.bytes) {
      if (!found->fast_cpu) options.set("cpu_mhz", 250);
      if (found->starts_dark) options.set("boot_picture", false);
      if (described.glass_mark != 0) options.set("glass", found->glass);
    } else {
      options.set("bytes", to_hex(file.bytes));
    }
    if (found->direction != 0) settings_.set("rotation", found->direction * 90);
    settings_.set("t5uic1", Yaml().set("config", options.empty() ? Yaml(true) : options));
    if (has_baud && kBaudClock / found->baud_divisor != kUsualBaud) link_.set("baud", kBaudClock / found->baud_divisor);
    if (found->crc) link_.set("framing", "crc");
  }

  void note_faults() {
    bool any = false;
    bool refused = false;
    for (const targets::Report::Problem& problem : inspect_card(card_).problems) {
      if (problem.severity != source::Severity::kError || left_out_.contains(problem.path)) continue;
      job_.notes.push_back(problem.path + ": " + problem.message);
      any = true;
      refused = refused || problem.check == "overlap" || problem.check == "no-room";
    }
    if (!any) return;
    job_.notes.push_back(
        fmt::format("as it is, the set {}; set 'reencode: true' under 'settings' to have it re-encoded so that it fits",
                    refused ? "will not build" : "builds back with these faults"));
  }

  targets::Import& job_;
  targets::SourceArt art_;
  Card card_;
  Size glass_;
  Yaml settings_, link_, fonts_, images_;
  targets::ImportNames names_, stems_;
  std::set<std::string> left_out_;
};

}  // namespace

void import_card(targets::Import& job) {
  CardImporter(job).run();
}

}  // namespace panelc::t5uic1
