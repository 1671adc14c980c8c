#pragma once

#include <map>

#include "compiler/output/store.h"
#include "compiler/source/inputs.h"

namespace panelc::output {

inline constexpr std::string_view kIndexPath = ".cache/index";

/// OUT/.cache/index: what the last successful build knew. Nothing in it is believed without a look at the files.
struct CacheIndex {
  struct File {
    Blob blob;
    std::optional<system::Stamp> stamp;  ///< While the file has this stamp it need not be read.
  };

  std::map<std::string, File> files;  ///< Outputs, the manifest and kept blobs, by path from OUT.
  std::map<Digest, Blob> recipes;
  std::map<Digest, Bytes> memos;
  source::InputRecords inputs;
  Digest options;  ///< Of all that decided the build besides its inputs.
  Bytes report;    ///< What the build said, for a repeat to say again.
};

Bytes write_index(CacheIndex index);
/// Empty if the bytes are damaged or another panelc wrote them.
CacheIndex read_index(ByteView bytes);

/// The files that an index lists, whichever panelc wrote it. Only their hashes mean anything. Empty if it is no index.
std::map<std::string, CacheIndex::File> files_of_any_index(ByteView bytes);

}  // namespace panelc::output
