#pragma once

#include "compiler/serve/builder.h"
#include "compiler/serve/serve.h"
#include "compiler/system/links.h"

namespace panelc::serve {

/// All that the live view shows: the display of the last good build, and what has happened since. It is used from one
/// thread. What a user asks for wrongly throws Error.
class Session {
 public:
  /// What the page shows of the builds.
  struct Builds {
    int count = 0;  ///< Of those that reached the screen.
    bool failed = false;
    std::vector<source::Diagnostic> diagnostics;
    std::vector<Variant> variants;
    std::vector<std::string> chosen;
    system::Duration compiling{};
    system::Duration loading{};
  };

  explicit Session(const Options& options);
  /// Takes new builds, lets the display's time pass and serves the link. Returns whether the display was replaced.
  bool tick();
  /// Stops an upload, and tells how it ended.
  void finish();

  const Options& options() const { return options_; }
  const system::OpenLink& link() const { return link_; }
  const Builds& builds() const { return builds_; }
  bool building() { return builder_.busy(); }
  /// Whether a build has ended, well or not.
  bool started() const { return display_ || builds_.failed; }
  const TrafficLog& traffic() const { return traffic_; }
  std::optional<Uploader::Status> upload() { return uploader_ ? std::optional(uploader_->status()) : std::nullopt; }
  bool has_display() const { return display_ != nullptr; }
  LiveDisplay& display();
  /// Those that can be chosen.
  std::vector<std::string> languages();
  bool finger_down() const { return finger_down_; }

  void touch(Point at, simulate::TouchPhase phase);
  void turn(int steps);
  void set(const std::string& variable, const std::string& value);
  void set_language(const std::string& language);
  void choose(std::vector<std::string> variants);
  /// Builds again, and starts as at power-on.
  void restart();

 private:
  void accept(Built built);
  void replace_display(std::unique_ptr<LiveDisplay> next);
  bool user_is_busy();
  void exchange();
  void report_upload(const Uploader::Status& status);

  const Options& options_;
  system::OpenLink link_;
  std::unique_ptr<Uploader> uploader_;
  Builder builder_;
  Builds builds_;
  std::unique_ptr<LiveDisplay> display_;
  std::unique_ptr<LiveDisplay>
      successor_;  ///< The same with all languages, while the user is in the middle of something.
  bool has_one_language_ = false;
  std::string wanted_language_;  ///< Chosen while only another was built.
  Keepsake keepsake_;
  bool forgets_ = false;
  bool finger_down_ = false;
  std::optional<PageId> turned_on_;  ///< Where the knob has moved the focus, which a new display would not have.
  bool replaced_ = false;
  TrafficLog traffic_;
  std::string last_said_;
  int uploads_reported_ = 0;
  system::SystemClock clock_;
  system::Duration ticked_ = clock_.now();
};

}  // namespace panelc::serve
