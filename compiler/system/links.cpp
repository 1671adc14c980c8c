#include "compiler/system/links.h"

#include <fmt/core.h>

#include <asio/connect.hpp>
#include <asio/io_context.hpp>
#include <asio/ip/tcp.hpp>
#include <charconv>
#include <optional>

#include "compiler/system/listen.h"
#include "compiler/system/pseudo_terminal.h"

namespace panelc::system {
namespace {

using Tcp = asio::ip::tcp;

constexpr std::string_view kTcpPrefix = "tcp:";
constexpr std::size_t kSocketReadBytes = 4096;
/// For a connection to be made, or to take a byte.
constexpr Duration kSocketPatience = seconds(10);

std::optional<std::uint16_t> tcp_port_number(std::string_view text) {
  std::uint16_t number = 0;
  const auto [end, code] = std::from_chars(text.data(), text.data() + text.size(), number);
  return code == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

/// One connection, on which nothing waits without a bound.
struct Connection {
  asio::io_context context;
  Tcp::socket socket{context};
  std::error_code failure;

  /// Runs the operation that was started to its end. At the time-out, `stop` must make it end.
  void finish(Duration timeout, const auto& stop) {
    context.restart();
    context.run_for(timeout);
    if (context.stopped()) return;
    stop();
    context.run();
  }

  void await(auto& waiter, asio::socket_base::wait_type event, Duration timeout) {
    waiter.async_wait(event, [](const std::error_code& /*code*/) {});
    finish(timeout, [&] {
      std::error_code code;
      code = waiter.cancel(code);
    });
  }

  void set_up() {
    // A frame must not wait for the next.
    failure = socket.set_option(Tcp::no_delay(true), failure);
    failure = socket.non_blocking(true, failure);
  }

  void close() {
    std::error_code code;
    code = socket.close(code);
  }

  Bytes read(Duration timeout) {
    if (timeout > Duration::zero() && socket.available(failure) == 0) await(socket, Tcp::socket::wait_read, timeout);
    Bytes bytes(kSocketReadBytes);
    bytes.resize(socket.read_some(asio::buffer(bytes), failure));
    if (failure == asio::error::would_block) failure.clear();
    return bytes;
  }

  /// Returns what did not fit.
  ByteView write_some(ByteView bytes) {
    const std::size_t count = socket.write_some(asio::buffer(bytes.data(), bytes.size()), failure);
    if (failure == asio::error::would_block) failure.clear();
    return bytes.subspan(count);
  }
};

class TcpClient final : public Port {
 public:
  TcpClient(std::string name, const std::string& host, std::uint16_t port) : name_(std::move(name)) {
    const auto addresses = Tcp::resolver(line_.context).resolve(host, std::to_string(port), {}, line_.failure);
    if (!line_.failure) {
      asio::async_connect(line_.socket, addresses, [&](const std::error_code& code, const Tcp::endpoint& /*reached*/) {
        line_.failure = code == asio::error::operation_aborted ? asio::error::timed_out : code;
      });
      line_.finish(kSocketPatience, [&] { line_.close(); });
    }
    if (!line_.failure) line_.set_up();
    if (!line_.failure) return;
    throw Error("no-port", fmt::format("cannot connect to '{}': {}", name_, line_.failure.message()),
                "check the host and the port, and that the simulator or the serial server is running");
  }

  void write(ByteView bytes) override {
    for (bool waited = false; !bytes.empty(); waited = true) {
      if (waited) line_.await(line_.socket, Tcp::socket::wait_write, kSocketPatience);
      const ByteView rest = line_.write_some(bytes);
      require_connected();
      if (waited && rest.size() == bytes.size()) {
        throw Error("port-stalled", fmt::format("'{}' has stopped taking data", name_), "restart the other end");
      }
      bytes = rest;
    }
  }

  Bytes read(Duration timeout) override {
    Bytes bytes = line_.read(timeout);
    require_connected();
    return bytes;
  }

 private:
  void require_connected() const {
    if (!line_.failure) return;
    throw Error("disconnected", fmt::format("the connection to '{}' was closed", name_),
                "check the other end, then run the command again");
  }

  std::string name_;
  Connection line_;
};

/// Serves one client at a time. As on a wire, what nobody takes is lost.
class TcpListener final : public Port {
 public:
  explicit TcpListener(std::uint16_t port) {
    try {
      listen_on_loopback(acceptor_, port);
      acceptor_.non_blocking(true);
    } catch (const std::system_error& error) {
      throw Error("port-busy", fmt::format("cannot listen on port {}: {}", port, error.code().message()),
                  "choose another, or tcp:0 for any that is free");
    }
  }

  std::uint16_t port() const { return acceptor_.local_endpoint().port(); }

  void write(ByteView bytes) override {
    if (bytes.empty() || !line_.socket.is_open()) return;
    line_.write_some(bytes);
  }

  Bytes read(Duration timeout) override {
    if (!line_.socket.is_open()) {
      if (timeout > Duration::zero()) line_.await(acceptor_, Tcp::acceptor::wait_read, timeout);
      if (acceptor_.accept(line_.socket, line_.failure)) return {};
      line_.set_up();
      timeout = Duration::zero();
    }
    Bytes bytes = line_.read(timeout);
    if (line_.failure) line_.close();
    return bytes;
  }

 private:
  Connection line_;
  Tcp::acceptor acceptor_{line_.context};
};

}  // namespace

OpenLink open_link(const std::string& name) {
  if (!name.starts_with(kTcpPrefix)) {
    auto terminal = std::make_unique<PseudoTerminal>();
    terminal->link_at(name);
    std::string device = terminal->device();
    return {std::move(terminal), name, std::move(device)};
  }
  const std::optional<std::uint16_t> wanted = tcp_port_number(name.substr(kTcpPrefix.size()));
  if (!wanted) {
    throw Error("bad-option", fmt::format("'{}' is not tcp:PORT, with a port from 0 to 65535", name),
                "a link listens on loopback only, so it takes no host");
  }
  auto listener = std::make_unique<TcpListener>(*wanted);
  const std::uint16_t port = listener->port();
  return {std::move(listener), fmt::format("tcp:{}", port), fmt::format("tcp:127.0.0.1:{}", port)};
}

std::unique_ptr<Port> open_port(const std::string& name, const SerialSettings& settings) {
  if (!name.starts_with(kTcpPrefix)) return open_serial_port(name, settings);
  const std::size_t colon = name.rfind(':');
  const std::uint16_t port = tcp_port_number(name.substr(colon + 1)).value_or(0);
  if (colon <= kTcpPrefix.size() || port == 0) {
    throw Error("bad-option", fmt::format("'{}' is not tcp:HOST:PORT, with a port from 1 to 65535", name));
  }
  std::string host = name.substr(kTcpPrefix.size(), colon - kTcpPrefix.size());
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  return std::make_unique<TcpClient>(name, host, port);
}

}  // namespace panelc::system
