#include "compiler/targets/topway/upload/loader.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/topway/ymodem.h"

namespace panelc::topway {
namespace {

// The published tool's figures.
constexpr int kTriesToStart = 3;
constexpr system::Duration kStartPatience = system::seconds(15);
constexpr system::Duration kNextFilePatience = system::seconds(40);
constexpr system::Duration kBootTime = system::seconds(10);
// YMODEM's.
constexpr int kTriesPerBlock = 10;
constexpr system::Duration kBlockPatience = system::seconds(10);
/// A standard receiver asks for the data after block 0. The tool does not wait for that, so a module may not.
constexpr system::Duration kDataPatience = system::seconds(1);
/// A receiver may empty its input just after it answers, as rb does.
constexpr system::Duration kTurnaround = system::milliseconds(3);
constexpr std::size_t kCancelBytes = 8;

/// The first of `wanted` that arrives in time. Other bytes are dropped.
std::optional<std::uint8_t> await_byte(link::Channel& channel, std::initializer_list<std::uint8_t> wanted,
                                       system::Duration patience) {
  const system::Duration deadline = channel.deadline(1, patience);
  std::uint8_t before = 0;
  while (!channel.pending().empty() || channel.wait(deadline)) {
    const std::uint8_t byte = channel.pending().front();
    channel.consume(1);
    if (std::ranges::find(wanted, byte) != wanted.end()) return byte;
    if (byte == ymodem::kCancel && before == byte) {
      throw Error("loader-failed", "the module cancelled the transfer", "its drive may be full or locked");
    }
    before = byte;
  }
  return std::nullopt;
}

void deliver(link::Channel& channel, ByteView block) {
  for (int tries = 0; tries < kTriesPerBlock; ++tries) {
    // An answer does not say what it answers, so none may be left over from an earlier try.
    if (tries > 0 && block.size() > 1) channel.settle();
    channel.consume(channel.pending().size());
    channel.sleep(kTurnaround);
    channel.send(block);
    if (await_byte(channel, {ymodem::kTaken, ymodem::kRefused}, kBlockPatience) == ymodem::kTaken) return;
  }
  throw Error("loader-failed", fmt::format("the module did not take a block in {} tries", kTriesPerBlock),
              "check the cable and its ground wire, or lower the baud rate");
}

void send_file(link::Channel& channel, const LoaderFile& file, link::Progress& progress) {
  deliver(channel, ymodem::encode_head({file.name, file.bytes.size()}));
  await_byte(channel, {ymodem::kReady}, kDataPatience);
  std::uint8_t number = 0;
  for (std::size_t at = 0; at < file.bytes.size(); at += ymodem::kLongBytes) {
    const ByteView data = ByteView(file.bytes).subspan(at, std::min(ymodem::kLongBytes, file.bytes.size() - at));
    deliver(channel, ymodem::encode_block(++number, data));
    progress.advance(data.size());
  }
  deliver(channel, Bytes{ymodem::kEndOfFile});
  if (!await_byte(channel, {ymodem::kReady}, kNextFilePatience)) {
    throw Error("loader-failed", "the module does not go on after this file", "its drive may be full");
  }
}

void send_guarded(link::Channel& channel, protocol::Framing framing, protocol::Command command, std::uint32_t guard) {
  channel.send(protocol::encode({command, ByteWriter(Endian::kBig).u32(guard).finish()}, framing));
}

void cancel_batch(link::Channel& channel) {
  const link::Channel::Uninterrupted hold(channel);
  try {
    channel.send(Bytes(kCancelBytes, ymodem::kCancel));
  } catch (const Error&) {
    // The line is gone, and the failure that led here says so.
    return;
  }
}

}  // namespace

void start_loader(link::Channel& channel, protocol::Framing framing) {
  for (int tries = 0; tries < kTriesToStart; ++tries) {
    channel.consume(channel.pending().size());
    send_guarded(channel, framing, protocol::Command::kStartLoader, protocol::kGuard);
    if (await_byte(channel, {ymodem::kReady}, kStartPatience)) return;
  }
  if (channel.bytes_received() == 0) throw link::no_answer(channel, "baud rate and framing");
  throw Error("no-loader", "the module does not start a YMODEM transfer",
              "only the HMT070ATA-6 is known to; check the baud rate, or copy the files with --drive");
}

void send_batch(link::Channel& channel, std::span<const LoaderFile> files, link::Progress& progress,
                const std::function<void(const LoaderFile&)>& sent) {
  std::uint64_t total = 0;
  for (const LoaderFile& file : files) total += file.bytes.size();
  progress.start("sending files", total);
  for (const LoaderFile& file : files) {
    try {
      send_file(channel, file, progress);
    } catch (const Error& error) {
      cancel_batch(channel);
      throw error.about(file.name);
    }
    sent(file);
  }
  // Every file has arrived, so a receiver that leaves without a word has lost nothing.
  const link::Channel::Uninterrupted hold(channel);
  for (int tries = 0; tries < kTriesToStart; ++tries) {
    channel.sleep(kTurnaround);
    channel.send(ymodem::encode_head({}));
    if (await_byte(channel, {ymodem::kTaken, ymodem::kRefused}, kDataPatience) == ymodem::kTaken) break;
  }
}

void restart_module(link::Channel& channel, protocol::Framing framing) {
  send_guarded(channel, framing, protocol::Command::kRestart, protocol::kRestartGuard);
  const system::Duration booted = channel.now() + kBootTime;
  while (channel.wait(booted)) channel.consume(channel.pending().size());
}

system::Duration loader_time(std::span<const LoaderFile> files, int baud) {
  std::size_t blocks = 0;
  for (const LoaderFile& file : files) blocks += 1 + file.bytes.size() / ymodem::kLongBytes;
  return kBootTime + kTurnaround * static_cast<std::int64_t>(blocks) +
         system::wire_time(blocks * (ymodem::kLongBytes + ymodem::kBlockOverhead + 1), baud);
}

}  // namespace panelc::topway
