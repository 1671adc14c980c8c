/* Writes to standard output what a board would send. The status is 0 if every call and reply was as expected. */
#include <stdio.h>
#include <string.h>

#include "kiln.h"

#define EXPECT(condition) \
  if (!(condition)) return fprintf(stderr, "line %d: %s\n", __LINE__, #condition), 1
#define HEARS(bytes) hears(bytes "\xCC\x33\xC3\x3C", sizeof bytes + 3)

static kiln_parser parser;
static kiln_event event;

static int uart_write(void *context, const uint8_t *bytes, size_t count) {
  (void)context;
  return fwrite(bytes, 1, count, stdout) != count;
}

static int hears(const char *bytes, size_t count) {
  int events = 0;
  for (size_t i = 0; i < count; ++i) events += kiln_parse(&parser, (uint8_t)bytes[i], &event);
  return events == 1;
}

int main(void) {
  static const kiln_port port = {uart_write, NULL};
  static const int16_t samples[KILN_LENGTH_HISTORY] = {8, 7, 6, 5, 4, 3, 2, 1};
  EXPECT(kiln_handshake(&port) == KILN_OK);
  EXPECT(kiln_report_keys(&port) == KILN_OK);
  EXPECT(kiln_preload(&port) == KILN_OK);
  EXPECT(kiln_send_initial_values(&port) == KILN_OK);
  EXPECT(kiln_backlight(&port, 40) == KILN_OK);
  EXPECT(kiln_write_clock(&port, 2031, 12, 24, 18, 30, 5) == KILN_OK);
  EXPECT(kiln_set_door(&port, 1) == KILN_OK);
  EXPECT(kiln_set_target(&port, 1220) == KILN_OK);
  EXPECT(kiln_set_temperature(&port, -321) == KILN_OK);
  for (uint32_t i = 0; i < KILN_COUNT_ZONES; ++i) EXPECT(kiln_set_zones(&port, i, (uint16_t)(7 - i)) == KILN_OK);
  EXPECT(kiln_set_zones(&port, KILN_COUNT_ZONES, 1) == KILN_BAD_ARGUMENT);
  EXPECT(kiln_set_ink(&port, KILN_RGB(255, 128, 0)) == KILN_OK);
  EXPECT(kiln_set_firings(&port, 0x01020304) == KILN_OK);
  EXPECT(kiln_set_joules(&port, -6000000001LL) == KILN_OK);
  EXPECT(kiln_set_owner(&port, "Grace") == KILN_OK);
  EXPECT(kiln_set_status(&port, "Firing, $7") == KILN_OK);
  EXPECT(kiln_set_notes(&port, 1, "cone 6") == KILN_OK);
  EXPECT(kiln_set_history(&port, samples) == KILN_OK);
  EXPECT(kiln_push_history(&port, 13) == KILN_OK);
  EXPECT(kiln_send_bitmap_stamp(&port) == KILN_OK);
  EXPECT(kiln_send_bitmap_warning(&port) == KILN_OK);
  EXPECT(kiln_text_color(&port, KILN_ELEMENT_HOME_HEAT, KILN_RGB(255, 0, 0)) == KILN_OK);
  EXPECT(kiln_text_background(&port, KILN_ELEMENT_HOME_STATUS, 0, KILN_RGB(0, 0, 255)) == KILN_OK);
  EXPECT(kiln_request_target(&port) == KILN_OK);
  EXPECT(kiln_request_notes(&port, 1) == KILN_OK);
  EXPECT(kiln_show_page(&port, KILN_PAGE_SERVICE) == KILN_OK);

  EXPECT(hears(":>", 2) && event.kind == KILN_EVENT_ACK);
  EXPECT(hears("!>", 2) && event.kind == KILN_EVENT_ERROR);
  EXPECT(HEARS("\xAA\x79\x00\x01\x03") && event.kind == KILN_EVENT_KEY_DOWN && event.key == KILN_KEY_HOME_STOP);
  EXPECT(HEARS("\xAA\x78\x00\x02\x0A") && event.kind == KILN_EVENT_KEY_UP && event.key == KILN_KEY_SETUP_BACK);
  EXPECT(HEARS("\xAA\x73\x00\x10\x00\x20") && event.kind == KILN_EVENT_TOUCH_DOWN && event.x == 16 && event.y == 32);
  EXPECT(HEARS("\xAA\x77\x00\x08\x00\x0E\x03\xC0") && event.kind == KILN_EVENT_VARIABLE);
  EXPECT(event.address == KILN_VAR_TARGET && event.number == 960);
  EXPECT(HEARS("\xAA\x3E\xFF\xFE") && event.kind == KILN_EVENT_NUMBER && event.number == -2);
  EXPECT(HEARS("\xAA\x43two\0") && event.kind == KILN_EVENT_TEXT && strcmp(event.text, "two") == 0);
  EXPECT(HEARS("\xAA\x32\x00\x14") && event.kind == KILN_EVENT_PAGE && event.page == KILN_PAGE_SERVICE);
  return 0;
}
