#include "compiler/system/program.h"
#include "tests/support/test.h"

namespace panelc::test {

TEST_CASE("a program's output is returned, and it is stopped at its limit") {
  CHECK(system::run_program({.name = "sh", .arguments = {"-c", "echo hello"}}) == "hello\n");
  const system::Program endless{.name = "sh", .arguments = {"-c", "while :; do :; done"}, .most_cpu_seconds = 1};
  CHECK_CONTAINS(failure_of([&] { system::run_program(endless); }), "stopped after 1 s [limit]");
}

}  // namespace panelc::test
