#include <set>

#include "compiler/source/document.h"
#include "compiler/targets/dgus2/read/set.h"
#include "formats/dgus2/container.h"
#include "formats/dgus2/icl.h"
#include "formats/dgus2/memory.h"
#include "formats/embedded.h"
#include "tests/support/test.h"
#include "tests/targets/dgus2/sets.h"

namespace panelc::dgus2 {
namespace {

using test::hex;
using KeySet = std::set<std::string>;

KeySet keys_in_schema(const source::Node& definition) {
  KeySet keys;
  for (const source::Node::Entry& entry : definition["properties"].entries) keys.insert(entry.key->text);
  return keys;
}

/// Also checks that the schema has each choice of each field, and no others.
KeySet keys_in_layout(const source::Node& definitions, std::string_view type, const Layout& layout, KeySet keys) {
  Fields fields([&](const Field& field, FieldValue& /*value*/) {
    if (field.role == Role::kConstant) return;
    keys.emplace(field.name);
    if (field.name == "variable") keys.emplace("vp");
    if (field.role != Role::kChoice) return;
    const source::Node& property = definitions[type]["properties"][field.name];
    const source::Node& listed = (property["enum"] ? property : definitions["part"])["enum"];
    REQUIRE(listed.items.size() == field.choices.size());
    for (std::size_t i = 0; i < field.choices.size(); ++i) CHECK(listed.at(i).text == field.choices[i].name);
  });
  layout(fields);
  return keys;
}

TEST_CASE("the schema has a typed widget for each control, with a key for each field") {
  source::Document document;
  source::Diagnostics diagnostics;
  const source::Node& definitions =
      source::parse_yaml(document, "schema", embedded("schemas/source/dgus2.schema.json"), diagnostics)["definitions"];
  KeySet types;
  const auto check = [&](auto control, const KeySet& extra) {
    const std::string_view type = type_of(control.kind).name;
    if (type == RawRecord::kType.name) return;
    INFO(type);
    types.emplace(type);
    const Layout fields = [&](Fields& f) { layout(f, control); };
    KeySet keys = keys_in_layout(definitions, type, fields, extra);
    keys.insert({"type", "name", "patch"});
    if (type == Curve::kType.name) keys.emplace("variable");
    CHECK(keys_in_schema(definitions[type]) == keys);
  };
  for (const TouchKind& kind : one_of_each(TouchKind{})) check(make_touch_control(kind), {"sound"});
  for (const DisplayKind& kind : one_of_each(DisplayKind{})) check(DisplayControl{kind}, {});

  KeySet offered;
  for (const source::Node* rule : definitions["own_widgets"]["allOf"].items) {
    offered.insert((*rule)["if"]["properties"]["type"]["const"].text);
  }
  CHECK(offered == types);
  Config config;
  const Layout config_fields = [&](Fields& f) { named_layout(f, config); };
  CHECK(keys_in_schema(definitions["cfg"]) == keys_in_layout(definitions, "cfg", config_fields, {"patch"}));
}

TEST_CASE("no two fields of a control share a bit") {
  const auto check = [](auto control, std::size_t size) {
    INFO(type_of(control.kind).name);
    Bytes taken(size);
    Fields fields([&](const Field& field, FieldValue& /*value*/) {
      const int numbers = field.role == Role::kBox                                  ? 4
                          : field.role == Role::kPoint || field.role == Role::kSize ? 2
                                                                                    : 1;
      const int bytes = numbers * field.width;
      for (int i = 0; i < bytes; ++i) {
        const int at = field.second_half != 0 && i >= bytes / 2 ? field.second_half + i - bytes / 2 : field.offset + i;
        const int bits = field.mask != 0 ? field.mask : 0xFF;
        if ((taken.at(at) & bits) != 0) FAIL_CHECK(field.name);
        taken.at(at) |= bits;
      }
    });
    layout(fields, control);
  };
  for (const TouchKind& kind : one_of_each(TouchKind{})) check(make_touch_control(kind), type_of(kind).size);
  for (const DisplayKind& kind : one_of_each(DisplayKind{})) check(DisplayControl{kind}, kDisplayRecordBytes);
}

TEST_CASE("records from vendor files have the fields that their editor showed") {
  const Bytes key = hex("0000 005C 0083 00B0 00BC 001C FF00 FE05  FE 22D5 00 0004 00 000000000000000000  FFFF");
  const TouchControl control{
      .box = {92, 131, 84, 57}, .go_to = PageId(28), .kind = ReturnKey{.vp = Address(0x22D5), .value = 4}};
  CHECK(write_touch_file({.controls = {control}}) == key);

  const DisplayControl number =
      read_display_control(hex("5A10 FFFF 000D 1000 0076 008B FFFF 0019 80030100 02 6043 000000000000000000"));
  const auto& data = std::get<DataVariable>(number.kind);
  CHECK(data.at == Point{118, 139});
  CHECK(data.char_width == 25);
  CHECK(data.spacing_flag);
  CHECK(data.digits == 3);
  CHECK(data.decimals == 1);
  CHECK(data.unit == "`C");
  CHECK(number.patch.empty());
}

TEST_CASE("the packing of touch sounds is inferred") {
  const auto read = [](const std::string& word, int highest_page) {
    return read_touch_file(hex(word + "0000 0000 0010 0010 FF00 FF00 0000 FFFF"), PageId(highest_page));
  };
  CHECK(read("0C05", 80).packing == SoundPacking::kOld);
  CHECK(read("0C05", 80).controls[0].sound == 3);
  CHECK(read("3005", 80).controls[0].sound == 3);
  CHECK(read("3005", 80).controls[0].page == PageId(5));
  CHECK(read("0405", 1100).controls[0].page == PageId(1029));
}

TEST_CASE("the default configuration changes nothing risky") {
  Bytes expected = hex("54 35 4C 43 31 38 00 00 20 28 00 1C 64 32 03 E8");
  expected.resize(48);
  CHECK(write_config({}) == expected);
  CHECK(describe_risks(read_config(expected)).empty());
  CHECK_THROWS_AS(read_config(hex("54 35 44 31 00 00 00 00 00 00 00 00 00 00 00 00")), FormatError);
}

TEST_CASE("a library aligns each record and gives its JPEGs back") {
  std::map<ImageId, Bytes> jpegs;
  for (int id = 1; id < 12; id += 2)
    jpegs[ImageId(id)] = test::plain_jpeg({8 * id, 33}, {10, static_cast<std::uint8_t>(20 * id), 90});
  const Bytes file = write_icl(jpegs);
  CHECK(is_intact_container(file));
  CHECK(to_hex(ByteView(file).subspan(12, 12)) == "04 00 0B 00 00 00 00 00 00 00 00 40");
  const Icl library = read_icl(file);
  CHECK(library.aligned);
  REQUIRE(library.images.size() == jpegs.size());
  for (const auto& [id, image] : library.images) {
    CHECK(image.size == Size{8 * id.value, 33});
    CHECK(to_jpeg(image) == jpegs[id]);
  }
  jpegs[ImageId(2)] = jpegs[ImageId(1)];
  CHECK(write_icl(jpegs, true).size() == file.size());
  CHECK(write_icl(jpegs).size() > file.size());
}

TEST_CASE("a fixed-slot display file is read with either stride") {
  const Bytes record = write_display_control({DataVariable{.vp = Address(0x10)}});
  for (const std::size_t stride : {2048, 4096}) {
    ByteWriter file(Endian::kBig);
    file.bytes(record).align(stride).bytes(record).bytes(record).align(stride);
    DisplayFile read = read_display_file(file.view());
    CHECK(read.form == DisplayFileForm::kFixedSlot);
    CHECK(read.pages[PageId(0)].size() == 1);
    CHECK(read.pages[PageId(1)].size() == 2);
  }
}

TEST_CASE("a file's name gives its kind and slot") {
  CHECK(role_of("13触控配置文件.bin").kind == FileKind::kTouch);
  CHECK(role_of("014showfile.BIN").kind == FileKind::kDisplay);
  CHECK(role_of("24Image.ICL").slot == Slot(24));
  CHECK(role_of("13.hzk").kind == FileKind::kFont);
  CHECK(role_of("t5lcfg_272480.cfg").kind == FileKind::kConfig);
  CHECK(role_of("T5L_UI_DGUS2_V45.BIN").kind == FileKind::kProgram);
  CHECK(role_of("DWINOS_x.bin").kind == FileKind::kProgram);
  CHECK(role_of("3.lib").kind == FileKind::kDatabase);
  for (const char* stray : {"0.bmp", "icons.icl", "999.icl", ""}) CHECK(role_of(stray).kind == FileKind::kStray);
}

TEST_CASE("a file that is cut short is refused") {
  const Bytes library = write_icl({{ImageId(0), test::plain_jpeg({8, 8}, kWhite)}});
  for (std::size_t size = 21; size < library.size(); size += 7) {
    CHECK_THROWS_AS(read_icl(ByteView(library).first(size)), FormatError);
  }
  const Bytes touch = write_touch_file({.controls = {make_touch_control(NumberInput{})}});
  for (std::size_t size = 0; size < touch.size(); ++size) {
    CHECK_THROWS_AS(read_touch_file(ByteView(touch).first(size)), FormatError);
  }
  const Bytes display = write_display_file({.pages = {{PageId(3), {{Curve{}}}}}});
  for (const std::size_t size : {0, 7, 12, 0x3FFF, 0x401F}) {
    CHECK_THROWS_AS(read_display_file(ByteView(display).first(size)), FormatError);
  }
}

TEST_CASE("the writers give the vendor's bytes") {
  REQUIRE_CORPUS();
  int same_libraries = 0;
  for (const std::string_view name : test::kDgusCorpusSets) {
    for (const SetFile& file : read_set(test::shared_path("corpus/dgus2/" + std::string(name))).files) {
      INFO(name << " " << file.name);
      if (file.kind == FileKind::kTouch) {
        const TouchFile touch = read_touch_file(file.bytes);
        CHECK((write_touch_file(touch) == file.bytes));
        CHECK(std::ranges::all_of(touch.controls, [](const TouchControl& control) { return control.patch.empty(); }));
      } else if (file.kind == FileKind::kDisplay) {
        const DisplayFile display = read_display_file(file.bytes);
        CHECK((display.form == DisplayFileForm::kSparse) == (name == "cr6-old"));
        if (display.form == DisplayFileForm::kDense) CHECK((write_display_file(display) == file.bytes));
      } else if (file.kind == FileKind::kConfig) {
        CHECK(to_bytes(ByteView(write_config(read_config(file.bytes))).first(file.size)) == file.bytes);
      } else if (file.kind == FileKind::kImages) {
        std::map<ImageId, Bytes> jpegs;
        for (const auto& [id, image] : read_icl(file.bytes).images) jpegs[id] = to_jpeg(image);
        same_libraries += write_icl(jpegs) == file.bytes ? 1 : 0;
      }
    }
  }
  // The other libraries are of the variants that are only read.
  CHECK(same_libraries >= 10);
}

}  // namespace
}  // namespace panelc::dgus2
