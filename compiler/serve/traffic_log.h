#pragma once

#include <deque>
#include <map>
#include <string>

namespace panelc::serve {

/// One decoded message, or a remark about the line.
struct TrafficLine {
  enum class From { kHost, kDisplay, kSimulator };

  From from = From::kHost;
  std::string text;
  int number = 0;  ///< From 1, in the log.
};

/// The latest traffic. A firmware asks for the same values again and again, so what tells anything new is also kept
/// apart.
class TrafficLog {
 public:
  static constexpr std::size_t kMostLines = 300;

  void add(TrafficLine line);
  const std::deque<TrafficLine>& lines(bool with_polls) const { return with_polls ? all_ : news_; }

 private:
  bool is_news(const TrafficLine& line);

  std::deque<TrafficLine> all_;
  std::deque<TrafficLine> news_;
  std::map<std::string, std::string> said_;  ///< The last message about each variable, and about the page.
  int unanswered_ = 0;
  int count_ = 0;
};

}  // namespace panelc::serve
