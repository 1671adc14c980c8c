#include "compiler/system/clock.h"

#include <fmt/core.h>

#include <cstdio>
#include <ctime>
#include <thread>

#include "formats/error.h"

namespace panelc::system {
namespace {

namespace chrono = std::chrono;

/// Months and days past their end roll over.
chrono::sys_days day_of(const DateTime& time) {
  return chrono::sys_days((chrono::year(time.year) / 1 + chrono::months(time.month - 1)) / 1) +
         chrono::days(time.day - 1);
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
  const std::tm parts = *std::localtime(&now);
  constexpr int kTmFirstYear = 1900;
  return {parts.tm_year + kTmFirstYear, parts.tm_mon + 1, parts.tm_mday, parts.tm_hour, parts.tm_min, parts.tm_sec};
}

bool is_valid(const DateTime& time) {
  return time + Duration::zero() == time;
}

DateTime parse_date_time(std::string_view text) {
  if (text == "now") return local_time();
  const std::string whole(text);
  DateTime time;
  int length = 0;
  const int fields = std::sscanf(whole.c_str(), "%4d-%2d-%2d%*1[T ]%2d:%2d:%2d%n", &time.year, &time.month, &time.day,
                                 &time.hour, &time.minute, &time.second, &length);
  if (fields == 6 && length == std::ssize(whole) && time.year >= 0 && is_valid(time)) return time;
  throw Error("bad-option", fmt::format("'{}' is not a date and time", text), "write 'now' or 2031-12-24T18:30:00");
}

std::string to_text(const DateTime& time) {
  return fmt::format("{:04}-{:02}-{:02} {:02}:{:02}:{:02}", time.year, time.month, time.day, time.hour, time.minute,
                     time.second);
}

std::chrono::seconds since_epoch(const DateTime& time) {
  return day_of(time).time_since_epoch() + chrono::hours(time.hour) + chrono::minutes(time.minute) +
         seconds(time.second);
}

DateTime operator+(const DateTime& time, Duration later) {
  const chrono::sys_seconds moment(since_epoch(time) + chrono::floor<seconds>(later));
  const chrono::sys_days day = chrono::floor<chrono::days>(moment);
  const chrono::year_month_day date(day);
  const auto second = static_cast<int>((moment - day).count());
  return {static_cast<int>(date.year()),
          static_cast<int>(static_cast<unsigned>(date.month())),
          static_cast<int>(static_cast<unsigned>(date.day())),
          second / 3600,
          second / 60 % 60,
          second % 60};
}

int weekday(const DateTime& time) {
  return static_cast<int>(chrono::weekday(day_of(time + Duration::zero())).c_encoding());
}

}  // namespace panelc::system
