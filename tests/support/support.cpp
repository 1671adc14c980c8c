#include "tests/support/support.h"

#include <cstdio>

namespace panelc::test {

std::string source_path(std::string_view relative) {
  return system::join(PANELC_SOURCE_DIR, relative);
}

std::string build_path(std::string_view relative) {
  return system::join(PANELC_BINARY_DIR, relative);
}

std::string shared_path(std::string_view relative) {
  return system::join(source_path("../shared"), relative);
}

bool corpus_or_skip() {
  if (system::kind_of(shared_path("corpus")) == system::EntryKind::kFolder) return true;
  std::puts("skipped: the vendor corpus is not in ../shared");
  return false;
}

Result run(const std::vector<std::string>& command, const std::string& folder) {
  return Process(command, folder).wait();
}

Result panelc(std::vector<std::string> arguments, const std::string& folder) {
  arguments.insert(arguments.begin(), build_path("panelc"));
  return run(arguments, folder);
}

Bytes hex(std::string_view digits) {
  return from_hex(digits).value();
}

std::string read_text(const std::string& path) {
  return std::string(as_text(system::read_file(path)));
}

void write_text(const std::string& path, std::string_view text) {
  system::write_file(path, as_bytes(text));
}

std::map<std::string, Bytes> read_tree(const std::string& folder) {
  std::map<std::string, Bytes> files;
  for (const std::string& name : system::list_folder(folder)) {
    const std::string path = system::join(folder, name);
    if (system::kind_of(path) != system::EntryKind::kFolder) {
      files[name] = system::read_file(path);
      continue;
    }
    for (auto& [inner, bytes] : read_tree(path)) files[system::join(name, inner)] = std::move(bytes);
  }
  return files;
}

void copy_tree(const std::string& from, const std::string& to) {
  for (const auto& [path, bytes] : read_tree(from)) system::write_file(system::join(to, path), bytes);
}

std::vector<std::string> differing_files(const std::string& a, const std::string& b) {
  std::map<std::string, Bytes> others = read_tree(b);
  std::vector<std::string> paths;
  for (const auto& [path, bytes] : read_tree(a)) {
    const auto other = others.extract(path);
    if (!other || other.mapped() != bytes) paths.push_back(path);
  }
  for (const auto& entry : others) paths.push_back(entry.first);
  return paths;
}

std::string failure_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what() + (" [" + error.check + "] " + error.hint);
  }
  return {};
}

}  // namespace panelc::test
