/* A PC as the board. Its argument is the link of `panelc simulate`, or a serial port that stty has set up. */
#define _DEFAULT_SOURCE

#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "../board.h"

static struct pollfd line = {-1, POLLIN, 0};

int board_write(void *context, const uint8_t *bytes, size_t count) {
  (void)context;
  return write(line.fd, bytes, count) != (ssize_t)count;
}

int board_read(void) {
  uint8_t byte;
  return read(line.fd, &byte, 1) == 1 ? byte : -1;
}

uint32_t board_milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (uint32_t)(now.tv_sec * 1000 + now.tv_nsec / 1000000);
}

/* It has no knob. */
int board_knob_steps(void) { return 0; }
int board_knob_pressed(void) { return 0; }

int main(int argc, char **argv) {
  if (argc != 2) return fprintf(stderr, "usage: %s PORT\n", argv[0]), 2;
  line.fd = open(argv[1], O_RDWR | O_NOCTTY | O_NONBLOCK);
  if (line.fd < 0) return perror(argv[1]), 1;
  firmware_setup();
  while (poll(&line, 1, 10) >= 0 && !(line.revents & (POLLHUP | POLLERR))) firmware_loop();
  return 0;
}
