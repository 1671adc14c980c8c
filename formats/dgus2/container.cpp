#include "formats/dgus2/container.h"

namespace panelc::dgus2 {
namespace {

constexpr std::string_view kImagesMagic = "DGUS_3";
constexpr std::string_view kOtherMagic = "DGUS_2";
constexpr std::size_t kContainerChecksumAt = 6;
/// The length is stored here, and both it and the checksum count from here.
constexpr std::size_t kContainerLengthAt = 8;

}  // namespace

std::optional<Container> read_container(ByteView file) {
  if (file.size() < kContainerPrefixBytes) return std::nullopt;
  ByteReader reader(file, Endian::kBig);
  const std::string_view magic = as_text(reader.take(kImagesMagic.size()));
  if (magic != kImagesMagic && magic != kOtherMagic) return std::nullopt;
  Container container;
  container.checksum = ByteReader(reader.take(2), Endian::kLittle).u16();
  container.size = std::uint64_t{reader.u32()} + kContainerLengthAt;
  container.kind = static_cast<ContainerKind>(reader.u8());
  return container;
}

bool is_intact_container(ByteView file) {
  const std::optional<Container> container = read_container(file);
  return container && container->size == file.size() &&
         container->checksum == crc16_modbus(file.subspan(kContainerLengthAt));
}

ByteWriter begin_container(ContainerKind kind) {
  ByteWriter writer(Endian::kBig);
  writer.text(kind == ContainerKind::kImages ? kImagesMagic : kOtherMagic).u16(0).u32(0).u8(static_cast<int>(kind));
  return writer;
}

Bytes finish_container(ByteWriter& writer) {
  writer.patch(kContainerLengthAt, writer.size() - kContainerLengthAt, 4);
  const std::uint16_t checksum = crc16_modbus(writer.view().subspan(kContainerLengthAt));
  writer.patch(kContainerChecksumAt, checksum & 0xFF, 1);
  writer.patch(kContainerChecksumAt + 1, checksum >> 8, 1);
  return writer.finish();
}

}  // namespace panelc::dgus2
