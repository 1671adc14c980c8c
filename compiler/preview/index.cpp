#include "compiler/preview/index.h"

#include <nlohmann/json.hpp>

#include "compiler/output/c_text.h"
#include "formats/embedded.h"

namespace panelc::preview {
namespace {

using nlohmann::json;

json box_json(Rect box) {
  return {box.x, box.y, box.width, box.height};
}
json id_json(std::optional<PageId> id) {
  return id ? json(id->value) : json();
}

template <class Item, class Convert>
json list_json(const std::vector<Item>& items, Convert convert) {
  json list = json::array();
  for (const Item& item : items) list.push_back(convert(item));
  return list;
}

json page_json(const Index::Page& page) {
  const auto touch = [](const targets::PagePreview::Touch& area) {
    return json{{"box", box_json(area.box)}, {"label", area.label}, {"goto", id_json(area.go_to)}};
  };
  const auto field = [](const targets::PagePreview::Field& area) {
    return json{{"box", box_json(area.box)}, {"label", area.label}};
  };
  return {{"id", page.id.value},
          {"name", page.name},
          {"language", page.language},
          {"original", page.original.value},
          {"picture", page.picture},
          {"width", page.size.width},
          {"height", page.size.height},
          {"touches", list_json(page.touches, touch)},
          {"fields", list_json(page.fields, field)}};
}

json index_json(const Index& index) {
  const auto space = [](const output::Space& s) {
    return json{{"name", s.name}, {"unit", s.unit}, {"start", s.start}, {"size", s.size}};
  };
  const auto region = [](const output::Region& r) {
    return json{{"space", r.space}, {"name", r.name}, {"start", r.start}, {"size", r.size}};
  };
  const auto assumption = [](const output::Manifest::Assumption& a) {
    return json{{"name", a.name}, {"text", a.text}};
  };
  const auto problem = [](const targets::Report::Problem& p) {
    return json{{"name", p.check}, {"path", p.path}, {"text", p.message}};
  };
  return {{"title", index.title},
          {"display", index.display},
          {"start", id_json(index.start)},
          {"pages", list_json(index.pages, page_json)},
          {"spaces", list_json(index.memory.spaces, space)},
          {"regions", list_json(index.memory.regions, region)},
          {"assumptions", list_json(index.assumptions, assumption)},
          {"problems", list_json(index.problems, problem)}};
}

/// JSON without a `<`, so that nothing in it can end the script element or open a comment there.
std::string inert_json(const json& data) {
  std::string text;
  for (const char c : data.dump(-1, ' ', false, json::error_handler_t::replace)) {
    if (c == '<') {
      text += "\\u003c";
    } else {
      text += c;
    }
  }
  return text;
}

}  // namespace

// Users' text enters the document only as data, which the script shows through text nodes.
std::string index_html(const Index& index) {
  return output::fill_template("compiler/preview/resources/index.html",
                               {{"STYLE", as_text(embedded("compiler/preview/resources/index.css"))},
                                {"SCRIPT", as_text(embedded("compiler/preview/resources/index.js"))},
                                {"DATA", inert_json(index_json(index))}});
}

}  // namespace panelc::preview
