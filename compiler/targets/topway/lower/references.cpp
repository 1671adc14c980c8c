#include "compiler/targets/topway/lower/references.h"

#include <algorithm>

#include "compiler/system/files.h"
#include "compiler/targets/topway/lower/art.h"
#include "formats/text.h"
#include "formats/topway/address.h"

namespace panelc::topway {
namespace {

void add_number(References::Runs& runs, std::int64_t first, std::int64_t more = 0) {
  if (first < 0 || first > INT32_MAX) return;
  runs.push_back({static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(first + more)});
}

void add_map_references(References& found, const source::Node& map) {
  for (const source::Node::Entry& entry : map.entries) {
    const std::string_view key = entry.key->text;
    const std::int64_t number = entry.value->integer_or(-1);
    if (key.ends_with("variable")) add_number(found.addresses, number);
    if (key == "goto" || key == "number" || key.ends_with("page")) add_number(found.pages, number);
    if (key == "picture" || key == "look_image") add_number(found.files[FileKind::kPicture], number);
    if (key == "look_image") add_number(found.files[FileKind::kIcon], number);
    if (key == "animation") add_number(found.files[FileKind::kAnimation], number);
    if (key == "font") add_number(found.files[FileKind::kFont], number);
  }
}

/// An indexed icon has an icon for each value, whether or not the project has them.
void add_icon_references(References& found, const model::Widget& widget) {
  const source::Node& map = *widget.family;
  const auto* icon = widget.as<model::Icon>();
  std::int64_t first = -1;
  if (icon != nullptr && !icon->frames.empty() && icon->frames[0].image->id && (map["lowest"] || map["highest"]))
    first = icon->frames[0].image->id->value;
  const model::Range values = icon_values(widget).value_or(model::Range{});
  const auto end_of = [&](std::string_view key, std::int64_t usual) {
    return std::clamp<std::int64_t>(map[key].integer_or(usual), INT32_MIN, INT32_MAX);
  };
  // Past this, it is a record that shows any value, and no run of icons.
  constexpr std::int64_t kLongestRun = kUsualLastIcon / 2;
  add_number(found.files[FileKind::kIcon], map["first_icon"].integer_or(first),
             std::clamp<std::int64_t>(end_of("highest", values.high) - end_of("lowest", values.low), 0, kLongestRun));
}

/// The fields of a raw record are unknown, so whatever in it could be a variable's address counts as one.
void add_raw_references(References& found, const source::Node& data) {
  const Bytes record = from_hex(data.text).value_or(Bytes());
  for (std::size_t at = 0; at + sizeof(std::uint32_t) <= record.size(); at += 2) {
    const Address address(ByteReader(record, Endian::kLittle).seek(at).u32());
    const Window* window = window_at(address);
    if (window != nullptr && address.value % window->stride == 0) add_number(found.addresses, address.value);
  }
}

/// A file that is given, or left out, under such a name would take the place of ours.
void add_file_reference(References& found, const source::Node& path) {
  const FileName file = classify_file(system::name_of(path.text));
  const bool is_half = file.kind == FileKind::kLowerFont || file.kind == FileKind::kUpperFont;
  add_number(found.files[is_half ? FileKind::kFont : file.kind], file.number);
}

}  // namespace

References find_references(const model::Project& project) {
  References found;
  const source::Node& settings = *project.settings.family;
  add_map_references(found, settings);
  for (const source::Node* path : settings["omit"].items) add_file_reference(found, *path);
  for (const source::Node::Entry& entry : settings["files"].entries) add_file_reference(found, *entry.key);
  for (const model::Page& page : project.pages) {
    add_map_references(found, *page.family);
    add_map_references(found, (*page.family)["after"]);
    for (const model::Widget& widget : page.widgets) {
      add_map_references(found, *widget.family);
      add_icon_references(found, widget);
      if (widget.as<model::Raw>() != nullptr) add_raw_references(found, (*widget.family)["data"]);
    }
  }
  // Where no page is pinned, a number can only be counting the project's own.
  if (std::ranges::none_of(project.pages, [](const model::Page& page) { return page.id.has_value(); })) {
    std::erase_if(found.pages, [&](const auto& run) { return run.first < project.pages.size(); });
  }
  return found;
}

}  // namespace panelc::topway
