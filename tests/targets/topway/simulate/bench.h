#pragma once

#include "tests/support/link_support.h"

namespace panelc::test {

/// A TOPWAY project, built by the real binary.
struct TopwayBench {
  /// `body` is the description without its `format`, `name` and `display`.
  explicit TopwayBench(std::string_view body, const std::map<std::string, Bytes>& files = {},
                       std::string_view display = "HMT043GTA-1D");

  std::string out() const { return folder / "out"; }
  std::unique_ptr<simulate::Device> module(model::Framing framing = model::Framing::kBasic, bool ack = true) const;
  UploadRun upload(simulate::Device& device, model::Framing framing = model::Framing::kBasic,
                   const simulate::Faults& faults = {}) const;
  /// With basic framing and these of the family's options.
  UploadRun request(simulate::Device& device, const std::vector<std::pair<targets::FamilyOption, std::string>>& options,
                    const simulate::Faults& faults = {}) const;

  TempFolder folder;
  output::Compiled compiled;
};

/// A basic packet: `AA`, these bytes, and the tail.
Bytes basic(std::string_view digits);
/// A display's answer, in hex, to a basic packet.
std::string answer_to(simulate::Device& device, std::string_view digits);
/// Some bytes of a file of the display's dump.
Bytes held(const simulate::Device& device, std::string_view file, std::size_t offset, std::size_t count);
bool holds_bytes(ByteView whole, ByteView part);

/// A picture whose bitmap is these bytes, in rows of 64 pixels.
Bytes bitmap_png(ByteView bits);

}  // namespace panelc::test
