#include "compiler/model/image_use.h"
#include "compiler/source/drawing.h"
#include "tests/support/pictures.h"
#include "tests/support/project.h"
#include "tests/support/python.h"

namespace panelc::test {
namespace {

/// Two units wide and one high, with the left half in currentColor and the right half green.
constexpr std::string_view kHalvesSvg =
    "<svg viewBox='0 0 2 1'><rect width='1' height='1' fill='currentColor'/>"
    "<rect x='1' width='1' height='1' fill='lime'/></svg>";

Image drawn_svg(std::string_view text, Size size) {
  const TempFolder folder;
  write_text(folder / "a.svg", text);
  return source::draw_svg({folder / "a.svg", Digest::of(as_bytes(text))}, {}, size, kBlack);
}

Image home_page(const Workspace& work) {
  work.build();
  REQUIRE(work.run({"preview", "out", "-o", "seen"}).status == 0);
  return image::decode(system::read_file(work.at("seen/home.png")));
}

}  // namespace

TEST_CASE("an SVG is drawn sharp at each size and in each colour in which it is used") {
  Workspace work;
  work.write("a.svg", kHalvesSvg);
  REQUIRE(run({"gzip", "-k", "a.svg"}, work.folder.path()).status == 0);
  const std::string description = R"(display: HMT043GTA-1D
variables: {v: {type: i16}}
images: {plain: {file: a.svg, color: white}, cut: {file: a.svg.gz, size: [20, 40], fit: cover, color: red}}
pages:
  home:
    background: plain
    widgets:
      - {type: image, image: plain, box: [0, 100, 40, 40], color: blue}
      - {type: image, image: plain, box: [50, 100, 20, 40], fit: stretch, color: red}
      - {type: image, image: cut, box: [80, 100, 40, 80]}
      - {type: icon, images: [plain], variable: v, box: [300, 100, 40, 20]}
)";
  work.write("panel.yaml", description);
  const Image page = home_page(work);
  const auto across = [&](int x, int y) { return std::vector{page.at(x - 1, y), page.at(x, y)}; };
  CHECK(across(240, 50) == std::vector{kWhite, kGreen});
  CHECK(page.at(0, 15) == kBlack);
  CHECK(across(20, 110) == std::vector{kBlue, kGreen});
  CHECK(page.at(19, 109) == kWhite);
  CHECK(across(60, 139) == std::vector{kRed, kGreen});
  CHECK(across(100, 179) == std::vector{kRed, kGreen});
  CHECK(across(120, 179) == std::vector{kGreen, kWhite});
  CHECK(across(320, 119) == std::vector{kWhite, kGreen});

  work.write("panel.yaml", std::string(description).replace(description.find("blue"), 4, "red"));
  CHECK(home_page(work).at(19, 110) == kRed);
  for (const char* display : {"dgus2:480x272", "t5uic1:480x272"}) {
    CHECK(work.run({"build", "panel.yaml", "-o", std::string(display, 2), "--display", display}).err == "");
  }
}

TEST_CASE("style sheets, entities, clipping, gradients and embedded pictures are drawn") {
  const Image drawn = drawn_svg(R"svg(<!DOCTYPE svg [<!ENTITY ai "http://ns.adobe.com/AdobeIllustrator/10.0/">
<!ENTITY blue "fill:#00f;">]>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:x="http://www.w3.org/1999/xlink" xmlns:i="&ai;" width="4mm" height="1mm"
 viewBox="0 0 4 1"><style>g > .a{fill:url(#g);clip-path:url(#c);font-variation-settings:normal}</style>
<linearGradient id="g"><stop stop-color="red"/><stop offset="1" stop-color="red"/></linearGradient>
<clipPath id="c"><rect width="1" height="1"/></clipPath>
<switch><foreignObject requiredExtensions="&ai;"/><g i:extraneous="self"><rect width="2" height="1" style="&blue;"/>
<rect class="a" width="4" height="1"/><rect x="2" width="1" height="1" style="fill:#0f0;fill:color(display-p3 0 1 0)"/>
<image x="3" width="1" height="1" x:href="data:image/gif;base64,R0lGODdhAQABAIAAAP///wAAACwAAAAAAQABAAACAkQBADs="/>
</g></switch></svg>)svg",
                                {4, 1});
  CHECK(drawn == picture_of(4, {kRed, kBlue, kGreen, kWhite}));
}

TEST_CASE("what librsvg would leave out is an error") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"<path d='M0 0 L oops'/>", "could not parse path"},
      {"<rect width='1' height='1' fill='oops'/>", "oops"},
      {"<rect width='1' height='1' style='fill:color(display-p3 0 1 0)'/>", "display-p3"},
      {"<rect width='1' height='1' fill='url(#gone)'/>", "#gone"},
      {"<use href='#gone'/>", "#gone"},
      {"<style>a:has(b){fill:red}</style>", "a:has(b)"},
      {"<image href='data:image/png;base64,AAAA'/>", "the picture on line 1"}};
  for (const auto& one : cases) {
    CHECK_CONTAINS(failure_of([&] { drawn_svg("<svg viewBox='0 0 1 1'>" + one.first + "</svg>", {1, 1}); }),
                   one.second);
  }
}

TEST_CASE("a picture that an SVG links is an input, and must be in the project") {
  Workspace work;
  const auto link = [&](const std::string& href) {
    work.write("art/a.svg", "<svg viewBox='0 0 8 8'><image width='8' height='8' href='" + href + "'/></svg>");
  };
  link("../my%20photo.png");
  work.write("panel.yaml",
             "display: HMT043GTA-1D\nimages: {a: art/a.svg}\n"
             "pages: {home: {widgets: [{type: image, image: a, at: [0, 0]}]}}\n");
  CHECK_CONTAINS(work.errors(), "it links '../my photo.png', which is not there");
  for (const Color color : {kRed, kBlue}) {
    work.write_picture("my photo.png", Image({8, 8}, color));
    CHECK(home_page(work).at(4, 4) == color);
  }
  const Workspace other;
  other.write_picture("b.png", Image({8, 8}, kRed));
  system::make_symlink(other.at("b.png"), work.at("art/b.png"));
  for (const std::string& href : {other.at("b.png"), "file://" + other.at("b.png"), std::string("b.png")}) {
    link(href);
    CHECK_CONTAINS(work.errors(), "outside the project's folder");
  }
}

TEST_CASE("a color or weight that could change nothing is reported") {
  Workspace work;
  work.write_picture("a.png", Image({8, 8}, kRed));
  work.write("b.svg", "<svg viewBox='0 0 8 8'/>");
  work.write("panel.yaml",
             "display: HMT043GTA-1D\nimages: {a: {file: a.png, color: red}, b: b.svg}\n"
             "fonts: {f: {builtin: sans, weight: 700}}\n"
             "pages: {home: {widgets: [{type: image, image: b, at: [0, 0], color: red}]}}\n");
  const std::string errors = work.errors();
  CHECK_CONTAINS(errors, "'a' is not an SVG");
  CHECK_CONTAINS(errors, "warning: 'color' changes nothing, since 'b' does not use currentColor [fixed-colors]");
  CHECK_CONTAINS(errors, "'weight' needs the file of a variable face");
}

TEST_CASE("uneven delays repeat frames on a common interval, or warn") {
  const auto paced = [](const std::vector<int>& delays, Size size = {8, 8}, std::optional<ImageId> id = {}) {
    model::ImageAsset image;
    image.info.delays_ms = delays;
    image.id = id;
    model::Animation animation{.ink = Rect::of(size)};
    for (int i = 0; i < std::ssize(delays); ++i) animation.frames.push_back({&image, i});
    source::Diagnostics diagnostics;
    model::pace_animation(animation, diagnostics, {});
    std::string text = std::to_string(animation.interval_ms) + " ms: ";
    for (const model::ImageFrame& frame : animation.frames) text += std::to_string(frame.index);
    for (const source::Diagnostic& one : diagnostics.sorted()) text += " " + one.check;
    return text;
  };
  CHECK(paced({70, 70}) == "70 ms: 01");
  CHECK(paced({200, 50, 100}) == "50 ms: 0000122");
  CHECK(paced({30, 40, 30}) == "33 ms: 012");
  CHECK(paced({250, 80}) == "80 ms: 0001");
  CHECK(paced({2000, 50}, {800, 480}) == "1025 ms: 01 uneven-delays");
  CHECK(paced({200, 100}, {8, 8}, ImageId(3)) == "150 ms: 01 uneven-delays");
}

TEST_CASE("a JPEG is carried over only if its profile changes nothing, or it was imported") {
  Workspace work;
  run_pillow(work.folder, R"(
for name in 'a98', 'srgb':
    profile = open('/usr/share/color/icc/ghostscript/%s.icc' % name, 'rb').read()
    Image.new('RGB', (272, 480), '#5ea555').save(name + '.jpg', icc_profile=profile)
)");
  const auto is_carried = [&](const std::string& file, const std::string& more) {
    work.write("panel.yaml", "display: t5uic1:272x480\nimages: {a: {as: picture, file: " + file + more + "}}\n");
    work.build();
    const Bytes bytes = system::read_file(work.at(file));
    return std::ranges::any_of(read_tree(work.at("out")), [&](const auto& made) { return made.second == bytes; });
  };
  CHECK(is_carried("srgb.jpg", ""));
  CHECK_FALSE(is_carried("a98.jpg", ""));
  CHECK(is_carried("a98.jpg", ", t5uic1: {keep: true}"));
}

}  // namespace panelc::test
