#include "compiler/source/decode_text.h"

#include <fmt/core.h>

#include <algorithm>

#include "fonts/code_page.h"

namespace panelc::source {
namespace {

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
constexpr std::string_view kReplacement = "\xEF\xBF\xBD";
constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
constexpr char kDosEndOfFile = 0x1A;

struct WideEncoding {
  std::size_t unit;
  Endian endian;
};

/// By the byte-order mark, or by the zeros around the first character, which YAML keeps to ASCII.
std::optional<WideEncoding> wide_encoding(ByteView b) {
  if (b.size() < 2) return std::nullopt;
  const bool little = (b[0] == 0xFF && b[1] == 0xFE) || (b[0] != 0 && b[1] == 0);
  if (little) return WideEncoding{b.size() >= 4 && b[2] == 0 && b[3] == 0 ? 4U : 2U, Endian::kLittle};
  if (b[0] == 0 && b[1] == 0) return WideEncoding{4, Endian::kBig};
  if (b[0] == 0 || (b[0] == 0xFE && b[1] == 0xFF)) return WideEncoding{2, Endian::kBig};
  return std::nullopt;
}

/// What is not a character becomes a zero, which is then refused as a control character.
std::string from_wide(ByteView bytes, WideEncoding encoding) {
  const auto is_surrogate = [](char32_t c, char32_t base) { return c >= base && c < base + 0x400; };
  std::u32string text;
  ByteReader reader(bytes, encoding.endian);
  while (reader.remaining() >= encoding.unit) {
    auto c = static_cast<char32_t>(reader.number(encoding.unit));
    if (is_surrogate(c, 0xD800) && reader.remaining() >= encoding.unit) {
      const auto low = static_cast<char32_t>(reader.number(encoding.unit));
      if (is_surrogate(low, 0xDC00)) c = 0x10000 + ((c - 0xD800) << 10) + (low - 0xDC00);
    }
    text += c > 0x10FFFF || is_surrogate(c, 0xD800) || is_surrogate(c, 0xDC00) ? 0 : c;
  }
  if (!reader.at_end()) text += U'\0';
  return fonts::to_utf8(text);
}

std::string with_line_feeds(std::string_view text) {
  if (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  if (text.ends_with(kDosEndOfFile)) text.remove_suffix(1);
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r') {
      plain += text[i];
    } else if (text.substr(i + 1, 1) != "\n") {
      plain += '\n';
    }
  }
  return plain;
}

[[noreturn]] void refuse_text(const SourceFile& file, std::size_t offset, const Error& error) {
  throw PlacedError({&file, static_cast<std::uint32_t>(offset)}, error);
}

void check_characters(SourceFile& file) {
  std::string& text = file.text;
  const auto control =
      std::find_if(text.begin(), text.end(), [](unsigned char c) { return c < ' ' && c != '\n' && c != '\t'; });
  if (control != text.end()) {
    refuse_text(
        file, control - text.begin(),
        Error("encoding", fmt::format("the file holds the control character 0x{:02X}", static_cast<int>(*control)),
              "a description is a YAML text file"));
  }
  if (std::all_of(text.begin(), text.end(), [](unsigned char c) { return c < 0x80; })) return;
  std::string valid = fonts::to_utf8(fonts::to_utf32(text));
  if (valid == text) return;
  std::size_t offset = std::mismatch(text.begin(), text.end(), valid.begin(), valid.end()).first - text.begin();
  offset = valid.rfind(kReplacement, offset);
  const int byte = static_cast<unsigned char>(text.at(offset));
  text = std::move(valid);
  refuse_text(file, offset,
              Error("encoding", fmt::format("byte 0x{:02X} is not UTF-8; the file is in some legacy code page", byte),
                    "save it as UTF-8, such as with: iconv -f CP1252 -t UTF-8 (or -f GBK)"));
}

bool opens_block_text(std::string_view line) {
  line = line.substr(0, line.find(" #"));
  const std::size_t last = line.find_last_not_of(" +-0123456789");
  return last != std::string_view::npos && last > 0 && (line[last] == '|' || line[last] == '>') &&
         line[last - 1] == ' ';
}

/// The YAML library reads some wrongly indented files without a word, so this comes first.
void check_indentation(const SourceFile& file) {
  const std::string_view text = file.text;
  std::size_t block_indent = SIZE_MAX;  // Lines indented further than this are a block of text.
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    const std::string_view line = text.substr(start, end - start);
    const std::size_t indent = line.find_first_not_of(' ');
    const std::size_t content = line.find_first_not_of(" \t");
    if (content != std::string_view::npos && line[content] != '#' && indent <= block_indent) {
      if (indent != content || line.substr(indent).starts_with(kNoBreakSpace)) {
        const std::string_view what = indent != content ? "a tab" : "a no-break space";
        refuse_text(
            file, start + indent,
            Error("indentation", fmt::format("this line is indented with {}", what), "YAML is indented with spaces"));
      }
      block_indent = opens_block_text(line) ? indent : SIZE_MAX;
    }
    start = end + 1;
  }
}

}  // namespace

bool is_marked_unicode(ByteView bytes) {
  return wide_encoding(bytes) || as_text(bytes).starts_with(kByteOrderMark);
}

std::string unicode_text(ByteView bytes) {
  const std::optional<WideEncoding> wide = wide_encoding(bytes);
  return wide ? with_line_feeds(from_wide(bytes, *wide)) : with_line_feeds(as_text(bytes));
}

void decode_text(ByteView bytes, SourceFile& file) {
  file.text = unicode_text(bytes);
  check_characters(file);
  check_indentation(file);
}

}  // namespace panelc::source
