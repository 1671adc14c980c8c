/* A board for examples/roaster/board.h whose clock and line belong to a test. */

#include <string.h>

#include "board.h"

static const uint8_t *waiting;
static size_t waiting_count, sent_count;
static uint8_t sent[1 << 16];
static uint32_t now;
static int knob_steps, knob_pressed;

int board_write(void *context, const uint8_t *bytes, size_t count) {
  (void)context;
  if (count > sizeof sent - sent_count) return 1;
  memcpy(sent + sent_count, bytes, count);
  sent_count += count;
  return 0;
}

int board_read(void) {
  if (waiting_count == 0) return -1;
  --waiting_count;
  return *waiting++;
}

uint32_t board_milliseconds(void) { return now; }

static int taken(int *count) {
  const int was = *count;
  *count = 0;
  return was;
}

int board_knob_steps(void) { return taken(&knob_steps); }
int board_knob_pressed(void) { return taken(&knob_pressed); }

void desk_knob(int steps, int pressed) {
  knob_steps = steps;
  knob_pressed = pressed;
}

/* Returns 0 if the board has started. */
int desk_start(const char *program, int hertz) {
  (void)program;
  (void)hertz;
  firmware_setup();
  return 0;
}

/* Gives the board these bytes and this much time. Returns how many bytes it has sent, or -1 if it has crashed. */
int desk_run(const uint8_t *heard, size_t count, int milliseconds, const uint8_t **bytes) {
  waiting = heard;
  waiting_count = count;
  now += (uint32_t)milliseconds;
  firmware_loop();
  count = sent_count;
  sent_count = 0;
  *bytes = sent;
  return (int)count;
}
