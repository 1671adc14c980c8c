#include "compiler/system/clock.h"

#include <fmt/core.h>

#include <ctime>
#include <thread>

#include "formats/error.h"

namespace panelc::system {
namespace {

constexpr int kTmFirstYear = 1900;

DateTime from_tm(const std::tm& parts) {
  return {parts.tm_year + kTmFirstYear, parts.tm_mon + 1, parts.tm_mday, parts.tm_hour, parts.tm_min, parts.tm_sec};
}

std::tm calendar_parts(std::chrono::seconds moment) {
  const std::time_t time = moment.count();
  std::tm parts{};
  ::gmtime_r(&time, &parts);
  return parts;
}

}  // namespace

Duration SystemClock::now() const {
  return std::chrono::duration_cast<Duration>(std::chrono::steady_clock::now().time_since_epoch());
}

void SystemClock::sleep(Duration time) {
  std::this_thread::sleep_for(time);
}

DateTime local_time() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  ::localtime_r(&now, &parts);
  return from_tm(parts);
}

bool is_valid(const DateTime& time) {
  return time + Duration::zero() == time;
}

DateTime parse_date_time(std::string_view text) {
  if (text == "now") return local_time();
  const std::string whole(text);
  for (const char* pattern : {"%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M:%S"}) {
    std::tm parts{};
    const char* end = ::strptime(whole.c_str(), pattern, &parts);
    if (end != nullptr && *end == '\0' && is_valid(from_tm(parts))) return from_tm(parts);
  }
  throw Error("bad-option", fmt::format("'{}' is not a date and time", text), "write 'now' or 2031-12-24T18:30:00");
}

std::string to_text(const DateTime& time) {
  return fmt::format("{:04}-{:02}-{:02} {:02}:{:02}:{:02}", time.year, time.month, time.day, time.hour, time.minute,
                     time.second);
}

std::chrono::seconds since_epoch(const DateTime& time) {
  std::tm parts{};
  parts.tm_year = time.year - kTmFirstYear;
  parts.tm_mon = time.month - 1;
  parts.tm_mday = time.day;
  parts.tm_hour = time.hour;
  parts.tm_min = time.minute;
  parts.tm_sec = time.second;
  return seconds(::timegm(&parts));
}

DateTime operator+(const DateTime& time, Duration later) {
  return from_tm(calendar_parts(since_epoch(time) + std::chrono::floor<seconds>(later)));
}

int weekday(const DateTime& time) {
  return calendar_parts(since_epoch(time)).tm_wday;
}

}  // namespace panelc::system
