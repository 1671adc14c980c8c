#include <unistd.h>

#include "compiler/preview/folder.h"
#include "compiler/preview/index.h"
#include "formats/image/decode.h"
#include "formats/image/pixels.h"
#include "tests/support/test.h"

namespace panelc::preview {
namespace {

using test::TempFolder;

std::string two_page_project(const std::string& second) {
  return "format: 1\nname: oven\ndisplay: HMT043GTA-1D\nstart: home\nvariables:\n  heat: {type: i16, initial: 7}\n"
         "pages:\n  home:\n    background: \"#ff0000\"\n    widgets:\n"
         "      - {type: number, box: [20, 20, 160, 40], variable: heat}\n"
         "      - {type: button, box: [300, 200, 120, 48], text: Next, goto: " +
         second + "}\n  " + second +
         ":\n    background: \"#0000ff\"\n    widgets:\n"
         "      - {type: button, box: [20, 200, 120, 48], text: Back, goto: home}\n";
}

void build_and_preview(const TempFolder& work, const std::string& description) {
  test::write_text(work / "panel.yaml", description);
  for (const test::Result& result : {test::panelc({"build", "panel.yaml", "-o", "out"}, work.path()),
                                     test::panelc({"preview", "out", "-o", "site"}, work.path())}) {
    INFO(result.err);
    REQUIRE(result.status == 0);
  }
}

/// Opens a copy of the folder's index.html in Chromium and runs `script` there. Returns what that passed to `say`.
std::string browse(const std::string& folder, const std::string& script) {
  const TempFolder profile;
  const std::string page = system::join(folder, "test.html");
  test::write_text(page, test::read_text(system::join(folder, "index.html")) + R"js(<script>
    const said = [];
    const say = (...words) => said.push(words.join(' '));
    const all = (selector) => [...document.querySelectorAll(selector)];
    const visible = (selector) => all(selector).filter((node) => node.checkVisibility()).map((node) => node.textContent);
    const pause = () => new Promise((done) => setTimeout(done, 200));
    addEventListener('error', (event) => say('error:', event.message));
    addEventListener('load', async () => {
      try {)js" + script + R"js(} catch (error) { say('error:', error); }
      document.body.textContent = 'SAID' + [...new TextEncoder().encode(said.join('\n') + '\n')]
          .map((byte) => byte.toString(16).padStart(2, '0')).join('') + 'END';
    });</script>)js");
  std::vector<std::string> command = {"chromium",
                                      "--headless",
                                      "--disable-gpu",
                                      "--disable-quic",
                                      "--no-first-run",
                                      "--disable-background-networking",
                                      "--disable-component-update",
                                      "--disable-sync",
                                      "--host-resolver-rules=MAP * ~NOTFOUND",
                                      "--user-data-dir=" + profile.path(),
                                      "--window-size=1280,900",
                                      "--virtual-time-budget=10000",
                                      "--dump-dom",
                                      "file://" + page};
  if (geteuid() == 0) command.emplace_back("--no-sandbox");  // Chromium will not start as root without it.
  const test::Result result = test::run(command);
  INFO(result.err);
  const std::size_t start = result.out.find("<body>SAID");
  REQUIRE(start != std::string::npos);
  const std::string digits = result.out.substr(start + 10);
  return std::string(as_text(test::hex(digits.substr(0, digits.find("END")))));
}

using Names = std::vector<std::string>;

}  // namespace

TEST_CASE("pictures are named after the pages, or numbered where there is no manifest") {
  const TempFolder work;
  build_and_preview(work, two_page_project("timer"));
  CHECK(system::list_folder(work / "site") == Names{"home.png", "index.html", "timer.png"});
  const Image timer = image::decode(system::read_file(work / "site/timer.png"));
  CHECK(timer.size() == Size{480, 272});
  CHECK(timer.at(470, 10) == Color{0, 0, 255});

  test::copy_tree(work / "out/drive", work / "stick");
  REQUIRE(test::panelc({"preview", "stick", "-o", "numbered"}, work.path()).status == 0);
  CHECK(system::list_folder(work / "numbered") == Names{"index.html", "page_0.png", "page_1.png"});

  REQUIRE(test::panelc({"preview", work / "out", "-o", "again"}, work.path()).status == 0);
  CHECK(test::differing_files(work / "site", work / "again").empty());
}

TEST_CASE("a preview draws each language, any state, and sample curves") {
  const TempFolder work;
  const std::string family = GENERATE("topway", "dgus2", "t5uic1");
  REQUIRE(test::panelc({"build", test::source_path("tests/simulate/oven/panel.yaml"), "--display", family + ":320x240",
                        "-o", work / "out"})
              .status == 0);
  const auto run = [&](const Names& arguments) { return test::panelc(arguments, work.path()); };
  const auto picture = [&](const std::string& name) { return image::decode(system::read_file(work / name)); };
  REQUIRE(run({"preview", "out", "-o", "plain"}).status == 0);
  REQUIRE(run({"preview", "out", "-o", "set", "--value", "mode=fault", "--value", "fill=1000", "--value", "trace="})
              .status == 0);
  for (const std::string page : {"home", "chart", "help", "help_over_chart", "home_stop", "home_language"}) {
    INFO(page);
    CHECK(picture("plain/" + page + ".png").size() == picture("plain/" + page + ".de.png").size());
  }
  CHECK(picture("plain/home.de.png").at(16, 16).r < 60);
  CHECK(picture("set/home.de.png").at(16, 16).r > 200);
  CHECK(picture("plain/home.png").at(270, 208).g < 100);
  CHECK(picture("set/home.png").at(270, 208).g > 200);
  CHECK_FALSE(picture("plain/chart.png") == picture("set/chart.png"));

  // The menu of a German page shows what it does after a user has chosen German.
  test::write_text(work / "s.txt", "set language de\ncompare plain/home.de.png\n");
  CHECK(run({"simulate", "out", "--script", "s.txt"}).err == "");
  CHECK_FALSE(image::crop(picture("plain/home.png"), {168, 52, 100, 24}) ==
              image::crop(picture("plain/home.de.png"), {168, 52, 100, 24}));

  for (const char* value : {"mode", "mode=hot", "nothing=1"}) {
    CHECK(run({"preview", "out", "-o", "bad", "--value", value}).status == 2);
  }
  CHECK_FALSE(system::stamp_of(work / "bad/index.html"));
  if (family != "topway") return;
  CHECK(browse(work / "plain", R"js(
    const picture = () => document.getElementById('picture').getAttribute('src');
    const thumbnails = () => all('#thumbnails a:not([hidden]) img').map((node) => node.getAttribute('src'));
    const menu = document.getElementById('language');
    say(picture(), [...menu.options].map((option) => option.text), thumbnails().some((name) => name.includes('.de.')));
    menu.value = 'de';
    menu.dispatchEvent(new Event('change'));
    await pause();
    say(picture(), thumbnails().includes('help.de.png'), thumbnails().includes('help.png'));
    all('.area.touch').find((area) => area.title.startsWith('chart')).click();
    say(picture());
  )js") == "home.png en,de false\nhome.de.png true false\nchart.de.png\n");
}

TEST_CASE("a preview removes its own stale pictures and nothing else") {
  const TempFolder work;
  build_and_preview(work, two_page_project("timer"));
  system::write_file(work / "site/page_9.png", system::read_file(work / "site/timer.png"));
  build_and_preview(work, two_page_project("clock"));
  CHECK(system::list_folder(work / "site") == Names{"clock.png", "home.png", "index.html", "page_9.png"});

  test::write_text(work / "site/clock.png", "retouched");
  build_and_preview(work, two_page_project("timer"));
  CHECK(test::read_text(work / "site/clock.png") == "retouched");
}

TEST_CASE("a preview does not overwrite the user's art") {
  const TempFolder work;
  build_and_preview(work, two_page_project("timer"));
  test::write_text(work / "art/timer.png", "the original");
  const test::Result result = test::panelc({"preview", "out", "-o", "art"}, work.path());
  CHECK(result.status == 1);
  CHECK_CONTAINS(result.err, "[foreign-file]");
  CHECK(test::read_text(work / "art/timer.png") == "the original");
  CHECK(test::run({"ls", "-A", work / "art"}).out == "timer.png\n");
}

TEST_CASE("an edited list of pictures cannot reach outside the folder") {
  const TempFolder work;
  test::write_text(work / "photo.png", "mine");
  const std::string hash = Digest::of(as_bytes("mine")).hex();
  test::write_text(work / "site/.panelc-preview",
                   hash + "  ../photo.png\n" + hash + "  " + work / "photo.png" + "\njunk");
  PreviewFolder(work / "site").commit();
  CHECK(test::read_text(work / "photo.png") == "mine");
}

TEST_CASE("in a browser, buttons change the page and the switches show areas") {
  const TempFolder work;
  build_and_preview(work, two_page_project("timer"));
  CHECK(browse(work / "site", R"js(
    const touch = (x, y) => {
      const box = byId('picture').getBoundingClientRect();
      document.elementFromPoint(box.left + x * box.width / 480, box.top + y * box.height / 272).click();
    };
    const report = async () => {
      await pause();
      say(visible('#page-name'), byId('picture').getAttribute('src'), byId('picture').naturalWidth);
    };
    await report();
    touch(295, 220);
    await report();
    touch(305, 220);
    await report();
    touch(30, 220);
    await report();
    say('labels', visible('.area span').length);
    byId('show-fields').click();
    say('fields', visible('.area span'));
    byId('show-touches').click();
    byId('show-fields').click();
    say('touches', visible('.area.touch span').length, visible('.area.field span').length);
    byId('tab-memory').click();
    await pause();
    say('map', visible('#memory td').includes('heat'), visible('#screen').length);
  )js") ==
        "home home.png 480\nhome home.png 480\ntimer timer.png 480\nhome home.png 480\n"
        "labels 0\nfields heat\ntouches 1 0\nmap true 0\n");
}

TEST_CASE("in a browser, users' text stays text") {
  const std::string text =
      "</script><script>window.broken=1</script><img class=bad src=x onerror=\"window.broken=1\"><!--<script>"
      "'\"\\ &amp; @SCRIPT@ ${1} \u2028 温";
  Index index{text, text, PageId(3)};
  index.pages = {{PageId(3), text, "none.png", {100, 100}, {{{0, 0, 9, 9}, text, PageId(8)}}, {{{9, 9, 9, 9}, text}}}};
  index.memory = {{{text, "word", 0, 100}}, {{text, text, 0, 30}, {text, "not UTF-8: \xFF", 20, 30}}};
  index.assumptions = {{text, text}};
  const TempFolder work;
  test::write_text(work / "index.html", index_html(index));
  std::string expected;
  for (int place = 0; place < 7; ++place) expected += text + "\n";
  CHECK(browse(work.path(), R"js(
    byId('tab-memory').click();
    await pause();
    for (const place of ['h1', '#page-name', '.touch.area', '.field.area', '#memory h2', '#memory td', '#notes td']) {
      say(all(place)[0].textContent);
    }
    all('.touch.area')[0].click();
    say(byId('action').textContent.endsWith('(there is no page 8)'), window.broken, all('.bad').length);
    say(all('#memory .heading span')[0].textContent, all('.fault').length);
    say('remote', all('[src], [href]').filter((node) => /^(?!file:|data:)/.test(node.src || node.href)).length);
  )js") == expected + "true  0\n50 words of 100 words (50%) 1\nremote 0\n");
}

}  // namespace panelc::preview
