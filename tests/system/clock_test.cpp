#include "compiler/system/clock.h"
#include "tests/support/test.h"

namespace panelc::system {
namespace {

using test::failure_of;

TEST_CASE("dates are checked, and roll over") {
  CHECK(to_text(parse_date_time("2032-02-28T23:59:59") + seconds(1)) == "2032-02-29 00:00:00");
  CHECK(weekday(parse_date_time("2000-01-01 00:00:00")) == 6);
  CHECK_CONTAINS(failure_of([] { parse_date_time("2031-02-29T00:00:00"); }), "bad-option");
}

}  // namespace
}  // namespace panelc::system
