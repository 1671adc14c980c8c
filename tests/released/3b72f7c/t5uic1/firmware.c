/* Writes to standard output what a board would send. The status is 0 if the knob did what was expected. */
#include <stdio.h>
#include <string.h>

#include "kiln.h"

#define EXPECT(condition) \
  if (!(condition)) return fprintf(stderr, "line %d: %s\n", __LINE__, #condition), 1

static kiln_ui ui;

static void uart_write(void *context, const uint8_t *bytes, size_t count) { fwrite(bytes, 1, count, (FILE *)context); }

static uint32_t press(uint32_t key) {
  int count = 0;
  const t5ui_item *items = kiln_items(&ui, &count);
  for (int i = 0; i < count; ++i) {
    if (items[i].key == key) kiln_focus(&ui, i);
  }
  return kiln_press(&ui);
}

int main(void) {
  kiln_init(&ui, uart_write, stdout);
  kiln_show_picture(&ui, KILN_PICTURE_SPLASH);
  kiln_show_icon(&ui, 10, 20, KILN_ICON_LOGO, 1);
  kiln_show_icon(&ui, 50, 20, KILN_ICON_SIGNS_7, 0);
  kiln_backlight(&ui, 100);
  kiln_draw(&ui, KILN_START_PAGE);
  kiln_set_clock(&ui, 2031, 12, 24, 18, 30, 5, 3);
  kiln_set_door(&ui, 1);
  kiln_set_temperature(&ui, -321);
  for (size_t i = 0; i < KILN_COUNT_ZONES; ++i) kiln_set_zones(&ui, i, (uint16_t)(3 + i));
  kiln_set_firings(&ui, 0x01020304);
  kiln_set_joules(&ui, -6000000001LL);
  kiln_set_status(&ui, "Firing, $7");

  EXPECT(press(KILN_KEY_HOME_HOTTER) == KILN_KEY_HOME_HOTTER && kiln_get_target(&ui) == 960);
  EXPECT(press(KILN_KEY_HOME_SETUP) == KILN_KEY_HOME_SETUP && kiln_page(&ui) == KILN_PAGE_SETUP);
  kiln_add_history(&ui, 1220);
  press(KILN_KEY_SETUP_TARGET);
  kiln_turn(&ui, 2);
  EXPECT(kiln_press(&ui) == KILN_KEY_SETUP_TARGET && kiln_get_target(&ui) == 970);
  EXPECT(press(KILN_KEY_SETUP_FAN) == KILN_KEY_SETUP_FAN && kiln_get_fan(&ui) == 0);
  EXPECT(press(KILN_KEY_SETUP_RESET) == KILN_KEY_SETUP_RESET && kiln_get_firings(&ui) == 0);
  kiln_tick(&ui, 61000);
  EXPECT(kiln_page(&ui) == KILN_PAGE_HOME);

  kiln_draw_service(&ui);
  kiln_set_owner(&ui, "Grace");
  kiln_set_notes(&ui, 1, "cone 6");
  EXPECT(strcmp(kiln_get_notes(&ui, 0), "one") == 0 && strcmp(kiln_get_owner(&ui), "Grace") == 0);
  return 0;
}
