#include "compiler/targets/dgus2/upload/connection.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/dgus2/system_vps.h"

namespace panelc::dgus2 {
namespace {

constexpr int kLinkAttempts = 8;
constexpr int kHandshakeAttempts = 6;
/// The head, command, VP, count and CRC of a reply.
constexpr std::size_t kReplyOverhead = 9;
/// A display that sends no acknowledgements is sent this much, and then asked something, so that it is never overrun.
constexpr std::size_t kMostUnansweredBytes = 4 * kWriteFrameBytes;
/// Ends a frame that lost bytes. In a flash command it makes the RAM address odd, which the display does not accept.
constexpr std::uint8_t kFillerByte = 0xFF;
/// The first of 256 variables that are read only to get a reply unlike any before it.
constexpr std::uint32_t kEchoVps = 0x7F00;
constexpr system::Duration kFirstPoll = system::milliseconds(10);
constexpr system::Duration kSlowestPoll = system::milliseconds(250);

}  // namespace

Error link_failed(std::string_view what) {
  return {"link-failed", fmt::format("{}: the line loses or damages too much", what),
          "check the cable, the ground wire and the power, or lower the baud rate; then run the command again"};
}

Connection::Connection(link::Channel& channel, bool expect_crc) : channel_(channel), crc_(expect_crc) {
  for (int attempt = 1; !try_read(sys::kVersion, 1); ++attempt) {
    if (attempt == kHandshakeAttempts) throw link::no_answer(channel_, "baud rate");
    send_filler();
    channel_.settle();
    crc_ = !crc_;
  }
  // Zeros start no command. The acknowledgement, if there is one, comes before the reply to the read.
  channel_.send(encode_frame(write_request(sys::kChecksum, Bytes(2)), crc_));
  read_somehow(sys::kScreenSize, 1);
}

template <class Accept>
bool Connection::await_frame(system::Duration deadline, const Accept& accept) {
  do {
    for (FrameScan scan; (scan = scan_frame(channel_.pending(), crc_)).consumed > 0;) {
      channel_.consume(scan.consumed);
      if (!scan.frame) continue;
      acknowledges_ = acknowledges_ || *scan.frame == acknowledgement();
      if (accept(*scan.frame)) {
        unanswered_bytes_ = 0;
        return true;
      }
    }
  } while (channel_.wait(deadline));
  return false;
}

std::optional<Bytes> Connection::try_read(Address vp, std::size_t words) {
  channel_.send(encode_frame(read_request(vp, words), crc_));
  std::optional<Bytes> reply;
  await_frame(channel_.deadline(kReplyOverhead + 2 * words), [&](const Frame& frame) {
    reply = reply_words(frame, vp, words);
    return reply.has_value();
  });
  return reply;
}

void Connection::send_filler() {
  channel_.send(Bytes(kLongestFrame, kFillerByte));
}

void Connection::recover() {
  troubled_ = true;
  // Replies come in order, so once this one is in, no late one can be taken for the answer to something else.
  for (int attempt = 0; attempt < 2 * kLinkAttempts; ++attempt) {
    send_filler();
    channel_.consume(channel_.pending().size());
    if (try_read(Address(kEchoVps + recoveries_++), 1)) return;
  }
  throw Error("link-failed", "the display has stopped answering",
              "check the cable and the power, then run the command again");
}

Bytes Connection::read_somehow(Address vp, std::size_t words) {
  for (int attempt = 0; attempt < kLinkAttempts; ++attempt) {
    if (std::optional<Bytes> reply = try_read(vp, words)) return *reply;
    recover();
  }
  throw link_failed(fmt::format("VP {:04X} cannot be read", vp.value));
}

Bytes Connection::read(Address vp, std::size_t words) {
  std::vector<Bytes> seen;
  for (int attempt = 0; attempt < kLinkAttempts; ++attempt) {
    Bytes reply = read_somehow(vp, words);
    if (crc_ || std::ranges::find(seen, reply) != seen.end()) return reply;
    seen.push_back(std::move(reply));
  }
  throw link_failed(fmt::format("VP {:04X} reads differently each time", vp.value));
}

bool Connection::holds(Address vp, ByteView words) {
  if (std::ranges::equal(read_somehow(vp, words.size() / 2), words)) return true;
  if (crc_ || !std::ranges::equal(read(vp, words.size() / 2), words)) return false;
  troubled_ = true;
  return true;
}

bool Connection::try_write(Address vp, ByteView bytes) {
  if (!acknowledges_ && unanswered_bytes_ + bytes.size() > kMostUnansweredBytes) read_somehow(sys::kVersion, 1);
  channel_.send(encode_frame(write_request(vp, bytes), crc_));
  unanswered_bytes_ += bytes.size();
  if (!acknowledges_) return true;
  if (await_frame(channel_.deadline(kReplyOverhead), [](const Frame& frame) { return frame == acknowledgement(); })) {
    return true;
  }
  recover();
  return false;
}

void Connection::write(Address vp, ByteView bytes) {
  for (int attempt = 0; attempt < kLinkAttempts; ++attempt) {
    if (try_write(vp, bytes)) return;
  }
  throw link_failed(fmt::format("VP {:04X} cannot be written", vp.value));
}

bool Connection::write_checked(Address vp, ByteView words) {
  for (int attempt = 0; attempt < kLinkAttempts; ++attempt) {
    write(vp, words);
    if (holds(vp, words)) {
      troubled_ = troubled_ || attempt > 0;
      return true;
    }
  }
  return false;
}

std::optional<Bytes> Connection::await_done(Address vp, std::size_t words, system::Duration patience) {
  const system::Duration deadline = channel_.now() + patience;
  for (system::Duration gap = kFirstPoll;; gap = std::min(2 * gap, kSlowestPoll)) {
    const bool overdue = channel_.now() >= deadline;
    if (read_somehow(vp, 1).front() != sys::kGo) {
      Bytes reply = read(vp, words);
      if (reply.front() != sys::kGo) return reply;
    }
    if (overdue) return std::nullopt;
    channel_.sleep(gap);
  }
}

Identity ask_identity(Connection& connection) {
  const Bytes version = connection.read(sys::kVersion, 1);
  const Bytes size_words = connection.read(sys::kScreenSize, 2);
  ByteReader reader(size_words, Endian::kBig);
  const Size size{reader.u16(), reader.u16()};
  return {size,
          fmt::format("DGUS II {}x{}, kernel {:X}.{:X}, OS {:X}.{:X}, {} CRC{}", size.width, size.height,
                      version[0] >> 4, version[0] & 0xF, version[1] >> 4, version[1] & 0xF,
                      connection.crc() ? "with" : "without", connection.acknowledges() ? "" : ", no acknowledgements")};
}

bool uses_crc(const model::Link& link) {
  if (link.framing == model::Framing::kLength) {
    throw Error("bad-option", "DGUS II has no 'length' framing", "use 'basic' or 'crc'");
  }
  return link.framing == model::Framing::kCrc;
}

}  // namespace panelc::dgus2
