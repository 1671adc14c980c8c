#include <cstdlib>

#include "tests/fuzz/targets.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const char* target = std::getenv("FUZZ_TARGET");
  panelc::test::fuzz_one(target != nullptr ? target : "", {data, size});
  return 0;
}
