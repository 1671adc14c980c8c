#include <fmt/core.h>

#include "compiler/model/reader.h"
#include "formats/image/pixels.h"
#include "formats/text.h"

namespace panelc::model {
namespace {

/// What both vendors' editors write.
constexpr int kUsualBeepMs = 100;

std::optional<std::uint64_t> read_byte_size(const Reader& reader, const Node& node) {
  if (!node) return std::nullopt;
  const std::string text = lower_case(node.text);
  const std::size_t unit_at =
      node.integer() ? text.size() : std::min(text.find_first_not_of("0123456789."), text.size());
  const std::string unit = slug(text.substr(unit_at));
  const std::optional<double> amount = Node{.text = text.substr(0, unit_at)}.number();
  const int shift = unit == "mib" || unit == "mb" ? 20 : (unit == "kib" || unit == "kb" ? 10 : 0);
  if (amount && *amount > 0 && *amount <= UINT32_MAX && (shift > 0 || unit.empty())) {
    return static_cast<std::uint64_t>(*amount * (1 << shift));
  }
  reader.diagnostics.error("bad-value", node.place, fmt::format("'{}' is not a size", node.text),
                           "write a number of bytes, or such as 512 KiB or 1.5 MiB");
  return std::nullopt;
}

}  // namespace

void read_settings(const Reader& reader) {
  Project& project = reader.building;
  Settings& settings = project.settings;
  settings.node = &(*project.node)["settings"];
  const auto key = [&](std::string_view name) -> const Node& {
    return reader.document().checked((*settings.node)[name]);
  };

  settings.family = &key(project.display.family);
  settings.backlight = given<int>(key("backlight"));
  if (const Node& saver = key("screen_saver")) {
    settings.screen_saver = {saver["seconds"].int_or(0), given<int>(saver["backlight"])};
  }
  if (const Node& beep = key("beep")) settings.beep_ms = beep.int_or(beep.boolean_or(false) ? kUsualBeepMs : 0);
  settings.rotation = key("rotation").int_or(0);
  if (const Node& page = key("code_page")) {
    settings.code_page = fonts::parse_code_page(page.integer() ? std::to_string(*page.integer()) : page.text);
  }
  settings.folder = key("folder").int_or(0);
  settings.byte_order = choice(key("byte_order"), {"little", "big"}, Endian::kBig);
  settings.psnr = key("psnr").number();
  settings.chroma = to_chroma(key("chroma"));
  settings.quantisers = choice(key("quantisers"), {"fitted", "libjpeg"}, image::Quantisers::kFitted);
  settings.reencode = key("reencode").boolean_or(false);
  settings.stamp = key("stamp").boolean_or(false);
  settings.text_scale = key("text_scale").number().value_or(1);
  settings.flash_budget = read_byte_size(reader, key("flash_budget"));

  project.screen = project.display.turned(settings.rotation);

  const Node& theme = reader.section("theme");
  const auto color = [&](std::string_view name) { return reader.color(theme[name]); };
  project.theme = {static_cast<bool>(theme), color("background"), color("surface"),           color("text"),
                   color("muted"),           color("accent"),     given<int>(theme["radius"])};
  if (project.theme.background) project.theme.background = image::over(kBlack, *project.theme.background);

  const Node& link = reader.section("link");
  project.link.baud = link["baud"].int_or(project.link.baud);
  project.link.framing = choice(link["framing"], {"basic", "length", "crc"}, project.link.framing);
  project.link.ack = link["ack"].boolean_or(project.link.ack);
  project.link.flow = choice(link["flow"], {"none", "cts"}, project.link.flow);
}

}  // namespace panelc::model
