#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>

// As much of HTTP/1.1 as one page on this computer needs.

namespace panelc::serve {

struct Request {
  bool is_post = false;
  std::string path;
  std::map<std::string, std::string, std::less<>> fields;  ///< Of the query and of a form in the body, decoded.

  // Both throw Error if the field is missing or malformed.
  const std::string& text(std::string_view name) const;
  int number(std::string_view name) const;
};

struct Reply {
  enum class Status {
    kOk = 200,
    kBadRequest = 400,
    kForbidden = 403,
    kNotFound = 404,
    kWrongMethod = 405,
    kTooLarge = 413,
    kUnavailable = 503,
  };

  Status status = Status::kOk;
  std::string body;
  std::string_view type = "text/plain; charset=utf-8";
};

/// May give no reply yet. An Error that it throws is a bad request.
using Route = std::function<std::optional<Reply>(const Request&)>;

/// The bytes to send to a client of `port` that has sent `received`; nothing while the request is incomplete. Only
/// requests that name this computer, and that come from our own page or from no page, reach `route`.
std::optional<std::string> answer_http(std::string_view received, std::uint16_t port, const Route& route);

}  // namespace panelc::serve
