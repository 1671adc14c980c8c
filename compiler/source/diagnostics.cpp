#include "compiler/source/diagnostics.h"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "compiler/source/node.h"
#include "formats/text.h"

namespace panelc::source {
namespace {

/// Past this many, more reports help nobody, and finding each one's line would make a hostile file slow.
constexpr std::size_t kMaxDiagnostics = 1000;
/// A longer line is shown only around the place.
constexpr std::size_t kExcerptReach = 160;

bool starts_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0) != 0x80;
}

int count_characters(std::string_view text) {
  return static_cast<int>(std::count_if(text.begin(), text.end(), starts_character));
}

Diagnostic locate(Place place) {
  Diagnostic found;
  if (place.file == nullptr) return found;
  const std::string_view text = place.file->text;
  found.file = place.file->path;
  if (text.empty()) return found;
  const std::size_t offset = std::min<std::size_t>(place.offset, text.size() - 1);
  const std::size_t start = text.substr(0, offset).rfind('\n') + 1;
  std::size_t end = std::min(text.find('\n', offset), text.size());
  if (end > offset + kExcerptReach) {
    end = offset + kExcerptReach;
    while (end > offset && !starts_character(text[end])) --end;
  }
  found.line = 1 + static_cast<int>(std::count(text.begin(), text.begin() + start, '\n'));
  found.column = 1 + count_characters(text.substr(start, offset - start));
  found.length = std::max(1, count_characters(text.substr(offset, std::min<std::size_t>(place.length, end - offset))));
  if (offset - start <= 4 * kExcerptReach) found.excerpt = text.substr(start, end - start);
  return found;
}

Diagnostic make_diagnostic(Severity severity, std::string_view check, Place place, std::string message,
                           std::string hint, bool allowable) {
  Diagnostic made = locate(place);
  made.severity = severity;
  made.check = check;
  made.message = std::move(message);
  made.hint = std::move(hint);
  made.allowable = allowable;
  for (const Use* use = place.use; use != nullptr; use = use->place.use) {
    const Diagnostic at = locate(use->place);
    made.notes.push_back({use->what, at.file, at.line, at.column});
  }
  return made;
}

/// Edits that turn `a` into `b`; swapping two neighbours is one.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> older(b.size() + 1);
  std::vector<std::size_t> old(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  for (std::size_t j = 0; j <= b.size(); ++j) row[j] = j;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row[b.size()];
}

}  // namespace

void Diagnostics::error(std::string_view check, Place place, std::string message, std::string hint) {
  if (errors_ > kMaxDiagnostics) return;
  add(make_diagnostic(Severity::kError, check, place, std::move(message), std::move(hint), false));
}

void Diagnostics::error(const Error& failure, Place place) {
  const auto* placed = dynamic_cast<const PlacedError*>(&failure);
  error(failure.check, placed != nullptr ? placed->place : place, failure.what(), failure.hint);
}

void Diagnostics::doubt(std::string_view check, Place place, std::string message, std::string hint) {
  if (allows(check, place) || errors_ > kMaxDiagnostics) return;
  add(make_diagnostic(Severity::kError, check, place, std::move(message), std::move(hint), true));
}

void Diagnostics::warning(std::string_view check, Place place, std::string message, std::string hint) {
  if (allows(check, place) || all_.size() > kMaxDiagnostics) return;
  add(make_diagnostic(Severity::kWarning, check, place, std::move(message), std::move(hint), true));
}

void Diagnostics::allow_within(const Node& thing, Place name) {
  for (const Node* check : thing["allow"].items) {
    allowed_at_.emplace(check->text, name);
    for (std::vector<const Node*> waiting{&thing}; !waiting.empty();) {
      const Node& node = *waiting.back();
      waiting.pop_back();
      allowed_at_.emplace(check->text, node.place);
      waiting.insert(waiting.end(), node.items.begin(), node.items.end());
      for (const Node::Entry& entry : node.entries) waiting.insert(waiting.end(), {entry.key, entry.value});
    }
  }
}

bool Diagnostics::allows(std::string_view check, Place place) const {
  return allowed_.contains(check) || allowed_at_.contains({std::string(check), place});
}

void Diagnostics::add(Diagnostic diagnostic) {
  // A value that an alias repeats is reported once.
  const Diagnostic& d = diagnostic;
  if (!seen_.insert(fmt::format("{}:{}:{}:{}", d.file, d.line, d.column, d.message)).second) return;
  if (d.severity == Severity::kError && ++errors_ > kMaxDiagnostics) {
    diagnostic = {.check = "limit",
                  .message = fmt::format("more than {} errors; the rest are not shown", kMaxDiagnostics)};
  }
  all_.push_back(std::move(diagnostic));
}

void Diagnostics::promote_warnings() {
  for (Diagnostic& diagnostic : all_) diagnostic.severity = Severity::kError;
  errors_ = all_.size();
}

std::vector<Diagnostic> Diagnostics::sorted() const {
  std::vector<Diagnostic> ordered = all_;
  std::stable_sort(ordered.begin(), ordered.end(), [](const Diagnostic& a, const Diagnostic& b) {
    return std::forward_as_tuple(a.file.empty(), a.file, a.line, a.column) <
           std::forward_as_tuple(b.file.empty(), b.file, b.line, b.column);
  });
  return ordered;
}

std::string describe(Place place) {
  const Diagnostic found = locate(place);
  return fmt::format("{}:{}", found.file, found.line);
}

std::string suggest(std::string_view given, std::span<const std::string> candidates) {
  constexpr std::size_t kLongestName = 80;
  if (given.size() > kLongestName) return {};
  const std::string wanted = lower_case(given);
  const std::string* best = nullptr;
  std::size_t least = std::max<std::size_t>(1, (given.size() + 1) / 3) + 1;
  for (const std::string& candidate : candidates) {
    if (std::max(candidate.size(), given.size()) - std::min(candidate.size(), given.size()) >= least) continue;
    const std::size_t distance = edit_distance(wanted, lower_case(candidate));
    if (distance < least && distance < given.size()) {
      least = distance;
      best = &candidate;
    }
  }
  return best == nullptr ? "" : fmt::format("did you mean '{}'?", *best);
}

std::string suggest_or_list(std::string_view given, std::span<const std::string> known, std::string_view plural) {
  std::string hint = suggest(given, known);
  if (!hint.empty() || known.empty()) return hint;
  hint = fmt::format("the {} are", plural);
  for (const std::string& word : known) hint += fmt::format("{} {}", &word == &known.front() ? "" : ",", word);
  return hint;
}

}  // namespace panelc::source
