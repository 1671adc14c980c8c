#include "compiler/targets/t5uic1/draw/preview.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "compiler/targets/t5uic1/draw/gallery.h"
#include "compiler/targets/t5uic1/draw/player.h"
#include "compiler/targets/t5uic1/read/page_files.h"
#include "compiler/targets/t5uic1/upload/connection.h"

namespace panelc::t5uic1 {
namespace {

void read_areas(ByteView file, targets::PagePreview& page) {
  const auto box_of = [](const nlohmann::json& area) {
    const auto box = area.at("box").get<std::array<int, 4>>();
    return Rect{box[0], box[1], box[2], box[3]};
  };
  try {
    const nlohmann::json areas = nlohmann::json::parse(file);
    for (const nlohmann::json& item : areas.at("items")) {
      page.touches.push_back({box_of(item), item.at("label").get<std::string>()});
      if (item.contains("goto")) page.touches.back().go_to = PageId(item.at("goto").get<std::uint16_t>());
    }
    for (const nlohmann::json& field : areas.at("fields")) {
      page.fields.push_back({box_of(field), field.at("label").get<std::string>()});
    }
  } catch (const nlohmann::json::exception& error) {
    throw FormatError(fmt::format("the list of a page's items is damaged: {}", error.what()));
  }
}

}  // namespace

void preview(const output::Compiled& compiled, const std::function<void(targets::PagePreview)>& show) {
  const Card card = read_card(compiled.drive);
  const std::optional<output::Manifest>& manifest = compiled.manifest;
  if (!manifest || manifest->pages.empty()) {
    show_gallery(card, manifest ? manifest->rotation / 90 : card.direction(), show);
    return;
  }
  Player player(card, manifest->display.size);
  for (const output::Manifest::Page& page : manifest->pages) {
    FrameSplitter splitter(checksum_of(manifest->link));
    for (const std::uint8_t byte : compiled.read(stream_path(page.name))) {
      const auto found = splitter.push(byte);
      if (found && found->fault == FrameSplitter::Fault::kNone) player.play(found->frame);
    }
    targets::PagePreview shown{page.id, player.screen()};
    read_areas(compiled.read(areas_path(page.name)), shown);
    show(std::move(shown));
  }
}

}  // namespace panelc::t5uic1
