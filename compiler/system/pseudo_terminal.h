#pragma once

#include "compiler/system/descriptor.h"
#include "compiler/system/port.h"

namespace panelc::system {

/// The display's end of a new pseudo-terminal, in raw mode. Clients may open and close the other end at will.
class PseudoTerminal final : public Port {
 public:
  /// Throws Error on Windows, which has none.
  PseudoTerminal();
  /// Removes the link, unless it has since been pointed elsewhere.
  ~PseudoTerminal() override;
  PseudoTerminal(const PseudoTerminal&) = delete;
  PseudoTerminal& operator=(const PseudoTerminal&) = delete;

  /// Makes `path` a symbolic link to device(). All that it replaces is a link to another pseudo-terminal.
  void link_at(const std::string& path);
  /// The client's end, such as `/dev/pts/4`.
  const std::string& device() const { return device_; }

  /// What a client has written, waiting up to `timeout` for the first byte.
  Bytes read(Duration timeout) override;
  /// Never waits. What does not fit is sent by later calls, or lost, as on a wire, if no client reads for a second.
  void write(ByteView bytes) override;

 private:
  Descriptor master_;
  Descriptor slave_;  ///< Held open, so that the master sees no hang-up between clients.
  std::string device_;
  std::string link_;
  Bytes backlog_;
  Duration last_progress_{};
};

}  // namespace panelc::system
