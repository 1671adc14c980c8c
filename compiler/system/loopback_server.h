#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "compiler/system/clock.h"

namespace panelc::system {

/// Listens on 127.0.0.1. Each connection gets one reply, and is then closed. No client can make another wait.
class LoopbackServer {
 public:
  /// No more is read from a client.
  static constexpr std::size_t kMostRequestBytes = 32 << 10;
  /// One more takes the place of the oldest.
  static constexpr std::size_t kMostClients = 64;
  static constexpr Duration kLongestConnection = seconds(15);

  /// Is given all that a client has sent, and the time since it connected. Without a reply, it is asked again later.
  using Answer = std::function<std::optional<std::string>(std::string_view received, Duration age)>;

  /// 0 is any free port. Throws Error with the check `port-busy`.
  explicit LoopbackServer(std::uint16_t port);
  ~LoopbackServer();

  std::uint16_t port() const;
  /// Waits up to `timeout` for anything to arrive.
  void wait(Duration timeout);
  /// Never waits.
  void reply(const Answer& answer);

 private:
  struct Client;
  struct Sockets;
  std::unique_ptr<Sockets> sockets_;
};

}  // namespace panelc::system
