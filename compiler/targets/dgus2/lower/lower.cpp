#include "compiler/targets/dgus2/lower/lower.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/dgus2/host/header.h"
#include "compiler/targets/dgus2/host/wire.h"
#include "compiler/targets/dgus2/lower/config.h"
#include "compiler/targets/dgus2/lower/page.h"
#include "compiler/targets/dgus2/lower/record_checks.h"
#include "compiler/targets/dgus2/lower/sounds.h"
#include "compiler/targets/dgus2/lower/switches.h"
#include "compiler/targets/dgus2/lower/system_slots.h"
#include "compiler/targets/dgus2/lower/touch.h"
#include "compiler/targets/touch_names.h"
#include "formats/dgus2/display_file.h"
#include "formats/dgus2/memory.h"
#include "formats/text.h"

namespace panelc::dgus2 {
namespace {

using source::Node;
using targets::Claim;

/// A display shows this page at power-on.
constexpr PageId kPowerOnPage{0};

/// Pages, and the pictures that the host shows as pages, share their IDs.
void allocate_page_ids(Lowering& lowering) {
  targets::Build& build = lowering.build;
  const model::Project& project = build.project;
  const model::Page* first = project.start;
  for (const model::Page& page : project.pages) {
    if (page.id == kPowerOnPage) first = &page;
  }
  const Node& start = (*project.node)["start"];
  if (first != nullptr && (first->id.value_or(kPowerOnPage) != kPowerOnPage || (start && first != project.start))) {
    build.diagnostics.error(
        "start-page", start.place_or(first->place_of("id")),
        fmt::format("a DGUS II display starts on page 0, which '{}' cannot be", project.start->name),
        "give 'id: 0' to the start page and to no other");
  }
  std::vector<Claim> claims;
  for (const model::Page& page : project.pages) {
    claims.push_back(
        {page.name, page.place_of("id"), targets::pin_of(&page == first ? page.id.value_or(kPowerOnPage) : page.id)});
  }
  std::vector<const model::ImageAsset*> pictures;
  for (const model::ImageAsset& image : project.images) {
    if (image.use != model::ImageUse::kPicture) continue;
    if (image.slot) targets::unsupported(build, image.place_of("slot"), "a picture outside the backgrounds");
    pictures.push_back(&image);
    claims.push_back({"picture " + image.name, image.place_of("id"), targets::pin_of(image.id),
                      static_cast<std::uint32_t>(image.info.frames)});
  }
  const targets::Pool pool{
      .name = "pages", .noun = "page ID", .last = kPageCount - 1, .avoided = lowering.references.pages};
  const std::vector<std::uint32_t> ids = targets::allocate(build, pool, claims);
  auto next = ids.begin();
  for (const model::Page& page : project.pages) {
    const PageId id = lowering.page_ids[&page] = PageId(static_cast<std::uint16_t>(*next++));
    lowering.described_pages.insert(id);
    build.manifest.pages.push_back({page.name, id});
  }
  for (const model::ImageAsset* image : pictures) {
    build.manifest.pages.push_back({image->name, PageId(static_cast<std::uint16_t>(*next))});
    for (int frame = 0; frame < image->info.frames; ++frame) {
      const PageId id(static_cast<std::uint16_t>(*next + frame));
      lowering.described_pages.insert(id);
      if (!image->files.empty()) lowering.libraries.add_background(id, stored_picture(build, {image, frame}));
    }
    ++next;
  }
  lowering.taken_pages = lowering.described_pages;
  if (first != nullptr) build.manifest.start = kPowerOnPage;
}

/// An animation also shows every picture between its two pages, so no generated one may go there.
void avoid_animated_pages(Lowering& lowering) {
  const model::Project& project = lowering.build.project;
  const auto id_in = [&](const Node& node) -> std::uint32_t {
    const model::Page* named = project.pages.find(node.text);
    return named != nullptr ? lowering.id_of(named).value : static_cast<std::uint16_t>(node.int_or(0));
  };
  for (const model::Page& page : project.pages) {
    for (const model::Widget& widget : page.widgets) {
      if (widget.type != PictureAnimation::kType.name) continue;
      lowering.references.pages.push_back({id_in((*widget.node)["first_page"]), id_in((*widget.node)["last_page"])});
    }
  }
}

/// A report does not say which page it came from, so allocated key IDs are unique in the whole project. Buttons on
/// different pages may still be pinned to the same one, and the copies of a page share theirs.
void allocate_key_ids(Lowering& lowering) {
  std::map<const model::Widget*, std::size_t> buttons;
  std::vector<Claim> claims;
  std::map<std::string, std::size_t> by_name;
  std::set<KeyId> pinned;
  for (const model::Page& page : lowering.build.project.pages) {
    std::set<KeyId> on_page;
    for (const model::Widget& widget : page.widgets) {
      const auto* button = widget.as<model::Button>();
      if (button == nullptr || !model::is_touchable(widget) || !sends_key(*button)) continue;
      if (widget.id && on_page.insert(*widget.id).second && !pinned.insert(*widget.id).second) {
        lowering.key_ids[&widget] = *widget.id;
        continue;
      }
      const auto [claim, added] = by_name.try_emplace(page.key_owner() + "." + widget.name, claims.size());
      if (added) claims.push_back({claim->first, widget.place_of("id"), targets::pin_of(widget.id)});
      buttons[&widget] = claim->second;
    }
  }
  // The key word is 0 until a key is pressed.
  const targets::Pool pool{"keys", "key ID", pinned.contains(KeyId(0)) ? 0U : 1U, UINT16_MAX};
  const std::vector<std::uint32_t> ids = targets::allocate(lowering.build, pool, claims);
  for (const auto& [button, claim] : buttons) lowering.key_ids[button] = KeyId(static_cast<std::uint16_t>(ids[claim]));
}

void add_ready_made_files(Lowering& lowering) {
  targets::Build& build = lowering.build;
  for (const Node* entry : (*build.project.settings.family)["files"].items) {
    const std::optional<source::InputFile> file = build.lookup.file((*entry)["file"]);
    if (!file) continue;
    const Slot slot(static_cast<std::uint8_t>((*entry)["slot"].int_or(0)));
    const std::string tail =
        "_file" + lower_case(file->path.substr(std::min(file->path.rfind('.'), file->path.size())));
    const FileRole role = role_of(std::to_string(slot.value) + tail);
    if (role.slot) {
      lowering.flash.add(
          {.kind = role.kind, .tail = tail, .place = (*entry)["slot"].place, .pin = slot, .input = file});
    } else {
      build.diagnostics.error("bad-name", file->place,
                              "a display loads only .icl, .wae, .hzk, .dzk and .bin files into slots");
    }
  }
}

const SlotFile* add_sounds(Lowering& lowering) {
  std::optional<SoundLibrary> sounds = lower_sounds(lowering.build, lowering.references);
  if (!sounds) return nullptr;
  lowering.sound_ids = std::move(sounds->ids);
  const model::Project& project = lowering.build.project;
  const Node& pin = (*project.settings.family)["sounds_slot"];
  SlotFile file{FileKind::kSounds, "_sounds.wae", pin.place_or(project.sounds.begin()->place)};
  if (pin) file.pin = Slot(static_cast<std::uint8_t>(pin.int_or(0)));
  file.blob = sounds->blob;
  return &lowering.flash.add(std::move(file));
}

/// Whether to write a file. One that the description omits must have nothing to hold.
bool is_wanted(targets::Build& build, FileKind kind, bool has_content) {
  const Node& omitted = omission(build.project, kind);
  if (omitted && has_content) {
    build.diagnostics.error("conflict", omitted.place,
                            fmt::format("this omits the {}, which the project needs", describe(kind)),
                            "take it off this list");
  }
  return !omitted && (has_content || !build.project.pages.empty());
}

/// Claims the slot of a file whose content needs the other files' slots.
SlotFile* reserve_file(Lowering& lowering, FileKind kind, std::string_view name, bool has_content) {
  if (!is_wanted(lowering.build, kind, has_content)) return nullptr;
  return &lowering.flash.add({.kind = kind,
                              .tail = std::string(name.substr(name.find_first_not_of("0123456789"))),
                              .pin = role_of(name).slot,
                              .blob = output::Blob{.size = 1}});
}

template <class Control>
Control finished(Draft<Control>& draft, targets::Build& build) {
  source::Diagnostics& diagnostics = build.diagnostics;
  Fields fields([&](const Field& field, FieldValue& value) {
    if (field.name == "spacing_flag") {
      build.assume("dgus2-spacing-flag", "characters keep a fixed pitch while a record's spacing flag is clear");
    }
    if (const auto late = draft.late.find(field.name); late != draft.late.end()) value.numbers[0] = late->second();
    if (fits(field, value)) return;
    diagnostics.error("out-of-range", draft.place,
                      field.role == Role::kBox || field.role == Role::kPoint
                          ? "the display cannot place this outside 0 to 65535"
                          : fmt::format("the display's record cannot hold this widget's {}", field.name));
  });
  // After an error, numbers that follow from it would only repeat it.
  if (!diagnostics.failed()) layout(fields, draft.control);
  return std::move(draft.control);
}

/// For after the fonts have their slots.
template <class Control>
bool any_uses_font_zero(const std::map<PageId, std::deque<Draft<Control>>>& pages) {
  for (const auto& [page, drafts] : pages) {
    for (const Draft<Control>& draft : drafts) {
      if (uses_font_zero(resolved(draft))) return true;
    }
  }
  return false;
}

Bytes touch_file_of(Lowering& lowering) {
  source::Diagnostics& diagnostics = lowering.build.diagnostics;
  TouchFile file{lowering.packing};
  for (auto& [page, drafts] : lowering.touches) {
    if (!drafts.empty() && page.value >> static_cast<int>(file.packing) != 0) {
      diagnostics.error("out-of-range", drafts.front().place,
                        "with 'sound_packing: old', touches work on pages below 1024");
    }
    for (TouchDraft& draft : drafts) file.controls.push_back(finished(draft, lowering.build));
  }
  Bytes bytes = write_touch_file(file);
  if (bytes.size() > kSlotBytes) {
    diagnostics.error("no-room", (*lowering.build.project.node)["pages"].place,
                      fmt::format("the touch controls take {} bytes, but their slot has {}", bytes.size(), kSlotBytes));
  }
  return bytes;
}

Bytes display_file_of(Lowering& lowering) {
  source::Diagnostics& diagnostics = lowering.build.diagnostics;
  DisplayFile file{.highest_page = lowering.taken_pages.empty() ? PageId() : *lowering.taken_pages.rbegin()};
  std::size_t total = 0;
  for (auto& [page, drafts] : lowering.displays) {
    if (drafts.size() > kMaxControlsOnPage) {
      diagnostics.error(
          "no-room", drafts[kMaxControlsOnPage].place,
          fmt::format("this page has {} display controls, but at most {} fit", drafts.size(), kMaxControlsOnPage));
    } else if (total <= kMaxDisplayControls && total + drafts.size() > kMaxDisplayControls) {
      diagnostics.error("no-room", drafts[kMaxDisplayControls - total].place,
                        fmt::format("all pages together can have at most {} display controls", kMaxDisplayControls));
    }
    total += drafts.size();
    for (DisplayDraft& draft : drafts) file.pages[page].push_back(finished(draft, lowering.build));
  }
  return write_display_file(file);
}

std::vector<HostFacts::Icon> host_icons(Lowering& lowering) {
  std::vector<HostFacts::Icon> icons;
  for (const model::ImageAsset& image : lowering.build.project.images) {
    if (image.use != model::ImageUse::kIcon && image.use != model::ImageUse::kAnimation) continue;
    icons.push_back({&image, Slot(static_cast<std::uint8_t>(lowering.libraries.slot_of(image)())),
                     ImageId(static_cast<std::uint16_t>(lowering.libraries.image_id({&image})()))});
  }
  return icons;
}

bool has_config_keys(const model::Project& project) {
  const model::Settings& settings = project.settings;
  return settings.backlight || settings.screen_saver || settings.beep_ms || (*settings.family)["cfg"];
}

/// These keys go in the configuration too, but where that is omitted they say how the module is set up already.
bool has_module_keys(const model::Project& project) {
  const Node& link = (*project.node)["link"];
  return (*project.settings.node)["rotation"] || project.settings.rotation != 0 || link["baud"] || link["framing"] ||
         (*project.settings.family)["backgrounds_slot"];
}

}  // namespace

void lower(targets::Build& build) {
  const model::Project& project = build.project;
  check_settings(build);
  Lowering lowering(build);
  if ((*project.settings.family)["sound_packing"].text == "old") lowering.packing = SoundPacking::kOld;
  add_ready_made_files(lowering);
  const SlotFile* sounds = add_sounds(lowering);
  allocate_page_ids(lowering);
  avoid_animated_pages(lowering);
  allocate_key_ids(lowering);
  for (const model::Page& page : project.pages) lower_page(lowering, page);
  lowering.variables.allocate();
  lowering.flash.avoid(lowering.references.slots);
  lowering.libraries.pack(lowering.references);

  const auto any = [](const auto& pages) {
    return std::ranges::any_of(pages, [](const auto& page) { return !page.second.empty(); });
  };
  Bytes ram = lowering.variables.ram();
  if (project.settings.stamp) add_stamp(build.manifest, ram);
  SlotFile* touch = reserve_file(lowering, FileKind::kTouch, kTouchFileName, any(lowering.touches));
  SlotFile* display = reserve_file(lowering, FileKind::kDisplay, kDisplayFileName, any(lowering.displays));
  SlotFile* values = reserve_file(lowering, FileKind::kInitialValues, kInitialValuesFileName,
                                  as_text(ram).find_first_not_of('\0') != std::string_view::npos);
  lowering.flash.allocate();
  lowering.flash.check_system_slots(any_uses_font_zero(lowering.touches) || any_uses_font_zero(lowering.displays));
  lowering.libraries.check_expected();
  check_popups(lowering);
  if (!build.diagnostics.failed()) check_transparency(lowering);
  if (!build.diagnostics.failed()) list_switches(lowering);
  if (touch != nullptr) touch->blob = build.store.put(touch_file_of(lowering));
  if (display != nullptr) display->blob = build.store.put(display_file_of(lowering));
  if (values != nullptr) values->blob = build.store.put(write_initial_values(ram));
  const bool needs_config = has_config_keys(project) ||
                            ((sounds != nullptr || has_module_keys(project)) && !omission(project, FileKind::kConfig));
  if (is_wanted(build, FileKind::kConfig, needs_config)) {
    const std::optional<Slot> sounds_slot = sounds != nullptr ? std::optional(sounds->slot) : std::nullopt;
    const Bytes config = lower_config(build, lowering.flash.backgrounds(), sounds_slot);
    build.add_file(drive_path(kConfigFileName), config);
    build.summary.rows.emplace_back("card only", kConfigFileName);
    check_switches(lowering, read_config(config));
  }
  HostFacts facts{lowering.variables.key_address(), lowering.variables.channels(), lowering.sound_ids};
  for (const model::Variable& variable : project.variables) {
    if (lowering.variables.code_page(variable) == fonts::CodePage::kUtf16) facts.wide_strings.insert(variable.name);
  }
  facts.icons = host_icons(lowering);
  add_host_header(build, facts);
  for (const auto& area : lowering.touch_areas)
    targets::list_touch_area(build.manifest, area.name, area.page, area.box);
  if (!build.diagnostics.failed()) lowering.flash.write();
}

}  // namespace panelc::dgus2
