#include <fmt/core.h>

#include "compiler/source/diagnostics.h"
#include "compiler/source/json_text.h"
#include "fonts/code_page.h"

namespace panelc::source {
namespace {

constexpr std::string_view kBold = "1";
constexpr std::string_view kRed = "1;31";
constexpr std::string_view kYellow = "1;33";
constexpr std::string_view kCyan = "36";

std::string_view severity_name(Severity severity) {
  return severity == Severity::kError ? "error" : "warning";
}

/// Keeps a user's text from steering the terminal.
std::string printable(std::string_view text) {
  std::u32string characters = fonts::to_utf32(text);
  for (char32_t& c : characters) {
    if (c < U' ' || (c >= 0x7F && c < 0xA0)) c = U' ';
  }
  return fonts::to_utf8(characters);
}

/// Terminal columns taken by `count` characters from `first`: ideographs take two, and combining marks none.
std::size_t columns(std::u32string_view line, std::size_t first, std::size_t count) {
  std::size_t total = 0;
  for (std::size_t i = first; i < first + count; ++i) {
    const char32_t c = i < line.size() ? line[i] : U' ';
    const bool wide = (c >= 0x2E80 && c <= 0xD7A3) || (c >= 0xFF01 && c <= 0xFF60) || c >= 0x1F300;
    total += wide ? 2 : (c >= 0x300 && c <= 0x36F ? 0 : 1);
  }
  return total;
}

}  // namespace

std::string to_text(const Diagnostic& diagnostic, bool color) {
  const Diagnostic& d = diagnostic;
  const auto paint = [&](std::string_view style, std::string_view part) {
    return color ? fmt::format("\x1b[{}m{}\x1b[0m", style, part) : std::string(part);
  };
  const std::string_view tone = d.severity == Severity::kError ? kRed : kYellow;
  std::string where = d.file.empty() ? "panelc" : printable(d.file);
  if (d.line > 0) where += fmt::format(":{}:{}", d.line, d.column);
  std::string text =
      fmt::format("{} {} {} [{}]\n", paint(kBold, where + ":"),
                  paint(tone, fmt::format("{}:", severity_name(d.severity))), printable(d.message), d.check);
  if (!d.excerpt.empty()) {
    const std::u32string line = fonts::to_utf32(d.excerpt);
    const std::size_t width = std::max<std::size_t>(1, columns(line, d.column - 1, d.length));
    text +=
        fmt::format("{:>5} | {}\n      | {}{}\n", d.line, printable(d.excerpt),
                    std::string(columns(line, 0, d.column - 1), ' '), paint(tone, "^" + std::string(width - 1, '~')));
  }
  for (const Diagnostic::Note& note : d.notes) {
    const std::string at = note.file.empty() ? "" : fmt::format("{}:{}:{}: ", note.file, note.line, note.column);
    text += fmt::format("      = {}note: {}\n", printable(at), printable(note.message));
  }
  if (!d.hint.empty()) text += fmt::format("      = {}\n", paint(kCyan, printable(d.hint)));
  if (d.allowable && d.severity == Severity::kError) {
    text += fmt::format("      = if this is meant, add 'allow: [{}]'\n", d.check);
  }
  return text;
}

std::string json_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : fonts::to_utf8(fonts::to_utf32(text))) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += static_cast<unsigned char>(c) < ' ' ? fmt::format("\\u{:04x}", static_cast<int>(c)) : std::string(1, c);
  }
  return quoted + '"';
}

std::string to_json(const Diagnostic& diagnostic) {
  const Diagnostic& d = diagnostic;
  std::string json = fmt::format(R"({{"severity":"{}","check":{},"message":{})", severity_name(d.severity),
                                 json_string(d.check), json_string(d.message));
  if (!d.hint.empty()) json += fmt::format(R"(,"hint":{})", json_string(d.hint));
  if (!d.file.empty()) json += fmt::format(R"(,"file":{})", json_string(d.file));
  if (d.line > 0) json += fmt::format(R"(,"line":{},"column":{},"length":{})", d.line, d.column, d.length);
  for (const Diagnostic::Note& note : d.notes) {
    json += fmt::format(R"({}{{"message":{},"file":{},"line":{},"column":{}}}{})",
                        &note == &d.notes.front() ? R"(,"notes":[)" : ",", json_string(note.message),
                        json_string(note.file), note.line, note.column, &note == &d.notes.back() ? "]" : "");
  }
  return json + fmt::format(",\"allowable\":{}}}\n", d.allowable);
}

}  // namespace panelc::source
