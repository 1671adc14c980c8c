#pragma once

#include <utility>

#include "compiler/serve/outline.h"
#include "compiler/serve/traffic_log.h"
#include "compiler/serve/warm_store.h"
#include "compiler/targets/rig.h"

namespace panelc::serve {

/// What passes from the display of one build to that of the next.
struct Keepsake {
  std::string screen;  ///< Its name in the first language.
  std::string page;    ///< In case that screen is gone.
  std::string language;
  /// Only those that differ from their initial value, so that an edit of `initial` shows.
  std::map<std::string, std::string> values;
  std::deque<std::pair<std::string, std::string>> samples;  ///< As they were added to graphs.
};

/// The simulated display of one build.
class LiveDisplay {
 public:
  /// `linked`: a firmware outside is on the line.
  LiveDisplay(std::shared_ptr<const ScratchOutput> folder, Outline outline, bool linked);

  targets::Rig& rig() { return rig_; }
  const output::Manifest& manifest() const { return *folder_->compiled().manifest; }
  const std::shared_ptr<const ScratchOutput>& folder() const { return folder_; }
  const Outline& outline() const { return outline_; }
  bool has_knob() { return rig_.device().inside() == nullptr; }
  /// False where only a firmware outside knows the page and the values.
  bool has_state() { return !linked_ || !has_knob(); }
  /// Those that are built.
  std::vector<std::string> languages() const;
  /// The elements that a user may set, graphs among them.
  const std::vector<targets::VariableElement>& elements() const { return elements_; }

  void save(Keepsake& keepsake);
  /// What this build no longer has is passed over.
  void restore(const Keepsake& keepsake);
  // Each throws Error for a name that the description lacks.
  void show(const std::string& page);
  void set_language(const std::string& language);

  /// Whether a keypad is open, whose digits could not be kept.
  bool is_typing();
  const Outline::Widget* widget_at(Point at);

  std::vector<TrafficLine> take_traffic() { return std::exchange(traffic_, {}); }
  /// What the display has sent to the firmware outside.
  Bytes take_output() { return std::exchange(output_, {}); }

 private:
  using Screen = output::Behaviour::Screen;

  void hear(ByteView bytes, bool from_host);
  const Screen* present();
  /// The first in that language that `fits`; null if there is none.
  const Screen* find(const std::string& language, const std::function<bool(const Screen&)>& fits) const;
  void go(const Screen& screen);

  bool linked_;
  Outline outline_;
  std::vector<TrafficLine> traffic_;
  Bytes output_;
  std::shared_ptr<const ScratchOutput> folder_;  ///< A simulator reads a picture when it first draws it.
  std::unique_ptr<targets::TrafficDecoder> decoder_;
  targets::Rig rig_;
  std::vector<targets::VariableElement> elements_;
  std::map<std::string, std::string> initial_;
};

}  // namespace panelc::serve
