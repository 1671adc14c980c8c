#pragma once

#include "compiler/serve/live_display.h"
#include "compiler/serve/uploader.h"
#include "compiler/serve/watcher.h"
#include "compiler/targets/compile.h"

namespace panelc::serve {

struct Variant {
  std::string name;
  bool has_display = false;
  bool has_language = false;
};

/// The result of one build.
struct Built {
  enum class Scope {
    kWhole,
    kOneLanguage,  ///< Just what is being shown, which is quicker. The whole follows.
    kRest,         ///< The whole, after one language.
  };

  Scope scope = Scope::kWhole;
  std::vector<source::Diagnostic> diagnostics;
  std::unique_ptr<LiveDisplay> display;          ///< Null if it failed.
  std::optional<std::vector<Variant>> variants;  ///< Those that are declared, if they were read.
  system::Duration compiling{};
  system::Duration loading{};  ///< Writing the files, and starting the simulator.
};

/// Builds the project on a thread of its own: at once, and whenever an input changes. It writes only to temporary
/// folders.
class Builder {
 public:
  /// Each good build is offered to `uploader`, unless that is null.
  Builder(targets::CompileOptions options, bool linked, Uploader* uploader);
  ~Builder();

  /// Builds again, with these variants.
  void request(std::vector<std::string> variants);
  /// The language to build first.
  void prefer(std::string language);
  /// Whether a result is on its way, or waits to be taken.
  bool busy();
  /// The results since the last call, the oldest first.
  std::vector<Built> take();

 private:
  void run();
  bool wait_for_work(system::Duration longest);
  void rebuild(bool is_retry);
  Built attempt(targets::CompileOptions options, Built::Scope scope);
  void offer_upload(std::shared_ptr<const ScratchOutput> folder, bool own_variants);
  void publish(Built built);

  const targets::CompileOptions options_;
  const bool linked_;
  Uploader* const uploader_;

  // Only for the thread.
  system::SystemClock clock_;
  WarmStore store_;
  paint::Painter painter_;
  ScratchPool one_language_;
  ScratchPool whole_;
  Watcher watcher_;
  std::vector<Variant> declared_;
  bool has_languages_ = false;  ///< Whether the last whole had several.
  bool retries_ = false;        ///< The last build failed for a reason that the watcher might not see mended.
  std::string own_display_;     ///< Of the command line's variants.

  std::mutex mutex_;
  std::vector<std::string> variants_;
  std::string language_;
  std::vector<Built> results_;
  std::atomic<bool> requested_ = true;
  std::atomic<bool> busy_ = true;
  std::atomic<bool> stopping_ = false;
  std::thread thread_;
};

}  // namespace panelc::serve
