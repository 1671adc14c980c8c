#pragma once

#include "compiler/output/manifest.h"
#include "compiler/targets/topway/read/module.h"
#include "tests/support/support.h"

namespace panelc::topway {

/// A description in a folder of its own, and what the real binary builds from it.
struct TestProject {
  test::TempFolder folder;

  /// `body` follows the lines that give the format, the name `ui` and the display.
  test::Result build(const std::string& body, const std::string& display = "topway:320x240") const;
  /// As build(), but throws if that fails or warns.
  Module built(const std::string& body, const std::string& display = "topway:320x240") const;
  output::Manifest manifest() const;
  /// A file of the output folder.
  Bytes output(const std::string& path) const;
  void add_png(const std::string& name, const Image& image) const;
};

/// The bodies of one type on a page, in the order of its source.
template <class Body>
std::vector<Body> bodies_on(const Module& module, int page) {
  std::vector<Body> found;
  for (const Record& record : module.pages.at(module.page_index.at(PageId(page))).records) {
    if (const auto* body = record.as<Body>()) found.push_back(*body);
  }
  return found;
}

}  // namespace panelc::topway
