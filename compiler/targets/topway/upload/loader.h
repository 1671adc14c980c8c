#pragma once

#include "compiler/link/channel.h"
#include "compiler/link/progress.h"
#include "formats/topway/protocol.h"

// Sends files to a module's YMODEM loader. docs/compatibility.md has the guess `topway-ymodem`.

namespace panelc::topway {

struct LoaderFile {
  std::string name;  ///< Without a folder.
  Bytes bytes;
};

/// Throws Error with the check `no-loader` if the module does not ask for a file.
void start_loader(link::Channel& channel, protocol::Framing framing);
/// To a receiver that has just asked for the first file. Calls `sent` after each. Cancels the batch if it fails.
void send_batch(link::Channel& channel, std::span<const LoaderFile> files, link::Progress& progress,
                const std::function<void(const LoaderFile&)>& sent);
/// Returns when the module should be running again.
void restart_module(link::Channel& channel, protocol::Framing framing);

/// On a clean line, with the restart.
system::Duration loader_time(std::span<const LoaderFile> files, int baud);

}  // namespace panelc::topway
