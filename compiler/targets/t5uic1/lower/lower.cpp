#include "compiler/targets/t5uic1/lower/lower.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/allocator.h"
#include "compiler/targets/t5uic1/lower/page_streams.h"
#include "compiler/targets/t5uic1/lower/system_files.h"
#include "formats/t5uic1/commands.h"

namespace panelc::t5uic1 {
namespace {

constexpr Color kUsualFocusColor = kWhite;
constexpr Color kUsualEditColor{0xFF, 0xB0, 0x20};
/// The manual warns that levels from 1 to just below this may flicker.
constexpr int kLowestSteadyBacklight = 0x20;
constexpr int kLongestGlassSide = 480;

void refuse_what_the_display_lacks(targets::Build& build) {
  const model::Project& project = build.project;
  const model::Settings& settings = project.settings;
  const source::Node& given = *settings.node;
  const source::Node& link = (*project.node)["link"];
  targets::refuse_sections(build, {"sounds", "bitmaps", "script"});
  if (settings.screen_saver && settings.screen_saver->seconds > 0) {
    targets::unsupported(build, given["screen_saver"].place, "a screen saver",
                         "let the host dim it with the header's backlight function");
  }
  if (settings.beep_ms.value_or(0) > 0) targets::unsupported(build, given["beep"].place, "a beep");
  if (settings.folder != 0) targets::unsupported(build, given["folder"].place, "other project folders");
  if (settings.code_page && settings.code_page != code_page_of(project)) {
    targets::unsupported(build, given["code_page"].place, "this code page", "it draws 'ascii' and 'gb2312'");
  }
  if (project.link.framing == model::Framing::kLength) {
    targets::unsupported(build, link["framing"].place, "frames with a length", "use 'basic' or 'crc'");
  }
  if (project.link.flow != model::FlowControl::kNone) targets::unsupported(build, link["flow"].place, "flow control");
  if (std::max(project.screen.width, project.screen.height) > kLongestGlassSide) {
    throw source::PlacedError(
        (*project.node)["display"].place,
        Error("unsupported", fmt::format("no T5UIC1 display has a side of more than {} pixels", kLongestGlassSide)));
  }
}

t5ui_design design_of(targets::Build& build) {
  const model::Settings& settings = build.project.settings;
  const auto color = [&](std::string_view key, Color usual) {
    return to_rgb565(build.lookup.color((*settings.family)[key]).value_or(usual)).value;
  };
  t5ui_design design{};
  design.direction = settings.rotation / 90;
  design.crc = build.project.link.framing == model::Framing::kCrc ? 1 : 0;
  design.backlight = -1;
  if (const auto percent = settings.backlight) {
    design.backlight = *percent == 0 ? 0 : std::max((*percent * 0xFF + 50) / 100, kLowestSteadyBacklight);
  }
  design.focus_color = color("focus_color", kUsualFocusColor);
  design.edit_color = color("edit_color", kUsualEditColor);
  return design;
}

std::vector<PagePlan> lower_pages(targets::Build& build, Values& values, const Contents& contents) {
  const auto ids = targets::allocate_pages(build, PageId(T5UI_NO_PAGE - 1));
  const PageContext context{build, values, contents, ids};
  std::vector<PagePlan> pages;
  for (const model::Page& source : build.project.pages) {
    if (source.background && source.background->files.empty()) {
      build.diagnostics.error("missing-image", source.place_of("background"),
                              "a page is painted on its background, so that needs a file");
      continue;
    }
    PagePlan& page = pages.emplace_back(PagePlan{&source, std::make_shared<paint::PageArt>(build.project, source)});
    page.entry.id = ids.at(&source).value;
    page.entry.idle_page = T5UI_NO_PAGE;
    if (source.timeout && source.timeout->go_to) {
      page.entry.idle_seconds = source.timeout->seconds;
      page.entry.idle_page = ids.at(source.timeout->go_to).value;
    }
    page.widgets = lower_widgets(context, source, *page.art);
    page.items = lower_items(context, page);
  }
  return pages;
}

void record_assumptions(targets::Build& build, const Program& program) {
  if (program.design.direction > 1) {
    build.assume("t5uic1-rotation", "at 180 and 270 degrees, pictures are turned further in the same sense as at 90");
  }
  if (program.design.crc != 0) build.assume("t5uic1-crc-order", "a frame's CRC has its low byte first");
  if (!program.pages.empty()) {
    build.assume("t5uic1-receive-buffer", "the display buffers a page's commands while it decodes a JPEG");
  }
  const auto has_tiles = [](const PagePlan& page) { return page.entry.base.kind == T5UI_COLOR && !page.tiles.empty(); };
  if (std::ranges::any_of(program.pages, has_tiles)) {
    build.assume("t5uic1-jpeg-colors", "a flat colour in a JPEG comes out as the same colour in a fill");
  }
}

}  // namespace

void lower(targets::Build& build) {
  refuse_what_the_display_lacks(build);
  write_font_file(build);
  write_config_file(build);
  targets::add_user_flash(build, kDataFlashBytes);
  const t5ui_design design = design_of(build);
  Values values(build);
  Contents contents(build);
  std::vector<PagePlan> pages = lower_pages(build, values, contents);
  const std::optional<Placement> placement = store_pages(build, pages, contents);
  if (!placement) return;
  const Program program{pages, values, contents, *placement, design};
  write_host_header(build, program);
  write_page_streams(build, program);
  record_assumptions(build, program);
}

}  // namespace panelc::t5uic1
