#pragma once

#include <map>

#include "compiler/source/document.h"
#include "compiler/source/inputs.h"

namespace panelc::targets {

/// panel.lock: the numbers that shipped firmware may depend on, for each family and pool.
class LockFile {
 public:
  static constexpr std::string_view kName = "panel.lock";
  /// The pool that has, for each array, the distance from one element to the next. Older files lack it.
  static constexpr std::string_view kStrides = "strides";

  struct Entry {
    std::uint32_t first = 0;
    std::uint32_t size = 1;
    source::Place place;
    int hex_digits = 0;
    bool optional = false;  ///< A file that lacks it is still current.
  };
  using Entries = std::map<std::string, Entry>;

  /// Reads the file at `path` if there is one, and reports what is wrong with it.
  void load(const std::string& path, const std::string& family, source::Inputs& inputs,
            source::Diagnostics& diagnostics);
  bool exists() const { return exists_; }

  /// Goes on as if `earlier`, of another variant, had been written. With `sizes_only`, its numbers are not kept, but
  /// each of its names gets as much room as it had there.
  void follow(const LockFile& earlier, bool sizes_only);

  /// How many numbers to keep for a name that is not pinned, if it needs no more.
  std::uint32_t room_for(const std::string& pool, const std::string& name);
  /// What the file holds for a pool of the family.
  const Entries& locked(const std::string& pool);
  /// Notes what a name has been given in this build.
  void record(const std::string& pool, const std::string& name, const Entry& entry);

  /// Reports each recorded number that the file lacks or has otherwise.
  void require_current(source::Diagnostics& diagnostics);
  /// The file with the recorded numbers. Other families, names that have gone, and comments are kept.
  std::string updated_text() const;

 private:
  using Pools = std::map<std::string, Entries>;

  std::map<std::string, Pools> updated() const;

  source::Document document_;
  std::string family_;
  std::string text_;
  bool exists_ = false;
  std::map<std::string, Pools> families_;
  Pools recorded_;
  std::map<std::string, Pools> rooms_;
};

}  // namespace panelc::targets
