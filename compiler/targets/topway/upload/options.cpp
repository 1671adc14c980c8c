#include "compiler/targets/topway/upload/options.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/topway/upload/upload.h"

namespace panelc::topway {

std::vector<targets::FamilyOption> own_options() {
  return {kCheckUsrOption, kPreloadOption, kBackupOption, kRestoreOption,  kUnlockOption,    kSelectOption,
          kSetClockOption, kYmodemOption,  kFormatOption, kProtocolOption, kByteOrderOption, kPacketTimeoutOption};
}

protocol::Framing wire_framing(model::Framing framing, std::string_view version) {
  if (framing == model::Framing::kBasic) return protocol::Framing::kBasic;
  if (version == kOldProtocol) {
    throw Error("bad-option", fmt::format("a {} module has no {} framing", version, model::name(framing)),
                "use basic framing");
  }
  return framing == model::Framing::kCrc ? protocol::Framing::kCrc : protocol::Framing::kLength;
}

Bytes clock_bytes(const system::DateTime& time) {
  ByteWriter writer(Endian::kBig);
  writer.u8(time.year - protocol::kFirstYear).u8(time.month).u8(time.day);
  return writer.u8(time.hour).u8(time.minute).u8(time.second).finish();
}

system::DateTime clock_from_bytes(ByteView bytes) {
  ByteReader reader(bytes, Endian::kBig);
  return {protocol::kFirstYear + reader.u8(), reader.u8(), reader.u8(), reader.u8(), reader.u8(), reader.u8()};
}

Bytes in_other_byte_order(Bytes values, std::size_t width) {
  for (std::size_t at = 0; at + width <= values.size(); at += width) {
    std::ranges::reverse(std::span(values).subspan(at, width));
  }
  return values;
}

}  // namespace panelc::topway
