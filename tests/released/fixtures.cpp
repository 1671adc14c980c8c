#include "tests/released/fixtures.h"

#include <filesystem>
#include <sstream>

namespace panelc::test::released {
namespace {

std::vector<std::string> subfolders(const std::string& folder) {
  Lines found;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.is_directory()) found.insert(entry.path().string());
  }
  return {found.begin(), found.end()};
}

}  // namespace

std::vector<std::string> releases() {
  std::vector<std::string> folders = subfolders(source_path("tests/released"));
  if (folders.empty()) throw std::logic_error("no release is frozen");
  return folders;
}

std::vector<std::string> fixture_folders(std::string_view family) {
  std::vector<std::string> folders;
  for (const std::string& release : releases()) {
    for (const std::string& folder : subfolders(release)) {
      const std::string name = std::filesystem::path(folder).filename().string();
      if (family.empty() ? name != "schemas" : name == family) folders.push_back(folder);
    }
  }
  if (folders.empty()) throw std::logic_error("no fixture is frozen");
  return folders;
}

Fixture::Fixture(const std::string& original) : manifest_(read_json(original + "/out/manifest.json")) {
  // copy_tree() would leave out the cache.
  std::filesystem::copy(original, copy_.path(), std::filesystem::copy_options::recursive);
}

std::string Fixture::panelc(const std::vector<std::string>& arguments) const {
  const Result result = test::panelc(arguments, copy_.path());
  INFO("panelc " << arguments.front() << "\n" << result.out << result.err);
  REQUIRE(result.status == 0);
  return result.out;
}

void Fixture::build(const std::string& out) const {
  panelc({"build", "project/panel.yaml", "-o", out, "--locked"});
}

Json read_json(const std::string& path) {
  return Json::parse(read_text(path));
}

std::vector<std::string> split_lines(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

Lines line_set(const std::string& text) {
  const std::vector<std::string> lines = split_lines(text);
  return {lines.begin(), lines.end()};
}

std::string lost(const Lines& old, const Lines& now) {
  if (old.empty()) throw std::logic_error("nothing to compare");
  std::string text;
  for (const std::string& line : old) {
    if (!now.contains(line)) text += line + "\n";
  }
  return text;
}

}  // namespace panelc::test::released
