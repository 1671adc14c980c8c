#include "compiler/system/windows/child.h"
#include "tests/support/support.h"

namespace panelc::test {

struct Process::Running {
  explicit Running(const system::ChildSetup& setup) : child(setup) {}
  system::Child child;
};

Process::Process(const std::vector<std::string>& command, const std::string& folder) {
  system::ChildSetup setup{command, folder, streams_ / "out", streams_ / "err"};
  setup.words[0] += ".exe";
  if (command[0] != build_path("panelc")) skip_on_windows(command[0]);
  running_ = std::make_unique<Running>(setup);
}

Process::~Process() = default;

void Process::signal(int /*number*/) const {
  skip_on_windows("signals");
}

Result Process::wait() {
  return {static_cast<int>(running_->child.wait()), read_text(streams_ / "out"), read_text(streams_ / "err")};
}

void skip_on_windows(std::string_view need) {
  throw std::runtime_error("skipped: Windows lacks " + std::string(need));
}

}  // namespace panelc::test
