#include "compiler/output/depfile.h"

#include <algorithm>

namespace panelc::output {
namespace {

/// Make has no spelling for these that Ninja also reads. They become `?`, a wildcard that leads Make to the file;
/// Ninja finds no such file and so runs the build, which costs little.
constexpr std::string_view kUnspeakable = ";=|\\*";

std::string escaped_path(std::string_view path) {
  std::string text;
  for (const char c : system::with_slashes(path)) {
    if (c == ' ' || c == '#' || c == ':') text += '\\';
    if (c == '$') text += '$';
    text += static_cast<unsigned char>(c) < ' ' || kUnspeakable.find(c) != std::string_view::npos ? '?' : c;
  }
  // Make takes `a(b)` for a member of an archive, `~` for a home folder and `&:` for grouped targets.
  if (text.ends_with(')') || text.ends_with('&')) text.back() = '?';
  if (text.starts_with('~')) text.front() = '?';
  // Beside a wildcard, `[L]` would be taken for a choice of letters.
  if (text.find('?') != std::string::npos) std::ranges::replace(text, '[', '?');
  return text;
}

}  // namespace

std::string depfile_text(const std::string& target, const source::InputRecords& inputs) {
  std::string rule = escaped_path(target) + ":";
  std::string empty_rules;
  for (const auto& [path, record] : inputs) {
    if (record.kind == system::EntryKind::kMissing) continue;
    rule += " \\\n  " + escaped_path(path);
    // With a `%` this is a pattern rule, which Make heeds only if it has a recipe: a line of one tab is an empty one.
    empty_rules += escaped_path(path) + (path.find('%') == std::string::npos ? ":\n" : ":\n\t\n");
  }
  return rule + "\n" + empty_rules;
}

bool is_depfile(const std::string& path) {
  const Bytes bytes = system::read_file(path);
  std::string_view rest = as_text(bytes);
  const auto next_line = [&rest] {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
    return line;
  };
  if (!next_line().ends_with("/manifest.json: \\")) return false;
  while (!rest.empty()) {
    const std::string_view line = next_line();
    if (!line.starts_with("  ") && !line.ends_with(':') && line != "\t" && !line.empty()) return false;
  }
  return true;
}

}  // namespace panelc::output
