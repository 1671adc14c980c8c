#include "compiler/system/windows/child.h"

#include <fmt/core.h>

#include <array>

#include "compiler/system/files.h"

namespace panelc::system {
namespace {

Handle inheritable_file(const std::wstring& path, DWORD access, DWORD creation) {
  SECURITY_ATTRIBUTES inherited{sizeof(SECURITY_ATTRIBUTES), nullptr, TRUE};
  return Handle(::CreateFileW(path.c_str(), access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, &inherited,
                              creation, 0, nullptr));
}

Handle start_in_job(const ChildSetup& setup, const Handle& job) {
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = setup.limits;
  limits.BasicLimitInformation.LimitFlags |= JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
  ::SetInformationJobObject(job.get(), JobObjectExtendedLimitInformation, &limits, sizeof limits);

  std::wstring line;
  for (const std::string& word : setup.words) line += (line.empty() ? L"" : L" ") + quoted_argument(word);
  std::wstring environment;
  for (const std::string& entry : setup.environment.value_or(std::vector<std::string>())) {
    environment += to_wide(entry) + L'\0';
  }

  const Handle in = inheritable_file(L"NUL", GENERIC_READ, OPEN_EXISTING);
  const Handle out = inheritable_file(long_path(setup.out), GENERIC_WRITE, OPEN_ALWAYS);
  const Handle err = inheritable_file(long_path(setup.err), GENERIC_WRITE, OPEN_ALWAYS);
  // Only these: a program that another thread starts at the same time has inheritable files too.
  std::array<HANDLE, 3> streams{in.get(), out.get(), err.get()};
  SIZE_T list_bytes = 0;
  ::InitializeProcThreadAttributeList(nullptr, 1, 0, &list_bytes);
  Bytes list(list_bytes);
  STARTUPINFOEXW start{{.cb = sizeof(STARTUPINFOEXW),
                        .dwFlags = STARTF_USESTDHANDLES,
                        .hStdInput = in.get(),
                        .hStdOutput = out.get(),
                        .hStdError = setup.err == setup.out ? out.get() : err.get()},
                       reinterpret_cast<LPPROC_THREAD_ATTRIBUTE_LIST>(list.data())};
  ::InitializeProcThreadAttributeList(start.lpAttributeList, 1, 0, &list_bytes);
  ::UpdateProcThreadAttribute(start.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST, streams.data(),
                              sizeof streams, nullptr, nullptr);
  const std::wstring folder = to_wide(real_path(setup.folder));
  PROCESS_INFORMATION started{};
  const BOOL succeeded =
      ::CreateProcessW(to_wide(real_path(setup.words.at(0))).c_str(), line.data(), nullptr, nullptr, TRUE,
                       CREATE_SUSPENDED | CREATE_UNICODE_ENVIRONMENT | EXTENDED_STARTUPINFO_PRESENT,
                       setup.environment ? environment.data() : nullptr, folder.c_str(), &start.StartupInfo, &started);
  const DWORD code = ::GetLastError();
  ::DeleteProcThreadAttributeList(start.lpAttributeList);
  if (succeeded == 0)
    throw Error("tool-failed", fmt::format("cannot run {}: {}", setup.words[0], windows_reason(code)));
  ::AssignProcessToJobObject(job.get(), started.hProcess);
  ::ResumeThread(Handle(started.hThread).get());
  return Handle(started.hProcess);
}

}  // namespace

Child::Child(const ChildSetup& setup)
    : job_(::CreateJobObjectW(nullptr, nullptr)), process_(start_in_job(setup, job_)) {}

DWORD Child::wait() const {
  DWORD status = 0;
  ::WaitForSingleObject(process_.get(), INFINITE);
  ::GetExitCodeProcess(process_.get(), &status);
  return status;
}

}  // namespace panelc::system
