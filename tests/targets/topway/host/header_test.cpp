#include "tests/support/test.h"

namespace panelc::topway {
namespace {

/// tests/targets/topway/host/firmware.c, compiled against the header of the project beside it.
class HostFirmware {
 public:
  HostFirmware(bool as_cpp, const std::string& framing) {
    const std::string sources = test::source_path("tests/targets/topway/host");
    REQUIRE(test::panelc({"build", sources + "/panel.yaml", "-o", folder_ / "out"}).status == 0);
    const test::Result compiled =
        test::run({as_cpp ? "c++" : "cc", "-x", as_cpp ? "c++" : "c", as_cpp ? "-std=c++11" : "-std=c99", "-Wall",
                   "-Wextra", "-pedantic", "-Wconversion", "-Wshadow", "-Werror", "-DUI_FRAMING=UI_FRAMING_" + framing,
                   "-I", folder_ / "out/host", sources + "/firmware.c", "-o", folder_ / "firmware"});
    INFO(compiled.err);
    REQUIRE(compiled.status == 0);
  }

  std::string frames() const { return test::run({folder_ / "firmware"}).out; }
  std::string events(const std::string& bytes) const { return test::run({folder_ / "firmware", bytes}).out; }
  Bytes logo() const { return system::read_file(folder_ / "out/serial/logo.bp1"); }

 private:
  test::TempFolder folder_;
};

TEST_CASE("the header sends the manual's frames, as C and as C++") {
  const HostFirmware firmware(GENERATE(false, true), "BASIC");
  const std::string frames = firmware.frames();
  const Bytes logo = firmware.logo();
  for (const std::string& line : std::vector<std::string>{
           "handshake: AA 30 CC 33 C3 3C = 0",
           "keys: AA E0 55 AA 5A A5 07 83 00 CC 33 C3 3C = 0",
           "page: AA 70 01 02 CC 33 C3 3C = 0",
           "i16: AA 3D 00 08 00 00 FF FE CC 33 C3 3C = 0",
           "i32: AA 44 00 02 00 00 00 01 86 A0 CC 33 C3 3C = 0",
           "i64: AA 48 00 03 00 00 01 02 03 04 05 06 07 08 CC 33 C3 3C = 0",
           "element: AA 3D 00 08 00 04 AB CD CC 33 C3 3C = 0",
           "past the end: = -2",
           "string: AA 42 00 00 00 80 54 4F 50 57 41 59 00 CC 33 C3 3C = 0",
           "long: AA 42 00 00 00 80 " + to_hex(as_bytes("0123456789012345678901234567890123456789")) +
               " 00 CC 33 C3 3C = 0",
           "too long: = -2",
           "tail: = -3",
           "read: AA 45 00 02 00 00 CC 33 C3 3C = 0",
           "graph: AA 4D 00 06 00 00 00 02 12 34 FF FF CC 33 C3 3C = 0",
           "rotate: AA 4E 00 06 00 00 00 02 FF FE CC 33 C3 3C = 0",
           "colour: AA 7E 01 01 02 00 00 F8 00 CC 33 C3 3C = 0",
           "background: AA 7F 01 01 02 00 01 00 1F CC 33 C3 3C = 0",
           "clock: AA 9C 18 02 1D 17 3B 01 CC 33 C3 3C = 0",
           "bitmap: AA 4C 00 04 00 00 00 00 00 " + to_hex(Bytes{static_cast<std::uint8_t>(logo.size())}) +
               " CC 33 C3 3C " + to_hex(logo) + " = 0",
           std::string("preload: AA 95 01 00 00 00 00 00 00 00 80 00 01 CC 33 C3 3C ") +
               "AA 95 01 00 00 00 80 00 08 00 00 00 03 CC 33 C3 3C AA 4D 00 06 00 00 00 02 00 01 FF FE CC 33 C3 3C = 0",
           std::string("values: AA 3D 00 08 00 00 00 41 CC 33 C3 3C AA 3D 00 08 00 02 00 01 CC 33 C3 3C ") +
               "AA 3D 00 08 00 04 FF FF CC 33 C3 3C AA 42 00 00 00 80 61 22 2A 2F 3F 3F 2F 00 CC 33 C3 3C " +
               "AA 4D 00 06 00 00 00 02 00 01 FF FE CC 33 C3 3C = 0",
           "broken: AA 30 CC 33 C3 3C = -1",
       }) {
    CHECK_CONTAINS(frames, line + "\n");
  }

  CHECK(firmware.events("3A 3E 21 3E AA 78 01 02 07 CC 33 C3 3C AA 73 01 00 00 20 CC 33 C3 3C") ==
        "ack;error;up start;touch 256 32;");
  CHECK(firmware.events("AA 77 00 08 00 02 FF FE CC 33 C3 3C AA 77 00 00 00 80 48 69 00 CC 33 C3 3C") ==
        "80002 -2 -;80 0 Hi;");
  CHECK(firmware.events("AA 43 3A 3E 00 CC 33 C3 3C AA 32 01 02 CC 33 C3 3C") == "text :>;page 258;");
  CHECK(firmware.events("AA 45 CC 33 C3 3C CC 33 C3 3C") == "number -869022916;");
  // A lost byte costs one frame, and noise none.
  CHECK(firmware.events("00 AA AA 49 00 CC 33 C3 3C AA 3E 00 05 CC 33 C3 3C 3A 3A 3E") == "number 5;ack;");
  CHECK(firmware.events("AA 43" + std::string(600, '5') + "AA 3E 00 05 CC 33 C3 3C") == "number 5;");
}

TEST_CASE("the header frames with a length") {
  const HostFirmware firmware(false, "LENGTH");
  CHECK_CONTAINS(firmware.frames(), "handshake: AA 00 05 30 CC 33 C3 3C = 0");
  CHECK_CONTAINS(firmware.frames(), "tail: AA 00 0D 44 00 02 00 00 CC 33 C3 3C CC 33 C3 3C = 0");
  CHECK(firmware.events("AA FF FF AA 00 00 AA 00 08 78 01 02 07 CC 33 C3 3C 3A 3E") == "up start;ack;");
}

TEST_CASE("the header frames with a CRC") {
  const HostFirmware firmware(true, "CRC");
  CHECK_CONTAINS(firmware.frames(), "handshake: AA 00 05 30 CC 33 64 DA = 0");
  CHECK(firmware.events("AA 00 05 30 CC 33 64 DB AA 00 05 30 CC 33 64 DA") == "text ;");
}

}  // namespace
}  // namespace panelc::topway
