/* Written by panelc for a TOPWAY display. Do not edit. C99 or C++; no heap.
 *
 *   static int uart_write(void *context, const uint8_t *bytes, size_t count);
 *   const kiln_port port = {uart_write, NULL};
 *   kiln_preload(&port);
 *
 * Give every byte from the display to kiln_parse(). Texts are in the project's code page.
 */
#ifndef KILN_PANELC_H
#define KILN_PANELC_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define KILN_WIDTH 320u
#define KILN_HEIGHT 240u
#define KILN_BAUD 115200u

#define KILN_FRAMING_BASIC 0
#define KILN_FRAMING_LENGTH 1
#define KILN_FRAMING_CRC 2
#ifndef KILN_FRAMING
#define KILN_FRAMING KILN_FRAMING_BASIC
#endif

/* The longest frame that the parser keeps. This holds any reply to the functions here. */
#ifndef KILN_PARSER_BYTES
#define KILN_PARSER_BYTES 144
#endif

/* What the functions that send return. */
#define KILN_OK 0
#define KILN_WRITE_FAILED (-1)
#define KILN_BAD_ARGUMENT (-2)
#define KILN_HOLDS_TAIL (-3) /* Basic framing cannot carry CC 33 C3 3C. Nothing was sent. */

#define KILN_KEY(page, id) ((uint32_t)(page) << 8 | (uint32_t)(id))
#define KILN_ELEMENT(is_number, page, id) ((uint32_t)(is_number) << 24 | KILN_KEY(page, id))
#define KILN_RGB(r, g, b) ((uint16_t)((unsigned)(r) >> 3 << 11 | (unsigned)(g) >> 2 << 5 | (unsigned)(b) >> 3))

/* Pages */
#define KILN_PAGE_SERVICE 20u
#define KILN_PAGE_SETUP 2u
#define KILN_PAGE_HOME 1u
#define KILN_PAGE_SETUP_TARGET 3u
#define KILN_PAGE_SETUP_PROGRAMME 4u
#define KILN_PAGE_KEYBOARD 5u

/* Addresses of variables */
#define KILN_VAR_DOOR 0x080014u /* i16 */
#define KILN_VAR_TARGET 0x08000Eu /* i16 */
#define KILN_VAR_TEMPERATURE 0x08000Cu /* i16 */
#define KILN_VAR_ZONES 0x080006u /* u16 */
#define KILN_COUNT_ZONES 3u
#define KILN_VAR_PROGRAMME 0x080004u /* i16 */
#define KILN_VAR_FAN 0x080002u /* i16 */
#define KILN_VAR_POWER 0x080000u /* i16 */
#define KILN_VAR_INK 0x080100u /* u16 */
#define KILN_VAR_FIRINGS 0x020004u /* i32 */
#define KILN_VAR_PRICE 0x020000u /* i32 */
#define KILN_VAR_JOULES 0x030000u /* i64 */
#define KILN_VAR_OWNER 0x000200u /* string */
#define KILN_LENGTH_OWNER 16u
#define KILN_VAR_STATUS 0x000180u /* string */
#define KILN_LENGTH_STATUS 24u
#define KILN_VAR_NOTES 0x000080u /* string */
#define KILN_COUNT_NOTES 2u
#define KILN_LENGTH_NOTES 8u
#define KILN_VAR_HISTORY 0x060000u /* graph */
#define KILN_LENGTH_HISTORY 8u

/* Keys */
#define KILN_KEY_SERVICE_DONE KILN_KEY(20, 9)
#define KILN_KEY_SETUP_OWNER KILN_KEY(2, 0)
#define KILN_KEY_SETUP_TARGET KILN_KEY(2, 1)
#define KILN_KEY_SETUP_PROGRAMME KILN_KEY(2, 2)
#define KILN_KEY_SETUP_FAN_OFF KILN_KEY(2, 3)
#define KILN_KEY_SETUP_FAN_ON KILN_KEY(2, 4)
#define KILN_KEY_SETUP_POWER_STEP_0 KILN_KEY(2, 5)
#define KILN_KEY_SETUP_POWER_STEP_1 KILN_KEY(2, 6)
#define KILN_KEY_SETUP_POWER_STEP_2 KILN_KEY(2, 7)
#define KILN_KEY_SETUP_POWER_STEP_3 KILN_KEY(2, 8)
#define KILN_KEY_SETUP_POWER_STEP_4 KILN_KEY(2, 9)
#define KILN_KEY_SETUP_LIGHT KILN_KEY(2, 12)
#define KILN_KEY_SETUP_RESET KILN_KEY(2, 11)
#define KILN_KEY_SETUP_BACK KILN_KEY(2, 10)
#define KILN_KEY_HOME_STOP KILN_KEY(1, 3)
#define KILN_KEY_HOME_COOLER KILN_KEY(1, 2)
#define KILN_KEY_HOME_HOTTER KILN_KEY(1, 1)
#define KILN_KEY_HOME_SETUP KILN_KEY(1, 0)
#define KILN_KEY_SETUP_TARGET_DONE KILN_KEY(3, 8)
#define KILN_KEY_SETUP_PROGRAMME_ITEM_0 KILN_KEY(4, 0)
#define KILN_KEY_SETUP_PROGRAMME_ITEM_1 KILN_KEY(4, 1)
#define KILN_KEY_SETUP_PROGRAMME_ITEM_2 KILN_KEY(4, 2)

/* Strings and numbers on pages */
#define KILN_ELEMENT_SERVICE_NOTES_1 KILN_ELEMENT(0, 20, 0)
#define KILN_ELEMENT_SETUP_OWNER KILN_ELEMENT(0, 2, 0)
#define KILN_ELEMENT_SETUP_TARGET KILN_ELEMENT(1, 2, 0)
#define KILN_ELEMENT_HOME_HEAT KILN_ELEMENT(1, 1, 0)
#define KILN_ELEMENT_HOME_FIRINGS KILN_ELEMENT(1, 1, 1)
#define KILN_ELEMENT_HOME_JOULES KILN_ELEMENT(1, 1, 2)
#define KILN_ELEMENT_HOME_STATUS KILN_ELEMENT(0, 1, 0)

/* Numbers of images */
#define KILN_ICON_BADGE 2u
#define KILN_ICON_LOGO 1u
#define KILN_ANIMATION_SPINNER 0u

/* Sending */

typedef struct {
  /* Sends all the bytes and returns 0, or returns anything else. A frame takes several calls. */
  int (*write)(void *context, const uint8_t *bytes, size_t count);
  void *context;
} kiln_port;

static inline uint16_t kiln_crc(uint16_t crc, const uint8_t *bytes, size_t count) {
  for (size_t i = 0; i < count; ++i) {
    crc ^= bytes[i];
    for (int bit = 0; bit < 8; ++bit) crc = (uint16_t)((crc & 1u) ? (crc >> 1) ^ 0xA001u : crc >> 1);
  }
  return crc;
}

/* Stores the low `width` bytes of a value, high byte first. */
static inline void kiln_put(uint8_t *to, uint64_t value, size_t width) {
  for (; width > 0; value >>= 8) to[--width] = (uint8_t)value;
}

static inline uint64_t kiln_take(const uint8_t *from, size_t width) {
  uint64_t value = 0;
  for (size_t i = 0; i < width; ++i) value = value << 8 | from[i];
  return value;
}

/* Bytes in a number at this address; 0 for a string. */
static inline size_t kiln_width_at(uint32_t address) {
  if (address >= 0xFFFF00u) return 1;
  if (address >= 0x040000u) return 2;
  if (address >= 0x030000u) return 8;
  return address >= 0x020000u ? 4 : 0;
}

/* Byte `i` of what a frame carries: `head`, then `items` of `width` bytes each, which is 1 or 2. */
static inline uint8_t kiln_frame_byte(const uint8_t *head, size_t head_bytes, const void *items, size_t width,
    size_t i) {
  if (i < head_bytes) return head[i];
  i -= head_bytes;
  if (width == 1) return ((const uint8_t *)items)[i];
  return (uint8_t)(((const uint16_t *)items)[i / 2] >> (i % 2 ? 0 : 8));
}

/* Sends one frame. `head` is the command and its fixed parameters. */
static inline int kiln_send_frame(const kiln_port *port, const uint8_t *head, size_t head_bytes,
    const void *items, size_t width, size_t count) {
  const size_t size = head_bytes + width * count;
  uint8_t buffer[32];
  size_t used = 0;
  uint16_t crc = 0xFFFFu;
  if (size > 0xFFFFu - 4) return KILN_BAD_ARGUMENT;
  buffer[used++] = 0xAA;
#if KILN_FRAMING == KILN_FRAMING_BASIC
  uint32_t last_four = 0;
  for (size_t i = 0; i < size; ++i) {
    last_four = last_four << 8 | kiln_frame_byte(head, head_bytes, items, width, i);
    if (last_four == 0xCC33C33Cu) return KILN_HOLDS_TAIL;
  }
#else
  kiln_put(buffer + used, size + 4, 2);
  used += 2;
#endif
  for (size_t i = 0; i < size; ++i) {
    buffer[used] = kiln_frame_byte(head, head_bytes, items, width, i);
    if (KILN_FRAMING == KILN_FRAMING_CRC) crc = kiln_crc(crc, buffer + used, 1);
    if (++used + 4 < sizeof buffer) continue;
    if (port->write(port->context, buffer, used) != 0) return KILN_WRITE_FAILED;
    used = 0;
  }
  kiln_put(buffer + used, 0xCC33C33Cu, 4);
  if (KILN_FRAMING == KILN_FRAMING_CRC) {
    crc = kiln_crc(crc, buffer + used, 2);
    buffer[used + 2] = (uint8_t)crc;
    buffer[used + 3] = (uint8_t)(crc >> 8);
  }
  return port->write(port->context, buffer, used + 4) == 0 ? KILN_OK : KILN_WRITE_FAILED;
}

/* Sends any command with up to two parameters, each of 0 to 8 bytes. */
static inline int kiln_command(const kiln_port *port, uint8_t command, uint64_t first, size_t first_bytes,
    uint64_t second, size_t second_bytes) {
  uint8_t head[17];
  if (first_bytes > 8 || second_bytes > 8) return KILN_BAD_ARGUMENT;
  head[0] = command;
  kiln_put(head + 1, first, first_bytes);
  kiln_put(head + 1 + first_bytes, second, second_bytes);
  return kiln_send_frame(port, head, 1 + first_bytes + second_bytes, head, 1, 0);
}

/* Answered by a KILN_EVENT_TEXT. */
static inline int kiln_handshake(const kiln_port *port) {
  return kiln_command(port, 0x30, 0, 0, 0, 0);
}

static inline int kiln_show_page(const kiln_port *port, uint16_t page) {
  return kiln_command(port, 0x70, page, 2, 0, 0);
}

/* Answered by a KILN_EVENT_PAGE. */
static inline int kiln_read_page(const kiln_port *port) {
  return kiln_command(port, 0x32, 0, 0, 0, 0);
}

/* From 0 to 63. */
static inline int kiln_backlight(const kiln_port *port, uint8_t level) {
  return level > 63 ? KILN_BAD_ARGUMENT : kiln_command(port, 0x5F, level, 1, 0, 0);
}

/* Turns touch and the reports of keys on, for a module that sends none. The command also sets the baud rate, to
 * KILN_BAUD, and has no number for one above 115200. */
static inline int kiln_report_keys(const kiln_port *port) {
  static const uint32_t bauds[] = {1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200};
  for (uint32_t i = 0; i < sizeof bauds / sizeof bauds[0]; ++i) {
    if (bauds[i] == KILN_BAUD) return kiln_command(port, 0xE0, 0x55AA5AA5u, 4, i << 16 | 0x8300u, 3);
  }
  return KILN_BAD_ARGUMENT;
}

/* The year is from 2000 to 2099. */
static inline int kiln_write_clock(const kiln_port *port, int year, int month, int day, int hour, int minute,
    int second) {
  const uint8_t head[] = {0x9C, (uint8_t)(year - 2000), (uint8_t)month, (uint8_t)day, (uint8_t)hour, (uint8_t)minute,
      (uint8_t)second};
  return year < 2000 || year > 2099 ? KILN_BAD_ARGUMENT : kiln_send_frame(port, head, sizeof head, head, 1, 0);
}

/* These two take one of the KILN_ELEMENT constants, and a colour from KILN_RGB(). */
static inline int kiln_text_color(const kiln_port *port, uint32_t element, uint16_t color) {
  return kiln_command(port, 0x7E, element, 4, color, 3);
}

static inline int kiln_text_background(const kiln_port *port, uint32_t element, int transparent, uint16_t color) {
  return kiln_command(port, 0x7F, element, 4, (transparent ? 0x10000u : 0u) | color, 3);
}

/* The address decides the width. It may be that of a system register. */
static inline int kiln_write_number(const kiln_port *port, uint32_t address, int64_t value) {
  const size_t width = kiln_width_at(address);
  const uint8_t command = width == 1 ? 0x3B : width == 2 ? 0x3D : width == 4 ? 0x44 : 0x48;
  return width == 0 ? KILN_BAD_ARGUMENT : kiln_command(port, command, address, 4, (uint64_t)value, width);
}

/* Refuses a text of more than `most` bytes. */
static inline int kiln_write_string(const kiln_port *port, uint32_t address, const char *text, size_t most) {
  const size_t length = strlen(text);
  uint8_t head[5] = {0x42};
  kiln_put(head + 1, address, 4);
  return length > most ? KILN_BAD_ARGUMENT : kiln_send_frame(port, head, sizeof head, text, 1, length + 1);
}

/* Answered by a KILN_EVENT_NUMBER or a KILN_EVENT_TEXT. */
static inline int kiln_read(const kiln_port *port, uint32_t address) {
  const size_t width = kiln_width_at(address);
  const uint8_t command = width == 0 ? 0x43 : width == 1 ? 0x3C : width == 2 ? 0x3E : width == 4 ? 0x45 : 0x49;
  return kiln_command(port, command, address, 4, 0, 0);
}

static inline int kiln_write_graph(const kiln_port *port, uint32_t address, const int16_t *samples,
    uint16_t count) {
  uint8_t head[7] = {0x4D};
  kiln_put(head + 1, address, 4);
  kiln_put(head + 5, count, 2);
  return kiln_send_frame(port, head, sizeof head, samples, 2, count);
}

/* Drops the oldest of `count` samples, and adds one. */
static inline int kiln_rotate_graph(const kiln_port *port, uint32_t address, uint16_t count, int16_t sample) {
  return kiln_command(port, 0x4E, address, 4, (uint32_t)count << 16 | (uint16_t)sample, 4);
}

/* The bytes follow their frame, bare. */
static inline int kiln_write_bitmap(const kiln_port *port, uint32_t address, const uint8_t *bytes, size_t count,
    int compressed) {
  const int status = kiln_command(port, compressed ? 0x4C : 0x4B, address, 4, count, 4);
  if (status != KILN_OK) return status;
  return port->write(port->context, bytes, count) == 0 ? KILN_OK : KILN_WRITE_FAILED;
}

/* Copies `count` variables from usr.bin. V5.04 modules lack this command. */
static inline int kiln_load_user_data(const kiln_port *port, uint32_t offset, uint32_t address, uint16_t count) {
  return kiln_command(port, 0x95, (uint64_t)1 << 32 | offset, 5, (uint64_t)address << 16 | count, 6);
}

static inline int kiln_set_door(const kiln_port *port, int16_t value) {
  return kiln_write_number(port, KILN_VAR_DOOR, value);
}

static inline int kiln_request_door(const kiln_port *port) {
  return kiln_read(port, KILN_VAR_DOOR);
}

static inline int kiln_set_target(const kiln_port *port, int16_t value) {
  return kiln_write_number(port, KILN_VAR_TARGET, value);
}

static inline int kiln_request_target(const kiln_port *port) {
  return kiln_read(port, KILN_VAR_TARGET);
}

static inline int kiln_set_temperature(const kiln_port *port, int16_t value) {
  return kiln_write_number(port, KILN_VAR_TEMPERATURE, value);
}

static inline int kiln_request_temperature(const kiln_port *port) {
  return kiln_read(port, KILN_VAR_TEMPERATURE);
}

static inline int kiln_set_zones(const kiln_port *port, uint32_t index, uint16_t value) {
  if (index >= 3u) return KILN_BAD_ARGUMENT;
  return kiln_write_number(port, KILN_VAR_ZONES + 2u * index, value);
}

static inline int kiln_request_zones(const kiln_port *port, uint32_t index) {
  if (index >= 3u) return KILN_BAD_ARGUMENT;
  return kiln_read(port, KILN_VAR_ZONES + 2u * index);
}

static inline int kiln_set_programme(const kiln_port *port, int16_t value) {
  return kiln_write_number(port, KILN_VAR_PROGRAMME, value);
}

static inline int kiln_request_programme(const kiln_port *port) {
  return kiln_read(port, KILN_VAR_PROGRAMME);
}

static inline int kiln_set_fan(const kiln_port *port, int16_t value) {
  return kiln_write_number(port, KILN_VAR_FAN, value);
}

static inline int kiln_request_fan(const kiln_port *port) {
  return kiln_read(port, KILN_VAR_FAN);
}

static inline int kiln_set_power(const kiln_port *port, int16_t value) {
  return kiln_write_number(port, KILN_VAR_POWER, value);
}

static inline int kiln_request_power(const kiln_port *port) {
  return kiln_read(port, KILN_VAR_POWER);
}

static inline int kiln_set_ink(const kiln_port *port, uint16_t value) {
  return kiln_write_number(port, KILN_VAR_INK, value);
}

static inline int kiln_request_ink(const kiln_port *port) {
  return kiln_read(port, KILN_VAR_INK);
}

static inline int kiln_set_firings(const kiln_port *port, int32_t value) {
  return kiln_write_number(port, KILN_VAR_FIRINGS, value);
}

static inline int kiln_request_firings(const kiln_port *port) {
  return kiln_read(port, KILN_VAR_FIRINGS);
}

static inline int kiln_set_price(const kiln_port *port, int32_t value) {
  return kiln_write_number(port, KILN_VAR_PRICE, value);
}

static inline int kiln_request_price(const kiln_port *port) {
  return kiln_read(port, KILN_VAR_PRICE);
}

static inline int kiln_set_joules(const kiln_port *port, int64_t value) {
  return kiln_write_number(port, KILN_VAR_JOULES, value);
}

static inline int kiln_request_joules(const kiln_port *port) {
  return kiln_read(port, KILN_VAR_JOULES);
}

static inline int kiln_set_owner(const kiln_port *port, const char *text) {
  return kiln_write_string(port, KILN_VAR_OWNER, text, 16u);
}

static inline int kiln_request_owner(const kiln_port *port) {
  return kiln_read(port, KILN_VAR_OWNER);
}

static inline int kiln_set_status(const kiln_port *port, const char *text) {
  return kiln_write_string(port, KILN_VAR_STATUS, text, 24u);
}

static inline int kiln_request_status(const kiln_port *port) {
  return kiln_read(port, KILN_VAR_STATUS);
}

static inline int kiln_set_notes(const kiln_port *port, uint32_t index, const char *text) {
  if (index >= 2u) return KILN_BAD_ARGUMENT;
  return kiln_write_string(port, KILN_VAR_NOTES + 128u * index, text, 8u);
}

static inline int kiln_request_notes(const kiln_port *port, uint32_t index) {
  if (index >= 2u) return KILN_BAD_ARGUMENT;
  return kiln_read(port, KILN_VAR_NOTES + 128u * index);
}

static inline int kiln_set_history(const kiln_port *port, const int16_t *samples) {
  return kiln_write_graph(port, KILN_VAR_HISTORY, samples, 8u);
}

static inline int kiln_push_history(const kiln_port *port, int16_t sample) {
  return kiln_rotate_graph(port, KILN_VAR_HISTORY, 8u, sample);
}

#define KILN_BITMAP_WARNING 0x040060u
#define KILN_WIDTH_WARNING 32u
#define KILN_HEIGHT_WARNING 16u
static inline int kiln_send_bitmap_warning(const kiln_port *port) {
  static const uint8_t stream[] = {
    0x00, 0x0C, 0x60, 0x80, 0x08, 0x00, 0x01, 0x60, 0x80, 0x08, 0x00, 0x01, 0x60, 0x87, 0x1F, 0x00,
    0x01, 0x60, 0x88, 0x88, 0x00, 0x01, 0x7F, 0x98, 0xC8, 0x00, 0x01, 0x60, 0x90, 0x48, 0x00, 0x01,
    0x60, 0x90, 0x48, 0x00, 0x01, 0x60, 0x98, 0xC8, 0x00, 0x01, 0x60, 0x88, 0x8C, 0x00, 0x01, 0x60,
    0x87, 0x07, 0x00, 0x0D,
  };
  return kiln_write_bitmap(port, KILN_BITMAP_WARNING, stream, sizeof stream, 1);
}

#define KILN_BITMAP_STAMP 0x040000u
#define KILN_WIDTH_STAMP 32u
#define KILN_HEIGHT_STAMP 24u
static inline int kiln_send_bitmap_stamp(const kiln_port *port) {
  static const uint8_t stream[] = {
    0x00, 0x01, 0xFF, 0x03, 0x00, 0x01, 0xFF, 0x03, 0x00, 0x01, 0xFF, 0x03, 0x00, 0x01, 0xFF, 0x03,
    0x00, 0x01, 0xFF, 0x03, 0x00, 0x01, 0xFF, 0x03, 0x00, 0x01, 0xFF, 0x03, 0x00, 0x01, 0xFF, 0x03,
    0x00, 0x01, 0xFF, 0x03, 0x00, 0x01, 0xFF, 0x03, 0x00, 0x01, 0xFF, 0x03, 0x00, 0x01, 0xFF, 0x03,
    0x00, 0x01, 0xFF, 0x03, 0x00, 0x01, 0xFF, 0x03, 0x00, 0x01, 0xFF, 0x03, 0x00, 0x01, 0xFF, 0x03,
    0x00, 0x20,
  };
  return kiln_write_bitmap(port, KILN_BITMAP_STAMP, stream, sizeof stream, 1);
}

/* Writes every initial value, one variable at a time. */
static inline int kiln_send_initial_values(const kiln_port *port) {
  int status = KILN_OK;
  (void)port;
  if (status == KILN_OK) status = kiln_write_number(port, 0x08000Eu, 950);
  if (status == KILN_OK) status = kiln_write_number(port, 0x08000Cu, (-125));
  {
    static const uint16_t values[] = {
        2, 4, 6,
    };
    for (uint32_t i = 0; i < 3u; ++i) if (status == KILN_OK) status = kiln_write_number(port, 0x080006u + 2u * i, values[i]);
  }
  if (status == KILN_OK) status = kiln_write_number(port, 0x080004u, 1);
  if (status == KILN_OK) status = kiln_write_number(port, 0x080002u, 1);
  if (status == KILN_OK) status = kiln_write_number(port, 0x080000u, 3);
  if (status == KILN_OK) status = kiln_write_number(port, 0x080100u, 65504);
  if (status == KILN_OK) status = kiln_write_number(port, 0x020004u, 70000);
  if (status == KILN_OK) status = kiln_write_number(port, 0x020000u, 1999);
  if (status == KILN_OK) status = kiln_write_number(port, 0x030000u, 5000000000LL);
  if (status == KILN_OK) status = kiln_write_string(port, 0x000200u, "Ada", 16u);
  if (status == KILN_OK) status = kiln_write_string(port, 0x000180u, "Idle at 20 \260C, $5", 24u);
  if (status == KILN_OK) status = kiln_write_string(port, 0x000080u, "one", 8u);
  if (status == KILN_OK) status = kiln_write_string(port, 0x000100u, "two", 8u);
  {
    static const int16_t values[] = {
        1, 2, 3, 5, 8, 0, 0, 0,
    };
    for (uint32_t i = 0; i < 1u; ++i) if (status == KILN_OK) status = kiln_write_graph(port, 0x060000u + 16u * i, values + 8u * i, 8u);
  }
  return status;
}

/* Gives the variables their initial values, from usr.bin if the build has one. A module starts with zeros. */
static inline int kiln_preload(const kiln_port *port) {
  int status = KILN_OK;
  if (status == KILN_OK) status = kiln_load_user_data(port, 0x000000u, 0x000080u, 4u);
  if (status == KILN_OK) status = kiln_load_user_data(port, 0x000200u, 0x020000u, 2u);
  if (status == KILN_OK) status = kiln_load_user_data(port, 0x000208u, 0x030000u, 1u);
  if (status == KILN_OK) status = kiln_load_user_data(port, 0x000210u, 0x080000u, 8u);
  if (status == KILN_OK) status = kiln_load_user_data(port, 0x000220u, 0x080100u, 1u);
  {
    static const int16_t values[] = {
        1, 2, 3, 5, 8, 0, 0, 0,
    };
    for (uint32_t i = 0; i < 1u; ++i) if (status == KILN_OK) status = kiln_write_graph(port, 0x060000u + 16u * i, values + 8u * i, 8u);
  }
  return status;
}

/* Receiving */

typedef enum {
  KILN_EVENT_ACK,        /* ":>": a command was done. */
  KILN_EVENT_ERROR,      /* "!>": a command was refused. */
  KILN_EVENT_KEY_DOWN,   /* key, page */
  KILN_EVENT_KEY_UP,     /* key, page */
  KILN_EVENT_TOUCH_DOWN, /* x, y */
  KILN_EVENT_TOUCH_UP,   /* x, y */
  KILN_EVENT_VARIABLE,   /* address, with number or text: the user or a timer has changed it. */
  KILN_EVENT_NUMBER,     /* number */
  KILN_EVENT_TEXT,       /* text */
  KILN_EVENT_PAGE,       /* page */
  KILN_EVENT_OTHER       /* Only command, data and size. */
} kiln_event_kind;

/* Its pointers hold until the parser's next byte. */
typedef struct {
  kiln_event_kind kind;
  uint8_t command;
  const uint8_t *data; /* What follows the command. */
  size_t size;
  uint32_t key; /* One of the KILN_KEY constants. */
  uint16_t page, x, y;
  uint32_t address;
  int64_t number; /* Signed: cast it for a u16. */
  const char *text;
} kiln_event;

/* Starts as all zeros. */
typedef struct {
  uint8_t bytes[KILN_PARSER_BYTES];
  size_t size;
  size_t done; /* Bytes of the last event. */
} kiln_parser;

/* The size of the frame or acknowledgement that `bytes` begin, once they tell; else 0. */
static inline size_t kiln_frame_size(const uint8_t *bytes, size_t size) {
  if (bytes[0] != 0xAA) return bytes[0] == ':' || bytes[0] == '!' ? 2 : 1;
#if KILN_FRAMING == KILN_FRAMING_BASIC
  if (size < 6) return 0;
  /* Numbers may look like the tail, so their replies go by length. */
  switch (bytes[1]) {
    case 0x32: case 0x3E: return 6 + 2;
    case 0x78: case 0x79: return 6 + 3;
    case 0x45: case 0x72: case 0x73: return 6 + 4;
    case 0x3C: return 6 + 5;
    case 0x9B: return 6 + 6;
    case 0x49: return 6 + 8;
    case 0x30: case 0x31: case 0x43: case 0x91: case 0x93: break;
    case 0x77: case 0x83: {
      const size_t width = kiln_width_at((uint32_t)kiln_take(bytes + 2, 4));
      if (bytes[1] == 0x83) return size < 7 ? 0 : 6 + 5 + width * bytes[6];
      if (width > 0) return 6 + 4 + width;
      break;
    }
    default: return 1;
  }
  for (size_t end = 6; end <= size; ++end) {
    if (kiln_take(bytes + end - 4, 4) == 0xCC33C33Cu) return end;
  }
  return 0;
#else
  if (size < 3) return 0;
  const size_t length = (size_t)kiln_take(bytes + 1, 2);
  return length > KILN_PARSER_BYTES ? length : 3 + length;
#endif
}

static inline int64_t kiln_take_signed(const uint8_t *from, size_t width) {
  const uint64_t sign = (uint64_t)1 << (8 * width - 1);
  const uint64_t value = kiln_take(from, width);
  return value & sign ? -(int64_t)(~value & (sign - 1)) - 1 : (int64_t)value;
}

static inline kiln_event_kind kiln_decode_data(kiln_event *event) {
  const uint8_t *data = event->data;
  const size_t size = event->size;
  switch (event->command) {
    case 0x78: case 0x79:
      if (size != 3) break;
      event->key = (uint32_t)kiln_take(data, 3);
      event->page = (uint16_t)kiln_take(data, 2);
      return event->command == 0x78 ? KILN_EVENT_KEY_UP : KILN_EVENT_KEY_DOWN;
    case 0x72: case 0x73:
      if (size != 4) break;
      event->x = (uint16_t)kiln_take(data, 2);
      event->y = (uint16_t)kiln_take(data + 2, 2);
      return event->command == 0x72 ? KILN_EVENT_TOUCH_UP : KILN_EVENT_TOUCH_DOWN;
    case 0x77: case 0x3C: {
      if (size < 4) break;
      event->address = (uint32_t)kiln_take(data, 4);
      const size_t width = kiln_width_at(event->address);
      if (size < 4 + width) break;
      if (width == 0) event->text = (const char *)data + 4;
      if (width > 0) event->number = width == 1 ? data[4] : kiln_take_signed(data + 4, width);
      return event->command == 0x77 ? KILN_EVENT_VARIABLE : KILN_EVENT_NUMBER;
    }
    case 0x3E: case 0x45: case 0x49:
      if (size < 1 || size > 8) break;
      event->number = kiln_take_signed(data, size);
      return KILN_EVENT_NUMBER;
    case 0x30: case 0x31: case 0x43:
      event->text = (const char *)data;
      return KILN_EVENT_TEXT;
    case 0x32:
      if (size != 2) break;
      event->page = (uint16_t)kiln_take(data, 2);
      return KILN_EVENT_PAGE;
    default: break;
  }
  return KILN_EVENT_OTHER;
}

/* Returns whether the bytes are one sound frame or acknowledgement. */
static inline int kiln_decode(uint8_t *bytes, size_t size, kiln_event *event) {
  const size_t start = KILN_FRAMING == KILN_FRAMING_BASIC ? 1 : 3;
  uint32_t tail = 0xCC33C33Cu;
  memset(event, 0, sizeof *event);
  if (bytes[0] != 0xAA) {
    event->kind = bytes[0] == ':' ? KILN_EVENT_ACK : KILN_EVENT_ERROR;
    return size == 2 && bytes[1] == '>';
  }
  if (size < start + 5) return 0;
  if (KILN_FRAMING == KILN_FRAMING_CRC) {
    const uint32_t crc = kiln_crc(0xFFFFu, bytes + start, size - start - 2);
    tail = 0xCC330000u | (crc & 0xFFu) << 8 | crc >> 8;
  }
  if (kiln_take(bytes + size - 4, 4) != tail) return 0;
  bytes[size - 4] = 0; /* Any text now ends within the frame. */
  event->command = bytes[start];
  event->data = bytes + start + 1;
  event->size = size - start - 5;
  event->kind = kiln_decode_data(event);
  return 1;
}

/* Returns 1 and fills in `event` if the parser holds a whole one. After damage it may hold more than one. */
static inline int kiln_next_event(kiln_parser *parser, kiln_event *event) {
  for (;;) {
    parser->size -= parser->done;
    memmove(parser->bytes, parser->bytes + parser->done, parser->size);
    parser->done = 0;
    if (parser->size == 0) return 0;
    const size_t size = kiln_frame_size(parser->bytes, parser->size);
    const int whole = size > 0 && size <= parser->size;
    if (whole && kiln_decode(parser->bytes, size, event)) {
      parser->done = size;
      return 1;
    }
    if (!whole && size <= sizeof parser->bytes && parser->size < sizeof parser->bytes) return 0;
    parser->done = 1; /* Not a frame: look again from the next byte. */
  }
}

/* Takes one byte from the display. Returns 1 and fills in `event` when that completes one. */
static inline int kiln_parse(kiln_parser *parser, uint8_t byte, kiln_event *event) {
  parser->size -= parser->done;
  memmove(parser->bytes, parser->bytes + parser->done, parser->size);
  parser->done = 0;
  parser->bytes[parser->size++] = byte;
  return kiln_next_event(parser, event);
}

#endif
