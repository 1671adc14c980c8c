#include "compiler/targets/t5uic1/page_streams.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "compiler/targets/t5uic1/gallery.h"
#include "compiler/targets/t5uic1/player.h"
#include "compiler/targets/t5uic1/simulator.h"

namespace panelc::t5uic1 {
namespace {

std::string stream_path(std::string_view page) {
  return fmt::format("serial/pages/{}.bin", page);
}
std::string areas_path(std::string_view page) {
  return fmt::format("serial/pages/{}.json", page);
}

Bytes page_commands(const Program& program, const PagePlan& plan) {
  std::vector<t5ui_widget> widgets;
  for (const LiveWidget& live : plan.widgets) {
    widgets.push_back(live.entry);
    widgets.back().text = live.text ? live.text->c_str() : nullptr;
  }
  t5ui_page page = plan.entry;
  page.tiles = plan.tiles.data();
  page.tile_count = plan.tiles.size();
  page.widgets = widgets.data();
  page.widget_count = widgets.size();
  t5ui_design design = program.design;
  design.pages = &page;
  design.page_count = 1;

  Bytes values = program.values.initial();
  values.push_back(0);
  Bytes stream;
  t5ui_screen screen{};
  screen.values = values.data();
  const t5ui_write collect = [](void* context, const std::uint8_t* bytes, std::size_t count) {
    append(*static_cast<Bytes*>(context), {bytes, count});
  };
  t5ui_start(&screen, &design, collect, &stream);
  t5ui_draw_page(&screen, page.id);
  return stream;
}

nlohmann::json area_json(Rect box, const std::string& label) {
  return {{"box", {box.x, box.y, box.width, box.height}}, {"label", label}};
}

std::string page_areas(const PagePlan& page) {
  nlohmann::json areas{{"items", nlohmann::json::array()}, {"fields", nlohmann::json::array()}};
  for (const FocusItem& item : page.items) {
    areas["items"].push_back(area_json(item.source->box, item.label.empty() ? item.source->name : item.label));
    if (item.entry.go_to != T5UI_NO_PAGE) areas["items"].back()["goto"] = item.entry.go_to;
  }
  for (const LiveWidget& live : page.widgets) {
    if (live.source->variable) areas["fields"].push_back(area_json(live.source->box, live.source->variable->name));
  }
  return areas.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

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

void write_page_streams(targets::Build& build, const Program& program) {
  for (const PagePlan& page : program.pages) {
    build.add_file(stream_path(page.source->name), page_commands(program, page));
    build.add_file(areas_path(page.source->name), as_bytes(page_areas(page)));
  }
}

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
