#pragma once

#include "compiler/expand/expand.h"
#include "compiler/targets/build.h"

namespace panelc::targets {

/// All that decides a compilation besides the files that it reads.
struct CompileOptions {
  std::string project;  ///< The path of the description.
  expand::Choices choices;
  int threads = 1;
  bool werror = false;
  bool locked = false;
  std::function<void(LockFile&)> adjust_lock;  ///< For `panelc lock`, which builds nothing.
  /// Is shown the project once it has all its pages, before their widgets are lowered. May be empty.
  std::function<void(const model::Project&)> on_pages;
  paint::Painter* painter = nullptr;  ///< One that has the pictures of earlier compilations. May be null.

  /// Of all that can change the result.
  Digest digest() const;
};

struct Compilation {
  bool succeeded = false;
  std::vector<source::Diagnostic> diagnostics;
  output::Manifest manifest;
  std::map<std::string, output::Blob> files;
  Summary summary;
  std::shared_ptr<const LockFile> lock;  ///< With this compilation's numbers.
};

/// The whole pipeline: source, model, target. The files are left in `store`.
Compilation compile(const CompileOptions& options, source::Inputs& inputs, output::Store& store);

/// As compile(), with a store that is thrown away.
Compilation compile_without_output(const CompileOptions& options);

std::string lock_path_for(const std::string& project);
int default_threads();

}  // namespace panelc::targets
