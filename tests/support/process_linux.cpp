#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "tests/support/support.h"

namespace panelc::test {

struct Process::Running {
  pid_t id = 0;
};

Process::Process(const std::vector<std::string>& command, const std::string& folder)
    : running_(std::make_unique<Running>()) {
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
  const int failure = posix_spawnp(&running_->id, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) throw std::runtime_error("cannot start " + command[0]);
}

Process::~Process() {
  if (running_->id == 0) return;
  signal(SIGKILL);
  waitpid(running_->id, nullptr, 0);
}

void Process::signal(int number) const {
  if (running_->id != 0) kill(running_->id, number);
}

Result Process::wait() {
  int status = 0;
  waitpid(running_->id, &status, 0);
  running_->id = 0;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read_text(streams_ / "out"),
          read_text(streams_ / "err")};
}

void skip_on_windows(std::string_view /*need*/) {}

}  // namespace panelc::test
