#include "compiler/serve/traffic_log.h"

#include <utility>

namespace panelc::serve {

bool TrafficLog::is_news(const TrafficLine& line) {
  using From = TrafficLine::From;
  const std::string& text = line.text;
  if (line.from == From::kSimulator) unanswered_ = 0;
  if (line.from == From::kHost && text.starts_with("read ")) ++unanswered_;
  if (text == "ok" || text.starts_with("read ") || text.starts_with("handshake")) return false;
  const std::size_t subject_end = text.starts_with("page ") ? text.find(' ') : text.find(" = ");
  if (subject_end == std::string::npos) return true;
  const std::string first = text.substr(0, text.find(", "));
  const std::string before = std::exchange(said_[text.substr(0, subject_end)], first);
  if (line.from != From::kDisplay || unanswered_ == 0) return true;
  --unanswered_;
  return !before.empty() && before != first;
}

void TrafficLog::add(TrafficLine line) {
  line.number = ++count_;
  if (is_news(line)) news_.push_back(line);
  all_.push_back(std::move(line));
  for (std::deque<TrafficLine>* lines : {&all_, &news_}) {
    if (lines->size() > kMostLines) lines->pop_front();
  }
}

}  // namespace panelc::serve
