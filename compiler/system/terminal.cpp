#include "compiler/system/terminal.h"

#include "compiler/system/native.h"

namespace panelc::system {

std::optional<std::string> InputLines::next() {
  // A longer line is handed over in parts, so that input without line ends cannot fill the memory.
  constexpr std::size_t kLongestLine = 65536;
  while (!ended_ && pending_.find('\n') == std::string::npos) {
    const std::optional<std::string> piece = native::waiting_input();
    if (piece && piece->empty()) break;
    ended_ = !piece;
    pending_ += piece.value_or("");
    if ((ended_ && !pending_.empty()) || pending_.size() > kLongestLine) pending_ += '\n';
  }
  const std::size_t end = pending_.find('\n');
  if (end == std::string::npos) return std::nullopt;
  std::string line = pending_.substr(0, end);
  pending_.erase(0, end + 1);
  return line;
}

}  // namespace panelc::system
