#include "formats/topway/protocol_requests.h"
#include "tests/support/test.h"
#include "tests/targets/topway/simulate/bench.h"

// Every literal here is worked out from the command manual; the CRCs with the routine of its appendix.

namespace panelc::topway::protocol {
namespace {

using test::hex;
using HexList = std::vector<std::string>;

HexList bodies(const std::vector<Packet>& packets) {
  HexList list;
  for (const Packet& packet : packets) {
    const Bytes bytes = encode(packet, Framing::kBasic);
    list.push_back(to_hex(ByteView(bytes).subspan(1, bytes.size() - 5)));
  }
  return list;
}

TEST_CASE("the three framings give the manual's bytes") {
  const Packet hello{Command::kHandshake, {}};
  CHECK(to_hex(encode(hello, Framing::kBasic)) == "AA 30 CC 33 C3 3C");
  CHECK(to_hex(encode(hello, Framing::kLength)) == "AA 00 05 30 CC 33 C3 3C");
  CHECK(to_hex(encode(hello, Framing::kCrc)) == "AA 00 05 30 CC 33 64 DA");
  CHECK(to_hex(encode(write_flash(0x400, hex("12 34"), Framing::kCrc).at(0), Framing::kCrc)) ==
        "AA 00 0D 90 00 00 04 00 00 02 12 34 CC 33 D2 76");
}

TEST_CASE("requests have the manual's fields") {
  CHECK(bodies({read_bytes(Command::kReadFlash, 0x3FC00, 1024).request, read_numbers(Address(0x020004), 3).request,
                read_string(Address(0x80)).request, read_register(kCodePageRegister).request,
                copy_variables(Command::kPreload, kToVariables, 0, Address(0x080000), 1)}) ==
        HexList{"91 00 03 FC 00 04 00", "83 00 02 00 04 03", "43 00 00 00 80", "3C 00 FF FF 30",
                "95 01 00 00 00 00 00 08 00 00 00 01"});
  CHECK(bodies(write_graph(Address(0x060000), hex("00 01 FF FF"), Framing::kBasic)) ==
        HexList{"4D 00 06 00 00 00 02 00 01 FF FF"});
}

TEST_CASE("values go by batch, and equal ones by fill") {
  Bytes values = hex("00 01 00 02");
  values.resize(values.size() + 40, 7);
  append(values, hex("00 03"));
  CHECK(bodies(write_variables(Address(0x080000), values, Framing::kBasic)) ==
        HexList{"82 00 08 00 00 02 00 01 00 02", "3F 00 08 00 04 00 14 07 07", "82 00 08 00 2C 01 00 03"});
  CHECK(bodies(write_variables(Address(0x020000), Bytes(8, 1), Framing::kBasic)) ==
        HexList{"47 00 02 00 00 00 02 01 01 01 01"});
  CHECK(write_variables(Address(0x030000), test::random_bytes(256 * 8, 1), Framing::kCrc).size() == 2);

  Bytes strings(3 * kStringStride);
  strings[0] = strings[kStringStride] = 'a';
  CHECK(bodies(write_variables(Address(0x80), strings, Framing::kBasic)) ==
        HexList{"46 00 00 00 80 00 02 61 00", "42 00 00 01 80 00"});
}

TEST_CASE("a bitmap goes raw only where that is shorter") {
  const BitmapTransfer sparse = write_bitmap(Address(0x040000), hex("00 03 18 FF 02 3C 00 01"));
  CHECK(to_hex(encode(sparse.packet, Framing::kBasic)) == "AA 4C 00 04 00 00 00 00 00 08 CC 33 C3 3C");
  const BitmapTransfer striped = write_bitmap(Address(0x040010), hex("00 01 FF 01"));
  CHECK(bodies({striped.packet}) == HexList{"4B 00 04 00 10 00 00 00 02"});
  CHECK(striped.payload == hex("00 FF"));
}

TEST_CASE("a write is cut inside a tail, wherever it lies") {
  CHECK(bodies(write_flash(0, hex("01 CC 33 C3 3C 02"), Framing::kBasic)) ==
        HexList{"90 00 00 00 00 00 04 01 CC 33 C3", "90 00 00 00 04 00 02 3C 02"});
  CHECK(write_flash(0, hex("01 CC 33 C3 3C 02"), Framing::kLength).size() == 1);
  CHECK(bodies(write_variables(Address(0x080000), hex("CC 33 C3 3C"), Framing::kBasic)) ==
        HexList{"82 00 08 00 00 01 CC 33", "82 00 08 00 02 01 C3 3C"});

  const auto starting = [](std::string_view digits, std::size_t size) {
    Bytes bytes = hex(digits);
    append(bytes, test::random_bytes(size - bytes.size(), 3));
    return bytes;
  };
  Bytes repeated;
  for (int i = 0; i < 0xCC; ++i) append(repeated, hex("33 C3 3C 00"));
  // The length and the data; the address, the count and the data; the count and the value of a fill.
  for (const std::vector<Packet>& packets :
       {write_flash(0, starting("33 C3 3C", 0xCC), Framing::kBasic),
        write_variables(Address(0x0800CC), starting("C3 3C", 2 * 0x33), Framing::kBasic),
        write_variables(Address(0x020000), repeated, Framing::kBasic)}) {
    CHECK(packets.size() == 2);
    for (const Packet& packet : packets) {
      CHECK(read_request(encode(packet, Framing::kBasic), Framing::kBasic).packet == packet);
    }
  }
}

TEST_CASE("replies are read by their length, and reports by their kind") {
  const Expected flash{Command::kReadFlash, 5};
  const Bytes reply = hex("AA 91 CC 33 C3 3C 01 CC 33 C3 3C 3A 3E");
  for (std::size_t size = 0; size < 11; ++size) {
    CHECK(read_reply(ByteView(reply).first(size), Framing::kBasic, flash).kind == Token::Kind::kIncomplete);
  }
  CHECK(read_reply(reply, Framing::kBasic, flash).packet.data == hex("CC 33 C3 3C 01"));
  CHECK(read_reply(reply, Framing::kBasic, Expected{Command::kReadFlash, 4}).kind == Token::Kind::kNoise);
  for (const char* report :
       {"72 00 10 00 20", "79 00 01 05", "77 00 02 00 00 CC 33 C3 3C", "77 00 00 00 80 3A 3E 00"}) {
    const Bytes bytes = test::basic(report);
    CHECK(read_reply(bytes, Framing::kBasic, flash).size == bytes.size());
  }
  CHECK(read_reply(hex("21 3E"), Framing::kCrc, flash).kind == Token::Kind::kRefused);
  CHECK(read_reply(hex("AA 00 08 78 00 01 05 CC 33 0E 8B"), Framing::kCrc, flash).kind == Token::Kind::kPacket);
  CHECK(read_reply(hex("AA 00 08 78 00 01 05 CC 33 8B 0E"), Framing::kCrc, flash).kind == Token::Kind::kNoise);
}

}  // namespace
}  // namespace panelc::topway::protocol
