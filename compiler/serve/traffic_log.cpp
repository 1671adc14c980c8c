#include "compiler/serve/traffic_log.h"

#include <utility>

namespace panelc::serve {

bool TrafficLog::is_news(const TrafficLine& line) {
  const std::string& text = line.text;
  if (text == "ok" || text.starts_with("read ") || text.starts_with("handshake")) return false;
  const std::size_t subject_end = text.starts_with("page ") ? text.find(' ') : text.find(" = ");
  if (subject_end == std::string::npos) return true;
  return std::exchange(said_[text.substr(0, subject_end)], text) != text;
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
