// The commands, flags, models and description keys that a release offered.

#include <regex>

#include "tests/released/fixtures.h"

namespace panelc::test::released {
namespace {

/// An option or a positional argument, as `--help` lists it.
struct Parameter {
  std::vector<std::string> names;   ///< Empty for a positional one.
  std::vector<std::string> values;  ///< Its choices, or one value that will do; empty for a switch.
  bool required = false;
};

std::vector<std::string> split_at_commas(const std::string& text) {
  return split_lines(std::regex_replace(text, std::regex(","), "\n"));
}

/// The parameters of each command; those of panelc itself are under the empty name.
std::map<std::string, std::vector<Parameter>> parse_help(const std::string& help) {
  const std::regex usage(R"(^Usage: panelc ?([a-z-]*))");
  // The names, a placeholder, its choices, and the mark. Two spaces come before the explanation.
  const std::regex entry(R"(^  (-\S+|[A-Z]+)( (?!REQUIRED)[A-Z]*(?::\{(\S+)\})?(?= |$))?( REQUIRED)?)");
  std::map<std::string, std::vector<Parameter>> commands;
  std::string command;
  for (const std::string& line : split_lines(help)) {
    std::smatch match;
    if (std::regex_search(line, match, usage)) command = match.str(1);
    if (!std::regex_search(line, match, entry)) continue;
    Parameter parameter;
    parameter.required = match[4].matched;
    if (match.str(1).starts_with('-')) parameter.names = split_at_commas(match.str(1));
    if (match[2].length() > 1 || parameter.names.empty()) parameter.values = {"1"};
    if (match[3].matched) parameter.values = split_at_commas(match.str(3));
    commands[command].push_back(parameter);
  }
  return commands;
}

/// Each way to give a parameter.
std::vector<std::vector<std::string>> spellings(const Parameter& parameter) {
  std::vector<std::vector<std::string>> all;
  for (const std::string& name : parameter.names) {
    if (parameter.values.empty()) all.push_back({name});
    for (const std::string& value : parameter.values) all.push_back({name, value});
  }
  if (parameter.names.empty()) {
    for (const std::string& value : parameter.values) all.push_back({value});
  }
  return all;
}

/// Checks that the parser takes all of `words`. A last, unknown flag keeps the command from running, and must be the
/// only complaint.
void check_accepted(std::vector<std::string> words) {
  CAPTURE(words);
  const TempFolder folder;
  if (words.back() == "-h" || words.back() == "--help" || words.back() == "--version") {
    const Result result = panelc(words, folder.path());
    CHECK(result.status == 0);
    CHECK_CONTAINS(result.out, "panelc ");
    return;
  }
  words.emplace_back("--no-such-flag");
  const Result result = panelc(words, folder.path());
  CHECK(result.status == 2);
  CHECK_CONTAINS(result.err, "argument was not expected: --no-such-flag ");
}

/// Lists the keys and the named values that the schemas in a folder allow, each by its place in a description, so that
/// it does not matter how the schemas are divided into definitions.
class SchemaKeys {
 public:
  explicit SchemaKeys(std::string folder) : folder_(std::move(folder)) { follow("panel.schema.json#", "", ""); }

  const Lines& lines() const { return lines_; }

 private:
  void follow(const std::string& reference, const std::string& from, const std::string& place) {
    const std::size_t mark = reference.find('#');
    const std::string file = mark == 0 ? from : reference.substr(0, mark);
    const std::string pointer = mark == std::string::npos ? "" : reference.substr(mark + 1);
    if (!open_.insert(file + pointer).second) return;
    if (!files_.contains(file)) files_[file] = read_json(folder_ + "/" + file);
    walk(files_[file].at(Json::json_pointer(pointer)), file, place);
    open_.erase(file + pointer);
  }

  void walk(const Json& schema, const std::string& file, const std::string& place) {
    if (!schema.is_object()) return;
    for (const auto& [keyword, value] : schema.items()) {
      if (keyword == "$ref") follow(value, file, place);
      if (keyword == "additionalProperties" || keyword == "items") walk(value, file, place + "/*");
      if (keyword == "else") walk(value, file, place);
      if (keyword == "then") walk(value, file, place + widget_type(schema));
      if (keyword == "allOf" || keyword == "anyOf" || keyword == "oneOf") {
        for (const Json& part : value) walk(part, file, place);
      }
      if (keyword == "enum") {
        for (const Json& choice : value) lines_.insert(place + ": " + choice.dump());
      }
      if (keyword != "properties") continue;
      for (const auto& [key, inner] : value.items()) {
        lines_.insert(place + "/" + key);
        walk(inner, file, place + "/" + key);
      }
    }
  }

  static std::string widget_type(const Json& condition) {
    const Json::json_pointer type("/if/properties/type/const");
    return condition.contains(type) ? "(" + condition.at(type).get<std::string>() + ")" : "";
  }

  std::string folder_;
  std::map<std::string, Json> files_;
  Lines open_;  ///< The references being followed, since a schema may hold itself.
  Lines lines_;
};

TEST_CASE("every released command, flag and choice is accepted") {
  for (const std::string& release : releases()) {
    INFO(release);
    const auto commands = parse_help(read_text(release + "/help.txt"));
    REQUIRE(commands.contains("build"));
    for (const auto& [command, parameters] : commands) {
      for (const Parameter& tried : parameters) {
        std::vector<std::string> start;
        if (!command.empty()) start.push_back(command);
        for (const Parameter& other : parameters) {
          if (!other.required || &other == &tried) continue;
          const std::vector<std::string> words = spellings(other).front();
          start.insert(start.end(), words.begin(), words.end());
        }
        for (std::vector<std::string> words : spellings(tried)) {
          words.insert(words.begin(), start.begin(), start.end());
          check_accepted(words);
        }
      }
    }
  }
}

TEST_CASE("every released display model is known, with its family and size") {
  const auto models = [](const std::string& table) {
    const std::regex row(R"(^(\S+) +(\S+) +(\d+x\d+) )");
    Lines lines;
    for (const std::string& line : split_lines(table)) {
      std::smatch match;
      if (std::regex_search(line, match, row)) lines.insert(match.format("$1 $2 $3"));
    }
    return lines;
  };
  const Lines known = models(panelc({"displays"}).out);
  for (const std::string& release : releases()) {
    INFO(release);
    CHECK(lost(models(read_text(release + "/displays.txt")), known) == "");
  }
}

TEST_CASE("every released description key and named value is in today's schemas") {
  const SchemaKeys today(source_path("schemas"));
  for (const std::string& release : releases()) {
    INFO(release);
    const SchemaKeys old(release + "/schemas");
    CHECK(old.lines().contains("/pages/*/widgets/*(number)/dgus2/sp"));
    CHECK(lost(old.lines(), today.lines()) == "");
  }
}

}  // namespace
}  // namespace panelc::test::released
