#include "compiler/serve/http.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "compiler/system/loopback_server.h"
#include "formats/error.h"
#include "formats/text.h"

namespace panelc::serve {
namespace {

using Status = Reply::Status;
using Headers = std::map<std::string, std::string_view>;

constexpr std::size_t kMostHeadBytes = system::LoopbackServer::kMostRequestBytes / 2;
constexpr std::size_t kMostBodyBytes = system::LoopbackServer::kMostRequestBytes / 2;
constexpr std::string_view kHeadEnd = "\r\n\r\n";
/// Browsers leave it out of `Host`.
constexpr std::uint16_t kUsualHttpPort = 80;
constexpr std::string_view kFixedHeaders =
    "Connection: close\r\n"
    "Cache-Control: no-store\r\n"
    "X-Content-Type-Options: nosniff\r\n"
    "Cross-Origin-Resource-Policy: same-origin\r\n"
    "Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'\r\n";

/// Removes what comes before the first `mark`, and the mark.
std::string_view take_until(std::string_view& text, std::string_view mark) {
  const std::string_view taken = text.substr(0, text.find(mark));
  text.remove_prefix(std::min(text.size(), taken.size() + mark.size()));
  return taken;
}

template <class Number>
Number number_from(std::string_view text, int base = 10) {
  Number number = 0;
  const auto [end, code] = std::from_chars(text.data(), text.data() + text.size(), number, base);
  if (code == std::errc() && end == text.data() + text.size()) return number;
  throw Error("bad-request", fmt::format("'{}' is not a number that fits here", text));
}

std::string form_decoded(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '%') {
      if (text.size() - i < 3) throw Error("bad-request", "a '%' needs two digits");
      plain += static_cast<char>(number_from<std::uint8_t>(text.substr(i + 1, 2), 16));
      i += 2;
    } else {
      plain += text[i] == '+' ? ' ' : text[i];
    }
  }
  return plain;
}

void add_fields(Request& request, std::string_view form) {
  while (!form.empty()) {
    std::string_view field = take_until(form, "&");
    const std::string name = form_decoded(take_until(field, "="));
    request.fields[name] = form_decoded(field);
  }
}

Headers parse_headers(std::string_view head) {
  Headers headers;
  while (!head.empty()) {
    std::string_view value = take_until(head, "\r\n");
    const std::string name = lower_case(take_until(value, ":"));
    value.remove_prefix(std::min(value.size(), value.find_first_not_of(" \t")));
    const bool is_new = headers.emplace(name, value.substr(0, value.find_last_not_of(" \t") + 1)).second;
    if (!is_new && (name == "host" || name == "origin" || name == "content-length"))
      throw Error("bad-request", fmt::format("the header '{}' is repeated", name));
  }
  return headers;
}

/// Another site's name can be made to lead to this computer, and another site's page can send it a form.
bool is_our_own(Headers& headers, std::uint16_t port) {
  const std::string host = lower_case(headers["host"]);
  const auto names = [&](std::string_view name) {
    return host == fmt::format("{}:{}", name, port) || (port == kUsualHttpPort && host == name);
  };
  return (names("127.0.0.1") || names("localhost")) &&
         (!headers.contains("origin") || headers["origin"] == "http://" + host);
}

std::optional<Reply> reply_to(std::string_view received, std::uint16_t port, const Route& route) {
  if (received.substr(0, kMostHeadBytes).find(kHeadEnd) == std::string_view::npos) {
    if (received.size() < kMostHeadBytes) return std::nullopt;
    return Reply{Status::kTooLarge, "the headers are too long"};
  }
  std::string_view head = take_until(received, kHeadEnd);
  std::string_view version = take_until(head, "\r\n");
  const std::string_view method = take_until(version, " ");
  std::string_view target = take_until(version, " ");
  Headers headers = parse_headers(head);
  if (!version.starts_with("HTTP/1.") || headers.contains("transfer-encoding"))
    return Reply{Status::kBadRequest, "send HTTP/1.1, and give the length of any body"};
  if (!is_our_own(headers, port))
    return Reply{Status::kForbidden, fmt::format("this server is only for http://127.0.0.1:{}/", port)};
  if (method != "GET" && method != "POST") return Reply{Status::kWrongMethod, "use GET or POST"};
  const auto length = headers.contains("content-length") ? number_from<std::size_t>(headers["content-length"]) : 0;
  if (length > kMostBodyBytes) return Reply{Status::kTooLarge, "the body is too long"};
  if (received.size() < length) return std::nullopt;

  Request request{method == "POST", std::string(take_until(target, "?"))};
  add_fields(request, target);
  add_fields(request, received.substr(0, length));
  return route(request);
}

std::string_view phrase_of(Status status) {
  switch (status) {
    case Status::kOk: return "OK";
    case Status::kBadRequest: return "Bad Request";
    case Status::kForbidden: return "Forbidden";
    case Status::kNotFound: return "Not Found";
    case Status::kWrongMethod: return "Method Not Allowed";
    case Status::kTooLarge: return "Content Too Large";
    case Status::kUnavailable: return "Service Unavailable";
  }
  return "";
}

}  // namespace

const std::string& Request::text(std::string_view name) const {
  const auto found = fields.find(name);
  if (found == fields.end()) throw Error("bad-request", fmt::format("the field '{}' is missing", name));
  return found->second;
}

int Request::number(std::string_view name) const {
  return number_from<int>(text(name));
}

std::optional<std::string> answer_http(std::string_view received, std::uint16_t port, const Route& route) {
  std::optional<Reply> reply;
  try {
    reply = reply_to(received, port, route);
  } catch (const Error& error) {
    reply = Reply{Status::kBadRequest, error.what() + (error.hint.empty() ? "" : "; " + error.hint)};
  }
  if (!reply) return std::nullopt;
  return fmt::format("HTTP/1.1 {} {}\r\nContent-Type: {}\r\nContent-Length: {}\r\n{}\r\n{}",
                     static_cast<int>(reply->status), phrase_of(reply->status), reply->type, reply->body.size(),
                     kFixedHeaders, reply->body);
}

}  // namespace panelc::serve
