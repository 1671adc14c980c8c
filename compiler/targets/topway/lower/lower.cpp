#include "compiler/targets/topway/lower/lower.h"

#include <fmt/core.h>

#include <cmath>
#include <numeric>

#include "compiler/system/files.h"
#include "compiler/targets/allocator.h"
#include "compiler/targets/topway/host/header.h"
#include "compiler/targets/topway/lower/guesses.h"
#include "compiler/targets/topway/lower/script.h"
#include "compiler/targets/topway/lower/settings.h"
#include "compiler/targets/topway/lower/user_data.h"
#include "compiler/targets/topway/lower/variables.h"
#include "compiler/targets/topway/lower/widgets.h"
#include "compiler/targets/touch_names.h"

namespace panelc::topway {
namespace {

void add_project_file(Lowering& lowering, FileKind kind, ByteView bytes) {
  const std::string folder = project_folder(lowering.project.settings.folder);
  lowering.drive[system::join(folder, file_name({kind}))] = lowering.build.store.put(bytes);
}

/// The keyboard shares the pages' numbers, so that panel.lock keeps them apart.
void number_pages(Lowering& lowering, std::optional<Keyboard>& keyboard) {
  std::vector<targets::Claim> claims;
  if (keyboard) claims.push_back({keyboard->name, keyboard->place});
  lowering.page_ids = targets::allocate_pages(lowering.build, kLastPage, claims, lowering.references.pages);
  output::Manifest& manifest = lowering.build.manifest;
  auto listed = manifest.pages.begin();
  for (const model::Page& page : lowering.project.pages) {
    PageId& id = lowering.page_ids.at(&page);
    id.value = static_cast<std::uint16_t>((*page.family)["number"].int_or(id.value));
    (listed++)->id = id;
    if (&page == lowering.project.start) manifest.start = id;
  }
  if (keyboard) keyboard->id = listed->id;
}

/// The last resort of an import: the place in the editor's order of each record of the file.
void reorder_records(targets::Build& build, std::vector<Record>& records) {
  const source::Node& order = (*build.project.settings.family)["order"];
  if (!order) return;
  std::vector<std::size_t> places;
  places.reserve(order.items.size());
  for (const source::Node* place : order.items) places.push_back(place->integer_or(0));
  std::vector<std::size_t> sorted = places;
  std::vector<std::size_t> expected(records.size());
  std::ranges::sort(sorted);
  std::iota(expected.begin(), expected.end(), 0);
  if (sorted != expected) {
    build.diagnostics.error("bad-value", order.place,
                            fmt::format("'order' must list each of the {} records once, from 0", records.size()),
                            "remove it to get the order of TOPWAY's editor");
    return;
  }
  std::vector<Record> moved;
  moved.reserve(records.size());
  for (const std::size_t place : places) moved.push_back(std::move(records[place]));
  records = std::move(moved);
}

PagesFile lower_pages(WidgetTools tools, std::optional<Keyboard>& keyboard, std::vector<NamedElement>& named) {
  Lowering& lowering = tools.lowering;
  targets::Build& build = lowering.build;
  if (keyboard) tools.keyboard = keyboard->id;
  std::vector<PageRecords> pages;
  for (const model::Page& page : lowering.project.pages) {
    pages.push_back(number_elements(build, page, lowering.id_of(&page), lower_page(tools, page), named));
  }
  if (keyboard) {
    keyboard->keys.insert(keyboard->keys.begin(),
                          {.record = {.body = PageRecord{tools.art.keyboard}}, .numbered = true});
    pages.push_back(number_elements(build, {{keyboard->name}}, keyboard->id, std::move(keyboard->keys), named));
  }
  const auto version = (*lowering.project.settings.family)["version"].integer_or(kPagesVersion);
  PagesFile file{lowering.generation, static_cast<std::uint32_t>(version), in_file_order(std::move(pages))};
  if (!build.diagnostics.failed()) reorder_records(build, file.records);
  return file;
}

/// An upload reads flash before it writes and after, and reads variables back. Bitmaps cannot be read.
double serial_seconds(const targets::Build& build) {
  constexpr double kBitsPerByte = 10;
  constexpr std::uint64_t kFrameBytes = 16;
  std::uint64_t bytes = 4 * kFrameBytes;
  for (const model::FlashChunk& chunk : build.project.flash) bytes += 3 * (chunk.file.size + kFrameBytes);
  for (const auto& bitmap : build.manifest.bitmaps) bytes += build.files.at(bitmap.file).size + kFrameBytes;
  for (const auto& variable : build.manifest.variables) {
    bytes += 2 * variable.numbers.size() * model::width_of(variable.type);
    for (const Bytes& text : variable.texts) bytes += 2 * (text.size() + kFrameBytes);
  }
  return static_cast<double>(bytes) * kBitsPerByte / build.project.link.baud;
}

void summarise_upload(targets::Build& build) {
  // Ten bits for each byte, and five bytes more and an answer for each block of 1024.
  constexpr double kYmodemBitsPerByte = 10.0 * (1024 + 6) / 1024;
  targets::Summary& summary = build.summary;
  summary.serial_seconds = serial_seconds(build);
  if (summary.flash_used == 0) return;
  summary.serial_scope = "only initial values, bitmaps and flash data";
  const double minutes = static_cast<double>(summary.flash_used) * kYmodemBitsPerByte / build.project.link.baud / 60;
  summary.rows.emplace_back("files", fmt::format("need --drive, or at least {} by serial with --ymodem",
                                                 minutes < 1 ? fmt::format("{:.0f} s", std::ceil(60 * minutes))
                                                             : fmt::format("{:.0f} min", std::floor(minutes))));
}

/// A toggle or a slider is several keys, none of which has its name.
void list_touch_areas(const Lowering& lowering) {
  for (const model::Page& page : lowering.project.pages) {
    for (const model::Widget& widget : page.widgets) {
      if (model::is_touchable(widget))
        targets::list_touch_area(lowering.build.manifest, widget.name, lowering.id_of(&page), widget.box);
    }
  }
}

}  // namespace

void lower(targets::Build& build) {
  const model::Project& project = build.project;
  const source::Node& family = *project.settings.family;
  Lowering lowering{build, project, static_cast<Generation>(family["generation"].int_or(2)), choose_code_page(build)};
  if (lowering.code_page != fonts::CodePage::kAscii) build.manifest.code_page = lowering.code_page;
  build.manifest.country = family["country"].int_or(1);
  if (project.settings.folder != 0) assume(build, Guess::kProjectFolder);
  targets::refuse_sections(build, {"sounds"});
  targets::add_user_flash(build, kUserBytes);
  lower_variables(lowering);
  lower_bitmaps(lowering);

  std::optional<Keyboard> keyboard = make_keyboard(project);
  number_pages(lowering, keyboard);
  const Art art = lower_art(lowering, keyboard);
  FontPlan fonts(lowering);
  std::vector<NamedElement> named;
  std::set<Address> in_use;
  if (!project.pages.empty()) {
    const PagesFile pages = lower_pages({lowering, fonts, art}, keyboard, named);
    for (const Record& record : pages.records) {
      for (const Address address : variables_of(record)) in_use.insert(address);
    }
    add_project_file(lowering, FileKind::kPages, write_pages(pages));
    add_project_file(lowering, FileKind::kConfig, write_config(lower_settings(lowering)));
  } else {
    warn_of_unwritten_settings(build);
  }
  fonts.write();

  if (const Bytes data = lower_user_data(lowering, std::move(in_use)); !data.empty()) {
    add_project_file(lowering, FileKind::kUserData, data);
    for (const model::Variable& variable : project.variables) {
      if (variable.has_initial)
        warn_if_displaced(lowering, FileKind::kUserData, variable.place_of("initial"), "this initial value");
    }
  }
  if (project.script) add_project_file(lowering, FileKind::kScript, lower_script(build, *project.script));
  if (const auto password = lower_password(build)) add_project_file(lowering, FileKind::kPassword, *password);
  write_drive(lowering);
  write_host_header(build, named, art.host_images);
  build.summary.flash_capacity = project.display.flash_bytes;
  list_touch_areas(lowering);
  summarise_upload(build);
}

}  // namespace panelc::topway
