#include "compiler/source/catalogue.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <optional>
#include <utility>

#include "compiler/source/decode_text.h"
#include "compiler/source/diagnostics.h"
#include "fonts/code_page.h"
#include "fonts/iconv_converter.h"
#include "formats/text.h"

namespace panelc::source {
namespace {

/// The letter after a backslash, and at the same position what it stands for.
constexpr std::string_view kEscapeLetters = "ntrabfv\\\"";
constexpr std::string_view kEscapedCharacters = "\n\t\r\a\b\f\v\\\"";

std::string_view without_blanks(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  return text.substr(0, text.find_last_not_of(" \t") + 1);
}

/// The header's charset, found before the file can be read properly. Empty if it is UTF-8 or a part of it.
std::string legacy_charset(std::string_view text) {
  std::string joined;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size() - 1);
    const std::string_view line = without_blanks(text.substr(0, end + 1));
    const std::size_t first = line.find('"');
    if (!line.starts_with('#') && first != line.rfind('"'))
      joined += line.substr(first + 1, line.rfind('"') - first - 1);
    text.remove_prefix(end + 1);
  }
  joined = lower_case(joined);
  constexpr std::string_view kLabel = "charset=";
  constexpr std::size_t kLongestName = 40;
  const std::size_t label = joined.find(kLabel, joined.find("content-type:"));
  if (label == std::string::npos) return {};
  std::string name = joined.substr(label + kLabel.size(), kLongestName);
  name = name.substr(0, name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_."));
  return name.starts_with("utf") || name.ends_with("ascii") || name == "charset" ? "" : upper_case(name);
}

class CatalogueParser {
 public:
  CatalogueParser(ByteView bytes, SourceFile& file) : file_(file) {
    file.text = unicode_text(bytes);
    // An editor that saves as Unicode leaves the header as it was.
    if (!is_marked_unicode(bytes)) charset_ = legacy_charset(file.text);
    if (!charset_.empty()) converter_.emplace(charset_);
    if (const std::string raw = std::move(file.text); !decode(raw, file.text)) {
      const std::size_t offset = file.text.size();
      file.text += "?";
      refuse_encoding(offset);
    }
    text_ = file.text;
    if (const std::size_t zero = text_.find('\0'); zero != std::string_view::npos) {
      refuse(zero, "this is not a text file", "name the .po file, not the .mo file that is made from it");
    }
  }

  Catalogue parse() {
    for (skip_comments(); at_ < text_.size(); skip_comments()) read_entry();
    return std::move(catalogue_);
  }

 private:
  Place place_at(std::size_t offset, std::size_t length = 1) const {
    return {&file_, static_cast<std::uint32_t>(offset), static_cast<std::uint32_t>(length)};
  }

  [[noreturn]] void refuse(std::size_t offset, const std::string& message, std::string hint) const {
    throw PlacedError(place_at(offset), Error("po-syntax", message, std::move(hint)));
  }

  [[noreturn]] void refuse_encoding(std::size_t offset) const {
    const std::string message = converter_ && !converter_->available()
                                    ? fmt::format("the charset '{}' is not known", charset_)
                                    : fmt::format("this text is not {}", charset_.empty() ? "UTF-8" : charset_);
    throw PlacedError(place_at(offset), Error("encoding", message,
                                              "save the file as UTF-8, with charset=UTF-8 in its Content-Type line"));
  }

  /// Sets `utf8` to as much as is valid, and returns whether that is all.
  bool decode(const std::string& raw, std::string& utf8) {
    if (!converter_) {
      utf8 = fonts::to_utf8(fonts::to_utf32(raw));
      if (utf8 == raw) return true;
      utf8.resize(utf8.rfind("\xEF\xBF\xBD", std::ranges::mismatch(utf8, raw).in1 - utf8.begin()));
      return false;
    }
    constexpr std::size_t kLongestCharacter = 4;
    std::u32string codes;
    std::string_view rest = raw;
    for (std::size_t length = 1; length <= std::min(kLongestCharacter, rest.size());) {
      const auto first = static_cast<unsigned char>(rest.front());
      if (const auto code =
              first < 0x80 ? std::optional<char32_t>(first) : converter_->decode(rest.substr(0, length))) {
        codes += *code;
        rest.remove_prefix(std::exchange(length, 1));
      } else {
        ++length;
      }
    }
    utf8 = fonts::to_utf8(codes);
    return rest.empty();
  }

  void skip_spaces() { at_ = std::min(text_.find_first_not_of(" \t\n\f\v", at_), text_.size()); }
  bool next_is(char c) const { return at_ < text_.size() && text_[at_] == c; }

  void skip_comments() {
    for (skip_spaces(); next_is('#'); skip_spaces()) {
      const std::string_view line = text_.substr(at_, text_.find('\n', at_) - at_);
      if (line.starts_with("#,")) fuzzy_ |= line.find("fuzzy") != std::string_view::npos;
      // The flags so far were those of an obsolete entry.
      if (line.starts_with("#~")) fuzzy_ = false;
      at_ += line.size();
    }
  }

  /// The strings after `keyword`, joined, if that comes next.
  std::optional<Catalogue::Entry> take(std::string_view keyword) {
    const std::size_t end = std::min(text_.find_first_of(" \t\n\"", at_), text_.size());
    if (text_.substr(at_, end - at_) != keyword) return std::nullopt;
    const std::size_t start = std::exchange(at_, end);
    skip_spaces();
    if (!next_is('"')) refuse(start, fmt::format("'{}' has no text", keyword), "put its text in double quotes");
    const std::size_t quote = at_;
    Catalogue::Entry value{read_string()};
    const bool is_on_its_line = text_.substr(start, quote - start).find('\n') == std::string_view::npos;
    value.place = is_on_its_line ? place_at(quote, at_ - quote) : place_at(start, keyword.size());
    for (skip_spaces(); next_is('"'); skip_spaces()) value.text += read_string();
    return value;
  }

  Catalogue::Entry need(std::string_view keyword) {
    if (std::optional<Catalogue::Entry> value = take(keyword)) return std::move(*value);
    refuse(at_, fmt::format("'{}' should come here", keyword),
           R"(an entry is msgid "SOURCE" and then msgstr "TRANSLATION"; write a quote inside a text as \")");
  }

  std::string read_string() {
    const std::size_t start = at_++;
    std::string value;
    while (!next_is('"')) {
      if (at_ == text_.size() || next_is('\n')) {
        refuse(start, "this text has no closing quote", "each line of a text is in double quotes of its own");
      }
      if (!next_is('\\')) {
        value += text_[at_++];
        continue;
      }
      // Several escapes may be the bytes of one character.
      const std::size_t first = at_;
      std::string bytes;
      while (next_is('\\')) bytes += read_escape();
      std::string characters;
      if (!decode(bytes, characters)) refuse_encoding(first);
      value += characters;
    }
    ++at_;
    return value;
  }

  char read_escape() {
    const std::size_t start = at_++;
    if (const std::size_t known = at_ < text_.size() ? kEscapeLetters.find(text_[at_]) : std::string_view::npos;
        known != std::string_view::npos) {
      ++at_;
      return kEscapedCharacters[known];
    }
    const bool is_hex = next_is('x');
    const std::string_view digits = is_hex ? text_.substr(at_ + 1, 2) : text_.substr(at_, 3);
    std::uint8_t byte = 0;
    const char* end = std::from_chars(digits.data(), digits.data() + digits.size(), byte, is_hex ? 16 : 8).ptr;
    if (byte == 0) refuse(start, "this escape stands for no character", R"(write a backslash as \\)");
    at_ = end - text_.data();
    return static_cast<char>(byte);
  }

  void read_entry() {
    if (take("domain")) return;
    const std::optional<Catalogue::Entry> context = take("msgctxt");
    const Catalogue::Entry source = need("msgid");
    const bool has_plurals = take("msgid_plural").has_value();
    Catalogue::Entry entry = need(has_plurals ? "msgstr[0]" : "msgstr");
    for (int form = 1; has_plurals && take(fmt::format("msgstr[{}]", form));) ++form;
    entry.fuzzy = std::exchange(fuzzy_, false);
    if (!context && source.text.empty()) return read_header("\n" + entry.text);
    // No widget asks for an empty context, which gettext tells apart from none.
    if (context && context->text.empty()) return;
    const auto [first, fresh] = catalogue_.entries.try_emplace({context ? context->text : "", source.text}, entry);
    if (fresh) return;
    throw PlacedError(source.place, Error("repeated-key", "this text has two entries",
                                          "keep one; the first is at " + describe(first->second.place)));
  }

  void read_header(std::string_view header) {
    constexpr std::string_view kLabel = "\nLanguage:";
    const std::size_t label = header.find(kLabel);
    if (label == std::string_view::npos) return;
    header.remove_prefix(label + kLabel.size());
    catalogue_.language = without_blanks(header.substr(0, header.find('\n')));
  }

  SourceFile& file_;
  std::string charset_;
  std::optional<fonts::IconvConverter> converter_;
  std::string_view text_;
  std::size_t at_ = 0;
  bool fuzzy_ = false;
  Catalogue catalogue_;
};

/// A text of several lines is written as several strings, as gettext does.
std::string po_field(std::string_view keyword, std::string_view text) {
  const bool has_lines = text.substr(0, text.size() - 1).find('\n') != std::string_view::npos;
  std::string field = fmt::format("{} {}\"", keyword, has_lines ? "\"\"\n" : "");
  for (const char& c : text) {
    const std::size_t known = kEscapedCharacters.find(c);
    field += known == std::string_view::npos ? std::string{c} : std::string{'\\', kEscapeLetters[known]};
    if (c == '\n' && &c != &text.back()) field += "\"\n\"";
  }
  return field + "\"\n";
}

}  // namespace

Catalogue parse_catalogue(ByteView bytes, SourceFile& file) {
  return CatalogueParser(bytes, file).parse();
}

std::string template_text(std::string_view project, const std::vector<TemplateEntry>& entries) {
  std::string text = po_field("msgid", "");
  text += po_field("msgstr", fmt::format("Project-Id-Version: {}\nPO-Revision-Date: YEAR-MO-DA HO:MI+ZONE\n"
                                         "Last-Translator: \nLanguage-Team: \nLanguage: \nMIME-Version: 1.0\n"
                                         "Content-Type: text/plain; charset=UTF-8\nContent-Transfer-Encoding: 8bit\n",
                                         project));
  for (const TemplateEntry& entry : entries) {
    text += entry.comment.empty() ? "\n" : fmt::format("\n#. {}\n", entry.comment);
    for (const std::string& place : entry.places) text += fmt::format("#: {}\n", place);
    if (!entry.key.context.empty()) text += po_field("msgctxt", entry.key.context);
    text += po_field("msgid", entry.key.text) + po_field("msgstr", "");
  }
  return text;
}

}  // namespace panelc::source
