#include "compiler/serve/serve.h"

#include <fmt/core.h>

#include "compiler/serve/site.h"
#include "compiler/system/loopback_server.h"
#include "compiler/system/terminal.h"

namespace panelc::serve {
namespace {

/// So that a browser's tab finds the next run.
constexpr std::uint16_t kUsualPort = 8480;
constexpr system::Duration kServeTick = system::milliseconds(10);
/// A firmware should not wait much longer for its answer than on a wire.
constexpr system::Duration kLinkedTick = system::milliseconds(2);

std::unique_ptr<system::LoopbackServer> open_server(std::optional<std::uint16_t> port) {
  try {
    return std::make_unique<system::LoopbackServer>(port.value_or(kUsualPort));
  } catch (const Error&) {
    if (port) throw;
    return std::make_unique<system::LoopbackServer>(0);
  }
}

}  // namespace

void run(const Options& options) {
  // It comes before any thread, so that none of them is ended by a signal and leaves its folders behind.
  system::Signals signals;
  const std::unique_ptr<system::LoopbackServer> server = open_server(options.port);
  const std::uint16_t port = server->port();
  Session session(options);
  Site site(session);
  bool announced = false;
  while (signals.take() != system::Signals::Kind::kStop) {
    server->wait(options.link.empty() ? kServeTick : kLinkedTick);
    if (session.tick()) site.stir();
    if (session.started() && !std::exchange(announced, true))
      options.on_ready(fmt::format("http://127.0.0.1:{}/", port), session.link().device);
    server->reply([&](std::string_view received, system::Duration age) {
      return answer_http(received, port, [&](const Request& request) { return site.route(request, age); });
    });
  }
  session.finish();
}

}  // namespace panelc::serve
