#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "compiler/system/files.h"

namespace panelc::test {

using system::TempFolder;

/// A path in the source tree, such as `examples/boiler/panel.yaml`.
std::string source_path(std::string_view relative);
/// A path in the build tree, such as `panelc`.
std::string build_path(std::string_view relative);
/// A path under ../shared, such as `corpus/topway/g1-console`.
std::string shared_path(std::string_view relative);
/// Whether ../shared is there. If not, prints the line that CTest takes for a skip.
bool corpus_or_skip();
/// On Windows, ends the test with the words that CTest takes for a skip. So does running any program but panelc.
void skip_on_windows(std::string_view need);

struct Result {
  int status = 0;  ///< 128 plus the number of the signal, if one ended it.
  std::string out;
  std::string err;
};

/// A program running in the background, without standard input. It is killed if it outlives this object.
class Process {
 public:
  /// The program is looked up on PATH. `folder` is its working folder, if not empty.
  explicit Process(const std::vector<std::string>& command, const std::string& folder = {});
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  void signal(int number) const;
  Result wait();

 private:
  struct Running;
  TempFolder streams_;
  std::unique_ptr<Running> running_;
};

Result run(const std::vector<std::string>& command, const std::string& folder = {});
/// Runs the real binary.
Result panelc(std::vector<std::string> arguments, const std::string& folder = {});

/// `message [check] hint` for the Error that `work` throws; empty if it throws none.
std::string failure_of(const std::function<void()>& work);

/// Literal bytes: `hex("AA 30")`.
Bytes hex(std::string_view digits);
std::string read_text(const std::string& path);
void write_text(const std::string& path, std::string_view text);
/// Every file under a folder by its relative path, without those that begin with a dot.
std::map<std::string, Bytes> read_tree(const std::string& folder);
/// Copies what read_tree() finds.
void copy_tree(const std::string& from, const std::string& to);
/// The relative paths that are in one folder only, or differ in content.
std::vector<std::string> differing_files(const std::string& a, const std::string& b);

}  // namespace panelc::test
