// NAME_ui.h, as compilers see it.

#include "tests/support/test.h"
#include "tests/targets/interface/desk.h"

namespace panelc::test {
namespace {

/// The constants between the events' and the core's.
std::string constants_of(const output::Compiled& compiled) {
  const std::string text(as_text(compiled.read("host/" + compiled.manifest->name + "_ui.h")));
  const std::size_t start = text.find("/* Pages */");
  return text.substr(start, text.find("/* The core */") - start);
}

/// Builds and runs a program against the headers of these projects, and returns what it printed.
std::string output_of(const std::vector<const output::Compiled*>& projects, const std::string& body) {
  const TempFolder folder;
  std::string source = "#include <stdio.h>\n";
  std::vector<std::string> command{"cc",        "-std=c99",        "-Wall", "-Wextra",      "-Wconversion",
                                   "-pedantic", folder / "main.c", "-o",    folder / "main"};
  for (const output::Compiled* project : projects) {
    source += "#include \"" + project->manifest->name + "_ui.h\"\n";
    command.push_back("-I" + project->root + "/host");
  }
  source +=
      "static int sink(void *context, const uint8_t *bytes, size_t count) { return context || !bytes || !count; }\n";
  write_text(folder / "main.c", source + "int main(void) {\n" + body + "return 0;\n}\n");
  run_cleanly(command);
  return run_cleanly({folder / "main"});
}

TEST_CASE("the header is the same to its caller on every family, and clean for every compiler") {
  const std::string constants = constants_of(kiln("topway"));
  for (const char* line : {"KILN_UI_PAGE_SETUP 1\n", "KILN_UI_KEY_HOME_ABORT 0\n", "KILN_UI_KEY_OVERLAY_MUTE 2\n",
                           "KILN_UI_KEY_SETUP_MUTE 2\n", "KILN_UI_MODE_FAULT 2\n", "KILN_UI_LANGUAGE_DE 1\n",
                           "KILN_UI_COUNT_ZONES 3\n", "KILN_UI_LENGTH_NOTE 8\n"}) {
    CHECK_CONTAINS(constants, line);
  }
  const std::vector<std::vector<std::string>> compilers{
      {"gcc"}, {"clang"}, {"avr-gcc", "-mmcu=atmega2560"}, {"arm-none-eabi-gcc", "-mcpu=cortex-m0", "-mthumb"}};
  const std::string source = source_path("tests/targets/interface/kiln/all_calls.c");
  for (const char* family : {"topway", "dgus2", "t5uic1"}) {
    CHECK(constants_of(kiln(family)) == constants);
    for (const std::vector<std::string>& compiler : compilers) {
      for (const bool cpp : {false, true}) {
        std::vector<std::string> command = compiler;
        command.insert(command.end(),
                       {"-x", cpp ? "c++" : "c", cpp ? "-std=c++11" : "-std=c99", "-Wall", "-Wextra", "-Wconversion",
                        "-Wshadow", "-pedantic", "-fsyntax-only", "-I", kiln(family).root + "/host", source});
        run_cleanly(command);
      }
    }
  }
}

TEST_CASE("floats are rounded and clamped, and two projects fit in one program") {
  const std::string variables = R"(
variables: {f: {type: f32, decimals: 1}, big: {type: i64}, list: {type: u16, count: 2}, s: {type: string, length: 4}}
pages: {home: {}}
)";
  const output::Compiled& one = built_text("name: one\nsettings: {code_page: 1252}" + variables, "dgus2:160x120");
  const output::Compiled& two = built_text("name: two" + variables, "t5uic1:160x120");
  CHECK(output_of({&one, &two}, R"(
    const float given[] = {187.44f, 187.46f, -0.25f, 1e30f, -1e30f, 0.0f / 0.0f, 0.0f, 1.0f / 0.0f, 4194304.0f};
    one_ui a;
    two_ui b;
    one_ui_init(&a, sink, NULL);
    two_ui_init(&b, sink, NULL);
    for (int i = 0; i < 9; ++i) {
      one_ui_set_f(&a, given[i]);
      printf("%g ", (double)one_ui_get_f(&a));
    }
    two_ui_set_big(&b, -5000000000LL);
    two_ui_set_list(&b, 1, 65535);
    two_ui_set_list(&b, 2, 9);
    one_ui_set_s(&a, "Größe");
    printf("%lld %d %d %s", (long long)two_ui_get_big(&b), two_ui_get_list(&b, 1), two_ui_get_list(&b, 7), one_ui_get_s(&a));
  )") == "187.4 187.5 -0.3 2.14748e+08 -2.14748e+08 0 0 2.14748e+08 4.1943e+06 -5000000000 65535 0 Größ");
}

TEST_CASE("names that collide in the header are told apart, and large projects get wide tables") {
  const output::Compiled& compiled = built_text(R"(
name: odd
variables:
  page: {type: i16, values: [home]}
  event: {type: i16, values: [key]}
  core: {type: i16, values: [dirty]}
  clock: {type: i16}
  lines: {type: string, length: 100, count: 700}
pages: {home: {}}
)",
                                                "topway:160x120");
  CHECK(output_of({&compiled}, R"(
    static odd_ui ui;
    odd_ui_init(&ui, sink, NULL);
    odd_ui_set_clock(&ui, ODD_UI_PAGE_HOME_2 + ODD_UI_EVENT_KEY_2 + ODD_UI_CORE_DIRTY_2 + 4);
    odd_ui_set_lines(&ui, 699, "last");
    printf("%d %s", odd_ui_get_clock(&ui), odd_ui_get_lines(&ui, 699));
  )") == "4 last");
}

TEST_CASE("the sentinel keeps clear of the project's variables") {
  const output::MemoryMap memory{
      .regions = {{"a", "x", 90, 20}, {"b", "y", 0, 100}, {"a", "z", 81, 6}, {"a", "w", 0, 76}}};
  CHECK(targets::highest_free(memory, {"a", 0, 200, 4}) == Address(196));
  CHECK(targets::highest_free(memory, {"a", 0, 111, 4}) == Address(76));
  CHECK(targets::highest_free(memory, {"a", 0, 111, 2}) == Address(110));
  CHECK(targets::highest_free(memory, {"b", 0, 99, 2}) == std::nullopt);
}

}  // namespace
}  // namespace panelc::test
