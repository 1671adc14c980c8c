#include "compiler/serve/http.h"
#include "compiler/serve/traffic_log.h"
#include "compiler/serve/warm_store.h"
#include "tests/support/test.h"

namespace panelc::test {
namespace {

/// The server on port 8480 repeats the field `name`.
std::string http_answer(const std::string& received) {
  return serve::answer_http(received, 8480,
                            [](const serve::Request& request) { return serve::Reply{.body = request.text("name")}; })
      .value_or("no answer yet");
}

TEST_CASE("a request is answered only when it is whole, and its form is decoded") {
  const std::string request =
      "POST /set HTTP/1.1\r\nhOsT: localhost:8480\r\nContent-Length: 17\r\n\r\nname=a+%C3%A4%26b";
  for (std::size_t size = 0; size < request.size(); ++size)
    CHECK(http_answer(request.substr(0, size)) == "no answer yet");
  const std::string answer = http_answer(request);
  CHECK(answer.starts_with("HTTP/1.1 200 OK\r\n"));
  CHECK(answer.ends_with("\r\n\r\na \xC3\xA4&b"));
  CHECK_CONTAINS(answer, "Content-Length: 6\r\n");
  CHECK_CONTAINS(answer, "Content-Security-Policy: default-src 'none'; script-src 'self';");
}

TEST_CASE("a request from another site, or a malformed one, is refused") {
  const std::string host = "Host: 127.0.0.1:8480\r\n";
  const auto [headers, status] = GENERATE_COPY(table<std::string, std::string>({
      {host, "200"},
      {host + "Origin: http://127.0.0.1:8480\r\n", "200"},
      {"", "403"},
      {"Host: 127.0.0.1\r\n", "403"},
      {"Host: 127.0.0.1.site.invalid:8480\r\n", "403"},
      {host + "Origin: null\r\n", "403"},
      {host + "Origin: http://127.0.0.1:8481\r\n", "403"},
      {host + "Host: site.invalid\r\n", "400"},
      {host + "Content-Length: -1\r\n", "400"},
      {host + "Transfer-Encoding: chunked\r\n", "400"},
      {host + "Content-Length: 2\r\n\r\n%4", "400"},
      {host + "Content-Length: 20000\r\n", "413"},
      {host + "Cookie: " + std::string(20000, 'x') + "\r\n", "413"},
  }));
  INFO(headers.substr(0, 100));
  CHECK(http_answer("POST /?name=x HTTP/1.1\r\n" + headers + "\r\n").substr(9, 3) == status);
}

TEST_CASE("the traffic's news leaves out polls, but no key and no change") {
  serve::TrafficLog log;
  for (const std::string text : {">fan = 1, pump = 0", "<ok", ">read fan", "<fan = 1", ">read pump", "<pump = 0",
                                 "<key a", "<key a", ">read fan", "<fan = 2", "<heat = 5"}) {
    log.add({text[0] == '>' ? serve::TrafficLine::From::kHost : serve::TrafficLine::From::kDisplay, text.substr(1)});
  }
  std::string news;
  for (const serve::TrafficLine& line : log.lines(false)) news += line.text + ";";
  CHECK(news == "fan = 1, pump = 0;key a;key a;fan = 2;heat = 5;");
  CHECK(log.lines(true).size() == 11);
}

TEST_CASE("the warm store keeps what recent builds used, and no more") {
  serve::WarmStore store;
  int made = 0;
  const auto produce = [&](std::string_view text) {
    return store.produce(Recipe(text).digest(), [&] {
      ++made;
      return to_bytes(text);
    });
  };
  store.start_build([] { return false; });
  const output::Blob once = produce("once");
  for (int build = 0; build <= serve::WarmStore::kBuildsRemembered; ++build) {
    store.start_build([] { return false; });
    CHECK(as_text(store.read(produce("always"))) == "always");
  }
  CHECK(made == 2);
  CHECK_CONTAINS(failure_of([&] { store.read(once); }), "[io]");
  CHECK(as_text(store.read(produce("once"))) == "once");

  store.start_build([] { return true; });
  CHECK_CONTAINS(failure_of([&] { produce("always"); }), "[interrupted]");
}

}  // namespace
}  // namespace panelc::test
