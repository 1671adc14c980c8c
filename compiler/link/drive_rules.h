#pragma once

#include <functional>
#include <string>
#include <vector>

#include "formats/bytes.h"

namespace panelc::link {

/// What `upload --drive` must know of a family. Names compare in any letter case, as on FAT.
struct DriveRules {
  /// This project's folder in OUT/drive, such as `DWIN_SET`. Nothing is ever removed outside it.
  std::string folder;
  /// The names that the folder may have on the drive, by the number that `--folder` gives. Empty if there is no choice.
  std::vector<std::string> folder_names;
  /// Given the lower-case name of a file in the folder that this build does not have: whether the display would load
  /// it, so that it is stale and goes. Return false for what must stay, such as a lock file or a kernel. Empty if the
  /// build only adds to a project that another tool made.
  std::function<bool(const std::string& name)> is_stale;
  /// Files of the folder that refer to the others, and so are written last, in this order.
  std::vector<std::string> last;
  /// The display reads only FAT32 with 4,096-byte clusters.
  bool needs_4k_clusters = false;
  /// What to do with the drive afterwards, such as `put the card in the display and switch it on`.
  std::string next_step;
  /// Files of the folder that are never copied, because they could shut the user out of the drive.
  std::vector<std::string> withheld;
  /// A file outside the folder that lists things of every project, and how to add our entries to those on the drive.
  /// `merge` throws FormatError if it cannot read them.
  std::string shared_list;
  std::function<Bytes(ByteView ours, ByteView theirs)> merge;
  /// Given the lower-case name of a file in the folder: whether the display would take it for its own program. May be
  /// empty.
  std::function<bool(const std::string& name)> is_program;
};

}  // namespace panelc::link
