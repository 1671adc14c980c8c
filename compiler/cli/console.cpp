#include <cstdio>

#include "compiler/cli/command.h"
#include "compiler/source/json_text.h"

namespace panelc::cli {
namespace {

void write_stream(const Console& console, std::FILE* stream, std::string_view text) {
  if (console.onlooker != nullptr) return console.onlooker->printed(text);
  const bool written = std::fwrite(text.data(), 1, text.size(), stream) == text.size() && std::fflush(stream) == 0;
  if (!written && stream == stdout) throw Error("io", "cannot write to standard output");
}

}  // namespace

void Console::out(std::string_view text) const {
  write_stream(*this, stdout, text);
}

void Console::note(std::string_view line) const {
  write_stream(
      *this, stderr,
      json ? "{\"severity\":\"note\",\"message\":" + source::json_string(line) + "}\n" : std::string(line) + "\n");
}

void Console::report(const source::Diagnostic& diagnostic) const {
  write_stream(*this, stderr, json ? source::to_json(diagnostic) : source::to_text(diagnostic, terminal));
}

void Console::report(const Error& error) const {
  report(source::Diagnostic{.check = error.check, .message = error.what(), .hint = error.hint});
}

void Console::warn(std::string_view check, std::string message, std::string hint) const {
  report(source::Diagnostic{source::Severity::kWarning, std::string(check), std::move(message), std::move(hint)});
}

}  // namespace panelc::cli
