#pragma once

#include "tests/support/test.h"

namespace panelc::test {

/// Has Pillow, which shares no code with us, write pictures into a folder. The script finds `Image` and `ImageCms`.
inline void run_pillow(const TempFolder& folder, const std::string& script) {
  const Result result = run({"/usr/bin/python3", "-c", "from PIL import Image, ImageCms\n" + script}, folder.path());
  INFO(result.err);
  REQUIRE(result.status == 0);
}

}  // namespace panelc::test
