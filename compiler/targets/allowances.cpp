#include "compiler/targets/allowances.h"

#include <algorithm>

#include "compiler/output/disk_store.h"

namespace panelc::targets {
namespace {

using source::Yaml;
using CheckNames = std::set<std::string>;

Yaml allow_list(const CheckNames& checks) {
  Yaml list = Yaml::flow_list();
  for (const std::string& check : checks) list.push(check);
  return list;
}

/// How many steps lead to the innermost thing on `path` that takes `allow`; 0 if none does.
std::size_t owner_depth(const std::vector<Yaml::Step>& path) {
  if (path.size() < 2) return 0;
  const std::string& section = path[0].key;
  if (section == "pages") return path.size() >= 4 && path[2].key == "widgets" ? 4 : 2;
  return section == "variables" || section == "images" || section == "fonts" ? 2 : 0;
}

class Allowances {
 public:
  explicit Allowances(Yaml& description) : description_(description) {}

  /// Returns whether any of them was not allowed before.
  bool add(const std::vector<source::Diagnostic>& diagnostics) {
    const std::map<std::string, CheckNames> earlier = by_owner_;
    const std::size_t earlier_at_top = at_top_.size();
    // From the last line up, since an allowance can add a line.
    for (auto found = diagnostics.rbegin(); found != diagnostics.rend(); ++found) {
      if (!found->allowable) continue;
      std::vector<Yaml::Step> path = description_.path_to(found->line);
      path.resize(owner_depth(path));
      std::string owner;
      for (const Yaml::Step& step : path) owner += step.key + "/";
      const bool in_vain = earlier.contains(owner) && earlier.at(owner).contains(found->check);
      if (path.empty() || in_vain) {
        at_top_.insert(found->check);
        continue;
      }
      by_owner_[owner].insert(found->check);
      Yaml& thing = *path.back().value;
      if (!thing.is_map()) thing = Yaml::flow_map().set("file", thing);
      thing.set_after(path.size() == 2 && path[0].key == "pages" ? "id" : "", "allow", allow_list(by_owner_[owner]));
    }
    if (!at_top_.empty()) description_.set_after("display", "allow", allow_list(at_top_));
    return by_owner_ != earlier || at_top_.size() != earlier_at_top;
  }

 private:
  Yaml& description_;
  std::map<std::string, CheckNames> by_owner_;
  CheckNames at_top_;
};

}  // namespace

Compilation write_with_allowances(const std::string& path, Yaml& description) {
  // The rounds share a store, so that no picture is decoded or encoded twice.
  const system::TempFolder scratch;
  system::make_folders(scratch / output::DiskStore::kBlobFolder);
  const output::CacheIndex nothing_known;
  output::DiskStore store(scratch.path(), nothing_known);
  source::InputRecords known;
  Allowances allowances(description);
  // A check that passes can let a later one be reached, and an overlap is then laid to its other party.
  for (;;) {
    system::write_file(path, as_bytes(description.to_string()));
    source::Inputs inputs(std::move(known));
    Compilation compiled = compile({.project = path, .threads = default_threads()}, inputs, store);
    if (!allowances.add(compiled.diagnostics)) return compiled;
    known = inputs.records();
    known.erase(path);
  }
}

}  // namespace panelc::targets
