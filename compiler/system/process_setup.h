#pragma once

namespace panelc::system {

/// Makes a write past the file size limit fail like any other, and tunes the allocator for large pictures.
void set_up_process();

/// Whether standard error is a terminal that wants colour and progress bars.
bool error_stream_is_terminal();

}  // namespace panelc::system
