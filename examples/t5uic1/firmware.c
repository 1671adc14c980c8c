/* The host's side of panel.yaml. It runs on a PC, and writes to standard output what a board would send to its UART:
 *
 *   panelc build panel.yaml -o out
 *   cc -I out/host firmware.c -o firmware
 *   panelc simulate out --link display --screenshot screen.png &
 *   sleep 1; ./firmware > display; sleep 1; kill $!
 */
#include <stdio.h>

#include "printer.h"

static void uart_write(void *uart, const uint8_t *bytes, size_t count) { fwrite(bytes, 1, count, (FILE *)uart); }

int main(void) {
  static printer_ui ui;
  printer_init(&ui, uart_write, stdout);
  printer_draw_status(&ui);

  /* A main loop can set every value on each pass: only what changed is sent. */
  printer_set_progress(&ui, 65);
  printer_set_remaining(&ui, "1h 09m");
  printer_add_history(&ui, 210);

  /* The user turns the knob to "Tune" and presses it, then edits the nozzle's target by two clicks. */
  printer_turn(&ui, 1);
  printer_press(&ui);
  printer_press(&ui);
  printer_turn(&ui, 2);
  if (printer_press(&ui) == PRINTER_KEY_TUNE_NOZZLE_TARGET) {
    fprintf(stderr, "heating to %d\n", printer_get_nozzle_target(&ui));
  }
  return 0;
}
