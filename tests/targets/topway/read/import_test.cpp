#include <random>

#include "formats/topway/password.h"
#include "formats/topway/pictures.h"
#include "tests/support/test.h"
#include "tests/targets/topway/project.h"

namespace panelc::topway {
namespace {

struct RoundTrip {
  std::string description;
  std::string notes;
};

/// Imports a drive, builds the result, and checks that every file comes back.
RoundTrip check_round_trip(const std::string& drive) {
  const test::TempFolder work;
  const test::Result imported = test::panelc({"import", drive, "-o", work / "ui"});
  INFO(imported.err);
  REQUIRE(imported.status == 0);
  const std::string description = test::read_text(work / "ui/panel.yaml");
  const test::Result built = test::panelc({"build", work / "ui/panel.yaml", "-o", work / "out", "--werror"});
  INFO(built.err);
  REQUIRE(built.status == 0);
  CHECK(test::differing_files(drive, work / "out/drive") == std::vector<std::string>{});
  CHECK(imported.err.find("build back") == std::string::npos);
  return {description, imported.err};
}

std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

/// Makes drives as an editor might, with odd values mixed in.
class RandomDrive {
 public:
  explicit RandomDrive(unsigned seed) : random_(seed) {}

  /// Changes bytes of records, but not their types and lengths.
  void mutate(PagesFile& file, int count) {
    for (int i = 0; i < count; ++i) {
      Record& record = file.records[below(file.records.size())];
      Bytes bytes = write_record(record, file.generation);
      if (chance(10)) {
        bytes.resize(bytes.size() + 4 * (1 + below(6)), chance(50) ? 0xFF : 0);
        bytes[2] = static_cast<std::uint8_t>(bytes.size());
        bytes[3] = static_cast<std::uint8_t>(bytes.size() >> 8);
      } else {
        bytes[4 + below(std::min<std::size_t>(bytes.size() - 4, chance(60) ? 56 : 200))] =
            pick<std::uint8_t>({0, 1, 2, 3, 0x31, 0x80, 0xFF, static_cast<std::uint8_t>(below(256))});
      }
      record = read_record(bytes, file.generation);
    }
  }

  void write(const std::string& drive) {
    const std::string folder = system::join(drive, pick<const char*>({"THMT", "THMT", "thmt", "THMT03"}));
    system::write_file(folder + "/Config.TML", write_config(config()));
    system::write_file(folder + pick<const char*>({"/PAGES.BIN", "/Pages.bin"}), write_pages(pages()));
    for (int number = 0; number < 4; ++number) {
      if (chance(70))
        system::write_file(system::join(folder, file_name({FileKind::kPicture, number})), pixels(kScreen));
      if (chance(70)) system::write_file(system::join(folder, file_name({FileKind::kIcon, number})), sprite(1));
      if (chance(40))
        system::write_file(system::join(folder, file_name({FileKind::kAnimation, number})), sprite(1 + below(3)));
    }
    if (chance(20)) system::write_file(folder + "/DI1500.bin", sprite(1));
    if (chance(30)) system::write_file(folder + "/syspwd.pwd", chance(70) ? password_file("x") : to_bytes("odd"));
    if (chance(30))
      test::write_text(folder + "/luamain.lua", pick<const char*>({"x = 1\r\n", "x = = 1", "\xEF\xBB\xBFx = 1"}));
    if (chance(30)) system::write_file(folder + "/usr.bin", pixels({3, 1}));
    if (chance(20)) test::write_text(folder + "/more/read me.txt", "stray");
    write_fonts(drive + "/Font");
  }

 private:
  static constexpr Size kScreen{48, 32};

  int below(std::size_t bound) { return static_cast<int>(random_() % bound); }
  bool chance(int percent) { return below(100) < percent; }
  template <class T>
  T pick(std::initializer_list<T> values) {
    return values.begin()[below(values.size())];
  }

  Bytes pixels(Size size) {
    Bytes bytes(std::size_t{2} * size.width * size.height);
    if (chance(70)) std::ranges::generate(bytes, [&] { return static_cast<std::uint8_t>(random_()); });
    return bytes;
  }

  Bytes sprite(int frames) {
    const Size size{1 + below(9), 1 + below(9)};
    Bytes file = write_sprite_header({size, frames});
    for (int i = 0; i < frames; ++i) append(file, pixels(size));
    return file;
  }

  void write_fonts(const std::string& folder) {
    std::vector<ListedFont> listed;
    for (const std::uint8_t id : {161, 160}) {
      if (chance(60)) continue;
      listed.push_back({FontId(id), below(2), {8, 12}});
      for (const FileKind kind : {FileKind::kLowerFont, FileKind::kUpperFont}) {
        if (chance(90)) system::write_file(system::join(folder, file_name({kind, id})), pixels({4, 4}));
      }
    }
    for (const int id : {0, 31, 39, 50, 161}) {
      if (chance(40)) system::write_file(system::join(folder, file_name({FileKind::kFont, id})), pixels({4, 4}));
    }
    if (chance(85)) {
      system::write_file(folder + "/fntcfg.tml", chance(85) ? write_font_list(listed) : to_bytes("<fontconfig />\r\n"));
    }
  }

  Config config() {
    Config config{kScreen, pick({0, 0, 90, 180, 45}), page(), chance(50)};
    config.backlight = pick({63, 63, 5, 40, 200});
    config.beep = pick({10, 0, 99});
    config.dim_seconds = pick({600, 0, 70000});
    config.dim_backlight = pick({12, 63, 0});
    config.saver_page = pick({0, 65535});
    config.baud = pick({0, 9600, 115200, 7});
    config.ack = below(3);
    config.code_page = pick({19, 19, 1, 9, 11, 12, 20, 22, 256});
    return config;
  }

  PageId page() { return PageId(pick<std::uint16_t>({0, 1, 2, 7, 39, 999, 0xFFFF})); }
  ImageId image() { return ImageId(pick<std::uint16_t>({0, 1, 2, 3, 1500, 20000, 0xFFFF})); }
  Rgb565 color() { return Rgb565(static_cast<std::uint16_t>(random_())); }
  Rect box() { return {below(60) - 6, below(40), below(50), below(60)}; }
  Address address() {
    return Address(pick<std::uint32_t>({0, 0x80, 0x100, 0x81, 0x020000, 0x02FFE0, 0x030008, 0x040000, 0x080000,
                                        0x080002, 0x080003, 0x08FFFE, 0xFFFF21, 0xFFFFFFFF}));
  }
  std::string text() {
    return pick<const char*>({"", "1", "007", "-5", "70000", "0x4161", "no", "a \"b\" #c: d", " x ", "\xD6\xD0\xCE\xC4",
                              "\260C", "a\nb", "\x01\x7F", "~", "null"});
  }
  TextLook look() {
    return {FontId(pick<std::uint8_t>({0, 1, 3, 4, 7, 8, 9, 11, 13, 31, 39, 50, 160, 255})), color(), color(),
            chance(50), chance(20) ? address() : kNoAddress};
  }
  Alignment alignment() { return static_cast<Alignment>(below(8)); }

  KeyRecord key() {
    return {box(),
            address(),
            pick<std::int64_t>({32767, 100, 0, INT64_MAX}),
            pick<std::int64_t>({0, -50, 200, INT64_MIN}),
            static_cast<PressedLook>(below(5)),
            static_cast<KeyReport>(below(5)),
            kNoImage,
            static_cast<Action>(pick({0, 2, 3, 4, 0x0C, 0x80, 0x80, 0x81, 0x82, 0x8C, 0x55})),
            text(),
            static_cast<KeyVariable>(pick({0, 1, 2, 3, 0x80, 9})),
            page()};
  }

  RecordBody element() {
    switch (below(13)) {
      case 0: return StringRecord{box(), address(), look(), alignment(), chance(30), 100};
      case 1:
        return NumberRecord{box(), address(), look(), alignment(), pick<const char*>({"0.0", "0.2", "3.1", "x"}), 32};
      case 2: return ClockRecord{box(), look(), static_cast<ClockFormat>(below(6))};
      case 3: return FixedTextRecord{box(), look(), alignment(), text()};
      case 4: return IconRecord{box(), address(), color(), chance(70), image(), below(5) - 2, pick({0, 2, 32767})};
      case 5: return AnimationRecord{box(), image(), chance(50), pick({0U, 100U, 90000U}), address(), address()};
      case 6: return QrRecord{box(), address(), 4, 7};
      case 7: return PopupWindowRecord{box(), {3, 4}, page()};
      case 8: return PopupLineRecord{{box(), address(), look()}};
      case 9: return RawRecord{static_cast<RecordType>(pick({0xE015, 0xE016, 0xE008})), pixels({4, 1})};
      case 10: return TimeoutRecord{page(), 120};
      default: return key();
    }
  }

  PagesFile pages() {
    std::vector<PageRecords> all;
    for (const std::uint16_t id : {7, 0, 999, 2, 1}) {
      if (!all.empty() && chance(30)) continue;
      PageRecords& made = all.emplace_back(PageRecords{PageId(id), {{PageId(id), {}, PageRecord{image(), color()}}}});
      std::map<std::size_t, std::uint16_t> counts;
      for (int i = below(25); i > 0; --i) {
        RecordBody body = element();
        const ElementId number(counts[body.index()] += chance(10) ? 2 : 0);
        ++counts[body.index()];
        made.records.push_back({made.id, number, std::move(body)});
      }
    }
    PagesFile file{chance(50) ? Generation::kG1 : Generation::kG2, kPagesVersion, in_file_order(all)};
    if (chance(50)) mutate(file, 20);
    if (chance(15)) std::swap(file.records.front(), file.records.back());
    return file;
  }

  std::mt19937 random_;
};

TEST_CASE("each vendor build imports to readable widgets, and builds back byte for byte") {
  REQUIRE_CORPUS();
  const auto [build, raw_records, sample] = GENERATE(table<std::string, std::size_t, std::string>({
      {"g1-console", 0, "{type: icon, name: value_1_icon,"},
      {"g2-keyboard", 1, "variable: value_10, add: 1, range: [-50, 100]"},
      {"g2-monitor", 1, "format: \"W YYYY-MM-dd HH:mm:ss\""},
  }));
  INFO(build);
  const RoundTrip result = check_round_trip(test::shared_path("corpus/topway/" + build));
  CHECK(occurrences(result.description, "type: raw") == raw_records);
  CHECK(occurrences(result.description, "patch:") + occurrences(result.description, "  files:") == 0);
  CHECK_CONTAINS(result.description, sample);
}

TEST_CASE("vendor page files with changed bytes build back") {
  REQUIRE_CORPUS();
  const std::string build = GENERATE(as<std::string>{}, "g1-console", "g2-keyboard", "g2-monitor");
  const unsigned seed = GENERATE(range(0U, 4U));
  INFO(build << ", seed " << seed);
  const std::string vendor = test::shared_path("corpus/topway/" + build + "/THMT/");
  PagesFile file = read_pages(system::read_file(vendor + "PAGES.BIN"));
  RandomDrive(seed).mutate(file, 150);
  const test::TempFolder drive;
  system::write_file(drive / "THMT/PAGES.BIN", write_pages(file));
  system::write_file(drive / "THMT/Config.TML", system::read_file(vendor + "Config.TML"));
  check_round_trip(drive.path());
}

TEST_CASE("random drives build back, and can be drawn") {
  const unsigned seed = GENERATE(range(0U, 40U));
  INFO("seed " << seed);
  const test::TempFolder drive;
  RandomDrive(seed).write(drive.path());
  check_round_trip(drive.path());
  const test::TempFolder pages;
  CHECK(test::panelc({"preview", drive.path(), "-o", pages / "html"}).status == 0);
}

TEST_CASE("what we build imports and builds back too") {
  const TestProject project;
  project.built(R"(
settings: {code_page: 1251, topway: {password: secret}}
variables: {n: {type: i16, initial: 2}, s: {type: string, initial: Привет}}
pages:
  home:
    after: {seconds: 5, goto: home}
    widgets:
      - {type: input, box: [10, 10, 200, 40], variable: s, size: 16}
      - {type: slider, box: [10, 60, 200, 30], variable: n, range: [0, 4]}
      - {type: text, box: [10, 100, 200, 30], text: Да, size: 16})");
  const RoundTrip result = check_round_trip(project.folder / "out/drive");
  CHECK_CONTAINS(result.description, "Да");
  CHECK_CONTAINS(result.notes, "THMT/usr.bin is carried over");
}

TEST_CASE("a Config.TML of an unknown form is carried as it is, and the user is told") {
  const TestProject project;
  project.built("pages: {home: {}}");
  const test::TempFolder drive;
  test::copy_tree(project.folder / "out/drive", drive.path());
  test::write_text(drive / "THMT/Config.TML", "<Config><Screen w=\"320\" h=\"240\"/><NET Port=\"1234\"/></Config>");
  CHECK_CONTAINS(check_round_trip(drive.path()).notes, "Config.TML is in an unknown form");
}

TEST_CASE("damage is named by inspect, import and preview") {
  const TestProject project;
  project.built("pages: {home: {widgets: [{type: label, at: [0, 0], text: Hi}]}}");
  const std::string name = GENERATE(as<std::string>{}, "PAGES.BIN", "Config.TML", "DP0000.bin");
  const test::TempFolder work;
  test::copy_tree(project.folder / "out/drive", work / "drive");
  CHECK(test::panelc({"inspect", work / "drive"}).status == 0);
  const std::string path = work / ("drive/THMT/" + name);
  system::write_file(path, ByteView(system::read_file(path)).first(30));
  for (const std::vector<std::string>& command : {std::vector<std::string>{"inspect", work / "drive"},
                                                  {"inspect", path},
                                                  {"import", work / "drive", "-o", work / "ui"},
                                                  {"preview", work / "drive", "-o", work / "pages"}}) {
    INFO(command[0]);
    const test::Result result = test::panelc(command);
    CHECK(result.status == 1);
    CHECK_CONTAINS(result.out + result.err, name);
    CHECK_CONTAINS(result.out + result.err, "damaged-file");
  }
}

}  // namespace
}  // namespace panelc::topway
