#pragma once

#include "compiler/targets/jpeg_plan.h"
#include "compiler/targets/t5uic1/lower/contents.h"

namespace panelc::t5uic1 {

/// The JPEG of each image that is not carried over.
using Encodings = std::map<const Art*, targets::JpegResult>;

/// Encodes everything at the quality aimed for, unless no choice of pictures could make room for that. Nothing after an
/// error.
std::optional<Encodings> encode_contents(targets::Build& build, const Contents& contents);

/// The slots that the contents need at that quality, counting slot 0, which only a boot picture may have.
int slots_wanted(const Contents& contents, const Encodings& encodings);

/// Where each picture and strip went, by its index.
struct Placement {
  std::vector<Slot> pictures;
  std::vector<std::uint16_t> strips;  ///< Of the first icon: its library's slot times 256, plus its ID.
};

/// Allocates slots and IDs, lowers the quality of libraries until they fit, and writes the files, the memory map and
/// the summary. Nothing after an error.
std::optional<Placement> fill_picture_memory(targets::Build& build, const Contents& contents, Encodings encodings);

}  // namespace panelc::t5uic1
