#pragma once

#include "formats/image/decode.h"
#include "formats/image/png.h"
#include "tests/support/test.h"

namespace panelc::test {

/// A folder with a description in it, and the real binary run from there.
struct Workspace {
  TempFolder folder;

  std::string at(std::string_view path) const { return folder / path; }
  void write(std::string_view path, std::string_view text) const { write_text(at(path), text); }
  void write_picture(std::string_view path, const Image& picture) const {
    system::write_file(at(path), image::encode_png(picture));
  }
  Result run(std::vector<std::string> arguments) const { return panelc(std::move(arguments), folder.path()); }
  Result try_build(const std::string& out = "out") const { return run({"build", "panel.yaml", "-o", out}); }

  /// Returns what the build printed.
  std::string build(const std::string& out = "out") const {
    const Result result = try_build(out);
    INFO(result.err);
    REQUIRE(result.status == 0);
    return result.out;
  }

  /// The messages of a check that must fail.
  std::string errors() const {
    const Result result = run({"check", "panel.yaml"});
    CHECK(result.status == 1);
    return result.err;
  }

  /// The paths at which `out` differs from a build that has no cache.
  std::vector<std::string> differences_from_clean() const {
    system::remove_tree(at("clean"));
    build("clean");
    return differing_files(at("out"), at("clean"));
  }
};

inline const std::vector<std::string> kNoDifferences;

}  // namespace panelc::test
