#include "compiler/targets/topway/upload/remote.h"

#include <fmt/core.h>

#include "compiler/targets/topway/upload/options.h"
#include "compiler/targets/topway/upload/variables.h"

namespace panelc::topway {
namespace {

using targets::VariableElement;
using targets::VariableValue;

constexpr int kTriesToSet = 4;
constexpr system::Duration kShowWork = system::seconds(1);

fonts::CodePage strings_code_page(const output::Manifest& manifest) {
  return manifest.code_page.value_or(fonts::CodePage::kAscii);
}

/// `bytes` are a whole number, or a text and its zero.
VariableValue value_in(const output::Manifest& manifest, const VariableElement& element, ByteView bytes) {
  if (!element.is_text()) return element.number_in(bytes);
  const std::string_view text = as_text(bytes);
  return targets::decode_value_text(as_bytes(text.substr(0, text.find('\0'))), strings_code_page(manifest));
}

/// A manifest may have been edited.
Address checked_address(const VariableElement& element) {
  if (window_at(element.address()) != nullptr) return element.address();
  throw FormatError(fmt::format("the manifest puts '{}' where no variable can be", element.name()), "build again");
}

class ModuleRemote final : public targets::Remote {
 public:
  ModuleRemote(const output::Manifest& manifest, const targets::RemoteLine& line)
      : manifest_(manifest), line_(line), framing_(wire_framing(line.link.framing, manifest.display.protocol)) {}

  std::string identity() override {
    conversation();
    return identity_;
  }

  VariableValue get(const VariableElement& element) override {
    return value_in(manifest_, element, read_variable(conversation(), checked_address(element)));
  }

  void set(const VariableElement& element, const VariableValue& value) override {
    const Address address = checked_address(element);
    const std::size_t size = window_at(address)->stride;
    Bytes stored = element.is_text()
                       ? targets::encode_value_text(element, std::get<std::string>(value), strings_code_page(manifest_))
                       : ByteWriter(Endian::kBig).number(std::get<std::int64_t>(value), size).finish();
    stored.resize(size);
    const protocol::Packet packet = protocol::write_variables(address, stored, framing_).front();
    if (!protocol::can_carry(framing_, packet)) {
      throw Error("tail-in-value", "the value holds CC 33 C3 3C, which ends a basic packet",
                  "choose another value, or length or crc framing");
    }
    for (int tries = 0; tries < kTriesToSet; ++tries) {
      conversation().tell(packet);
      if (get(element) == value_in(manifest_, element, stored)) return;
    }
    throw targets::value_not_taken(element);
  }

  PageId page() override {
    const Bytes number = ask_reliably({{protocol::Command::kReadPage, {}}, sizeof(PageId)});
    return PageId(ByteReader(number, Endian::kBig).u16());
  }

  void show(PageId wanted) override {
    for (int tries = 0; tries < kTriesToSet; ++tries) {
      try {
        conversation().tell({protocol::Command::kShowPage, ByteWriter(Endian::kBig).u16(wanted.value).finish()},
                            kShowWork);
      } catch (const Error& error) {
        if (error.check != "refused") throw;
        break;
      }
      if (page() == wanted) return;
    }
    throw targets::page_not_shown(manifest_, wanted);
  }

  void set_clock(const system::DateTime& time) override {
    const Bytes bytes = clock_bytes(time);
    for (int tries = 0; tries < kTriesToSet; ++tries) {
      conversation().tell({protocol::Command::kSetClock, bytes});
      const Bytes held = ask_reliably({{protocol::Command::kReadClock, {}}, bytes.size()});
      if (targets::clock_agrees(clock_from_bytes(held), time)) return;
    }
    throw Error("verify-failed", "the clock does not read back as it was set", "the module may have no clock");
  }

 private:
  Conversation& conversation() {
    if (conversation_) return *conversation_;
    Conversation fresh(line_.connect(), framing_, 0);
    identity_ = fresh.connect();
    return conversation_.emplace(fresh);
  }

  Bytes ask_reliably(const protocol::Query& query) {
    return read_reliably(conversation(), [&] { return conversation().ask(query); });
  }

  const output::Manifest& manifest_;
  targets::RemoteLine line_;
  protocol::Framing framing_;
  std::optional<Conversation> conversation_;
  std::string identity_;
};

class PacketDecoder final : public targets::TrafficDecoder {
 public:
  PacketDecoder(const output::Manifest& manifest, protocol::Framing framing) : manifest_(manifest), framing_(framing) {}

  std::vector<std::string> decode(Sender sender, ByteView bytes) override {
    using Kind = protocol::Token::Kind;
    Bytes& input = sender == Sender::kHost ? from_host_ : from_display_;
    append(input, bytes);
    std::vector<std::string> lines;
    ByteView rest = input;
    Bytes noise;
    while (true) {
      const protocol::Token token = next_token(sender, rest);
      if (token.kind == Kind::kNoise) {
        append(noise, rest.first(token.size));
      } else if (!noise.empty()) {
        lines.push_back("noise: " + to_hex(noise));
        noise.clear();
      }
      if (token.kind == Kind::kIncomplete) break;
      if (token.kind == Kind::kPacket) lines.push_back(describe(sender, token.packet));
      if (token.kind == Kind::kDone || token.kind == Kind::kRefused)
        lines.emplace_back(token.kind == Kind::kDone ? "ok" : "refused");
      rest = rest.subspan(token.size);
    }
    input = to_bytes(rest);
    return lines;
  }

 private:
  protocol::Token next_token(Sender sender, ByteView bytes) const {
    if (sender == Sender::kHost) return protocol::read_request(bytes, framing_);
    const protocol::Token token = protocol::read_reply(bytes, framing_, std::nullopt);
    // A reply to a request that we have not heard ends at its tail.
    const bool is_reply = token.kind == protocol::Token::Kind::kNoise && bytes.front() == protocol::kHeader;
    return is_reply ? protocol::read_request(bytes, framing_) : token;
  }

  std::string describe(Sender sender, const protocol::Packet& packet) {
    try {
      if (std::optional<std::string> line = in_names(sender, packet)) return *line;
    } catch (const FormatError&) {
      return fmt::format("command {:02X}, cut short: {}", static_cast<int>(packet.command), to_hex(packet.data));
    }
    return fmt::format("command {:02X}{}{}", static_cast<int>(packet.command), packet.data.empty() ? "" : ": ",
                       to_hex(packet.data));
  }

  std::optional<std::string> in_names(Sender sender, const protocol::Packet& packet) {
    using enum protocol::Command;
    ByteReader data(packet.data, Endian::kBig);
    const protocol::Command command = packet.command;
    if (command == (sender == Sender::kHost ? kShowPage : kReadPage)) {
      return "page " + targets::page_label(manifest_, PageId(data.u16()));
    }
    if (sender == Sender::kDisplay && (command == kKeyPressed || command == kKeyReleased)) {
      const PageId page(data.u16());
      return fmt::format("key {} {}", targets::key_label(manifest_, page, KeyId(data.u8())),
                         command == kKeyPressed ? "pressed" : "released");
    }
    if (command == kPressedAt || command == kReleasedAt) {
      const int x = data.u16();
      return fmt::format("{} at {}, {}", command == kPressedAt ? "pressed" : "released", x, data.u16());
    }
    if (command == kReadPage) return "read page";
    const bool reads_one = command == kReadN16 || command == kReadN32 || command == kReadN64 || command == kReadString;
    if (sender == Sender::kHost && (reads_one || command == kReadNumbers)) {
      const Address address(data.u32());
      const std::optional<VariableElement> element = targets::element_at(manifest_, address);
      if (reads_one) asked_ = element;
      return "read " + (element ? element->name() : fmt::format("{:08X}", address.value));
    }
    if (reads_one && asked_ && asked_->is_text() == (command == kReadString)) {
      return targets::assignment_text(*asked_, value_in(manifest_, *asked_, data.rest()));
    }
    const bool batch = command == kWriteNumbers || (sender == Sender::kDisplay && command == kReadNumbers);
    if (!batch && command != kVariableChanged && command != kWriteN16 && command != kWriteN32 && command != kWriteN64 &&
        command != kWriteString) {
      return std::nullopt;
    }
    Address address(data.u32());
    std::string line;
    for (int count = batch ? data.u8() : 1; count > 0; --count) {
      const std::optional<VariableElement> element = targets::element_at(manifest_, address);
      if (!element)
        return fmt::format("{}{}{:08X} = {}", line, line.empty() ? "" : ", ", address.value, to_hex(data.rest()));
      const ByteView value = element->is_text() ? data.rest() : data.take(model::width_of(element->variable->type));
      line += (line.empty() ? "" : ", ") + targets::assignment_text(*element, value_in(manifest_, *element, value));
      address.value += value.size();
    }
    return line;
  }

  const output::Manifest& manifest_;
  protocol::Framing framing_;
  std::optional<VariableElement> asked_;  ///< The answer to a single read does not say what it is of.
  Bytes from_host_;
  Bytes from_display_;
};

}  // namespace

std::unique_ptr<targets::Remote> make_remote(const output::Compiled& compiled, const targets::RemoteLine& line) {
  return std::make_unique<ModuleRemote>(*compiled.manifest, line);
}

std::unique_ptr<targets::TrafficDecoder> make_decoder(const output::Compiled& compiled, const model::Link& link) {
  return std::make_unique<PacketDecoder>(*compiled.manifest,
                                         wire_framing(link.framing, compiled.manifest->display.protocol));
}

}  // namespace panelc::topway
