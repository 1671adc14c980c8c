#include "tests/targets/dgus2/sets.h"

#include "formats/dgus2/slots.h"
#include "formats/image/jpeg.h"

namespace panelc::test {

Bytes plain_jpeg(Size size, Color color) {
  return image::encode_jpeg(Image(size, color), {}, 90);
}

Result DgusProject::build(const std::string& body) {
  const std::string display = body.starts_with("display:") ? "" : "display: dgus2:160x128\n";
  write_text(folder_ / "panel.yaml", "format: 1\nname: t\n" + display + body);
  return panelc({"build", "panel.yaml", "-o", "out"}, folder_.path());
}

std::vector<std::string> DgusProject::files() const {
  return system::list_folder(folder_ / "out/drive/DWIN_SET");
}

Bytes DgusProject::file(std::string_view name) const {
  return system::read_file(system::join(folder_ / "out/drive/DWIN_SET", name));
}

std::vector<dgus2::TouchControl> DgusProject::touches() const {
  return dgus2::read_touch_file(file(dgus2::kTouchFileName)).controls;
}

std::vector<dgus2::DisplayControl> DgusProject::displays(int page) const {
  return dgus2::read_display_file(file(dgus2::kDisplayFileName)).pages[PageId(static_cast<std::uint16_t>(page))];
}

}  // namespace panelc::test
