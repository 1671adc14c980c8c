#include "tests/targets/topway/project.h"

#include "formats/image/png.h"

namespace panelc::topway {

test::Result TestProject::build(const std::string& body, const std::string& display) const {
  test::write_text(folder / "panel.yaml", "format: 1\nname: ui\ndisplay: '" + display + "'\n" + body + "\n");
  return test::panelc({"build", "panel.yaml", "-o", "out"}, folder.path());
}

Module TestProject::built(const std::string& body, const std::string& display) const {
  const test::Result result = build(body, display);
  if (result.status != 0 || result.err.find("warning:") != std::string::npos) throw std::runtime_error(result.err);
  return load_module(output::open_output(folder / "out"));
}

output::Manifest TestProject::manifest() const {
  return output::parse_manifest(as_text(output("manifest.json")));
}

Bytes TestProject::output(const std::string& path) const {
  return system::read_file(folder / ("out/" + path));
}

void TestProject::add_png(const std::string& name, const Image& image) const {
  system::write_file(folder / name, image::encode_png(image));
}

}  // namespace panelc::topway
