#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "compiler/system/devices.h"
#include "formats/bytes.h"

// What linux/ and windows/ supply to the portable files beside this one. They also define the rest of what the other
// headers here declare.

namespace panelc::system::native {

/// The characters that may part the names in a path.
std::string_view separators();
/// Whether the system takes this part of a path for just the name that it is.
bool is_plain_name(std::string_view name);
/// A folder's entries in any order, without `.` and `..`. Throws Error.
std::vector<std::string> entry_names(const std::string& folder);
/// How many hard links the file has; 0 if it is missing.
std::uint64_t name_count(const std::string& path);
/// As write_file(), for a file that exists.
void replace_keeping_permissions(const std::string& path, ByteView bytes);
/// Writes into the file itself, and leaves any longer rest.
void overwrite_start(const std::string& path, ByteView bytes);

int process_id();
/// In any order.
std::vector<FoundPort> ports();

/// What standard input holds now, which may be empty. Nothing at its end. Never waits.
std::optional<std::string> waiting_input();

}  // namespace panelc::system::native
