#include "compiler/targets/t5uic1/upload/connection.h"

#include <fmt/core.h>

namespace panelc::t5uic1 {
namespace {

/// Together these outlast the 750 ms that a display needs after power-on, and a store that was under way.
constexpr int kHandshakeTries = 8;
constexpr int kReadTries = 12;
constexpr int kStoreTries = 4;
// The manual promises 1 s and 2 s. A driver that was tested on a panel allows these.
constexpr system::Duration kFlashWriteTime = system::seconds(3);
constexpr system::Duration kStoreTime = system::seconds(5);
constexpr system::Duration kPauseBeforeStore = system::milliseconds(100);
constexpr std::size_t kLongestFrame = kMaxFrameData + 8;

Frame ok_reply(Opcode opcode) {
  return {opcode, to_bytes(kOk)};
}

Frame flash_ok_reply(Opcode opcode) {
  return {opcode, {static_cast<std::uint8_t>(Memory::kFlash), kOk[0], kOk[1]}};
}

}  // namespace

void Connection::discard(std::size_t count) {
  const Bytes confirmation = encode_frame(flash_ok_reply(Opcode::kWriteMemory), checksum_);
  const std::string_view pending = as_text(channel_.pending());
  for (std::size_t at = pending.find(as_text(confirmation)); at < count;
       at = pending.find(as_text(confirmation), at + 1)) {
    ++flash_confirmed_;
  }
  channel_.consume(count);
}

std::optional<Bytes> Connection::take_reply(const Expected& expected) {
  Bytes head{kFrameHead, static_cast<std::uint8_t>(expected.start.opcode)};
  append(head, expected.start.data);
  const std::size_t size = encode_frame(expected.start, checksum_).size() + expected.more;
  const ByteReader pending(channel_.pending(), Endian::kBig);
  const std::string_view text = as_text(channel_.pending());
  for (std::size_t at = text.find(as_text(head)); at < text.size() && at + size <= text.size();
       at = text.find(as_text(head), at + 1)) {
    Bytes more = to_bytes(pending.slice(at + head.size(), expected.more));
    Frame whole = expected.start;
    append(whole.data, more);
    if (!std::ranges::equal(encode_frame(whole, checksum_), pending.slice(at, size))) continue;
    discard(at);
    channel_.consume(size);
    return more;
  }
  return std::nullopt;
}

std::optional<Bytes> Connection::ask(const Frame& request, std::span<const Expected> replies, system::Duration work,
                                     int tries) {
  for (int attempt = 0; attempt < tries; ++attempt) {
    channel_.send(encode_frame(request, checksum_));
    const system::Duration deadline = channel_.deadline(kLongestFrame, work);
    while (channel_.wait(deadline)) {
      for (const Expected& expected : replies) {
        if (auto more = take_reply(expected)) return more;
      }
    }
    if (channel_.pending().size() > kLongestFrame) discard(channel_.pending().size() - kLongestFrame);
  }
  return std::nullopt;
}

void Connection::shake_hands() {
  const std::array replies{Expected{ok_reply(Opcode::kHandshake)}};
  if (!ask({Opcode::kHandshake}, replies, {}, kHandshakeTries)) {
    Error error = link::no_answer(channel_, "baud rate and framing");
    throw Error(error.check, error.what(), error.hint + "; the display takes both from its T5UIC1.CFG");
  }
  // What came before the handshake answered an earlier host.
  flash_confirmed_ = 0;
}

void Connection::stop_animations() {
  channel_.send(encode_frame({Opcode::kSwitchAnimations, {0, 0}}, checksum_));
}

void Connection::write(Memory memory, Address address, ByteView bytes) {
  while (!bytes.empty()) {
    const auto frame_of = [&](std::size_t size) {
      return make_frame(Opcode::kWriteMemory, MemoryCommand{memory, address}, bytes.first(size));
    };
    std::size_t count = std::min(bytes.size(), kMaxFrameData - MemoryCommand::kFixed);
    while (count > 1 && !arrives_whole(encode_frame(frame_of(count), checksum_))) --count;
    // The cut falls after the tail's first byte: hosts often end a frame's data with CC, but never with CC 33.
    const std::size_t tail = as_text(bytes).find(as_text(kFrameTail));
    if (tail < count) count = tail + 1;
    if (memory == Memory::kSram) {
      channel_.send(encode_frame(frame_of(count), checksum_));
    } else {
      const std::array replies{Expected{flash_ok_reply(Opcode::kWriteMemory)}};
      ++flash_asked_;
      if (ask(frame_of(count), replies, kFlashWriteTime, 1)) ++flash_confirmed_;
    }
    address.value += count;
    bytes = bytes.subspan(count);
  }
}

std::optional<Bytes> Connection::read(Memory memory, Address address, std::size_t count) {
  const Frame request =
      make_frame(Opcode::kReadMemory, MemoryCommand{memory, address}, std::array{static_cast<std::uint8_t>(count)});
  return ask(request, std::array{Expected{request, count}}, {}, kReadTries);
}

void Connection::store(Slot slot) {
  channel_.sleep(kPauseBeforeStore);
  // DWIN's guide gives one reply in its table and the other in its example.
  const std::array replies{Expected{ok_reply(Opcode::kStorePicture)}, Expected{flash_ok_reply(Opcode::kStorePicture)}};
  if (ask(make_frame(Opcode::kStorePicture, ConfirmedCommand{slot.value}), replies, kStoreTime, kStoreTries)) return;
  throw Error(
      "no-answer", fmt::format("the display did not confirm that it stored slot {}", slot.value),
      "check the wiring and the power, and upload again; DACAI, TJC and SYNWIT look-alikes cannot store pictures "
      "this way");
}

std::string identity_of(Checksum checksum) {
  return checksum == Checksum::kCrc ? "DWIN T5UIC1, CRC framing" : "DWIN T5UIC1";
}

Checksum checksum_of(const model::Link& link) {
  if (link.framing == model::Framing::kLength) {
    throw Error("bad-option", "T5UIC1 frames have no length field", "use the framing 'basic' or 'crc'");
  }
  if (link.flow != model::FlowControl::kNone) throw Error("bad-option", "a T5UIC1 display has no flow control");
  return link.framing == model::Framing::kCrc ? Checksum::kCrc : Checksum::kNone;
}

}  // namespace panelc::t5uic1
