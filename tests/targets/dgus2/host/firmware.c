/* Uses the header of the project in host_test.cpp, and prints what differs from the frames of DWIN's manual. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "rig.h"

static char sent[2048];
static rig_parser parser;
static rig_event event;

#define EXPECT(condition) ((condition) ? (void)0 : (void)printf("line %d: %s\n", __LINE__, #condition))

static void record(void *context, const uint8_t *bytes, size_t count) {
  size_t i;
  EXPECT(context == sent);
  for (i = 0; i < count; ++i) sprintf(sent + strlen(sent), sent[0] ? " %02X" : "%02X", bytes[i]);
}

static void expect_sent(const char *frames) {
  if (strcmp(sent, frames) != 0) printf("sent %s\nnot  %s\n", sent, frames);
  sent[0] = '\0';
}

/* Returns the number of events in these bytes. */
static int receive(const char *digits) {
  int events = 0;
  char *end;
  for (; *digits; digits = end) events += rig_parse(&parser, (uint8_t)strtoul(digits, &end, 16), &event);
  return events;
}

static void without_crc(const rig_display *display) {
  const uint16_t samples[2] = {1, 0x0203};
  uint16_t wide[4] = {0x4E00, 0x0041, 0, 0};
  char text[251];
  char frame[64];
  int16_t level = 0;
  int32_t hours = 0;
  uint16_t bank = 0;

  rig_set_level(display, 1234);
  expect_sent("5A A5 05 82 50 00 04 D2");
  rig_request_level(display);
  expect_sent("5A A5 04 83 50 00 01");
  rig_set_hours(display, -2);
  expect_sent("5A A5 07 82 50 02 FF FF FF FE");
  rig_set_total(display, 0x0102030405060708LL);
  expect_sent("5A A5 0B 82 50 04 01 02 03 04 05 06 07 08");
  rig_set_banks(display, 2, 0xFFFE);
  rig_set_banks(display, 3, 1);
  expect_sent("5A A5 05 82 50 0A FF FE");
  rig_set_title(display, "Hi");
  expect_sent("5A A5 07 82 50 10 48 69 FF FF");
  rig_set_title(display, "Hello there");
  expect_sent("5A A5 0B 82 50 10 48 65 6C 6C 6F FF FF FF");
  rig_set_greeting(display, wide);
  expect_sent("5A A5 09 82 50 20 4E 00 00 41 FF FF");
  memset(text, 'x', sizeof text);
  text[242] = '\0';
  rig_set_story(display, text);
  EXPECT(strncmp(sent, "5A A5 F3 82 51 00 78", 20) == 0 && strcmp(sent + 3 * 246, "5A A5 07 82 51 78 78 78 FF FF") == 0);
  sent[0] = '\0';

  rig_show_page(display, RIG_PAGE_MORE);
  expect_sent("5A A5 07 82 00 84 5A 01 00 07");
  rig_play(display, RIG_SOUND_ALARM, 0x40);
  expect_sent("5A A5 07 82 00 A0 03 01 40 00");
  rig_backlight(display, 200);
  expect_sent("5A A5 04 82 00 82 64");
  rig_clock(display, 2018, 6, 27, 21, 21, 21);
  expect_sent("5A A5 0B 82 00 10 12 06 1B 03 15 15 15 00 5A A5 0B 82 00 9C 5A A5 12 06 1B 15 15 15");
  rig_clock(display, 2000, 1, 1, 0, 0, 0);
  expect_sent("5A A5 0B 82 00 10 00 01 01 06 00 00 00 00 5A A5 0B 82 00 9C 5A A5 00 01 01 00 00 00");
  rig_restart(display);
  expect_sent("5A A5 07 82 00 04 55 AA 5A A5");
  rig_append_trend(display, samples, 2);
  expect_sent("5A A5 0D 82 03 10 5A A5 01 00 00 02 00 01 02 03");
  rig_clear_trend(display);
  expect_sent("5A A5 05 82 03 01 00 00");

  /* Noise, an acknowledgement, a frame cut short, and then a whole one. */
  EXPECT(receive("00 5A 5A A5 03 82 4F 4B 5A A5 06 83 5A A5 06 83 50 00 01 FF FE") == 1);
  EXPECT(parser.acknowledged == 1 && parser.damaged == 1);
  EXPECT(rig_decode_level(&event, &level) && level == -2);
  EXPECT(!rig_decode_hours(&event, &hours) && rig_key_of(&event) == -1);
  EXPECT(receive("5A A5 0C 83 50 00 04 00 01 00 00 00 01 86 A0") == 1 && rig_decode_hours(&event, &hours) && hours == 100000);
  EXPECT(receive("5A A5 06 83 50 09 01 00 05") == 1 && !rig_decode_banks(&event, 0, &bank) && rig_decode_banks(&event, 1, &bank) && bank == 5);
  EXPECT(receive("5A A5 0A 83 50 10 03 61 62 63 FF FF FF") == 1 && rig_decode_title(&event, text) && strcmp(text, "abc") == 0);
  EXPECT(receive("5A A5 08 83 50 20 02 00 42 FF FF") == 1 && rig_decode_greeting(&event, wide) && wide[0] == 0x42 && !wide[1]);
  EXPECT(receive("5A A5 06 83 00 14 01 00 07") == 1 && rig_page_of(&event) == 7);
  sprintf(frame, "5A A5 06 83 %02X %02X 01 00 07", RIG_KEYS_VP >> 8, RIG_KEYS_VP & 0xFF);
  EXPECT(receive(frame) == 1 && rig_key_of(&event) == RIG_KEY_HOME_GO);
}

static void with_crc(const rig_display *display) {
  rig_request(display, 0x000F, 1);
  expect_sent("5A A5 06 83 00 0F 01 ED 90");
  EXPECT(receive("5A A5 05 82 4F 4B A5 EF") == 0 && parser.acknowledged == 1);
  EXPECT(receive("5A A5 08 83 00 0F 01 14 10 43 F1") == 0 && parser.damaged == 1);
  EXPECT(receive("5A A5 08 83 00 0F 01 14 10 43 F0") == 1 && event.vp == 0x000F && event.bytes[0] == 0x14);
}

int main(void) {
  const rig_display display = {record, sent};
  (RIG_CRC ? with_crc : without_crc)(&display);
  puts("done");
  return 0;
}
