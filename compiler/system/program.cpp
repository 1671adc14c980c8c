#include "compiler/system/program.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "compiler/system/files.h"

namespace panelc::system {
namespace {

constexpr std::string_view kSystemFolders = "/usr/local/sbin:/usr/sbin:/sbin";

std::string locate_program(const Program& program) {
  const char* path = std::getenv("PATH");
  const std::string folders = fmt::format("{}:{}", path != nullptr ? path : "/usr/bin:/bin", kSystemFolders);
  for (std::size_t from = 0; from < folders.size();) {
    const std::size_t to = std::min(folders.find(':', from), folders.size());
    const std::string folder = folders.substr(from, to - from);
    const std::string file = join(folder, program.name);
    // The file's own name is kept: mtools acts on the name of the link by which it was called.
    if (!folder.empty() && kind_of(file) == EntryKind::kFile && ::access(file.c_str(), X_OK) == 0) {
      return join(real_path(folder), program.name);
    }
    from = to + 1;
  }
  throw Error("missing-tool", fmt::format("cannot find the program {}", program.name),
              fmt::format("install it: sudo apt install {}", program.package));
}

std::vector<char*> word_pointers(std::vector<std::string>& words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

pid_t start_program(const Program& program, const std::string& log) {
  std::vector<std::string> words = program.arguments;
  words.insert(words.begin(), locate_program(program));
  std::vector<std::string> environment = program.environment;
  const std::vector<char*> word_list = word_pointers(words);
  const std::vector<char*> environment_list = word_pointers(environment);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  if (!program.folder.empty()) posix_spawn_file_actions_addchdir_np(&actions, program.folder.c_str());
  pid_t id = 0;
  const int failure = posix_spawn(&id, word_list[0], &actions, nullptr, word_list.data(), environment_list.data());
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) throw Error("tool-failed", fmt::format("cannot run {}: {}", words[0], std::strerror(failure)));
  return id;
}

}  // namespace

void run_program(const Program& program) {
  const TempFolder scratch;
  const pid_t id = start_program(program, scratch / "log");
  int status = -1;
  while (::waitpid(id, &status, 0) < 0 && errno == EINTR) {
  }
  if (status == 0) return;
  std::string said(as_text(read_file(scratch / "log")));
  while (said.ends_with('\n')) said.pop_back();
  std::replace(said.begin(), said.end(), '\n', ' ');
  if (said.empty()) said = WIFSIGNALED(status) ? ::strsignal(WTERMSIG(status)) : "it gave no reason";
  throw Error("tool-failed", fmt::format("{} failed: {}", program.name, said));
}

}  // namespace panelc::system
