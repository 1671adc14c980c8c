#include "tests/fuzz/targets.h"

#include <fmt/core.h>

#include <array>

#include "compiler/model/read_project.h"
#include "compiler/simulate/script.h"
#include "compiler/source/catalogue.h"
#include "compiler/targets/incremental.h"
#include "compiler/targets/interface/firmware.h"
#include "compiler/targets/target.h"
#include "formats/audio/decode.h"
#include "formats/dgus2/config.h"
#include "formats/dgus2/display_file.h"
#include "formats/dgus2/frame.h"
#include "formats/dgus2/grey_font.h"
#include "formats/dgus2/icl.h"
#include "formats/dgus2/touch_file.h"
#include "formats/dgus2/wae.h"
#include "formats/image/svg.h"
#include "formats/t5uic1/config.h"
#include "formats/t5uic1/frame.h"
#include "formats/t5uic1/icon_library.h"
#include "formats/t5uic1/jpeg_rules.h"
#include "formats/topway/bitmap.h"
#include "formats/topway/config.h"
#include "formats/topway/font_slots.h"
#include "formats/topway/pages.h"
#include "formats/topway/pictures.h"
#include "formats/topway/protocol.h"
#include "tests/support/link_support.h"

namespace panelc::test {
namespace {

constexpr std::array<const char*, 3> kFuzzFamilies = {"topway", "dgus2", "t5uic1"};
/// Large pictures are slow without reaching more code.
constexpr std::int64_t kMostFuzzPixels = 1 << 20;

template <class Action>
void may_refuse(const Action& action) {
  try {
    action();
  } catch (const Error&) {  // NOLINT(bugprone-empty-catch): a refusal is the right answer to most inputs.
  }
}

/// Keeps results from one input to the next, so that time goes to the checks and not to encoding.
class MemoryStore final : public output::Store {
 public:
  output::Blob produce(Digest recipe, const std::function<Bytes()>& make) override {
    return put(remember(recipe, make));
  }
  Bytes remember(Digest recipe, const std::function<Bytes()>& make) override {
    if (!made_.contains(recipe)) put(made_.emplace(recipe, make()).first->second);
    return made_[recipe];
  }
  output::Blob put(ByteView bytes) override {
    const output::Blob blob{Digest::of(bytes), bytes.size()};
    if (blobs_.try_emplace(blob.digest, bytes.begin(), bytes.end()).second) bytes_ += bytes.size();
    return blob;
  }
  Bytes read(const output::Blob& blob) override { return blobs_.at(blob.digest); }

  void forget_if_full() {
    if (bytes_ > std::size_t{100} << 20) *this = {};
  }

 private:
  std::map<Digest, Bytes> made_;
  std::map<Digest, Bytes> blobs_;
  std::size_t bytes_ = 0;
};

/// What lasts from one input to the next: the files that the seeds name, and the seeds' own builds.
struct FuzzBench {
  TempFolder folder;
  MemoryStore store;
  std::map<std::string, output::Compiled> builds;

  FuzzBench() { copy_tree(source_path("tests/fuzz/seeds"), folder.path()); }

  const output::Compiled& built(const std::string& family) {
    if (!builds.contains(family)) {
      if (!targets::build_into(folder / family, {folder / (family + ".yaml")}).succeeded)
        throw std::logic_error("a seed does not build");
      builds[family] = output::open_output(folder / family);
    }
    return builds[family];
  }

  void compile_at(const std::string& path, const std::string& display) {
    source::Inputs inputs;
    store.forget_if_full();
    for (const source::Diagnostic& diagnostic : targets::compile({path, {display}}, inputs, store).diagnostics)
      to_text(diagnostic, false);
  }
};

FuzzBench& fuzz_bench() {
  static FuzzBench bench;
  return bench;
}

void fuzz_description(ByteView input) {
  const std::string path = fuzz_bench().folder / "input.yaml";
  system::write_file(path, input);
  source::Description description;
  source::Inputs inputs;
  source::Diagnostics diagnostics;
  model::Project project;
  if (model::expand_description(path, {}, description, inputs, diagnostics))
    read_project(description, project, inputs, diagnostics);
  for (const source::Diagnostic& diagnostic : diagnostics.sorted()) to_json(diagnostic), to_text(diagnostic, true);
}

/// The text after a `---` line is the lock file.
void fuzz_lowering(ByteView input) {
  const std::string_view text = as_text(input);
  const std::size_t split = std::min(text.find("\n---"), text.size());
  FuzzBench& bench = fuzz_bench();
  write_text(bench.folder / "input.yaml", text.substr(0, split));
  write_text(bench.folder / "panel.lock", split < text.size() ? text.substr(split) : "format: 1");
  const auto* family = std::find_if(kFuzzFamilies.begin(), kFuzzFamilies.end() - 1, [&](const char* name) {
    return text.substr(0, 40).find(name) != std::string_view::npos;
  });
  bench.compile_at(bench.folder / "input.yaml", fmt::format("{}:320x240", *family));
  system::remove_entry(bench.folder / "panel.lock");
}

void fuzz_image(ByteView input) {
  may_refuse([&] { image::analyse_jpeg(input); });
  const image::Info info = image::probe(input);
  if (info.format == image::Format::kSvg) {
    // librsvg is not run, but what it would be given must be an SVG of the same size.
    if (image::probe(as_bytes(image::prepare_svg(input, kWhite).markup)).size == info.size) return;
    throw std::logic_error("the copy of an SVG has another size");
  }
  if (std::int64_t{info.size.width} * info.size.height * info.frames > kMostFuzzPixels) return;
  const std::vector<Image> frames = image::decode_frames(input);
  if (std::ssize(frames) != info.frames || frames[0].size() != info.size || image::decode(input) != frames[0]) {
    throw std::logic_error("a picture is not what its headers promised");
  }
}

/// The input is files, each after a line `@@FILE NAME`.
void fuzz_drive(ByteView input, const std::string& family) {
  constexpr std::string_view kMark = "\n@@FILE ";
  const TempFolder work;
  std::string_view rest = as_text(input);
  for (int count = 0; count < 24 && rest.find(kMark) != std::string_view::npos; ++count) {
    rest.remove_prefix(rest.find(kMark) + kMark.size());
    const std::string_view name = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(name.size() + 1, rest.size()));
    if (system::stays_inside(name))
      may_refuse([&] { write_text(system::join(work / "drive", name), rest.substr(0, rest.find(kMark))); });
  }
  const targets::Target& target = targets::target_named(family);
  const output::Compiled drive{work / "drive", work / "drive"};
  if (system::kind_of(drive.drive) != system::EntryKind::kFolder || !target.recognises(drive.drive)) return;
  target.inspect(drive.drive);
  int pages = 0;
  may_refuse([&] {
    target.preview(drive, [&](const targets::PagePreview& /*page*/) {
      if (++pages > 8) throw Error("limit", "enough");
    });
  });
  targets::Import job{drive.drive};
  job.add_file = [&](const std::string& path, ByteView bytes) {
    if (!system::stays_inside(path)) throw std::logic_error("import left its folder");
    system::write_file(system::join(work / "import", path), bytes);
  };
  target.import(job);
  write_text(work / "import/panel.yaml", job.description.to_string());
  fuzz_bench().compile_at(work / "import/panel.yaml", "");
}

/// A display whose replies the input replaces now and then.
class Garbler final : public simulate::Device {
 public:
  Garbler(simulate::Device& honest, ByteReader& script) : honest_(honest), script_(script) {}

  void receive(ByteView bytes) override {
    honest_.receive(bytes);
    tick({});
  }
  void touch(Point /*at*/, simulate::TouchPhase /*phase*/) override {}
  Image screenshot() override { return {}; }
  std::vector<simulate::DumpFile> dump() const override { return {}; }
  void power_cycle() override {}
  int baud() const override { return honest_.baud(); }

 private:
  void tick(system::Duration /*elapsed*/) override {
    honest_.advance_to(now());
    const Bytes reply = honest_.take_output();
    // Once the input is used up the line is dead, which ends the upload soon.
    if (reply.empty() || script_.at_end()) return;
    const std::uint8_t choice = script_.u8();
    send(choice < 128 ? reply : script_.take(std::min<std::size_t>(choice - 128, script_.remaining())));
  }

  simulate::Device& honest_;
  ByteReader& script_;
};

/// The first byte chooses the family, the framing, and whether the rest goes to the display or to the uploader.
void fuzz_serial(ByteView input) {
  ByteReader script(input, Endian::kBig);
  const std::uint8_t mode = script.u8();
  const output::Compiled& compiled = fuzz_bench().built(kFuzzFamilies[mode % 3]);
  const auto framing = static_cast<model::Framing>(mode / 3 % 3);
  std::unique_ptr<simulate::Device> device =
      simulated(compiled, [&](auto& options) { options.link.framing = framing; });
  if (mode >= 240) {
    Garbler garbler(*device, script);
    upload(compiled, garbler, {}, [&](auto& job) { job.link.framing = framing; });
    return;
  }
  const ByteView bytes = script.rest();
  try {
    for (std::size_t at = 0; at < bytes.size(); at += 64)
      exchange(*device, bytes.subspan(at, std::min<std::size_t>(64, bytes.size() - at)));
  } catch (const Error& error) {
    throw std::logic_error(std::string("the simulator stopped: ") + error.what());
  }
  may_refuse([&] {
    for (std::size_t at = 0; at + 1 < std::min<std::size_t>(bytes.size(), 16); at += 2) {
      for (const auto phase : {simulate::TouchPhase::kPress, simulate::TouchPhase::kRelease})
        device->touch({bytes[at], bytes[at + 1]}, phase);
    }
  });
  if (mode / 9 % 4 == 1) device->screenshot();
  if (mode / 9 == 2) device->dump();
}

/// What the firmware interface hears. The first byte chooses the family and the framing; then come a count and that
/// many bytes, again and again, with a tick between.
void fuzz_interface(ByteView input) {
  ByteReader script(input, Endian::kBig);
  const std::uint8_t mode = script.u8();
  FuzzBench& bench = fuzz_bench();
  const std::string family = kFuzzFamilies[mode % 3];
  const std::string out = bench.folder / ("kiln-" + family);
  if (!bench.builds.contains(out)) {
    targets::build_into(out, {source_path("tests/targets/interface/kiln/panel.yaml"), {family + ":320x240"}});
    bench.builds[out] = output::open_output(out);
  }
  output::Compiled& compiled = bench.builds[out];
  compiled.manifest->link.framing = static_cast<model::Framing>(mode / 3 % 3);
  targets::Firmware firmware(compiled, [](ByteView /*bytes*/) { return true; });
  while (!script.at_end()) {
    firmware.tick(system::milliseconds(100));
    const std::size_t count = script.u8();
    firmware.feed(script.take(std::min(count, script.remaining())));
    if (count % 4 == 0) firmware.turn(1);
    if (count % 8 == 1) firmware.press();
    firmware.take_events();
    if (firmware.text("note").size() > 3 * std::size_t{8}) throw std::logic_error("a text has outgrown its variable");
  }
}

/// The parsers of single vendor files, which are a thousand times quicker without a folder around them.
void fuzz_records(ByteView input) {
  may_refuse([&] { topway::write_pages(topway::read_pages(input)); });
  may_refuse([&] { topway::write_config(topway::read_config(input)); });
  may_refuse([&] { topway::read_font_list(input); });
  may_refuse([&] { topway::read_sprite_frame(input, 0); });
  may_refuse([&] { dgus2::write_touch_file(dgus2::read_touch_file(input)); });
  may_refuse([&] { dgus2::write_display_file(dgus2::read_display_file(input)); });
  may_refuse([&] { dgus2::write_config(dgus2::read_config(input)); });
  may_refuse([&] {
    for (const auto& [id, record] : dgus2::read_icl(input).images) dgus2::jpeg_objection(dgus2::to_jpeg(record));
  });
  may_refuse([&] { t5uic1::write_config(t5uic1::read_config(input)); });
  may_refuse([&] { t5uic1::readable_icons(input); });
  may_refuse([&] { t5uic1::jpeg_fault(input); });
}

/// The frame readers alone, in every framing.
void fuzz_frames(ByteView input) {
  namespace protocol = topway::protocol;
  for (int framing = 0; framing < 3; ++framing) {
    const auto kind = static_cast<protocol::Framing>(framing);
    protocol::read_request(input, kind);
    protocol::read_reply(input, kind, std::nullopt);
    if (input.size() < 3) continue;
    const auto command = static_cast<protocol::Command>(input[1]);
    protocol::read_reply(input, kind, protocol::Expected{command, std::nullopt});
    protocol::read_reply(input, kind, protocol::Expected{command, input.back()});
  }
  for (const bool crc : {false, true}) {
    dgus2::scan_frame(input, crc);
    t5uic1::FrameSplitter splitter(crc ? t5uic1::Checksum::kCrc : t5uic1::Checksum::kNone);
    for (const std::uint8_t byte : input) splitter.push(byte);
  }
}

void fuzz_small_files(ByteView input) {
  may_refuse([&] { to_json(output::parse_manifest(as_text(input))); });
  may_refuse([&] { simulate::parse_script(as_text(input), "script", {}); });
  may_refuse([&] { audio::decode(input, 32000); });
  may_refuse([&] { dgus2::read_wae(input); });
  may_refuse([&] { dgus2::read_grey_font(input); });
  may_refuse([&] { topway::expand_bitmap(input); });
  may_refuse([&] {
    source::SourceFile file;
    source::parse_catalogue(input, file);
  });
  output::read_index(input);
}

}  // namespace

void fuzz_one(std::string_view target, ByteView input) {
  may_refuse([&] {
    if (target == "description") return fuzz_description(input);
    if (target == "lowering") return fuzz_lowering(input);
    if (target == "image") return fuzz_image(input);
    if (target == "serial") return fuzz_serial(input);
    if (target == "interface") return fuzz_interface(input);
    if (target == "records") return fuzz_records(input);
    if (target == "frames") return fuzz_frames(input);
    if (target == "small") return fuzz_small_files(input);
    if (std::find(kFuzzFamilies.begin(), kFuzzFamilies.end(), target) == kFuzzFamilies.end())
      throw std::logic_error("no such target");
    fuzz_drive(input, std::string(target));
  });
}

}  // namespace panelc::test
