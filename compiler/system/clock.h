#pragma once

#include <chrono>
#include <string>
#include <string_view>

namespace panelc::system {

/// A length of time, or a moment counted from a clock's start. Write `milliseconds(20)` or `seconds(2)`.
using Duration = std::chrono::microseconds;
using std::chrono::milliseconds;
using std::chrono::seconds;

class Clock {
 public:
  virtual ~Clock() = default;

  /// Never runs backwards.
  virtual Duration now() const = 0;
  virtual void sleep(Duration time) = 0;
};

class SystemClock final : public Clock {
 public:
  Duration now() const override;
  void sleep(Duration time) override;
};

/// A date and time as a display's calendar holds it, without a time zone.
struct DateTime {
  int year = 2000;
  int month = 1;
  int day = 1;
  int hour = 0;
  int minute = 0;
  int second = 0;
  friend bool operator==(const DateTime&, const DateTime&) = default;
};

DateTime local_time();
bool is_valid(const DateTime& time);
/// `now`, or `2031-12-24T18:30:00`. Throws Error if it is neither.
DateTime parse_date_time(std::string_view text);
/// Such as `2031-12-24 18:30:00`.
std::string to_text(const DateTime& time);
/// Whole seconds from 1970.
std::chrono::seconds since_epoch(const DateTime& time);
DateTime operator+(const DateTime& time, Duration later);
/// 0 is Sunday.
int weekday(const DateTime& time);

}  // namespace panelc::system
