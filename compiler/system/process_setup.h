#pragma once

#include <string>
#include <vector>

namespace panelc::system {

/// Makes a write past the file size limit fail like any other, and tunes the allocator for large pictures. On Windows,
/// makes the console show UTF-8.
void set_up_process();

/// What main() was given, as UTF-8.
std::vector<std::string> command_line(int argc, char** argv);

/// Whether standard error is a terminal that wants colour and progress bars.
bool error_stream_is_terminal();

}  // namespace panelc::system
