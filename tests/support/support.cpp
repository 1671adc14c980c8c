#include "tests/support/support.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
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

Process::Process(const std::vector<std::string>& command, const std::string& folder) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, (streams_ / "out").c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, (streams_ / "err").c_str(), O_WRONLY | O_CREAT, 0600);
  if (!folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  std::vector<std::string> words = command;
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  const int failure = posix_spawnp(&id_, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) throw std::runtime_error("cannot start " + command[0]);
}

Process::~Process() {
  if (id_ == 0) return;
  signal(SIGKILL);
  waitpid(id_, nullptr, 0);
}

void Process::signal(int number) const {
  if (id_ != 0) kill(id_, number);
}

Result Process::wait() {
  int status = 0;
  waitpid(id_, &status, 0);
  id_ = 0;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read_text(streams_ / "out"),
          read_text(streams_ / "err")};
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
