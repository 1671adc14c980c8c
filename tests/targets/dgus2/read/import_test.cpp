#include <random>

#include "compiler/targets/dgus2/read/set.h"
#include "formats/dgus2/icl.h"
#include "formats/dgus2/memory.h"
#include "formats/dgus2/wae.h"
#include "formats/image/jpeg.h"
#include "tests/support/test.h"
#include "tests/targets/dgus2/sets.h"

namespace panelc::dgus2 {
namespace {

using test::TempFolder;

/// What must survive an import and a build, under names that tell where a difference is.
std::map<std::string, Bytes> substance_of(const std::string& drive) {
  std::map<std::string, Bytes> parts;
  const DwinSet set = read_set(drive);
  for (const SetFile& file : set.files) {
    const std::string slot = file.slot ? std::to_string(file.slot->value) : "";
    if (file.kind == FileKind::kTouch) {
      TouchFile touch = read_touch_file(file.bytes, highest_page(set));
      for (const TouchControl& control : touch.controls) {
        append(parts["touch " + std::to_string(control.page.value)], write_touch_file({touch.packing, {control}}));
      }
    } else if (file.kind == FileKind::kDisplay) {
      for (const auto& [page, controls] : read_display_file(file.bytes).pages) {
        for (const DisplayControl& control : controls)
          append(parts["display " + std::to_string(page.value)], write_display_control(control));
      }
    } else if (file.kind == FileKind::kImages) {
      for (const auto& [id, image] : read_icl(file.bytes).images)
        parts["image " + slot + "/" + std::to_string(id.value)] = to_jpeg(image);
    } else if (file.kind == FileKind::kInitialValues) {
      parts["values"] = read_initial_values(file.bytes);
    } else if (file.kind == FileKind::kConfig) {
      (parts["cfg"] = file.bytes).resize(kMostConfigBytes);
    } else if (file.slot) {
      parts["file " + slot] = file.bytes;
    }
  }
  return parts;
}

struct RoundTrip {
  std::string notes;
  std::string description;
};

RoundTrip check_round_trip(const std::string& drive) {
  const TempFolder work;
  const test::Result imported = test::panelc({"import", drive, "-o", work / "ui"});
  INFO(imported.err);
  REQUIRE(imported.status == 0);
  const test::Result built = test::panelc({"build", work / "ui/panel.yaml", "-o", work / "out", "--werror"});
  INFO(built.err);
  REQUIRE(built.status == 0);
  const std::map<std::string, Bytes> before = substance_of(drive);
  std::map<std::string, Bytes> after = substance_of(work / "out/drive");
  CHECK(after.size() == before.size());
  for (const auto& [name, bytes] : before) {
    if (after[name] != bytes) FAIL_CHECK(name << " differs");
  }
  return {imported.err, test::read_text(work / "ui/panel.yaml")};
}

/// Sets of every type of control with arbitrary fields, which mostly refer to things that exist.
class RandomSet {
 public:
  explicit RandomSet(unsigned seed) : random_(seed) {}

  void write(const std::string& folder) {
    TouchFile touch{below(2) == 0 ? SoundPacking::kNew : SoundPacking::kOld};
    DisplayFile display;
    for (int round = 0; round < 6; ++round) {
      for (const TouchKind& kind : one_of_each(TouchKind{})) touch.controls.push_back(touch_control(kind));
      for (const DisplayKind& kind : one_of_each(DisplayKind{}))
        display.pages[PageId(below(kPages))].push_back(display_control(kind));
    }
    system::write_file(folder + "/13.bin", write_touch_file(touch));
    system::write_file(folder + "/14.bin", write_display_file(display));
    system::write_file(folder + "/22.bin", initial_values());
    system::write_file(folder + "/32.icl", library({160, 128}));
    system::write_file(folder + "/40_图标.ICL", library({8, 8}));
    system::write_file(folder + "/41.dzk", Bytes(64, 1));
    Bytes config = write_config({});
    for (int i = 0; i < 12; ++i) config[9 + below(39)] = below(256);
    config[5] = below(256);
    config[6] = below(256);
    system::write_file(folder + "/t5lcfg.cfg", config);
  }

 private:
  static constexpr int kPages = 6;

  int below(int count) { return static_cast<int>(random_() % count); }

  template <class Control>
  void scramble(Control& control) {
    const bool tame = below(2) == 0;
    Fields fields([&](const Field& field, FieldValue& value) {
      auto& numbers = value.numbers;
      const auto [low, high] = limits_of(field);
      if (field.role == Role::kConstant ||
          (tame && field.role != Role::kVp && field.role != Role::kBox && below(4) != 0))
        return;
      if (field.role == Role::kText) {
        for (int i = below(field.width + 1); i > 0; --i)
          value.text += static_cast<char>(tame ? ' ' + below(95) : below(256));
      } else if (!tame && below(6) == 0) {
        for (std::int64_t& number : numbers)
          number = below(2) == 0 ? high : low + static_cast<std::int64_t>(random_() % (high - low + 1));
      } else if (field.role == Role::kVp) {
        numbers[0] = field.name == "sp" && below(4) != 0 ? kNoSp.value : 0x1000 + below(400);
      } else if (field.role == Role::kLibrary || field.role == Role::kFont) {
        numbers[0] = below(4) == 0 ? 0 : 40 + below(2);
      } else {
        for (std::int64_t& number : numbers)
          number = below(field.role == Role::kBox ? 100 : field.role == Role::kFlag ? 2 : kPages + 1);
      }
    });
    layout(fields, control);
  }

  TouchControl touch_control(TouchKind kind) {
    if (auto* raw = std::get_if<RawRecord>(&kind)) raw->bytes = test::hex("0000 0001 0002 0003 0004 FF00 FF00 FE7E");
    TouchControl control = make_touch_control(kind);
    scramble(control);
    // A key's code must not make it a control of another type.
    if (auto* key = std::get_if<Key>(&control.kind)) key->code &= 0x7FFF;
    if (type_of(kind).size > kTouchBlockBytes && below(8) == 0) control.patch[0x1F] = below(256);
    control.page = PageId(below(kPages));
    control.sound = below(3) == 0 ? below(16) : 0;
    return control;
  }

  DisplayControl display_control(DisplayKind kind) {
    if (auto* raw = std::get_if<RawRecord>(&kind))
      (raw->bytes = test::hex("5A17 FFFF 000D 1234")).resize(kDisplayRecordBytes, 7);
    DisplayControl control{kind};
    scramble(control);
    if (below(8) == 0) control.patch[2 + below(30)] = below(256);
    return control;
  }

  Bytes initial_values() {
    Bytes ram(2 * kVpCount);
    for (int i = 0; i < 400; ++i) ram[0x2000 + below(900)] = below(4) == 0 ? below(256) : ' ' + below(95);
    for (int i = 0; i < 20; ++i) ram[below(2 * kVpCount)] = below(256);
    ram.back() = below(2);
    return ram;
  }

  Bytes library(Size size) {
    std::map<ImageId, Bytes> jpegs;
    for (int id = 0; id < kPages; ++id) {
      if (id == 1 || below(5) != 0)
        jpegs[ImageId(id)] =
            test::plain_jpeg(id == 5 ? Size{9, 9} : size, {0, static_cast<std::uint8_t>(below(256)), 0});
    }
    return write_icl(jpegs);
  }

  std::mt19937 random_;
};

TEST_CASE("every vendor set builds back with the same records, values and JPEGs") {
  REQUIRE_CORPUS();
  for (const std::string_view name : test::kDgusCorpusSets) {
    INFO(name);
    const std::string drive = test::shared_path("corpus/dgus2/" + std::string(name));
    CHECK(check_round_trip(drive).description.find("type: raw") == std::string::npos);
    CHECK(test::panelc({"inspect", drive}).status == 0);
  }
}

TEST_CASE("a vendor set imports without any one of its files") {
  REQUIRE_CORPUS();
  const std::string original = test::shared_path("corpus/dgus2/klipper/DWIN_SET");
  for (const std::string& name : system::list_folder(original)) {
    if (role_of(name).kind == FileKind::kStray) continue;
    INFO(name);
    const TempFolder set;
    test::copy_tree(original, set.path());
    system::remove_entry(set / name);
    CHECK_CONTAINS(check_round_trip(set.path()).description, "width: 480, height: 800");
  }
}

TEST_CASE("random sets build back") {
  for (unsigned seed = 1; seed <= 12; ++seed) {
    INFO("seed " << seed);
    const TempFolder set;
    RandomSet(seed).write(set.path());
    check_round_trip(set.path());
  }
}

TEST_CASE("import names things, prefers portable widgets, and says what it leaves out") {
  const TempFolder set;
  const Bytes unseen = image::encode_jpeg(Image({320, 240}), {image::Chroma::k420, image::Huffman::kFitted}, 90);
  system::write_file(set / "23背景.icl", write_icl({{ImageId(0), unseen}, {ImageId(2), unseen}}, true));
  system::write_file(set / "13touch.BIN",
                     write_touch_file({.controls = {{.box = {1, 2, 30, 40}, .go_to = PageId(2)},
                                                    {.box = {50, 2, 30, 40}, .go_to = PageId(9)}}}));
  system::write_file(set / "14show.bin",
                     write_display_file({.pages = {{PageId(2), {{DataVariable{.vp = Address(0x5000)}}}}}}));
  system::write_file(set / "40.wae", write_wae({WaeCoding::kPcm16, {{1, Bytes(100, 3)}}}));
  system::write_file(set / "12pinyin.bin", Bytes(100, 4));
  for (const char* name : {"T5L_UI_DGUS2_V45.BIN", "DWINOS.bin", "0.bmp"}) test::write_text(set / name, "x");

  const auto [notes, description] = check_round_trip(set.path());
  CHECK_CONTAINS(notes, "left out T5L_UI_DGUS2_V45.BIN: kernel and OS programs");
  CHECK_CONTAINS(notes, "left out 0.bmp");
  CHECK_CONTAINS(description, "backgrounds_slot: 23");
  CHECK_CONTAINS(description, "omit: [cfg, initial_values]");
  CHECK_CONTAINS(description, "missing-page");
  CHECK_CONTAINS(description, "{type: button, box: [1, 2, 30, 40], goto: page_2}");
  CHECK_CONTAINS(description, "{type: number, box: [0, 0, 64, 32], variable: number_5000");
}

TEST_CASE("a set with odd values builds back, and its risks are named") {
  const TempFolder set;
  system::write_file(set / "32.icl", write_icl({{ImageId(0), test::plain_jpeg({320, 240}, kWhite)}}));
  system::write_file(set / "5.hzk", Bytes(99, 1));
  const Address vp(0x5000);
  system::write_file(set / "13.bin",
                     write_touch_file({.controls = {{.box = {1, 2, 30, 40}, .kind = BitButton{vp, 40}}}}));
  system::write_file(
      set / "14.bin",
      write_display_file({.pages = {{PageId(0), {{DataVariable{.vp = vp, .number_type = NumberType::kI32}}}}}}));
  system::write_file(set / "T5LCFG.CFG", write_config({.baud_divider = 0, .patch = {{0x40, 0x5A}, {0x41, 0xA5}}}));

  const auto [notes, description] = check_round_trip(set.path());
  CHECK_CONTAINS(notes, "renames DWIN_SET for good");
  CHECK_CONTAINS(description, "\nallow: [field-range, folder-rename]\n");
  CHECK_CONTAINS(description, "slot: 5, allow: [reserved-slot]}");
  CHECK_CONTAINS(description, "vp: 0x5000, bit: 40, allow: [field-range]}");
  const test::Result inspected = test::panelc({"inspect", set.path()});
  CHECK_CONTAINS(inspected.out + inspected.err, "renames DWIN_SET for good");
}

TEST_CASE("files that overlap or pass the end of flash are named with their slots") {
  const TempFolder set;
  const TempFolder work;
  const Bytes library = write_icl({{ImageId(0), test::plain_jpeg({320, 240}, kWhite)}});
  system::write_file(set / "32.icl", library);
  CHECK(test::panelc({"inspect", set.path()}).status == 0);
  system::write_file(set / "30.hzk", Bytes(2 * kSlotBytes + 1, 1));
  system::write_file(set / "65.icl", library);

  const test::Result inspected = test::panelc({"inspect", set.path()});
  CHECK(inspected.status == 1);
  CHECK_CONTAINS(inspected.out + inspected.err, "30.hzk (slots 30 to 32) and 32.icl (slot 32) overlap in slot 32");
  CHECK_CONTAINS(inspected.out + inspected.err, "65.icl takes slot 65, but the flash ends with slot 63");
  CHECK_CONTAINS(test::panelc({"import", set.path(), "-o", work / "ui"}).err, "overlap in slot 32");
  CHECK(test::panelc({"check", work / "ui/panel.yaml"}).status == 1);

  system::write_file(set / "32_old.icl", write_icl({{ImageId(0), test::plain_jpeg({320, 240}, kBlack)}}));
  const test::Result refused = test::panelc({"import", set.path(), "-o", work / "again"});
  CHECK(refused.status == 1);
  CHECK_CONTAINS(refused.err, "32.icl and 32_old.icl both start in slot 32");
}

TEST_CASE("a damaged file is named by inspect and by import") {
  for (const char* name : {"13.bin", "14.bin", "32.icl"}) {
    const TempFolder set;
    RandomSet(1).write(set.path());
    const Bytes whole = system::read_file(set / name);
    system::write_file(set / name, ByteView(whole).first(whole.size() / 2 + 1));
    for (const test::Result& result :
         {test::panelc({"inspect", set.path()}), test::panelc({"import", set.path(), "-o", set / "ui"})}) {
      CHECK(result.status == 1);
      CHECK_CONTAINS(result.out + result.err, name);
      CHECK_CONTAINS(result.out + result.err, "[damaged-file]");
    }
  }
}

}  // namespace
}  // namespace panelc::dgus2
