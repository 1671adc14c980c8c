/* Writes to standard output what a board would send. The status is 0 if every reply was understood. */
#include <stdio.h>
#include <string.h>

#include "kiln.h"

#define EXPECT(condition) \
  if (!(condition)) return fprintf(stderr, "line %d: %s\n", __LINE__, #condition), 1
#define HEARS(bytes) hears(bytes, sizeof bytes - 1)

static kiln_parser parser;
static kiln_event event;

static void uart_write(void *context, const uint8_t *bytes, size_t count) {
  (void)context;
  fwrite(bytes, 1, count, stdout);
}

static int hears(const char *bytes, size_t count) {
  int events = 0;
  for (size_t i = 0; i < count; ++i) events += kiln_parse(&parser, (uint8_t)bytes[i], &event);
  return events == 1;
}

int main(void) {
  static const kiln_display display = {uart_write, NULL};
  static const uint16_t samples[] = {100, 400, 900};
  int16_t number = 0;
  int32_t firings = 0;
  char note[KILN_LENGTH_NOTES + 1];
  kiln_backlight(&display, 40);
  kiln_clock(&display, 2031, 12, 24, 18, 30, 5);
  kiln_set_door(&display, 1);
  kiln_set_target(&display, 1220);
  kiln_set_temperature(&display, -321);
  for (size_t i = 0; i < KILN_COUNT_ZONES; ++i) kiln_set_zones(&display, i, (uint16_t)(7 - i));
  for (size_t i = 0; i < KILN_COUNT_FANS; ++i) kiln_set_fans(&display, i, (int16_t)i);
  kiln_set_alarms(&display, 0x8001);
  kiln_set_firings(&display, 0x01020304);
  kiln_set_joules(&display, -6000000001LL);
  kiln_set_owner(&display, "Grace");
  kiln_set_status(&display, "Firing, $7");
  kiln_set_news(&display, "The door is open");
  kiln_set_notes(&display, 1, "cone 6");
  kiln_clear_draught(&display);
  kiln_append_history(&display, samples, 3);
  kiln_write_16(&display, KILN_VAR_POWER, KILN_LIBRARY_LOGO << 8 | KILN_ICON_LOGO);
  kiln_play(&display, KILN_SOUND_CHIME, 32);
  kiln_beep(&display, 80);
  kiln_request_target(&display);
  kiln_request_notes(&display, 1);
  kiln_show_page(&display, KILN_PAGE_TREND);
  kiln_ask_page(&display);
  kiln_restart(&display);

  EXPECT(!HEARS("\x5A\xA5\x05\x82\x4F\x4B\xA5\xEF") && parser.acknowledged == 1 && parser.damaged == 0);
  EXPECT(HEARS("\x5A\xA5\x08\x83\x50\x5C\x01\x00\x05\x5C\x77") && kiln_key_of(&event) == KILN_KEY_HOME_STOP);
  EXPECT(HEARS("\x5A\xA5\x08\x83\x00\x14\x01\x00\x14\x4B\xD7") && kiln_page_of(&event) == KILN_PAGE_SERVICE);
  EXPECT(HEARS("\x5A\xA5\x08\x83\x50\x5B\x01\x03\xC0\x9D\xA0") && kiln_decode_target(&event, &number) && number == 960);
  EXPECT(!kiln_decode_door(&event, &number));
  EXPECT(HEARS("\x5A\xA5\x08\x83\x50\x55\x01\x00\x01\x5E\x28") && kiln_decode_fans(&event, 1, &number) && number == 1);
  EXPECT(HEARS("\x5A\xA5\x0A\x83\x50\x50\x02\x00\x01\x11\x70\x71\x9F") && kiln_decode_firings(&event, &firings));
  EXPECT(firings == 70000);
  EXPECT(HEARS("\x5A\xA5\x0C\x83\x50\x18\x03\x74\x77\x6F\xFF\xFF\x00\xDA\x22") && kiln_decode_notes(&event, 1, note));
  EXPECT(strcmp(note, "two") == 0);
  return 0;
}
