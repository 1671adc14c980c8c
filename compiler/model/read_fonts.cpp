#include <fmt/core.h>

#include "compiler/model/reader.h"
#include "formats/text.h"

namespace panelc::model {
namespace {

using fonts::Builtin;

Typeface builtin_typeface(Project& project, Builtin which) {
  return {{&project.builtin_faces.emplace_back(which)}, Recipe("builtin face").add(which).digest()};
}

void add_faces(Typeface& typeface, const Typeface& more) {
  typeface.faces.insert(typeface.faces.end(), more.faces.begin(), more.faces.end());
  typeface.digest = Recipe("faces").add(typeface.digest, more.digest).digest();
}

bool is_device_font_name(const std::string& path) {
  const std::string lower = lower_case(path);
  return lower.ends_with(".bin") || lower.ends_with(".hzk") || lower.ends_with(".dzk");
}

void open_face(Font& font) {
  const Node& node = *font.node;
  const int index = node["index"].int_or(0);
  const std::optional<int> weight = given<int>(node["weight"]);
  if (!font.file) {
    const auto which = choice(node["builtin"], {"sans", "sans-bold", "mono", "mono-bold"}, Builtin::kSans);
    font.face = std::make_shared<fonts::Face>(which);
    font.typeface = {{font.face.get()}, Recipe("builtin face").add(which).digest()};
  } else if (is_device_font_name(font.file->path)) {
    font.ready_made = true;
  } else {
    font.face = std::make_shared<fonts::Face>(font.file->read(), index, weight);
    font.typeface = {{font.face.get()}, Recipe("face").add(font.file->digest, index, weight.value_or(0)).digest()};
  }
}

void read_font(const Reader& reader, const Named& named) {
  const Node& node = *named.node;
  Font font{named};
  if (!reader.one_of(node, {"file", "builtin"}, false)) return;
  if (const Node& path = node.is_scalar() ? node : node["file"]) {
    font.file = reader.file(path);
    if (!font.file) return;
  }
  if (node["weight"] && (!font.file || is_device_font_name(font.file->path))) {
    return reader.diagnostics.error("conflict", node["weight"].place, "'weight' needs the file of a variable face",
                                    "the default faces are bold as 'builtin: sans-bold' and 'mono-bold'");
  }
  font.id = given<int>(node["id"]);
  font.slot = given<Slot>(node["slot"]);
  font.size = given<int>(node["size"]);
  font.width = given<int>(node["width"]);
  font.encoding = fonts::parse_code_page(node["encoding"].text);
  font.grey = node["grey"].boolean_or(false);
  try {
    open_face(font);
    reader.building.fonts.add(std::move(font));
  } catch (const Error& error) {
    reader.diagnostics.error(error.about(font.file->path),
                             error.check == "bad-value" ? node["weight"].place : font.file->place);
  }
}

}  // namespace

void read_fonts(const Reader& reader) {
  Project& project = reader.building;
  project.sans = builtin_typeface(project, Builtin::kSans);
  project.sans_bold = builtin_typeface(project, Builtin::kSansBold);
  project.mono = builtin_typeface(project, Builtin::kMono);
  project.mono_bold = builtin_typeface(project, Builtin::kMonoBold);
  for (Typeface* narrower : {&project.sans_bold, &project.mono, &project.mono_bold}) add_faces(*narrower, project.sans);

  reader.each_valid("fonts", [&](const Named& named) { read_font(reader, named); });

  std::map<const Font*, Typeface> alone;
  for (const Font& font : project.fonts) alone[&font] = font.typeface;
  for (Font& font : project.fonts) {
    for (const Node* name : (*font.node)["fallback"].as_list()) {
      if (const Font* other = reader.font(*name)) add_faces(font.typeface, alone[other]);
    }
    add_faces(font.typeface, project.sans);
  }
  project.theme.font = reader.font(reader.section("theme")["font"]);
  project.generated_face = project.usual_face();
  for (const Font& font : project.fonts) add_faces(project.generated_face, alone[&font]);
}

}  // namespace panelc::model
