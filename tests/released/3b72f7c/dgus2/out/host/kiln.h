/* Made by panelc for the project 'kiln' on DMG32240F028_01W. Do not edit.
 *
 * C99 and C++, without heap or global state. The serial link is 115200 baud, 8N1.
 *
 *   kiln_display display = {uart_write, &uart};
 *   kiln_show_page(&display, page);
 *
 *   kiln_parser parser = {0};
 *   kiln_event event;
 *   if (kiln_parse(&parser, received_byte, &event)) ...
 */
#ifndef KILN_PANELC_H
#define KILN_PANELC_H

#include <stddef.h>
#include <stdint.h>

/* Whether frames carry a CRC. It must agree with the T5LCFG.CFG that the display has loaded. */
#ifndef KILN_CRC
#define KILN_CRC 1
#endif
#define KILN_BAUD 115200ul
#define KILN_WIDTH 320u
#define KILN_HEIGHT 240u

/* Pages */
#define KILN_PAGE_SERVICE 20u
#define KILN_PAGE_TREND 3u
#define KILN_PAGE_SETUP 2u
#define KILN_PAGE_HOME 0u
#define KILN_PAGE_SPLASH 4u

/* Addresses of variables */
#define KILN_VAR_DOOR 0x505Du /* i16 */
#define KILN_VAR_TARGET 0x505Bu /* i16 */
#define KILN_VAR_TEMPERATURE 0x505Au /* i16 */
#define KILN_VAR_ZONES 0x5057u /* u16 */
#define KILN_COUNT_ZONES 3u
#define KILN_VAR_FANS 0x5053u /* i16 */
#define KILN_COUNT_FANS 2u
#define KILN_VAR_PROGRAMME 0x5052u /* i16 */
#define KILN_VAR_POWER 0x504Bu /* i16 */
#define KILN_VAR_ALARMS 0x6100u /* u16 */
#define KILN_VAR_FIRINGS 0x5050u /* i32 */
#define KILN_VAR_JOULES 0x504Cu /* i64 */
#define KILN_VAR_OWNER 0x5042u /* string */
#define KILN_LENGTH_OWNER 16u
#define KILN_VAR_STATUS 0x5035u /* string */
#define KILN_LENGTH_STATUS 24u
#define KILN_VAR_NEWS 0x5020u /* string */
#define KILN_LENGTH_NEWS 40u
#define KILN_VAR_NOTES 0x5013u /* string */
#define KILN_COUNT_NOTES 2u
#define KILN_LENGTH_NOTES 8u
#define KILN_VAR_DRAUGHT 0x1800u /* graph */
#define KILN_LENGTH_DRAUGHT 20u
#define KILN_VAR_HISTORY 0x1000u /* graph */
#define KILN_LENGTH_HISTORY 20u

/* Keys */
#define KILN_KEY_SERVICE_DONE 1
#define KILN_KEY_SETUP_BACK 4
#define KILN_KEY_HOME_STOP 5
#define KILN_KEY_HOME_FIRE 3

/* Keys are reported as writes to this VP. */
#define KILN_KEYS_VP 0x505Cu

/* Sounds */
#define KILN_SOUND_CHIME 2u
#define KILN_SOUND_TICK 1u

/* Icons, and the slots of their libraries */
#define KILN_ICON_BADGE 2u
#define KILN_LIBRARY_BADGE 17u
#define KILN_ICON_LOGO 1u
#define KILN_LIBRARY_LOGO 17u
#define KILN_ICON_SIGNS_3 3u
#define KILN_LIBRARY_SIGNS_3 20u
#define KILN_ICON_SIGNS_7 7u
#define KILN_LIBRARY_SIGNS_7 20u

/* Sending */

/* `write` is called once for each whole frame, of at most 248 bytes, and must be done with them when it returns. */
typedef struct kiln_display {
  void (*write)(void *context, const uint8_t *bytes, size_t count);
  void *context;
} kiln_display;

/* CRC-16/MODBUS. */
static inline uint16_t kiln_crc16(const uint8_t *bytes, size_t count) {
  unsigned crc = 0xFFFFu;
  int bit;
  while (count-- > 0) {
    crc ^= *bytes++;
    for (bit = 0; bit < 8; ++bit) crc = (crc >> 1) ^ ((crc & 1u) != 0 ? 0xA001u : 0u);
  }
  return (uint16_t)crc;
}

#define KILN_FRAME_HEAD 6u
#define KILN_FRAME_DATA 240u

/* Sends `frame`, which has `count` bytes of data after its head, and room for two more. */
static inline void kiln_send(const kiln_display *display, uint8_t *frame, uint8_t command, uint16_t vp, size_t count) {
  size_t size = KILN_FRAME_HEAD + count;
  frame[0] = 0x5A;
  frame[1] = 0xA5;
  frame[3] = command;
  frame[4] = (uint8_t)(vp >> 8);
  frame[5] = (uint8_t)vp;
  if (KILN_CRC) {
    const uint16_t crc = kiln_crc16(frame + 3, size - 3);
    frame[size++] = (uint8_t)crc;
    frame[size++] = (uint8_t)(crc >> 8);
  }
  frame[2] = (uint8_t)(size - 3);
  display->write(display->context, frame, size);
}

/* Writes `total` bytes from `vp` on: the first `count` from `bytes`, and then FF. If `words` is not null, it stands
 * for `bytes`, high byte first. */
static inline void kiln_write_padded(const kiln_display *display, uint16_t vp, const uint8_t *bytes,
    const uint16_t *words, size_t count, size_t total) {
  uint8_t frame[KILN_FRAME_HEAD + KILN_FRAME_DATA + 2];
  size_t done = 0;
  while (done < total) {
    size_t n;
    for (n = 0; n < KILN_FRAME_DATA && done < total; ++n, ++done) {
      uint8_t byte = 0xFF;
      if (done < count) byte = words ? (uint8_t)(words[done / 2] >> (done % 2 == 0 ? 8 : 0)) : bytes[done];
      frame[KILN_FRAME_HEAD + n] = byte;
    }
    kiln_send(display, frame, 0x82, vp, n);
    vp = (uint16_t)(vp + n / 2);
  }
}

/* Writes any number of bytes from `vp` on. */
static inline void kiln_write(const kiln_display *display, uint16_t vp, const uint8_t *bytes, size_t count) {
  kiln_write_padded(display, vp, bytes, NULL, count, count);
}

static inline void kiln_write_words(const kiln_display *display, uint16_t vp, const uint16_t *words, size_t count) {
  kiln_write_padded(display, vp, NULL, words, 2 * count, 2 * count);
}

static inline void kiln_write_16(const kiln_display *display, uint16_t vp, uint16_t value) {
  kiln_write_words(display, vp, &value, 1);
}

static inline void kiln_write_32(const kiln_display *display, uint16_t vp, uint32_t value) {
  const uint16_t words[2] = {(uint16_t)(value >> 16), (uint16_t)value};
  kiln_write_words(display, vp, words, 2);
}

static inline void kiln_write_64(const kiln_display *display, uint16_t vp, uint64_t value) {
  const uint16_t words[4] = {(uint16_t)(value >> 48), (uint16_t)(value >> 32), (uint16_t)(value >> 16), (uint16_t)value};
  kiln_write_words(display, vp, words, 4);
}

/* Writes at most `most` bytes of a text in the project's code page, and the FF FF that ends it. */
static inline void kiln_write_text(const kiln_display *display, uint16_t vp, const char *text, size_t most) {
  size_t count = 0;
  while (count < most && text[count] != '\0') ++count;
  kiln_write_padded(display, vp, (const uint8_t *)text, NULL, count, count + count % 2 + 2);
}

/* The same for UTF-16 that ends in 0. `most` still counts bytes. */
static inline void kiln_write_utf16(const kiln_display *display, uint16_t vp, const uint16_t *text, size_t most) {
  size_t count = 0;
  while (count < most / 2 && text[count] != 0) ++count;
  kiln_write_padded(display, vp, NULL, text, 2 * count, 2 * count + 2);
}

/* Asks for any number of words from `vp` on. Each 124 come back as one event. */
static inline void kiln_request(const kiln_display *display, uint16_t vp, size_t words) {
  while (words > 0) {
    uint8_t frame[KILN_FRAME_HEAD + 3];
    const uint8_t n = (uint8_t)(words < 124 ? words : 124);
    frame[KILN_FRAME_HEAD] = n;
    kiln_send(display, frame, 0x83, vp, 1);
    vp = (uint16_t)(vp + n);
    words -= n;
  }
}

/* Commands */

static inline void kiln_show_page(const kiln_display *display, uint16_t page) {
  kiln_write_32(display, 0x0084, (uint32_t)0x5A010000ul | page);
}

/* The answer is an event that kiln_page_of() knows. */
static inline void kiln_ask_page(const kiln_display *display) {
  kiln_request(display, 0x0014, 1);
}

/* From 0 to 100. */
static inline void kiln_backlight(const kiln_display *display, uint8_t percent) {
  const uint8_t level = percent < 100 ? percent : (uint8_t)100;
  kiln_write(display, 0x0082, &level, 1);
}

/* Plays a clip of the project's sounds. A volume of 64 is full. */
static inline void kiln_play(const kiln_display *display, uint8_t sound, uint8_t volume) {
  const uint8_t bytes[4] = {sound, 0x01, volume, 0x00};
  kiln_write(display, 0x00A0, bytes, 4);
}

/* For a project without sounds: sounds the buzzer, for at most 2,040 ms. */
static inline void kiln_beep(const kiln_display *display, uint16_t milliseconds) {
  kiln_write_16(display, 0x00A0, (uint16_t)(milliseconds < 2040 ? (milliseconds + 7) / 8 : 255));
}

/* Sets the clock of a module that has one. The year is from 2000 to 2099. */
static inline void kiln_clock(const kiln_display *display, uint16_t year, uint8_t month, uint8_t day, uint8_t hour,
    uint8_t minute, uint8_t second) {
  const uint8_t bytes[8] = {0x5A, 0xA5, (uint8_t)(year % 100), month, day, hour, minute, second};
  kiln_write(display, 0x009C, bytes, 8);
}

static inline void kiln_restart(const kiln_display *display) {
  kiln_write_32(display, 0x0004, (uint32_t)0x55AA5AA5ul);
}

/* Adds samples to a curve channel, oldest first. The display looks once in 20 ms, so send at most 110 that often. */
static inline void kiln_curve_append(const kiln_display *display, uint8_t channel, const uint16_t *samples, size_t count) {
  while (count > 0) {
    uint8_t frame[KILN_FRAME_HEAD + 6 + 2 * 110 + 2];
    uint8_t *out = frame + KILN_FRAME_HEAD;
    const size_t n = count < 110 ? count : 110;
    size_t i;
    *out++ = 0x5A;
    *out++ = 0xA5;
    *out++ = 0x01;
    *out++ = 0x00;
    *out++ = channel;
    *out++ = (uint8_t)n;
    for (i = 0; i < n; ++i, ++samples) {
      *out++ = (uint8_t)(*samples >> 8);
      *out++ = (uint8_t)*samples;
    }
    kiln_send(display, frame, 0x82, 0x0310, 6 + 2 * n);
    count -= n;
  }
}

static inline void kiln_curve_clear(const kiln_display *display, uint8_t channel) {
  kiln_write_16(display, (uint16_t)(0x0301 + 2 * channel), 0);
}

/* Receiving */

/* Words from the display: a report of a touch, or the answer to a request. */
typedef struct kiln_event {
  uint16_t vp;
  uint8_t words;
  const uint8_t *bytes; /* High byte first. Valid until the next call of kiln_parse(). */
} kiln_event;

/* Start from zeros: `= {0}` in C, `= {}` in C++. */
typedef struct kiln_parser {
  uint16_t have;
  uint16_t acknowledged; /* Counts writes that the display has acknowledged. */
  uint16_t damaged;      /* Counts frames that were dropped. */
  uint8_t frame[3 + 255];
} kiln_parser;

/* Whether the first `have` bytes can be the start of an acknowledgement or of an event. */
static inline int kiln_frame_may_start(const uint8_t *frame, size_t have) {
  const unsigned crc_bytes = KILN_CRC ? 2u : 0u;
  if (frame[0] != 0x5A || (have > 1 && frame[1] != 0xA5)) return 0;
  if (have < 4) return 1;
  if (frame[3] == 0x82) return frame[2] == 3 + crc_bytes;
  if (frame[3] != 0x83 || frame[2] < 4 + crc_bytes) return 0;
  return have < 7 || frame[2] == 4 + 2u * frame[6] + crc_bytes;
}

/* Takes one received byte. Returns 1, and fills `event`, when that completes one. Noise is skipped. */
static inline int kiln_parse(kiln_parser *parser, uint8_t byte, kiln_event *event) {
  uint8_t *frame = parser->frame;
  size_t size;
  frame[parser->have++] = byte;
  while (parser->have > 0 && !kiln_frame_may_start(frame, parser->have)) {
    if (parser->have > 3 && frame[0] == 0x5A && frame[1] == 0xA5) ++parser->damaged;
    --parser->have;
    for (size = 0; size < parser->have; ++size) frame[size] = frame[size + 1];
  }
  size = parser->have;
  if (size < 4 || size < 3u + frame[2]) return 0;
  parser->have = 0;
  /* The CRC of a message with its own CRC after it is zero. */
  if (KILN_CRC && kiln_crc16(frame + 3, size - 3) != 0) {
    ++parser->damaged;
    return 0;
  }
  if (frame[3] == 0x82) {
    ++parser->acknowledged;
    return 0;
  }
  event->vp = (uint16_t)((unsigned)frame[4] << 8 | frame[5]);
  event->words = frame[6];
  event->bytes = frame + 7;
  return 1;
}

/* The bytes of `words` words at `vp`, or null if the event does not have them all. */
static inline const uint8_t *kiln_find(const kiln_event *event, uint16_t vp, size_t words) {
  const size_t skipped = (uint16_t)(vp - event->vp);
  return vp >= event->vp && skipped < event->words && words <= event->words - skipped ? event->bytes + 2 * skipped : NULL;
}

static inline uint16_t kiln_from_16(const uint8_t *bytes) {
  return (uint16_t)((unsigned)bytes[0] << 8 | bytes[1]);
}

static inline uint32_t kiln_from_32(const uint8_t *bytes) {
  return (uint32_t)kiln_from_16(bytes) << 16 | kiln_from_16(bytes + 2);
}

static inline uint64_t kiln_from_64(const uint8_t *bytes) {
  return (uint64_t)kiln_from_32(bytes) << 32 | kiln_from_32(bytes + 4);
}

/* Copies the text at `vp`, of at most `most` bytes, and ends it with 0. Returns 0 if the event does not have it. */
static inline int kiln_find_text(const kiln_event *event, uint16_t vp, char *text, size_t most) {
  const uint8_t *bytes = kiln_find(event, vp, 1);
  size_t have, n;
  if (!bytes) return 0;
  have = 2u * event->words - (size_t)(bytes - event->bytes);
  for (n = 0; n < most && n < have && bytes[n] != 0; ++n) {
    if (bytes[n] == 0xFF && (n + 1 == have || bytes[n + 1] == 0xFF)) break;
    text[n] = (char)bytes[n];
  }
  text[n] = '\0';
  return 1;
}

/* The same for UTF-16. `most` still counts bytes. */
static inline int kiln_find_utf16(const kiln_event *event, uint16_t vp, uint16_t *text, size_t most) {
  const uint8_t *bytes = kiln_find(event, vp, 1);
  size_t n;
  if (!bytes) return 0;
  for (n = 0; n < most / 2 && kiln_find(event, vp, n + 1); ++n) {
    text[n] = kiln_from_16(bytes + 2 * n);
    if (text[n] == 0 || text[n] == 0xFFFF) break;
  }
  text[n] = 0;
  return 1;
}

/* The page that an event names, or -1. */
static inline int32_t kiln_page_of(const kiln_event *event) {
  const uint8_t *bytes = kiln_find(event, 0x0014, 1);
  return bytes ? (int32_t)kiln_from_16(bytes) : -1;
}

/* The key that an event reports, or -1. */
static inline int32_t kiln_key_of(const kiln_event *event) {
  const uint8_t *bytes = kiln_find(event, 0x505C, 1);
  return bytes ? (int32_t)kiln_from_16(bytes) : -1;
}

/* Variables. A decode function returns 1, and stores the value, if the event has that variable. */

static inline void kiln_set_door(const kiln_display *display, int16_t value) {
  kiln_write_16(display, KILN_VAR_DOOR, (uint16_t)value);
}
static inline void kiln_request_door(const kiln_display *display) {
  kiln_request(display, KILN_VAR_DOOR, 1);
}
static inline int kiln_decode_door(const kiln_event *event, int16_t *value) {
  const uint8_t *bytes = kiln_find(event, KILN_VAR_DOOR, 1);
  if (bytes) *value = (int16_t)kiln_from_16(bytes);
  return bytes != NULL;
}

static inline void kiln_set_target(const kiln_display *display, int16_t value) {
  kiln_write_16(display, KILN_VAR_TARGET, (uint16_t)value);
}
static inline void kiln_request_target(const kiln_display *display) {
  kiln_request(display, KILN_VAR_TARGET, 1);
}
static inline int kiln_decode_target(const kiln_event *event, int16_t *value) {
  const uint8_t *bytes = kiln_find(event, KILN_VAR_TARGET, 1);
  if (bytes) *value = (int16_t)kiln_from_16(bytes);
  return bytes != NULL;
}

static inline void kiln_set_temperature(const kiln_display *display, int16_t value) {
  kiln_write_16(display, KILN_VAR_TEMPERATURE, (uint16_t)value);
}
static inline void kiln_request_temperature(const kiln_display *display) {
  kiln_request(display, KILN_VAR_TEMPERATURE, 1);
}
static inline int kiln_decode_temperature(const kiln_event *event, int16_t *value) {
  const uint8_t *bytes = kiln_find(event, KILN_VAR_TEMPERATURE, 1);
  if (bytes) *value = (int16_t)kiln_from_16(bytes);
  return bytes != NULL;
}

static inline void kiln_set_zones(const kiln_display *display, size_t index, uint16_t value) {
  if (index < 3) kiln_write_16(display, (uint16_t)(KILN_VAR_ZONES + 1u * index), (uint16_t)value);
}
static inline void kiln_request_zones(const kiln_display *display, size_t index) {
  if (index < 3) kiln_request(display, (uint16_t)(KILN_VAR_ZONES + 1u * index), 1);
}
static inline int kiln_decode_zones(const kiln_event *event, size_t index, uint16_t *value) {
  const uint8_t *bytes = index < 3 ? kiln_find(event, (uint16_t)(KILN_VAR_ZONES + 1u * index), 1) : NULL;
  if (bytes) *value = (uint16_t)kiln_from_16(bytes);
  return bytes != NULL;
}

static inline void kiln_set_fans(const kiln_display *display, size_t index, int16_t value) {
  if (index < 2) kiln_write_16(display, (uint16_t)(KILN_VAR_FANS + 2u * index), (uint16_t)value);
}
static inline void kiln_request_fans(const kiln_display *display, size_t index) {
  if (index < 2) kiln_request(display, (uint16_t)(KILN_VAR_FANS + 2u * index), 1);
}
static inline int kiln_decode_fans(const kiln_event *event, size_t index, int16_t *value) {
  const uint8_t *bytes = index < 2 ? kiln_find(event, (uint16_t)(KILN_VAR_FANS + 2u * index), 1) : NULL;
  if (bytes) *value = (int16_t)kiln_from_16(bytes);
  return bytes != NULL;
}

static inline void kiln_set_programme(const kiln_display *display, int16_t value) {
  kiln_write_16(display, KILN_VAR_PROGRAMME, (uint16_t)value);
}
static inline void kiln_request_programme(const kiln_display *display) {
  kiln_request(display, KILN_VAR_PROGRAMME, 1);
}
static inline int kiln_decode_programme(const kiln_event *event, int16_t *value) {
  const uint8_t *bytes = kiln_find(event, KILN_VAR_PROGRAMME, 1);
  if (bytes) *value = (int16_t)kiln_from_16(bytes);
  return bytes != NULL;
}

static inline void kiln_set_power(const kiln_display *display, int16_t value) {
  kiln_write_16(display, KILN_VAR_POWER, (uint16_t)value);
}
static inline void kiln_request_power(const kiln_display *display) {
  kiln_request(display, KILN_VAR_POWER, 1);
}
static inline int kiln_decode_power(const kiln_event *event, int16_t *value) {
  const uint8_t *bytes = kiln_find(event, KILN_VAR_POWER, 1);
  if (bytes) *value = (int16_t)kiln_from_16(bytes);
  return bytes != NULL;
}

static inline void kiln_set_alarms(const kiln_display *display, uint16_t value) {
  kiln_write_16(display, KILN_VAR_ALARMS, (uint16_t)value);
}
static inline void kiln_request_alarms(const kiln_display *display) {
  kiln_request(display, KILN_VAR_ALARMS, 1);
}
static inline int kiln_decode_alarms(const kiln_event *event, uint16_t *value) {
  const uint8_t *bytes = kiln_find(event, KILN_VAR_ALARMS, 1);
  if (bytes) *value = (uint16_t)kiln_from_16(bytes);
  return bytes != NULL;
}

static inline void kiln_set_firings(const kiln_display *display, int32_t value) {
  kiln_write_32(display, KILN_VAR_FIRINGS, (uint32_t)value);
}
static inline void kiln_request_firings(const kiln_display *display) {
  kiln_request(display, KILN_VAR_FIRINGS, 2);
}
static inline int kiln_decode_firings(const kiln_event *event, int32_t *value) {
  const uint8_t *bytes = kiln_find(event, KILN_VAR_FIRINGS, 2);
  if (bytes) *value = (int32_t)kiln_from_32(bytes);
  return bytes != NULL;
}

static inline void kiln_set_joules(const kiln_display *display, int64_t value) {
  kiln_write_64(display, KILN_VAR_JOULES, (uint64_t)value);
}
static inline void kiln_request_joules(const kiln_display *display) {
  kiln_request(display, KILN_VAR_JOULES, 4);
}
static inline int kiln_decode_joules(const kiln_event *event, int64_t *value) {
  const uint8_t *bytes = kiln_find(event, KILN_VAR_JOULES, 4);
  if (bytes) *value = (int64_t)kiln_from_64(bytes);
  return bytes != NULL;
}

static inline void kiln_set_owner(const kiln_display *display, const char *text) {
  kiln_write_text(display, KILN_VAR_OWNER, text, 16);
}
static inline void kiln_request_owner(const kiln_display *display) {
  kiln_request(display, KILN_VAR_OWNER, 8);
}
static inline int kiln_decode_owner(const kiln_event *event, char text[17]) {
  return kiln_find_text(event, KILN_VAR_OWNER, text, 16);
}

static inline void kiln_set_status(const kiln_display *display, const char *text) {
  kiln_write_text(display, KILN_VAR_STATUS, text, 24);
}
static inline void kiln_request_status(const kiln_display *display) {
  kiln_request(display, KILN_VAR_STATUS, 12);
}
static inline int kiln_decode_status(const kiln_event *event, char text[25]) {
  return kiln_find_text(event, KILN_VAR_STATUS, text, 24);
}

static inline void kiln_set_news(const kiln_display *display, const char *text) {
  kiln_write_text(display, KILN_VAR_NEWS, text, 40);
}
static inline void kiln_request_news(const kiln_display *display) {
  kiln_request(display, KILN_VAR_NEWS, 20);
}
static inline int kiln_decode_news(const kiln_event *event, char text[41]) {
  return kiln_find_text(event, KILN_VAR_NEWS, text, 40);
}

static inline void kiln_set_notes(const kiln_display *display, size_t index, const char *text) {
  if (index < 2) kiln_write_text(display, (uint16_t)(KILN_VAR_NOTES + 5u * index), text, 8);
}
static inline void kiln_request_notes(const kiln_display *display, size_t index) {
  if (index < 2) kiln_request(display, (uint16_t)(KILN_VAR_NOTES + 5u * index), 4);
}
static inline int kiln_decode_notes(const kiln_event *event, size_t index, char text[9]) {
  return index < 2 && kiln_find_text(event, (uint16_t)(KILN_VAR_NOTES + 5u * index), text, 8);
}

static inline void kiln_append_draught(const kiln_display *display, const uint16_t *samples, size_t count) {
  kiln_curve_append(display, 1, samples, count);
}
static inline void kiln_clear_draught(const kiln_display *display) {
  kiln_curve_clear(display, 1);
}

static inline void kiln_append_history(const kiln_display *display, const uint16_t *samples, size_t count) {
  kiln_curve_append(display, 0, samples, count);
}
static inline void kiln_clear_history(const kiln_display *display) {
  kiln_curve_clear(display, 0);
}

#endif
