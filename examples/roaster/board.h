/* All that firmware.c needs of a board. The files in boards/ give it, and have main(). */
#ifndef BOARD_H
#define BOARD_H

#include <stddef.h>
#include <stdint.h>

/* Sends bytes to the display, and returns 0. */
int board_write(void *context, const uint8_t *bytes, size_t count);
/* The next byte from the display, or -1. */
int board_read(void);
uint32_t board_milliseconds(void);
/* For a display without a touch panel: how far the knob has turned, and whether it was pressed, since the last call. */
int board_knob_steps(void);
int board_knob_pressed(void);

/* The board calls the first once, and then the second for ever. */
void firmware_setup(void);
void firmware_loop(void);

#endif
