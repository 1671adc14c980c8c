#include "compiler/targets/dgus2/lower/references.h"

#include <algorithm>

#include "compiler/targets/dgus2/lower/typed.h"
#include "formats/text.h"

namespace panelc::dgus2 {
namespace {

using source::Node;
using NumberRun = targets::Pool::Reserved;

/// The keys that give the two ends of a run of pages or images. They are the same for a single one.
struct RunKeys {
  const Node* first = nullptr;
  const Node* last = nullptr;
};

std::optional<Slot> slot_by_number(const Node& node) {
  return node.integer() ? std::optional(Slot(static_cast<std::uint8_t>(node.int_or(0)))) : std::nullopt;
}

/// Nothing for the name of something that is not pinned.
template <class T>
std::optional<std::uint32_t> fixed_id(const model::Table<T>& table, const Node& node) {
  if (const T* named = table.find(node.text)) return targets::pin_of(named->id);
  return node.integer() ? std::optional<std::uint32_t>(static_cast<std::uint16_t>(node.int_or(0))) : std::nullopt;
}

/// Adds the run to `kept`, unless the things of `table` that are `in_pool` are meant to fill it.
template <class T>
void keep_run(std::vector<NumberRun>& kept, const model::Table<T>& table, RunKeys keys, bool may_be_missing,
              const auto& in_pool) {
  const std::optional<std::uint32_t> first = fixed_id(table, *keys.first);
  const std::optional<std::uint32_t> last = fixed_id(table, *keys.last);
  if (!first || !last || (first == last && !may_be_missing)) return;
  const NumberRun run{std::min(*first, *last), std::max(*first, *last)};
  int pinned_ends = 0;
  bool filled = false;
  for (auto thing = table.begin(); first != last && thing != table.end(); ++thing) {
    if (!in_pool(*thing)) continue;
    const std::optional<std::uint32_t> id = targets::pin_of(thing->id);
    pinned_ends += id == first || id == last ? 1 : 0;
    filled |= !id && pinned_ends == 1;
  }
  if (pinned_ends >= 2 ? !filled : may_be_missing) kept.push_back(run);
}

void add_image_references(References& found, const targets::Build& build, const Node& map,
                          const std::vector<RunKeys>& runs, Slot backgrounds) {
  const model::Project& project = build.project;
  const auto may_be_missing = [&](RunKeys keys) {
    return build.diagnostics.allows("missing-image", keys.first->place);
  };
  const std::optional<Slot> numbered = slot_by_number(map["library"]);
  if (numbered && std::ranges::all_of(runs, may_be_missing)) found.slots.insert(*numbered);
  for (const RunKeys keys : runs) {
    const model::ImageAsset* named = project.images.find(keys.first->text);
    const std::optional<Slot> library = named != nullptr ? named->slot : numbered.value_or(Slot());
    if (library == Slot() || library == backgrounds) {
      keep_run(found.pages, project.pages, keys, may_be_missing(keys), [](const model::Page&) { return true; });
    } else if (library) {
      keep_run(found.icons[*library], project.images, keys, may_be_missing(keys),
               [&](const model::ImageAsset& image) { return image.slot == library; });
    }
  }
}

void add_widget_references(References& found, const targets::Build& build, const model::Widget& widget,
                           Slot backgrounds) {
  const model::Project& project = build.project;
  const Node& map = widget.as<model::Native>() != nullptr ? *widget.node : *widget.family;
  if (map.entries.empty()) return;
  // Where no sound is pinned, a number can only be counting the project's own.
  if (std::ranges::any_of(project.sounds, [](const model::Sound& sound) { return sound.id.has_value(); }) &&
      map["sound"].integer()) {
    const auto sound = static_cast<std::uint16_t>(map["sound"].int_or(0));
    found.sounds.push_back({sound, sound});
  }
  std::vector<RunKeys> pages;
  std::vector<RunKeys> images;
  for (const Field& field : fields_of(widget)) {
    const Node& node = map[field.name];
    if (!node) continue;
    const bool is_image = field.role == Role::kImage || field.role == Role::kLastImage;
    if (is_image || field.role == Role::kPage) {
      std::vector<RunKeys>& runs = is_image ? images : pages;
      if ((field.role == Role::kLastImage || field.name == "last_page") && !runs.empty()) {
        runs.back().last = &node;
      } else {
        runs.push_back({&node, &node});
      }
    } else if ((field.role == Role::kFont && project.fonts.find(node.text) == nullptr) || field.name == "sound_slot") {
      if (const std::optional<Slot> slot = slot_by_number(node)) found.slots.insert(*slot);
    }
  }
  for (const RunKeys keys : pages) {
    keep_run(found.pages, project.pages, keys, build.diagnostics.allows("missing-page", keys.first->place),
             [](const model::Page&) { return true; });
  }
  add_image_references(found, build, map, images, backgrounds);
}

/// The head of a touch record is known even where the rest is not.
void add_raw_references(References& found, const model::Widget& widget) {
  const Bytes record = from_hex((*widget.family)["touch"].text).value_or(Bytes());
  if (record.size() < kTouchBlockBytes) return;
  for (const Field& field : fields_of(widget)) {
    if (field.role != Role::kPage) continue;
    const std::uint32_t page = ByteReader(record, Endian::kBig).seek(field.offset).u16();
    found.pages.push_back({page, page});
  }
}

}  // namespace

References find_references(const targets::Build& build, Slot backgrounds) {
  References found;
  for (const model::Page& page : build.project.pages) {
    for (const model::Widget& widget : page.widgets) {
      add_widget_references(found, build, widget, backgrounds);
      if (widget.as<model::Raw>() != nullptr) add_raw_references(found, widget);
    }
  }
  for (const model::ImageAsset& image : build.project.images) {
    if (image.files.empty() && image.slot) found.slots.insert(*image.slot);
  }
  for (const std::string_view key : {"initial_values_slot", "sounds_slot"}) {
    if (const auto slot = slot_by_number((*build.project.settings.family)["cfg"][key])) found.slots.insert(*slot);
  }
  return found;
}

}  // namespace panelc::dgus2
