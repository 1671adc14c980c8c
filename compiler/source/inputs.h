#pragma once

#include <map>

#include "compiler/source/drawing.h"
#include "compiler/source/node.h"
#include "compiler/system/files.h"
#include "formats/image/decode.h"

namespace panelc::source {

/// What one run learnt of a path, for the next run and for the depfile.
struct InputRecord {
  system::EntryKind kind = system::EntryKind::kMissing;
  Digest digest;  ///< Of a file's content, or of a folder's names.
  std::uint64_t size = 0;
  /// While the file has this stamp it need not be read. None if it was so fresh that an edit might keep the stamp.
  std::optional<system::Stamp> stamp;
  std::optional<image::Info> picture;
  std::optional<Rect> ink;
};

using InputRecords = std::map<std::string, InputRecord>;

/// The only way in which a build reads files, so that it knows all that it depends on. Failures throw PlacedError.
class Inputs {
 public:
  /// `known` is what an earlier run recorded.
  explicit Inputs(InputRecords known = {}) : known_(std::move(known)) {}

  /// The file or folder that a value names. Takes backslashes, and another letter case if only one entry matches.
  std::string resolve(const Node& path, system::EntryKind kind);
  InputFile open(const std::string& path, Place place);
  /// As open() and InputFile::read(), refusing a file larger than `limit` without reading it.
  Bytes read(const std::string& path, Place place, std::uint64_t limit);
  /// Without litter.
  std::vector<std::string> list(const std::string& folder, Place place);
  /// Whether there is something at `path`. If not, the build depends on that.
  bool exists(const std::string& path);

  /// Decodes and draws nothing.
  image::Info probe(const InputFile& picture);
  /// Opens the pictures that an SVG links, which must lie in the folder of the main description, `project`.
  LinkedFiles links(const InputFile& picture, const Node& project);
  /// The part of a picture that is not clear in every frame. All of an SVG, which is not drawn to find out.
  Rect ink(const InputFile& picture);

  /// Whether everything that the earlier run recorded is still the same.
  bool all_known_unchanged();
  /// Forgets which paths were asked for, so that the records are those of what comes next.
  void start_again();
  const InputRecords& records() const { return records_; }

 private:
  InputRecord& record(const std::string& path, std::uint64_t limit = system::kMaxFileBytes);
  std::string match_case(const std::string& folder, const std::string& name, Place place);
  ByteView content(const InputFile& file);

  InputRecords known_;
  InputRecords records_;
  Digest last_digest_;  ///< Of the file that was read last, which is usually wanted again at once.
  Bytes last_bytes_;
};

}  // namespace panelc::source
