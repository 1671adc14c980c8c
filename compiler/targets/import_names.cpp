#include "compiler/targets/import_names.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/model/lookup.h"
#include "fonts/code_page.h"

namespace panelc::targets {
namespace {

/// Leaves room for what numbers and widgets add to a name.
constexpr std::size_t kLongestLabel = 40;

struct AsciiSpelling {
  std::string_view ascii;
  std::u32string_view letters;
};
// The C library's transliteration depends on the locales that are installed, and an import must not.
// clang-format off
constexpr AsciiSpelling kAsciiSpellings[] = {
    {"", U"ЪъЬь"}, {"a", U"ÀÁÂÃÄÅàáâãäåĀāĂăĄąАа"}, {"ae", U"Ææ"}, {"b", U"Бб"}, {"c", U"ÇçĆćĈĉĊċČč"}, {"ch", U"Чч"},
    {"d", U"ÐðĎďĐđДд"}, {"e", U"ÈÉÊËèéêëĒēĔĕĖėĘęĚěЕеЁёЭэЄє"}, {"f", U"Фф"}, {"g", U"ĜĝĞğĠġĢģГгҐґ"}, {"h", U"ĤĥĦħ"},
    {"i", U"ÌÍÎÏìíîïĨĩĪīĬĭĮįİıИиІіЇї"}, {"ij", U"Ĳĳ"}, {"j", U"Ĵĵ"}, {"k", U"ĶķКк"}, {"kh", U"Хх"},
    {"l", U"ĹĺĻļĽľĿŀŁłЛл"}, {"m", U"Мм"}, {"n", U"ÑñŃńŅņŇňŉНн"}, {"o", U"ÒÓÔÕÖØòóôõöøŌōŎŏŐőОо"}, {"oe", U"Œœ"},
    {"p", U"Пп"}, {"r", U"ŔŕŖŗŘřРр"}, {"s", U"ŚśŜŝŞşŠšſСс"}, {"sh", U"Шш"}, {"shch", U"Щщ"}, {"ss", U"ß"},
    {"t", U"ŢţŤťŦŧТт"}, {"th", U"Þþ"}, {"ts", U"Цц"}, {"u", U"ÙÚÛÜùúûüŨũŪūŬŭŮůŰűŲųУу"}, {"v", U"Вв"}, {"w", U"Ŵŵ"},
    {"y", U"ÝýÿŶŷŸЙйЫы"}, {"ya", U"Яя"}, {"yu", U"Юю"}, {"z", U"ŹźŻżŽžЗз"}, {"zh", U"Жж"}};
// clang-format on

/// From here on lie other scripts; before it, only letters that have a spelling, and signs.
constexpr char32_t kFirstOtherScript = 0x370;

bool is_combining_accent(char32_t code) {
  return code >= 0x300 && code < kFirstOtherScript;
}

/// Whether a description could take the word for something other than a name.
bool has_other_meaning(const std::string& word) {
  return word == "null" || source::Node{.text = word}.boolean() || model::parse_color(word);
}

}  // namespace

Label label_of(std::string_view text) {
  std::u32string codes = fonts::to_utf32(text);
  if (fonts::to_utf8(codes) != text)
    codes = fonts::to_utf32(fonts::decode(as_bytes(text), fonts::CodePage::kGbk).value_or(std::string(text)));
  std::string ascii;
  std::u32string title;
  bool other_script = false;
  for (const char32_t code : codes.substr(0, kLongestLabel + 1)) {
    if (is_combining_accent(code)) continue;
    const auto* spelling = std::ranges::find_if(
        kAsciiSpellings, [&](const AsciiSpelling& one) { return one.letters.find(code) != std::u32string_view::npos; });
    const bool spelt = spelling != std::end(kAsciiSpellings);
    const std::string part = spelt ? std::string(spelling->ascii) : model::slug(fonts::to_utf8({&code, 1}));
    const bool foreign = !spelt && code >= kFirstOtherScript && code != U'\uFFFD';
    other_script |= foreign;
    ascii += spelt || !part.empty() ? part : "_";
    if (foreign) {
      title += code;
    } else if (!part.empty() || (!title.empty() && title.back() != U'_')) {
      title += fonts::to_utf32(part.empty() ? "_" : part);
    }
  }
  std::string name = model::slug(model::slug(ascii).substr(0, kLongestLabel));
  if (name.find_first_not_of("0123456789_") == std::string::npos) name.clear();
  return {name, other_script ? fonts::to_utf8(title) : name};
}

std::map<int, std::string> ImportNames::give(const std::map<int, std::string>& labels, std::string_view stem) {
  std::map<std::string, int> uses;
  std::map<int, std::string> names;
  for (const auto& [number, label] : labels) {
    ++uses[label];
    if (label.empty()) names[number] = take(fmt::format("{}_{}", stem, number));
  }
  for (const auto& [number, label] : labels) {
    if (label.empty()) continue;
    const std::string name = label.front() <= '9' ? fmt::format("{}_{}", stem, label).substr(0, kLongestLabel) : label;
    const bool needs_number = uses[label] > 1 || taken_.contains(name) || has_other_meaning(name);
    names[number] = take(needs_number ? fmt::format("{}_{}", name, number) : name);
  }
  return names;
}

std::string ImportNames::take(std::string name) {
  const std::string wanted = name;
  for (int copy = 2; !taken_.insert(name).second; ++copy) name = fmt::format("{}_{}", wanted, copy);
  return name;
}

std::string list_briefly(std::span<const std::string> names) {
  constexpr std::size_t kMostListed = 4;
  const std::size_t listed = names.size() > kMostListed ? kMostListed - 1 : names.size();
  std::string text;
  for (std::size_t i = 0; i < listed; ++i) text += (i == 0 ? "" : i + 1 == names.size() ? " and " : ", ") + names[i];
  if (listed < names.size()) text += fmt::format(" and {} more", names.size() - listed);
  return fonts::to_utf8(fonts::to_utf32(text));
}

}  // namespace panelc::targets
