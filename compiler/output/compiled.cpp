#include "compiler/output/compiled.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/output/paths.h"

namespace panelc::output {
namespace {

Error incomplete(const std::string& message) {
  return {"incomplete-output", message, "run 'panelc build' again"};
}

Bytes read_listed(const std::string& root, const Manifest::File& file) {
  const std::string path = system::join(root, file.path);
  if (system::kind_of(path) != system::EntryKind::kFile) throw incomplete(fmt::format("'{}' is missing", path));
  Bytes bytes = system::read_file(path);
  if (bytes.size() != file.size || Digest::of(bytes) != file.hash)
    throw incomplete(fmt::format("'{}' has changed since it was built", path));
  return bytes;
}

bool holds(const std::string& folder, std::string_view name) {
  return system::kind_of(system::join(folder, name)) != system::EntryKind::kMissing;
}

bool was_built_in(const std::string& folder) {
  return holds(folder, system::join(kCacheFolder, "blobs"));
}

}  // namespace

Bytes Compiled::read(const std::string& path) const {
  if (manifest) {
    for (const Manifest::File& file : manifest->files) {
      if (file.path == path) return read_listed(root, file);
    }
  }
  throw incomplete(fmt::format("the manifest of '{}' does not list '{}'", root, path));
}

Compiled open_output(const std::string& folder) {
  if (system::kind_of(folder) != system::EntryKind::kFolder) {
    throw Error("missing-file", fmt::format("there is no folder '{}'", folder),
                "name the folder that 'panelc build -o' wrote");
  }
  const system::FolderLock wait_for_build(folder);
  const std::string path = system::join(folder, kManifestName);
  if (!holds(folder, kManifestName)) {
    if (was_built_in(folder)) throw incomplete(fmt::format("the build in '{}' did not finish", folder));
    throw Error(
        "incomplete-output", fmt::format("'{}' has no {}", folder, kManifestName),
        "name the folder that 'panelc build -o' wrote; 'panelc import' makes a description from a vendor's folder");
  }
  Compiled compiled{folder, system::join(folder, kDriveFolder)};
  try {
    compiled.manifest = parse_manifest(as_text(system::read_file(path)));
  } catch (const FormatError& error) {
    throw incomplete(fmt::format("{}: {}", path, error.what()));
  }
  for (const Manifest::File& file : compiled.manifest->files) read_listed(folder, file);
  return compiled;
}

Compiled open_output_or_drive(const std::string& folder) {
  const bool is_output = holds(folder, kManifestName) || holds(folder, kDriveFolder) || was_built_in(folder);
  return is_output || system::kind_of(folder) != system::EntryKind::kFolder ? open_output(folder)
                                                                            : Compiled{folder, folder};
}

}  // namespace panelc::output
