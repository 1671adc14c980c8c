#include "compiler/system/program.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/system/file_times.h"
#include "compiler/system/files.h"
#include "compiler/system/windows/child.h"

namespace panelc::system {
namespace {

constexpr std::int64_t kTicksPerSecond = 10'000'000;
/// STATUS_QUOTA_EXCEEDED, with which a job ends a process that has used its time.
constexpr DWORD kOutOfTime = 0xC0000044;

std::string environment_value(const wchar_t* name) {
  return from_wide(
      filled_text([&](wchar_t* buffer, DWORD size) { return ::GetEnvironmentVariableW(name, buffer, size); }));
}

/// Unlike Windows' own search, this leaves out the working folder, which is the project's.
std::string locate_executable(const Program& program) {
  std::string folders = parent_of(own_executable()) + ';' + environment_value(L"PATH");
  std::erase(folders, '"');
  for (std::size_t from = 0; from < folders.size();) {
    const std::size_t to = std::min(folders.find(';', from), folders.size());
    const std::string file = join(folders.substr(from, to - from), program.name + ".exe");
    if (to > from && kind_of(file) == EntryKind::kFile) return file;
    from = to + 1;
  }
  throw Error(
      "missing-tool", fmt::format("cannot find the program {}.exe beside panelc.exe or on the PATH", program.name),
      fmt::format("install MSYS2 and its package {}, and add its ucrt64\\bin to the PATH", program.msys2_package));
}

}  // namespace

std::string run_program(const Program& program) {
  const TempFolder scratch;
  ChildSetup setup{program.arguments, program.folder, scratch / "log", scratch / "log", program.environment};
  setup.words.insert(setup.words.begin(), locate_executable(program));
  // Windows' own libraries need this one.
  setup.environment->push_back("SystemRoot=" + environment_value(L"SystemRoot"));
  JOBOBJECT_BASIC_LIMIT_INFORMATION& limits = setup.limits.BasicLimitInformation;
  limits.PerProcessUserTimeLimit.QuadPart = program.most_cpu_seconds * kTicksPerSecond;
  setup.limits.ProcessMemoryLimit = program.most_memory_bytes;
  if (program.most_cpu_seconds > 0) limits.LimitFlags |= JOB_OBJECT_LIMIT_PROCESS_TIME;
  if (program.most_memory_bytes > 0) limits.LimitFlags |= JOB_OBJECT_LIMIT_PROCESS_MEMORY;

  const DWORD status = Child(setup).wait();
  if (status == kOutOfTime || status == ERROR_NOT_ENOUGH_QUOTA) {
    throw Error("limit", fmt::format("{} was stopped after {} s", program.name, program.most_cpu_seconds));
  }
  std::string said(as_text(read_file(setup.out)));
  std::erase(said, '\r');
  if (status == 0) return said;
  said.erase(said.find_last_not_of('\n') + 1);
  std::ranges::replace(said, '\n', ' ');
  throw Error("tool-failed", fmt::format("{} failed: {}", program.name,
                                         said.empty() ? fmt::format("its status was 0x{:X}", status) : said));
}

}  // namespace panelc::system
