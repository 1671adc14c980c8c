/* Stands in for firmware: it prints the frame that it would send to the display. */
#include <stdio.h>

#include "fan.h"

static void uart_write(void *uart, const uint8_t *bytes, size_t count) {
  while (count-- > 0) fprintf((FILE *)uart, count > 0 ? "%02X " : "%02X\n", *bytes++);
}

int main(void) {
  const fan_display display = {uart_write, stdout};
  fan_set_speed(&display, 75);
  return 0;
}
