#include "compiler/system/program.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

#include "compiler/system/file_times.h"
#include "compiler/system/files.h"

namespace panelc::system {
namespace {

std::string locate_program(const Program& program) {
  const char* path = std::getenv("PATH");
  const std::string folders =
      fmt::format("{}:{}", parent_of(real_path(own_executable())), path != nullptr ? path : "/usr/bin:/bin");
  for (std::size_t from = 0; from < folders.size();) {
    const std::size_t to = std::min(folders.find(':', from), folders.size());
    const std::string folder = folders.substr(from, to - from);
    const std::string file = join(folder, program.name);
    if (!folder.empty() && kind_of(file) == EntryKind::kFile && ::access(file.c_str(), X_OK) == 0) {
      return join(real_path(folder), program.name);
    }
    from = to + 1;
  }
  throw Error("missing-tool", fmt::format("cannot find the program {}", program.name),
              fmt::format("install it: sudo apt install {}; or put it beside panelc", program.package));
}

std::vector<char*> word_pointers(std::vector<std::string>& words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

/// posix_spawn cannot set limits, so they follow at once; the program is then still loading its libraries.
void limit_program(pid_t id, const Program& program) {
  const auto limit = [id](auto resource, rlim_t soft, rlim_t hard) {
    const rlimit both{soft, hard};
    ::prlimit(id, resource, &both, nullptr);
  };
  limit(RLIMIT_CORE, 0, 0);
  if (program.most_cpu_seconds > 0) limit(RLIMIT_CPU, program.most_cpu_seconds, program.most_cpu_seconds + 1);
  if (program.most_memory_bytes > 0) limit(RLIMIT_DATA, program.most_memory_bytes, program.most_memory_bytes);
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
  limit_program(id, program);
  return id;
}

}  // namespace

std::string run_program(const Program& program) {
  const TempFolder scratch;
  const pid_t id = start_program(program, scratch / "log");
  int status = -1;
  while (::waitpid(id, &status, 0) < 0 && errno == EINTR) {
  }
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGXCPU) {
    throw Error("limit", fmt::format("{} was stopped after {} s", program.name, program.most_cpu_seconds));
  }
  std::string said(as_text(read_file(scratch / "log")));
  if (status == 0) return said;
  while (said.ends_with('\n')) said.pop_back();
  std::replace(said.begin(), said.end(), '\n', ' ');
  if (said.empty()) said = WIFSIGNALED(status) ? ::strsignal(WTERMSIG(status)) : "it gave no reason";
  throw Error("tool-failed", fmt::format("{} failed: {}", program.name, said));
}

}  // namespace panelc::system
