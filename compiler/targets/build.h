#pragma once

#include <functional>
#include <map>

#include "compiler/model/lookup.h"
#include "compiler/output/manifest.h"
#include "compiler/output/store.h"
#include "compiler/paint/painter.h"

namespace panelc::targets {

class LockFile;

/// The figures for the table that ends a build.
struct Summary {
  std::uint64_t flash_used = 0;
  std::uint64_t flash_capacity = 0;  ///< 0 if unknown.
  double serial_seconds = 0;         ///< For a full upload at the link's baud rate.
  std::string serial_scope;          ///< What that upload carries, if it leaves out the bulk of the build.
  /// More rows, each a heading and its text, such as the JPEG quality reached.
  std::vector<std::pair<std::string, std::string>> rows;
};

/// What a target works with while it lowers one project. Nothing reaches the output folder unless it ends without
/// error.
struct Build {
  const model::Project& project;
  source::Diagnostics& diagnostics;
  model::Lookup lookup;
  const paint::Painter& painter;
  output::Store& store;
  LockFile& lock;
  int threads = 1;

  /// Name, display, rotation, link, code page, folder, byte order and files are filled in for the target.
  output::Manifest manifest;
  Summary summary;
  std::map<std::string, output::Blob> files;
  /// What the pictures and icons of each page take, but for those that an earlier page has too.
  std::map<const model::Page*, std::uint64_t> page_bytes;

  /// Adds an output file, such as `drive/THMT/PAGES.BIN`. A path that is taken or leaves the folder throws Error.
  void add_file(const std::string& path, const output::Blob& blob);
  void add_file(const std::string& path, ByteView bytes);
  /// Copies an input file, without reading it again when it has not changed.
  void add_file(const std::string& path, const source::InputFile& file);

  /// Records, once for each name, that the output rests on a guess.
  void assume(std::string_view name, std::string_view text);

  /// Calls job(0) to job(count - 1) on the build's threads. An Error from a job becomes a diagnostic, and the other
  /// jobs still run. Returns whether all succeeded.
  bool parallel(std::size_t count, const std::function<void(std::size_t)>& job);
};

/// Writes the project's `flash` chunks under serial/ and lists them in the manifest and the memory map.
/// One that ends past `capacity` is an error.
void add_user_flash(Build& build, std::uint64_t capacity);

/// Reports that the display's family cannot do `what`, such as "a slider" or "'sounds'".
void unsupported(Build& build, source::Place place, std::string_view what, std::string hint = {});
/// Reports each of these top-level keys (`sounds`, `bitmaps`, `flash`, `script`) that the project uses.
void refuse_sections(Build& build, std::initializer_list<std::string_view> keys);

}  // namespace panelc::targets
