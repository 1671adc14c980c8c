#pragma once

#include <asio/ip/tcp.hpp>

namespace panelc::system {

/// 0 is any free port. Throws std::system_error.
inline void listen_on_loopback(asio::ip::tcp::acceptor& acceptor, std::uint16_t port) {
  acceptor.open(asio::ip::tcp::v4());
#ifndef _WIN32
  // It frees the port of a run that has just ended. On Windows it would take that of a running one.
  acceptor.set_option(asio::socket_base::reuse_address(true));
#endif
  acceptor.bind({asio::ip::address_v4::loopback(), port});
  acceptor.listen();
}

}  // namespace panelc::system
