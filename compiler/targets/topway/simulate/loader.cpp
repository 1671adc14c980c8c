#include "compiler/targets/topway/simulate/loader.h"

#include <fmt/core.h>

#include <utility>

#include "compiler/system/files.h"

namespace panelc::topway {
namespace {

/// How often the one known module asks for a file.
constexpr system::Duration kReadyInterval = system::seconds(4);
/// YMODEM's time-out within a block.
constexpr system::Duration kByteTimeout = system::seconds(1);

}  // namespace

SimulatedLoader::SimulatedLoader(Outputs outputs) : outputs_(std::move(outputs)) {
  outputs_.send(ymodem::kReady);
}

void SimulatedLoader::receive(std::uint8_t byte) {
  quiet_for_ = {};
  if (purging_) return;
  input_.push_back(byte);
  if (input_ == Bytes{ymodem::kCancel}) return;
  const std::size_t size = ymodem::block_size(input_.front());
  if (input_.size() < size) return;
  const Bytes whole = std::exchange(input_, {});
  if (whole == Bytes{ymodem::kCancel, ymodem::kCancel}) {
    outputs_.note("the host cancelled the YMODEM transfer");
    done_ = true;
  } else if (whole == Bytes{ymodem::kEndOfFile}) {
    take_end_of_file();
  } else if (const auto block = size == 0 ? std::nullopt : ymodem::decode_block(whole)) {
    take_block(*block);
  } else {
    purging_ = true;
  }
}

void SimulatedLoader::pass(system::Duration elapsed) {
  quiet_for_ += elapsed;
  if ((purging_ || !input_.empty()) && quiet_for_ >= kByteTimeout) {
    outputs_.note("refused bytes that made no YMODEM block");
    outputs_.send(ymodem::kRefused);
    purging_ = false;
    input_.clear();
  } else if (!head_ && quiet_for_ >= kReadyInterval) {
    outputs_.send(ymodem::kReady);
    quiet_for_ = {};
  }
}

void SimulatedLoader::take_block(const ymodem::Block& block) {
  end_refused_ = false;
  if (head_ && block.number == last_number_) return outputs_.send(ymodem::kTaken);
  if (block.number != static_cast<std::uint8_t>(head_ ? last_number_ + 1 : 0)) return cancel("a block is missing");
  last_number_ = block.number;
  if (head_) {
    if (content_.size() >= head_->size) return cancel(head_->name + " is longer than block 0 said");
    append(content_, block.data);
    return outputs_.send(ymodem::kTaken);
  }
  const ymodem::FileHead head = ymodem::decode_head(block);
  done_ = head.name.empty();
  if (!done_ && (!system::stays_inside(head.name) || head.name != system::name_of(head.name) ||
                 head.size > system::kMaxFileBytes)) {
    return cancel("block 0 needs a name without a folder, and a size that a drive can hold");
  }
  outputs_.send(ymodem::kTaken);
  if (done_) return;
  head_ = head;
  outputs_.send(ymodem::kReady);
}

void SimulatedLoader::take_end_of_file() {
  // The first may be a damaged block.
  if (head_ && !std::exchange(end_refused_, true)) return outputs_.send(ymodem::kRefused);
  if (head_) {
    if (content_.size() < head_->size) return cancel(head_->name + " is shorter than block 0 said");
    content_.resize(head_->size);
    outputs_.store(head_->name, std::exchange(content_, {}));
    head_.reset();
  }
  outputs_.send(ymodem::kTaken);
  outputs_.send(ymodem::kReady);
}

void SimulatedLoader::cancel(const std::string& why) {
  outputs_.note(fmt::format("cancelled the YMODEM transfer: {}", why));
  outputs_.send(ymodem::kCancel);
  outputs_.send(ymodem::kCancel);
  done_ = true;
}

}  // namespace panelc::topway
