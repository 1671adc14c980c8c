#include <sstream>

#include "tests/integration/commands.h"

namespace panelc::test {
namespace {

/// The first word of each line that is indented by two, after `heading` in the output of --help.
std::vector<std::string> listed_in_help(std::vector<std::string> command, const std::string& heading) {
  command.emplace_back("--help");
  const std::string help = panelc(command).out;
  std::istringstream lines(help.substr(help.find(heading)));
  std::vector<std::string> words;
  for (std::string line; std::getline(lines, line) && !line.empty();) {
    if (line.starts_with("  ") && line[2] != ' ') words.push_back(line.substr(2, line.find(' ', 2) - 2));
  }
  REQUIRE_FALSE(words.empty());
  return words;
}

/// What bash offers for the last of `words`: one word a line, or the way in which readline is to find paths.
std::string bash_offers(const std::vector<std::string>& words) {
  std::vector<std::string> command = {"bash", "-c", R"sh(
    source <("$0" completion bash); compopt() { echo "$2"; }
    COMP_WORDS=(panelc "$@"); COMP_CWORD=$#; _panelc; for word in "${COMPREPLY[@]}"; do echo "$word"; done)sh",
                                      build_path("panelc")};
  command.insert(command.end(), words.begin(), words.end());
  return output_of(command);
}

}  // namespace

TEST_CASE("the manual page and the completions know every command and option of --help") {
  const TempFolder work;
  write_text(work / "panelc.1", panelc({"manual"}).out);
  const Result manual = run({"groff", "-man", "-ww", "-Tascii", "-P-cbou", work / "panelc.1"});
  CHECK(manual.err.empty());
  const std::string zsh = panelc({"completion", "zsh"}).out;
  for (const std::string& command : listed_in_help({}, "Subcommands:")) {
    CHECK_CONTAINS(manual.out, "panelc " + command);
    CHECK_CONTAINS(bash_offers({""}), command + "\n");
    const std::string offered = bash_offers({command, "-"});
    const std::size_t branch = zsh.find("    " + command + ")");
    for (const std::string& names : listed_in_help({command}, "Options:")) {
      const std::string name = names.substr(names.rfind(',') + 1);
      CHECK_CONTAINS(manual.out, name);
      CHECK_CONTAINS(offered, name + "\n");
      CHECK_CONTAINS(zsh.substr(branch, zsh.find(" ;;\n", branch) - branch), name + "[");
    }
  }
}

TEST_CASE("bash completes values by their kind") {
  CHECK(bash_offers({"pre"}) == "preview\n");
  CHECK(bash_offers({"build", "--dep"}) == "--depfile\n");
  CHECK(bash_offers({"build", ""}) == "default\n");
  CHECK(bash_offers({"build", "panel.yaml", "-o", ""}) == "dirnames\n");
  CHECK(bash_offers({"build", "-j", ""}).empty());
  CHECK(bash_offers({"check", "--diagnostics", "=", "j"}) == "json\n");
  CHECK_CONTAINS(bash_offers({"init", "ui", "--display", "HMT070"}), "HMT070ETA-C\n");
}

TEST_CASE("zsh completes at a prompt") {
  const TempFolder work;
  write_text(work / "_panelc", panelc({"completion", "zsh"}).out);
  // An interactive shell on a pseudo-terminal, in which panelc only records its arguments.
  write_text(work / "type.zsh", R"zsh(
    zmodload zsh/zpty
    zpty shell zsh -fi
    zpty -w shell 'fpath=($PWD $fpath); autoload compinit; compinit -u -D; panelc() { echo $@ >typed; echo DO""NE }'
    zpty -w shell 'zle-line-init() { echo RE""ADY }; zle -N zle-line-init'
    zpty -r shell screen '*READY*'
    zpty -w shell $'panelc bui\t--wer\t--diagnostics j\t--display HMT070ETA-C type.z\t'
    zpty -r shell screen '*DONE*'
    zpty -d shell)zsh");
  output_of({"env", "TERM=xterm", "timeout", "30", "zsh", "-f", "type.zsh"}, work.path());
  CHECK(read_text(work / "typed") == "build --werror --diagnostics json --display HMT070ETA-C type.zsh\n");
}

TEST_CASE("the Debian package works away from the checkout") {
  const TempFolder work;
  output_of({"cpack", "--config", build_path("CPackConfig.cmake"), "-B", work / "packed"}, work.path());
  std::string package;
  for (const std::string& name : system::list_folder(work / "packed")) {
    if (name.starts_with("panelc_") && name.ends_with(".deb")) package = work / ("packed/" + name);
  }
  const std::string depends = output_of({"dpkg-deb", "--field", package, "Depends"});
  for (const char* needed : {"libc6", "libfreetype6", "libharfbuzz0b", "librsvg2-bin"}) {
    CHECK_CONTAINS(depends, needed);
  }
  output_of({"dpkg", "-x", package, work / "root"});
  for (const char* file : {"panelc/schemas/panel.schema.json", "man/man1/panelc.1.gz", "doc/panelc/docs/integration.md",
                           "bash-completion/completions/panelc", "zsh/vendor-completions/_panelc"}) {
    INFO(file);
    CHECK(system::stamp_of(system::join(work / "root/usr/share", file)).value_or(system::Stamp{}).size > 0);
  }

  const std::string installed = work / "root/usr/bin/panelc";
  for (const char* display : {"HMT070ETA-C", "dgus2:480x272", "t5uic1:480x272"}) {
    const TempFolder home;
    output_of({installed, "init", "ui", "--display", display}, home.path());
    output_of({installed, "build", "ui/panel.yaml", "-o", "out"}, home.path());
    output_of({installed, "preview", "out", "-o", "preview"}, home.path());
  }

  output_of({"cmake", "-S", work / "root/usr/share/doc/panelc/examples/cmake", "-B", work / "firmware", "-G", "Ninja",
             "-DCMAKE_PREFIX_PATH=" + work / "root/usr"});
  CHECK_CONTAINS(output_of({"ninja", "-v", "-C", work / "firmware"}), installed + " build");
}

}  // namespace panelc::test
