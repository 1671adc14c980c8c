#include "compiler/targets/topway/upload/connection.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace panelc::topway {
namespace {

constexpr int kTriesPerRequest = 8;
/// With the time-outs, this outlasts the 3 s that hosts allow a module after power-on.
constexpr int kTriesToReach = 10;
constexpr int kMostDamage = 200;
/// What hosts that do without acknowledgements leave after each packet.
constexpr system::Duration kUnacknowledgedPause = system::milliseconds(20);
/// Means nothing between packets, and is a plain byte in a compressed bitmap.
constexpr std::uint8_t kFillerByte = 0x55;
/// Changes both bytes of the address from one marker to the next, so that one damaged byte cannot confuse two.
constexpr std::uint32_t kMarkerStep = 0x0106;
/// Keeps markers among the variables that every module has.
constexpr std::uint32_t kMarkerSpan = 0x8000;

protocol::Query string_query(protocol::Command command) {
  return {{command, {}}};
}

/// The bytes with which the reply to an echoed query begins.
Bytes reply_start(const protocol::Query& query, protocol::Framing framing) {
  protocol::Packet reply = query.request;
  reply.data.resize(*query.expected().size);
  Bytes bytes = protocol::encode(reply, framing);
  bytes.resize(bytes.size() - protocol::kTail.size() - *query.size);
  return bytes;
}

/// The data of a reply to `query`, without the echo; nothing if the packet is not such a reply.
std::optional<Bytes> reply_data(const protocol::Packet& packet, const protocol::Query& query) {
  const std::string_view data = as_text(packet.data);
  if (!query.size) return data.ends_with('\0') ? std::optional(packet.data) : std::nullopt;
  if (data.size() != query.expected().size) return std::nullopt;
  if (query.echoed && !data.starts_with(as_text(query.request.data))) return std::nullopt;
  return to_bytes(ByteView(packet.data).last(*query.size));
}

}  // namespace

std::string_view framing_name(protocol::Framing framing) {
  if (framing == protocol::Framing::kBasic) return "basic";
  return framing == protocol::Framing::kCrc ? "crc" : "length";
}

Conversation::Answer Conversation::read_answer(ByteView bytes, const protocol::Query* query) const {
  using Kind = protocol::Token::Kind;
  const std::optional<protocol::Expected> expected = query ? std::optional(query->expected()) : std::nullopt;
  Answer answer;
  while (!answer.complete) {
    const protocol::Token token = protocol::read_reply(bytes.subspan(answer.size), framing_, expected);
    if (token.kind == Kind::kIncomplete) break;
    answer.size += token.size;
    if (token.kind == Kind::kNoise) {
      answer.noisy = true;
    } else if (token.kind == Kind::kRefused) {
      answer.complete = answer.refused = true;
    } else if (token.kind == Kind::kDone) {
      // The acknowledgement of a read follows its reply.
      answer.complete = !query || answer.data.has_value();
      answer.saw_acknowledgement = true;
      answer.noisy |= acknowledges_ && !answer.complete;
    } else if (query && token.packet.command == query->request.command) {
      answer.data = reply_data(token.packet, *query);
      answer.noisy |= !answer.data;
      answer.complete = answer.data && !acknowledges_;
    }
  }
  return answer;
}

Conversation::Answer Conversation::await(const protocol::Query* query, system::Duration deadline) {
  Answer answer = read_answer(channel_.pending(), query);
  while (!answer.complete && channel_.wait(deadline)) answer = read_answer(channel_.pending(), query);
  if (answer.complete) channel_.consume(answer.size);
  saw_acknowledgement_ |= answer.saw_acknowledgement && !answer.noisy;
  return answer;
}

/// A module whose packet or bitmap lost some bytes is still counting, and swallows all that we send until it has
/// enough.
void Conversation::send_filler(int failures) {
  std::size_t count = 0;
  if (failures == 2) count = 64;
  if (failures == 3 || failures == 5) count = protocol::kLongestPacket;
  if (failures == 6) count = longest_payload_;
  if (count > 0) channel_.send(Bytes(count, kFillerByte));
}

Conversation::Backlog Conversation::synchronise(system::Duration work) {
  for (int failures = 0; failures < kTriesToReach; ++failures) {
    send_filler(failures);
    const Address address(window_of(Area::kN16).first + ++markers_ * kMarkerStep % kMarkerSpan);
    const protocol::Query marker = protocol::read_numbers(address, 1);
    const Bytes start = reply_start(marker, framing_);
    channel_.send(protocol::encode(marker.request, framing_));
    // An overdue reply of any size may come first.
    const system::Duration deadline =
        channel_.deadline(protocol::kMostFlashBytes, failures == 0 ? work : system::Duration{});
    const auto find = [&] { return as_text(channel_.pending()).find(as_text(start)); };
    while (find() == std::string_view::npos && channel_.wait(deadline)) continue;
    if (find() == std::string_view::npos) continue;
    Backlog backlog{to_bytes(channel_.pending().first(find())), failures == 0};
    channel_.consume(backlog.bytes.size());
    const Answer answer = await(&marker, channel_.deadline(*marker.expected().size));
    if (answer.complete && answer.data && !answer.noisy) return backlog;
  }
  throw Error("no-answer", "the module has stopped answering",
              "check the cable and the power, restart the module, and run the command again");
}

Conversation::Answer Conversation::exchange(ByteView request, const protocol::Query* query, system::Duration work) {
  channel_.send(request);
  const bool answer_due = query != nullptr || acknowledges_;
  if (answer_due) {
    const std::size_t size = query ? query->expected().size.value_or(kStringStride) : 0;
    Answer answer = await(query, channel_.deadline(size + 2 * protocol::kTail.size(), work));
    if (answer.complete && answer.noisy) {
      count_damage();
      synchronise();
      // A reply speaks for itself, but two bytes among noise may be anything.
      answer.complete = answer.data.has_value();
      answer.refused = false;
      return answer;
    }
    if (answer.complete) return answer;
  } else {
    channel_.sleep(kUnacknowledgedPause);
  }
  // The marker's reply also tells that a module without acknowledgements has finished.
  const Backlog backlog = synchronise(work);
  Answer late = read_answer(backlog.bytes, query);
  late.complete |= !answer_due;
  if (late.complete && !late.noisy && backlog.first_try) return late;
  count_damage();
  return {};
}

Conversation::Answer Conversation::retried(const protocol::Packet& packet, ByteView payload,
                                           const protocol::Query* query, system::Duration work) {
  Bytes request = protocol::encode(packet, framing_);
  append(request, payload);
  int refusals = 0;
  for (int tries = 0; tries < kTriesPerRequest; ++tries) {
    Answer answer = exchange(request, query, work);
    if (answer.complete && !answer.refused) return answer;
    refusals += answer.refused ? 1 : 0;
    // The payload of a refused bitmap was read as packets, which may have left one open or been answered.
    if (answer.refused && !payload.empty()) synchronise();
  }
  const int code = static_cast<int>(packet.command);
  // A long packet that loses a byte is refused too.
  if (refusals > kTriesPerRequest / 2 && (damage_ == 0 || request.size() <= kStringStride)) {
    throw Error("refused", fmt::format("the module refuses command 0x{:02X}", code),
                "check that `display` names this model; a V5.04 module lacks 0x94, 0x95 and 0xE7");
  }
  throw Error("no-answer", fmt::format("no sound answer to command 0x{:02X} in {} tries", code, kTriesPerRequest),
              "check the cable and its ground wire, or lower the baud rate; a module may also lack the command");
}

Bytes Conversation::ask(const protocol::Query& query) {
  return *retried(query.request, {}, &query, {}).data;
}

std::optional<Bytes> Conversation::ask_if_there(const protocol::Query& query) {
  channel_.send(protocol::encode(query.request, framing_));
  channel_.sleep(kUnacknowledgedPause);
  const Backlog backlog = synchronise();
  const Answer answer = read_answer(backlog.bytes, &query);
  if (answer.noisy || !backlog.first_try) count_damage();
  return answer.data;
}

void Conversation::tell(const protocol::Packet& packet, system::Duration work, ByteView payload) {
  retried(packet, payload, nullptr, work);
}

void Conversation::count_damage() {
  if (++damage_ <= kMostDamage) return;
  throw Error("noisy-line", fmt::format("the line has lost or altered bytes {} times", kMostDamage),
              "check the cable and its ground wire, lower the baud rate, or wire BUSY to CTS and give --flow cts");
}

bool Conversation::greets(protocol::Framing framing) {
  const protocol::Query hello = string_query(protocol::Command::kHandshake);
  channel_.consume(channel_.pending().size());
  channel_.send(protocol::encode(hello.request, framing));
  const protocol::Framing own = std::exchange(framing_, framing);
  const Answer answer = await(&hello, channel_.deadline(kStringStride));
  framing_ = own;
  // An adapter whose TX is wired to its RX returns the request, which has no text.
  return answer.data && answer.data->size() > 1;
}

void Conversation::fail_handshake() {
  for (const protocol::Framing other :
       {protocol::Framing::kCrc, protocol::Framing::kLength, protocol::Framing::kBasic}) {
    // The first try may only end a packet that the module has open.
    for (int tries = 0; tries < 2 && other != framing_; ++tries) {
      if (!greets(other)) continue;
      throw Error("wrong-framing",
                  fmt::format("the module answers to {} framing, not {}", framing_name(other), framing_name(framing_)),
                  fmt::format("give --framing {0}, or set `link: {{framing: {0}}}`", framing_name(other)));
    }
  }
  Error error = link::no_answer(channel_, "baud rate and framing");
  error.hint += "; a module is also silent while a computer has its USB drive";
  throw Error(error);
}

std::string Conversation::connect() {
  acknowledges_ = false;
  for (int failures = 0; !greets(framing_);) {
    if (++failures == kTriesToReach) fail_handshake();
    send_filler(failures);
  }
  synchronise();
  // An acknowledgement, if there is one, comes before the reply to the next request. Two chances to see it follow.
  saw_acknowledgement_ = false;
  const Bytes version = ask(string_query(protocol::Command::kReadVersion));
  ask({{protocol::Command::kReadPage, {}}, sizeof(PageId)});
  acknowledges_ = saw_acknowledgement_;
  synchronise();
  std::string text(as_text(version).substr(0, version.size() - 1));
  std::ranges::replace_if(text, [](char c) { return c < ' ' || c > '~'; }, '?');
  return fmt::format("TOPWAY module, firmware {}, {} framing, acknowledgements {}", text, framing_name(framing_),
                     acknowledges_ ? "on" : "off");
}

}  // namespace panelc::topway
