#pragma once

#include "compiler/serve/http.h"
#include "compiler/serve/session.h"

namespace panelc::serve {

/// The page and its requests. The screen is drawn only while someone asks for it.
class Site {
 public:
  explicit Site(Session& session) : session_(session) {}

  /// Says that what was last drawn is out of date, and that more may change soon.
  void stir();
  /// `age` is how long the request has waited.
  std::optional<Reply> route(const Request& request, system::Duration age);

 private:
  void refresh(bool exact);
  std::optional<Reply> state(const Request& request, system::Duration age);
  Reply screen();

  Session& session_;
  system::SystemClock clock_;
  system::Duration next_refresh_{};
  system::Duration lively_until_{};
  system::Duration refreshed_{};
  Image image_;
  std::string png_;  ///< Empty until it is asked for.
  std::string members_;
  int frame_ = 0;    ///< Counts the changes of the screen.
  int version_ = 0;  ///< Counts those, and the changes of `members_`.
};

}  // namespace panelc::serve
