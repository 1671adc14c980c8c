#include "formats/record.h"
#include "formats/strong.h"
#include "tests/support/test.h"

namespace panelc::test {
namespace {

struct Sample {
  PageId page;
  std::int16_t value = 0;
  int mode = 0;
  std::string unit;
};

template <class Io>
void layout(Io& io, Sample& sample) {
  io.constant(0, 0x5A, 1);
  io.field(1, sample.page);
  io.field(3, sample.value);
  io.bits(5, 0x60, sample.mode);
  io.text(6, sample.unit, 3);
}

}  // namespace

TEST_CASE("the CRC has the standard check value") {
  CHECK(crc16_modbus(as_bytes("123456789")) == 0x4B37);
}

TEST_CASE("a reader refuses to pass the end") {
  const Bytes bytes = hex("01 02 03");
  ByteReader reader(bytes, Endian::kLittle);
  CHECK(reader.u16() == 0x0201);
  CHECK_THROWS_AS(reader.u16(), FormatError);
  CHECK_THROWS_AS(reader.slice(2, SIZE_MAX), FormatError);
  CHECK_THROWS_AS(reader.seek(4), FormatError);
}

TEST_CASE("one layout drives the writer and the reader") {
  Sample sample{PageId(0x0102), -2, 2, "C"};
  RecordWriter writer(9, Endian::kBig);
  layout(writer, sample);
  const Bytes bytes = writer.finish();
  CHECK(bytes == hex("5A 01 02 FF FE 40 43 00 00"));

  Sample read;
  RecordReader reader(bytes, Endian::kBig);
  layout(reader, read);
  CHECK(read.page == sample.page);
  CHECK(read.value == -2);
  CHECK(read.mode == 2);
  CHECK(read.unit == "C");
}

}  // namespace panelc::test
