#include "compiler/output/depfile.h"

namespace panelc::output {
namespace {

/// Make has no spelling for these that Ninja also reads. They become `?`, a wildcard that leads Make to the file;
/// Ninja finds no such file and so runs the build, which costs little.
constexpr std::string_view kUnspeakable = ";=|\\*";

std::string escaped_path(std::string_view path) {
  std::string text;
  for (const char c : path) {
    if (c == ' ' || c == '#' || c == ':') text += '\\';
    if (c == '$') text += '$';
    text += static_cast<unsigned char>(c) < ' ' || kUnspeakable.find(c) != std::string_view::npos ? '?' : c;
  }
  // Make takes `a(b)` for a member of an archive, `~` for a home folder and `&:` for grouped targets.
  if (text.ends_with(')') || text.ends_with('&')) text.back() = '?';
  return text.starts_with('~') ? "?" + text.substr(1) : text;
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

}  // namespace panelc::output
