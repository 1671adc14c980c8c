#include "compiler/expand/languages.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "compiler/expand/arithmetic.h"
#include "compiler/source/limits.h"
#include "formats/text.h"

namespace panelc::expand {
namespace {

/// As many as a menu has items.
constexpr std::size_t kMaxLanguages = 64;
constexpr std::size_t kLongestLanguageName = 31;

constexpr auto kRightToLeftLanguages = std::to_array<std::string_view>(
    {"ar", "ara", "arc", "ary", "arz", "azb", "bal", "ckb", "dv", "fa",  "fas", "he", "heb", "iw",
     "ji", "ks",  "lrc", "mzn", "nqo", "pnb", "prs", "ps",  "sd", "syr", "ug",  "ur", "urd", "yi"});
constexpr auto kRightToLeftScripts =
    std::to_array<std::string_view>({"adlm", "arab", "aran", "hebr", "nkoo", "rohg", "syrc", "thaa"});
/// Scripts in which some of those languages are written too.
constexpr auto kLeftToRightScripts =
    std::to_array<std::string_view>({"cyrl", "deva", "latn", "cyrillic", "devanagari", "latin"});

/// As the firmware interface spells it.
std::string language_identifier(std::string_view name) {
  std::string identifier = upper_case(name);
  std::ranges::replace(identifier, '-', '_');
  return identifier;
}

bool check_language_names(Workshop& shop, const Node& languages) {
  if (languages.entries.empty() || languages.entries.size() > kMaxLanguages) {
    shop.fail("bad-value", languages.place, fmt::format("'languages' must have 1 to {} entries", kMaxLanguages),
              "such as {en: source, de: lang/de.po}");
    return false;
  }
  bool sound = true;
  std::map<std::string, std::string> taken;
  for (const Node::Entry& entry : languages.entries) {
    const std::string& name = entry.key->text;
    const std::string identifier = language_identifier(name);
    if (name.empty() || name.size() > kLongestLanguageName || identifier.front() == '_' ||
        name_length(identifier) != name.size()) {
      shop.fail(
          "bad-name", entry.key->place, fmt::format("'{}' cannot be a language's name", name),
          fmt::format("use up to {} letters, digits, '_' and '-', and start with a letter, as in pt_BR or zh-Hans",
                      kLongestLanguageName));
      sound = false;
    } else if (const auto [first, fresh] = taken.try_emplace(identifier, name); !fresh) {
      shop.fail("repeated-name", entry.key->place,
                fmt::format("'{}' and '{}' are both {} in C", first->second, name, identifier), "rename one of them");
      sound = false;
    }
  }
  return sound;
}

std::optional<source::Catalogue> read_catalogue(Workshop& shop, const Node& name) {
  try {
    const std::string path = shop.inputs.resolve(name, system::EntryKind::kFile);
    source::Document& document = shop.description.document;
    // All files share the description's limit, so that many names for one file cannot multiply it.
    const Bytes bytes = shop.inputs.read(
        path, name.place, source::kMaxDescriptionBytes - std::min(document.bytes, source::kMaxDescriptionBytes));
    document.bytes += bytes.size();
    return source::parse_catalogue(bytes, document.files.emplace_back(source::SourceFile{path}));
  } catch (Error& error) {
    if (error.check == "missing-file" && error.hint.empty())
      error.hint = "start it as a copy of the template that 'panelc strings' writes";
    shop.diagnostics.error(error, name.place);
    return std::nullopt;
  }
}

}  // namespace

std::vector<Language> read_languages(Workshop& shop, const Node& languages, const Choices& choices) {
  if (languages && !(shop.check("languages", languages, "languages") && check_language_names(shop, languages)))
    return {};
  if (!choices.language.empty() && !languages[choices.language]) {
    const std::string hint = source::suggest_or_list(choices.language, key_names(languages), "languages");
    throw Error("unknown-name", fmt::format("there is no language '{}'", choices.language),
                hint.empty() ? "declare it under 'languages'" : hint);
  }
  std::vector<Language> chosen;
  if (choices.untranslated) return chosen;
  for (int number = 0; number < std::ssize(languages.entries); ++number) {
    const auto& [name, file] = languages.entries[number];
    if (!choices.language.empty() && name->text != choices.language) continue;
    Language language{
        {.name = name->text, .number = number, .is_source = file->text == "source", .place = name->place}};
    if (!language.translation.is_source) language.catalogue = read_catalogue(shop, *file);
    language.translation.right_to_left =
        is_right_to_left(name->text) || (language.catalogue && is_right_to_left(language.catalogue->language));
    chosen.push_back(std::move(language));
  }
  return chosen;
}

bool is_right_to_left(std::string_view language) {
  const std::string name = lower_case(language);
  bool found = false;
  for (std::size_t start = 0; start < name.size();) {
    const std::string part = name.substr(start, name.find_first_of("-_.@", start) - start);
    const auto is_among = [&](const auto& names) { return std::ranges::find(names, part) != names.end(); };
    if (is_among(kLeftToRightScripts)) return false;
    found |= start == 0 ? is_among(kRightToLeftLanguages) : is_among(kRightToLeftScripts);
    start += part.size() + 1;
  }
  return found;
}

}  // namespace panelc::expand
