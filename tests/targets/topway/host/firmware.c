/* With no argument, prints the frames that the header sends, one call to a line. With one, parses its hexadecimal
 * bytes and prints the events. */
#include <stdio.h>

#include "ui.h"

static int print_bytes(void *context, const uint8_t *bytes, size_t count) {
  for (size_t i = 0; i < count; ++i) printf("%02X ", bytes[i]);
  return context != NULL;
}

static void send_all(void) {
  const ui_port port = {print_bytes, NULL};
  int anything = 0;
  const ui_port broken = {print_bytes, &anything};
  const int16_t samples[UI_LENGTH_TREND] = {0x1234, -1};
#define SHOW(name, call) (printf("%s: ", name), printf("= %d\n", call))
  SHOW("handshake", ui_handshake(&port));
  SHOW("keys", ui_report_keys(&port));
  SHOW("page", ui_show_page(&port, UI_PAGE_SETTINGS));
  SHOW("i16", ui_set_target(&port, -2));
  SHOW("i32", ui_set_hours(&port, 100000));
  SHOW("i64", ui_set_total(&port, 0x0102030405060708));
  SHOW("element", ui_set_levels(&port, 1, 0xABCD));
  SHOW("past the end", ui_set_levels(&port, UI_COUNT_LEVELS, 0));
  SHOW("string", ui_set_status(&port, "TOPWAY"));
  SHOW("long", ui_set_status(&port, "0123456789012345678901234567890123456789"));
  SHOW("too long", ui_set_status(&port, "01234567890123456789012345678901234567890"));
  SHOW("tail", ui_set_hours(&port, (int32_t)0xCC33C33Cu));
  SHOW("read", ui_request_hours(&port));
  SHOW("graph", ui_set_trend(&port, samples));
  SHOW("rotate", ui_push_trend(&port, -2));
  SHOW("colour", ui_text_color(&port, UI_ELEMENT_SETTINGS_TARGET, UI_RGB(255, 0, 0)));
  SHOW("background", ui_text_background(&port, UI_ELEMENT_SETTINGS_TARGET, 1, UI_RGB(0, 0, 255)));
  SHOW("clock", ui_write_clock(&port, 2024, 2, 29, 23, 59, 1));
  SHOW("bitmap", ui_send_bitmap_logo(&port));
  SHOW("preload", ui_preload(&port));
  SHOW("values", ui_send_initial_values(&port));
  SHOW("broken", ui_handshake(&broken));
}

static void print_event(const ui_event *event) {
  switch (event->kind) {
    case UI_EVENT_ACK: printf("ack;"); break;
    case UI_EVENT_ERROR: printf("error;"); break;
    case UI_EVENT_KEY_UP: printf("up %s;", event->key == UI_KEY_SETTINGS_START ? "start" : "other"); break;
    case UI_EVENT_TOUCH_DOWN: printf("touch %u %u;", event->x, event->y); break;
    case UI_EVENT_VARIABLE:
      printf("%lX %lld %s;", (unsigned long)event->address, (long long)event->number, event->text ? event->text : "-");
      break;
    case UI_EVENT_NUMBER: printf("number %lld;", (long long)event->number); break;
    case UI_EVENT_TEXT: printf("text %s;", event->text); break;
    case UI_EVENT_PAGE: printf("page %u;", event->page); break;
    default: printf("command %02X;", event->command);
  }
}

int main(int count, char **arguments) {
  static ui_parser parser;
  ui_event event;
  unsigned byte = 0;
  int used = 0;
  if (count < 2) send_all();
  for (const char *text = count < 2 ? "" : arguments[1]; sscanf(text, "%2x%n", &byte, &used) == 1; text += used) {
    for (int more = ui_parse(&parser, (uint8_t)byte, &event); more; more = ui_next_event(&parser, &event)) {
      print_event(&event);
    }
  }
  return 0;
}
