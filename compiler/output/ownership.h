#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <set>

#include "compiler/source/digest.h"
#include "compiler/system/file_identity.h"
#include "compiler/system/files.h"
#include "formats/text.h"

// Every command asks here before it replaces or removes a file.

namespace panelc::output {

/// Empty if the file cannot be read.
Bytes read_if_there(const std::string& path);

/// The files that panelc wrote in a folder, by their paths from it. A path may have had several contents.
using Ledger = std::set<std::pair<std::string, Digest>>;

/// A line is a hash, two spaces and a path, as `xxh128sum` prints. Other lines, and paths that leave the folder, are
/// skipped; a file that cannot be read lists nothing.
Ledger read_ledger(const std::string& path);
void write_ledger(const std::string& path, const Ledger& ledger);

enum class Owner {
  kNobody,  ///< Nothing is there.
  kPanelc,  ///< It is just as panelc wrote it.
  kEdited,  ///< panelc wrote a file there, and it has changed since.
  kInput,   ///< This command read it.
  kUser,    ///< Anything else, and every link, folder and device.
};

/// Whether a regular file shows by its content that it is an earlier result. It may throw Error for no.
using Recogniser = std::function<bool(const std::string& path)>;

/// Tells whose a file is. Files are known by identity, so links, `..` and letter case do not disguise one.
class Ownership {
 public:
  /// With the files of the build in `folder` as inputs, and those that it read if its cache still tells.
  static Ownership around_build(const std::string& folder);

  void add_input(const std::string& path);
  void add_ledger(const std::string& folder, const Ledger& ledger);

  bool is_input(const std::string& path) const;
  /// A file is panelc's if its content is as a ledger or its own mark says.
  Owner owner_of(const std::string& path) const;

  /// For a file that the user names as a command's result. Returns where its links lead. Throws Error unless what is
  /// there is missing, empty or an earlier result, and no input. `kind` is such as `a depfile`.
  std::string claim(const std::string& path, std::string_view kind, const Recogniser& recognise) const;

 private:
  std::set<system::FileId> inputs_;
  std::map<system::FileId, std::set<Digest>> written_;
};

/// The error for a file that may not be replaced: `input-in-the-way` for an input, and otherwise `foreign-file`.
Error refusal(const std::string& path, Owner owner, std::string hint);

/// Nothing if the file cannot be read.
std::optional<Digest> content_of(const std::string& path);
/// Notes on the file itself, where the file system can, that panelc gave it this content.
void mark_as_ours(const std::string& path, Digest content);

/// Whether `path` in `folder` is one of the keys of `files`, perhaps in another letter case that names the same file.
bool is_among(const std::string& folder, const std::string& path, const auto& files) {
  const auto id = system::id_of(system::join(folder, path));
  return std::ranges::any_of(files, [&](const auto& file) {
    return file.first.size() == path.size() && lower_case(file.first) == lower_case(path) &&
           system::id_of(system::join(folder, file.first)) == id;
  });
}

/// Under an output folder or a drive: what had to make way, but could not be shown to be panelc's.
inline constexpr std::string_view kAsideFolder = ".panelc-replaced";
/// Moves `path`, which is from `root`, to a new name in kAsideFolder, and returns that name with `root`.
std::string set_aside(const std::string& root, const std::string& path);

}  // namespace panelc::output
