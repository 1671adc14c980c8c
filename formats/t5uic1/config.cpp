#include "formats/t5uic1/config.h"

#include <array>

#include "formats/record.h"

namespace panelc::t5uic1 {
namespace {

constexpr std::size_t kConfigBytes = 16;
/// ASCII `T5C1`.
constexpr std::uint32_t kConfigSignature = 0x54354331;
constexpr std::array<Size, 9> kGlassSizes{
    {kUsualGlass, {240, 320}, {320, 240}, {240, 320}, {320, 480}, {240, 320}, {320, 480}, {240, 320}, {240, 320}}};

template <class Io, class Fields>
void config_layout(Io& io, Fields& config) {
  io.constant(0, kConfigSignature, 4);
  io.bits(4, 0x80, config.fast_cpu);
  io.bits(4, 0x40, config.starts_dark);
  io.bits(4, 0x20, config.crc);
  io.bits(4, 0x03, config.direction);
  io.field(5, config.glass);
  io.field(6, config.calibration);
  io.field(8, config.baud_divisor);
  io.field(10, config.glass_mark);
}

}  // namespace

Config read_config(ByteView file) {
  if (file.size() < sizeof kConfigSignature || ByteReader(file, Endian::kBig).u32() != kConfigSignature) {
    throw FormatError("a configuration begins with 'T5C1', and this file does not");
  }
  RecordReader reader(file, Endian::kBig);
  Config config;
  config_layout(reader, config);
  return config;
}

Bytes write_config(const Config& config) {
  RecordWriter writer(kConfigBytes, Endian::kBig);
  config_layout(writer, config);
  return writer.finish();
}

std::optional<Size> glass_size(std::uint8_t glass) {
  return glass < kGlassSizes.size() ? std::optional(kGlassSizes.at(glass)) : std::nullopt;
}

}  // namespace panelc::t5uic1
