#include "compiler/targets/t5uic1/lower/page_streams.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "compiler/targets/t5uic1/read/page_files.h"

namespace panelc::t5uic1 {
namespace {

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

}  // namespace

void write_page_streams(targets::Build& build, const Program& program) {
  for (const PagePlan& page : program.pages) {
    build.add_file(stream_path(page.source->name), page_commands(program, page));
    build.add_file(areas_path(page.source->name), as_bytes(page_areas(page)));
  }
}

}  // namespace panelc::t5uic1
