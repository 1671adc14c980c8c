#include "formats/image/svg.h"

#include "tests/support/test.h"

namespace panelc::test {
namespace {

image::Info svg_info(const std::string& text) {
  return image::probe(as_bytes(text));
}

std::string svg_failure(const std::string& body, const std::string& preamble = {}) {
  return failure_of([&] { svg_info(preamble + "<svg viewBox='0 0 8 8'>" + body + "</svg>"); });
}

}  // namespace

TEST_CASE("an SVG's natural size comes from its lengths, or else its viewBox") {
  CHECK(svg_info("<svg width='1in' height='25.4mm'/>").size == Size{96, 96});
  CHECK(svg_info("<svg width='12pt' height='1.5em' viewBox='0 0 1 1'/>").size == Size{16, 24});
  CHECK(svg_info("<svg width='100%' height='100%' viewBox='-5,-5, 30 2e1'/>").size == Size{30, 20});
  CHECK(svg_info("<svg height='40' viewBox='0 0 3 2'/>").size == Size{60, 40});
  CHECK(svg_info("\xEF\xBB\xBF<s:svg xmlns:s='http://www.w3.org/2000/svg' width='3' height='2'/>").size == Size{3, 2});
  const image::Info tiny = svg_info("<svg viewBox='0 0 1 0.25'/>");
  CHECK(tiny.shape.width == 4 * tiny.shape.height);
  CHECK_CONTAINS(failure_of([] { svg_info("<svg width='4'/>"); }), "it has no size");
  CHECK_CONTAINS(failure_of([] { svg_info("<svg width='0' height='4'/>"); }), "0x4");
}

TEST_CASE("what an SVG would lose is refused with its line and cause") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"\n<text><tspan>Hi</tspan></text>", "line 2: it has live text"},
      {"<flowRoot><flowPara>Hi</flowPara></flowRoot>", "Object to Path"},
      {"<g display='none'><g id='a'><text>Hi</text></g></g><use href='#a'/>", "live text"},
      {"<foreignObject/>", "<foreignObject> cannot be drawn [unsupported-format]"},
      {"<meshgradient/>", "<meshgradient>"},
      {"<rect><animate/></rect>", "<animate>"},
      {"<path vector-effect='non-scaling-stroke'/>", "'vector-effect: non-scaling-stroke'"},
      {"<style>a:hover{/* ; */transform-origin: center}</style>", "'transform-origin: center'"},
      {"<path style='fill:var(--ink)'/>", "var(--ink)"},
      {"<use href='other.svg#a'/>", "needs another file: 'other.svg#a'"},
      {"<path fill='URL( \"other.svg#a\" )'/>", "needs another file: 'other.svg#a'"},
      {"<style>@import 'a.css';</style>", "needs another file"},
      {"<include xmlns='http://www.w3.org/2001/XInclude' href='a.svg'/>", "includes another file"},
      {"<image href='https://example.invalid/a.png'/>", "is not a file of the project"},
      {"<image href='data:image/png;base64,!'/>", "base64"},
      {"<g>", "line 1: mismatched tag [damaged-file]"}};
  for (const auto& [body, cause] : cases) CHECK_CONTAINS(svg_failure(body), cause);
  CHECK_CONTAINS(svg_failure("", "<?xml-stylesheet href='a.css'?>"), "a style sheet from another file");
  CHECK_CONTAINS(svg_failure("&a;", "<!DOCTYPE svg [<!ENTITY a SYSTEM 'a.txt'>]>"), "an entity from another file");
  CHECK(svg_failure("<text> <tspan/> </text><g style='display:none'><text>Notes</text><image href='gone.png'/></g>"
                    "<path style='vector-effect:none;-inkscape-stroke:none'/><metadata><text>a</text></metadata>") ==
        "");
}

TEST_CASE("an SVG cannot grow without bound") {
  std::string entities = "<!DOCTYPE svg [<!ENTITY a '" + std::string(1000, 'x') + "'>";
  for (char name = 'b'; name < 'z'; ++name) {
    const std::string earlier{'&', static_cast<char>(name - 1), ';'};
    entities += std::string("<!ENTITY ") + name + " '" + earlier + earlier + "'>";
  }
  CHECK_CONTAINS(svg_failure("&y;", entities + "]>"), "[limit]");
  std::string deep;
  for (int i = 0; i < 1000; ++i) deep += "<g>";
  CHECK_CONTAINS(svg_failure(deep), "[limit]");
}

}  // namespace panelc::test
