#pragma once

#include <functional>

#include "compiler/system/clock.h"
#include "formats/topway/ymodem.h"

namespace panelc::topway {

/// The YMODEM receiver that command 0x96 starts.
class SimulatedLoader {
 public:
  struct Outputs {
    std::function<void(std::uint8_t)> send;
    std::function<void(const std::string& name, Bytes bytes)> store;
    std::function<void(std::string_view)> note;
  };

  /// Asks for the first file.
  explicit SimulatedLoader(Outputs outputs);

  void receive(std::uint8_t byte);
  void pass(system::Duration elapsed);
  /// Whether the batch has ended, or was cancelled.
  bool done() const { return done_; }

 private:
  void take_block(const ymodem::Block& block);
  void take_end_of_file();
  void cancel(const std::string& why);

  Outputs outputs_;
  Bytes input_;
  bool purging_ = false;  ///< After damage, all is ignored until the line is quiet.
  system::Duration quiet_for_{};
  std::optional<ymodem::FileHead> head_;
  Bytes content_;
  std::uint8_t last_number_ = 0;
  bool end_refused_ = false;
  bool done_ = false;
};

}  // namespace panelc::topway
