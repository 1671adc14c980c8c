/* Calls everything, as a careful caller would. */

#include "kiln_ui.h"

int all_calls(kiln_ui *ui, int (*write)(void *, const uint8_t *, size_t), uint8_t byte) {
  kiln_ui_event event;
  kiln_ui_init(ui, write, NULL);
  kiln_ui_tick(ui, 10);
  kiln_ui_set_heat(ui, kiln_ui_get_heat(ui) + 1.5f);
  kiln_ui_set_energy(ui, kiln_ui_get_energy(ui) + 1);
  kiln_ui_set_zones(ui, KILN_UI_COUNT_ZONES - 1, kiln_ui_get_zones(ui, 0));
  kiln_ui_set_note(ui, kiln_ui_get_note(ui));
  kiln_ui_add_history(ui, kiln_ui_get_hours(ui));
  kiln_ui_set_language(ui, KILN_UI_LANGUAGE_DE);
  kiln_ui_backlight(ui, 50);
  kiln_ui_clock(ui, 2030, 1, 2, 3, 4, 5);
  kiln_ui_turn(ui, -1);
  if (kiln_ui_get_mode(ui) == KILN_UI_MODE_FAULT && kiln_ui_page(ui) != KILN_UI_NO_PAGE) kiln_ui_show(ui, KILN_UI_PAGE_WARNING);
  if (!kiln_ui_feed(ui, byte, &event) && !kiln_ui_press(ui, &event) && !kiln_ui_poll(ui, &event)) return 0;
  return event.kind == KILN_UI_EVENT_KEY && event.id == KILN_UI_KEY_HOME_START;
}
