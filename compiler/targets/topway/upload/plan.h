#pragma once

#include "compiler/targets/serial_upload.h"
#include "compiler/targets/topway/upload/loader.h"
#include "formats/topway/protocol_requests.h"

namespace panelc::topway {

inline constexpr std::string_view kBackupMark = "PNLCBAK1";

/// Bytes that belong at an offset of the flash.
struct FlashRun {
  std::uint32_t offset = 0;
  Bytes bytes;
};

/// Neighbouring variables of one window.
struct VariableRun {
  Address address;
  std::size_t count = 0;

  const Window& window() const { return *window_at(address); }
  std::size_t size() const { return count * window().stride; }
  /// In pieces that one request can read.
  std::vector<VariableRun> pieces() const;
};

/// Something that the module cannot be asked for afterwards.
struct BlindWrite {
  std::string name;
  std::vector<protocol::Packet> packets;
  Bytes payload;  ///< Follows the one packet of a bitmap.
  std::size_t size = 0;
};

/// All that an upload will do, worked out and checked before the port is opened.
struct UploadPlan {
  protocol::Framing framing = protocol::Framing::kBasic;

  bool format = false;
  bool unlock = false;
  std::optional<int> select;
  std::optional<std::string> clock;  ///< As given, since `now` is to be read as late as possible.

  std::vector<LoaderFile> files;  ///< For the YMODEM loader; the page file is last.
  std::vector<FlashRun> flash;
  std::vector<BlindWrite> blind;  ///< Bitmaps by rising address, then graphs.

  Memory initial;
  std::vector<VariableRun> initialised;  ///< Empty with `backup` or `restore`, which keep the module's values.
  std::optional<Bytes> user_data;        ///< usr.bin, if it is to be compared.
  Bytes user_data_head;                  ///< The start of usr.bin: all that can show whether a module runs this build.
  bool preload = false;
  std::vector<output::Manifest::Preload> preloads;

  std::vector<VariableRun> saved;  ///< What `backup` and `restore` cover, back to back in the flash.
  Bytes stamp;  ///< Comes first in a backup: kBackupMark, and a digest of the variables' names, types and places.
  std::optional<std::uint32_t> backup;
  std::optional<std::uint32_t> restore;

  std::optional<int> code_page;
  int country = 1;
  std::optional<PageId> start;

  /// The packets that give a run its initial values. A value that the framing cannot carry is fetched from usr.bin.
  /// Throws Error if it is not there either.
  std::vector<protocol::Packet> initial_packets(const VariableRun& run) const;
  std::size_t longest_payload() const;
  std::size_t backup_size() const;
};

std::size_t total_size(const std::vector<VariableRun>& runs);

/// Throws Error for an option that the module cannot honour, and for data that cannot be sent.
UploadPlan plan_upload(targets::SerialUpload& job);

}  // namespace panelc::topway
