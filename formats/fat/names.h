#pragma once

#include <string>
#include <vector>

#include "formats/bytes.h"

namespace panelc::fat {

inline constexpr std::size_t kEntryBytes = 32;

/// How a folder lists one name.
struct EntryName {
  std::string short_name;       ///< Eight characters and three, filled with spaces. A display may read only this.
  std::uint8_t case_flags = 0;  ///< Which of those two parts are shown in lower case.
  Bytes long_entries;           ///< These go before the entry itself, if the short name is not the whole name.
};

/// For all the names of one folder, which are UTF-8. Short names are made as Windows makes them, so they keep the
/// number that a name starts with. Throws Error for a name that FAT cannot hold, or cannot tell from another.
std::vector<EntryName> entry_names(const std::vector<std::string>& names);

}  // namespace panelc::fat
