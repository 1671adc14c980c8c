#include "compiler/targets/dgus2/upload/remote.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "compiler/targets/dgus2/draw/ram.h"
#include "compiler/targets/dgus2/read/loaded_set.h"
#include "compiler/targets/dgus2/upload/connection.h"
#include "formats/dgus2/display_file.h"
#include "formats/dgus2/system_vps.h"

namespace panelc::dgus2 {
namespace {

using targets::VariableElement;
using targets::VariableValue;

constexpr int kCommandAttempts = 4;
constexpr system::Duration kCommandPatience = system::seconds(1);
constexpr int kClockCentury = 2000;
constexpr std::uint8_t kTextEnd = 0xFF;
/// The name of the memory region to which keys report.
constexpr std::string_view kKeysRegion = "(keys)";

/// The code page of each string: that of a control that shows it, or else the project's.
class StringCodePages {
 public:
  explicit StringCodePages(const output::Compiled& compiled)
      : usual_(compiled.manifest->code_page.value_or(fonts::CodePage::kAscii)) {
    const DwinSet set = load_set(compiled).set;
    const SetFile* file = set.find(FileKind::kDisplay);
    if (file == nullptr) return;
    const DisplayFile displays = read_display_file(file->bytes);
    for (const auto& [page, controls] : displays.pages) {
      for (const DisplayControl& control : controls) {
        if (const auto* text = std::get_if<TextDisplay>(&control.kind)) shown_[text->vp] = text->style.encoding;
        if (const auto* text = std::get_if<ScrollingText>(&control.kind)) {
          shown_[vp_plus(text->vp, kScrollingTextHeadWords)] = text->style.encoding;
        }
      }
    }
  }

  fonts::CodePage of(const VariableElement& element) const {
    auto found = shown_.find(element.address());
    if (found == shown_.end()) found = shown_.find(element.variable->address);
    switch (found == shown_.end() ? Encoding::k8Bit : found->second) {
      case Encoding::kGb2312: return fonts::CodePage::kGb2312;
      case Encoding::kGbk: return fonts::CodePage::kGbk;
      case Encoding::kBig5: return fonts::CodePage::kBig5;
      case Encoding::kShiftJis: return fonts::CodePage::k932;
      case Encoding::kUtf16: return fonts::CodePage::kUtf16;
      default: return usual_;
    }
  }

  /// `words` begin at the element. Of a text they may hold less than all.
  VariableValue value_in(const VariableElement& element, ByteView words) const {
    if (!element.is_text()) return element.number_in(words);
    const fonts::CodePage page = of(element);
    Ram ram;
    ram.write(kFirstUserVp, words);
    return targets::decode_value_text(ram.text(kFirstUserVp, element.variable->length, page == fonts::CodePage::kUtf16),
                                      page);
  }

 private:
  fonts::CodePage usual_;
  std::map<Address, Encoding> shown_;
};

std::size_t words_of(const VariableElement& element) {
  return element.is_text() ? string_words(element.variable->length) : model::width_of(element.variable->type) / 2;
}

class DisplayRemote final : public targets::Remote {
 public:
  DisplayRemote(const output::Compiled& compiled, const targets::RemoteLine& line)
      : manifest_(*compiled.manifest), code_pages_(compiled), line_(line), crc_(uses_crc(line.link)) {}

  std::string identity() override { return ask_identity(connection()).text; }

  VariableValue get(const VariableElement& element) override {
    Bytes words;
    for (std::size_t at = 0; at < words_of(element); at += kMostReadWords) {
      append(words,
             connection().read(vp_plus(element.address(), at), std::min(kMostReadWords, words_of(element) - at)));
    }
    return code_pages_.value_in(element, words);
  }

  void set(const VariableElement& element, const VariableValue& value) override {
    ByteWriter writer(Endian::kBig);
    if (element.is_text()) {
      writer.bytes(targets::encode_value_text(element, std::get<std::string>(value), code_pages_.of(element)));
      writer.align(2, kTextEnd).fill(2, kTextEnd);
    } else {
      writer.number(std::get<std::int64_t>(value), 2 * words_of(element));
    }
    for (std::size_t at = 0; at < writer.size(); at += kWriteFrameBytes) {
      const ByteView piece = writer.view().subspan(at, std::min(kWriteFrameBytes, writer.size() - at));
      if (!connection().write_checked(vp_plus(element.address(), at / 2), piece))
        throw targets::value_not_taken(element);
    }
  }

  PageId page() override {
    const Bytes word = connection().read(sys::kPageNow, 1);
    return PageId(ByteReader(word, Endian::kBig).u16());
  }

  void show(PageId wanted) override {
    for (int attempt = 0; attempt < kCommandAttempts; ++attempt) {
      connection().write(sys::kSetPage, ByteWriter(Endian::kBig).u8(sys::kGo).u8(1).u16(wanted.value).view());
      connection().await_done(sys::kSetPage, 1, kCommandPatience);
      if (page() == wanted) return;
    }
    throw targets::page_not_shown(manifest_, wanted);
  }

  void set_clock(const system::DateTime& time) override {
    const Bytes date = ByteWriter(Endian::kBig).u8(time.year - kClockCentury).u8(time.month).u8(time.day).finish();
    const Bytes hour = ByteWriter(Endian::kBig).u8(time.hour).u8(time.minute).u8(time.second).finish();
    for (int attempt = 0; attempt < kCommandAttempts; ++attempt) {
      // A module without a clock chip takes the first, and one with a chip the second.
      connection().write(sys::kClock,
                         ByteWriter(Endian::kBig).bytes(date).u8(system::weekday(time)).bytes(hour).u8(0).view());
      connection().write(sys::kSetClock, ByteWriter(Endian::kBig).u16(sys::kGoWord).bytes(date).bytes(hour).view());
      const Bytes held = connection().read(sys::kClock, 4);
      if (targets::clock_agrees({kClockCentury + held[0], held[1], held[2], held[4], held[5], held[6]}, time)) return;
    }
    throw Error("verify-failed", "the clock does not read back as it was set", "check the cable");
  }

 private:
  Connection& connection() { return connection_ ? *connection_ : connection_.emplace(line_.connect(), crc_); }

  const output::Manifest& manifest_;
  StringCodePages code_pages_;
  targets::RemoteLine line_;
  bool crc_;
  std::optional<Connection> connection_;
};

class FrameDecoder final : public targets::TrafficDecoder {
 public:
  FrameDecoder(const output::Compiled& compiled, bool crc)
      : manifest_(*compiled.manifest), code_pages_(compiled), crc_(crc) {
    const auto region = std::ranges::find(manifest_.memory.regions, kKeysRegion, &output::Region::name);
    if (region != manifest_.memory.regions.end()) keys_vp_ = Address(static_cast<std::uint32_t>(region->start));
  }

  std::vector<std::string> decode(Sender sender, ByteView bytes) override {
    Bytes& input = sender == Sender::kHost ? from_host_ : from_display_;
    append(input, bytes);
    std::vector<std::string> lines;
    ByteView rest = input;
    for (FrameScan scan; (scan = scan_frame(rest, crc_)).consumed > 0; rest = rest.subspan(scan.consumed)) {
      lines.push_back(scan.frame ? describe(sender, *scan.frame) : "noise: " + to_hex(rest.first(scan.consumed)));
    }
    input = to_bytes(rest);
    return lines;
  }

 private:
  std::string describe(Sender sender, const Frame& frame) const {
    if (sender == Sender::kDisplay && frame == acknowledgement()) return "ok";
    if ((frame.command != Command::kWrite && frame.command != Command::kRead) || frame.data.size() < 3) {
      return fmt::format("command {:02X}: {}", static_cast<int>(frame.command), to_hex(frame.data));
    }
    ByteReader reader(frame.data, Endian::kBig);
    const Address vp(reader.u16());
    if (frame.command == Command::kRead) reader.u8();
    if (!reader.at_end()) return describe_words(vp, reader.rest());
    const std::optional<VariableElement> element = targets::element_at(manifest_, vp);
    return "read " + (element ? element->name() : fmt::format("VP {:04X}", vp.value));
  }

  std::string describe_words(Address vp, ByteView words) const {
    if (words.size() == (vp == sys::kSetPage ? 4U : 2U)) {
      const std::uint16_t last = ByteReader(words.last(2), Endian::kBig).u16();
      if (vp == sys::kSetPage || vp == sys::kPageNow) return "page " + targets::page_label(manifest_, PageId(last));
      const auto key = std::ranges::find(manifest_.keys, KeyId(last), &output::Manifest::Key::id);
      if (vp == keys_vp_ && key != manifest_.keys.end())
        return "key " + targets::key_label(manifest_, key->page, key->id);
    }
    std::string line;
    while (!words.empty()) {
      line += line.empty() ? "" : ", ";
      const std::optional<VariableElement> element = targets::element_at(manifest_, vp);
      if (!element || (!element->is_text() && words.size() < 2 * words_of(*element))) {
        return line + fmt::format("VP {:04X} = {}", vp.value, to_hex(words));
      }
      line += targets::assignment_text(*element, code_pages_.value_in(*element, words));
      words = words.subspan(std::min(words.size(), 2 * words_of(*element)));
      vp = vp_plus(vp, words_of(*element));
    }
    return line;
  }

  const output::Manifest& manifest_;
  StringCodePages code_pages_;
  bool crc_;
  std::optional<Address> keys_vp_;
  Bytes from_host_;
  Bytes from_display_;
};

}  // namespace

std::unique_ptr<targets::Remote> make_remote(const output::Compiled& compiled, const targets::RemoteLine& line) {
  return std::make_unique<DisplayRemote>(compiled, line);
}

std::unique_ptr<targets::TrafficDecoder> make_decoder(const output::Compiled& compiled, const model::Link& link) {
  return std::make_unique<FrameDecoder>(compiled, uses_crc(link));
}

}  // namespace panelc::dgus2
