#include "formats/fat/names.h"

#include "tests/support/test.h"

namespace panelc::fat {

TEST_CASE("short names on a card keep the leading number, and never collide") {
  const std::vector<EntryName> names = entry_names(
      {"13TouchFile.bin", "13TOUC~1.BIN", "32_背景.icl", "22.bin", "0.JPG", "T5LCFG.CFG", "a b.c.jpeg", ".x"});
  std::vector<std::string> short_names;
  short_names.reserve(names.size());
  for (const EntryName& name : names) short_names.push_back(name.short_name);
  CHECK(short_names == std::vector<std::string>{"13TOUC~2BIN", "13TOUC~1BIN", "32___~1 ICL", "22      BIN",
                                                "0       JPG", "T5LCFG  CFG", "ABC~1   JPE", "X~1        "});
  CHECK(names[3].case_flags == 0x10);
  CHECK(names[3].long_entries.empty());
  CHECK(names[5].case_flags == 0);
}

TEST_CASE("a long name is stored as in the example of the FAT specification") {
  const EntryName name = entry_names({"The quick brown.fox"}).at(0);
  CHECK(name.short_name == "THEQUI~1FOX");
  CHECK(name.long_entries ==
        test::hex("42 7700 6E00 2E00 6600 6F00 0F 00 07 7800 0000 FFFF FFFF FFFF FFFF 0000 FFFF FFFF"
                  "01 5400 6800 6500 2000 7100 0F 00 07 7500 6900 6300 6B00 2000 6200 0000 7200 6F00"));
}

TEST_CASE("a name that FAT cannot hold is refused") {
  const std::string name =
      GENERATE(as<std::string>(), "", "..", "a.", "a ", "a?", "a\\b", "a\n", "\xFF", "\xC3", std::string(256, 'a'));
  CHECK_CONTAINS(test::failure_of([&] { entry_names({name}); }), "[file-name]");
}

}  // namespace panelc::fat
