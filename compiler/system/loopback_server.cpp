#include "compiler/system/loopback_server.h"

#include <fmt/core.h>

#include <array>
#include <asio/io_context.hpp>
#include <asio/ip/tcp.hpp>
#include <asio/write.hpp>
#include <deque>

#include "compiler/system/listen.h"
#include "formats/error.h"

namespace panelc::system {

struct LoopbackServer::Client {
  asio::ip::tcp::socket socket;
  Duration connected{};
  std::array<char, 4096> piece{};
  std::string received;
  std::optional<std::string> reply;
  bool reading = false;
  bool writing = false;
  bool ended = false;  ///< It will send no more, but may still listen.

  void close() {
    std::error_code code;
    code = socket.close(code);
  }
};

struct LoopbackServer::Sockets {
  asio::io_context context;
  asio::ip::tcp::acceptor acceptor{context};
  std::deque<std::shared_ptr<Client>> clients;
  SystemClock clock;
  bool accepting = false;

  void start_accepting() {
    accepting = true;
    acceptor.async_accept([this](const std::error_code& failure, asio::ip::tcp::socket socket) {
      accepting = false;
      if (failure) return;
      if (clients.size() == kMostClients) {
        clients.front()->close();
        clients.pop_front();
      }
      clients.push_back(std::make_shared<Client>(Client{std::move(socket), clock.now()}));
    });
  }

  /// It goes on after the reply: closing a socket that has unread bytes would throw that reply away.
  static void start_reading(const std::shared_ptr<Client>& client) {
    client->reading = true;
    client->socket.async_read_some(
        asio::buffer(client->piece), [client](const std::error_code& failure, std::size_t count) {
          client->reading = false;
          client->ended = static_cast<bool>(failure);
          client->received.append(client->piece.data(), std::min(count, kMostRequestBytes - client->received.size()));
        });
  }

  static void start_writing(const std::shared_ptr<Client>& client) {
    client->writing = true;
    asio::async_write(client->socket, asio::buffer(*client->reply),
                      [client](std::error_code code, std::size_t /*count*/) {
                        client->writing = false;
                        code = client->socket.shutdown(asio::socket_base::shutdown_send, code);
                      });
  }
};

LoopbackServer::LoopbackServer(std::uint16_t port) : sockets_(std::make_unique<Sockets>()) {
  try {
    listen_on_loopback(sockets_->acceptor, port);
  } catch (const std::system_error& error) {
    throw Error("port-busy", fmt::format("cannot listen on port {}: {}", port, error.code().message()),
                "choose another, or 0 for any that is free");
  }
}

LoopbackServer::~LoopbackServer() = default;

std::uint16_t LoopbackServer::port() const {
  return sockets_->acceptor.local_endpoint().port();
}

void LoopbackServer::wait(Duration timeout) {
  if (!sockets_->accepting) sockets_->start_accepting();
  for (const std::shared_ptr<Client>& client : sockets_->clients) {
    if (!client->reading && !client->ended) Sockets::start_reading(client);
  }
  sockets_->context.restart();
  sockets_->context.run_one_for(timeout);
  sockets_->context.poll();
}

void LoopbackServer::reply(const Answer& answer) {
  for (const std::shared_ptr<Client>& client : sockets_->clients) {
    const Duration age = sockets_->clock.now() - client->connected;
    if (!client->reply) {
      client->reply = answer(client->received, age);
      if (client->reply) Sockets::start_writing(client);
    }
    if (age > kLongestConnection || (client->ended && !client->writing)) client->close();
  }
  std::erase_if(sockets_->clients, [](const std::shared_ptr<Client>& client) { return !client->socket.is_open(); });
}

}  // namespace panelc::system
