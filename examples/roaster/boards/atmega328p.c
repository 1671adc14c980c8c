/* An ATmega328P with the display on its UART. Define F_CPU as its clock rate. */

#include <avr/interrupt.h>
#include <avr/io.h>

#include "../board.h"
#include "roaster_ui.h"

static volatile uint8_t received[128], received_first, received_end;
static volatile uint32_t milliseconds;

ISR(USART_RX_vect) {
  const uint8_t byte = UDR0, next = (uint8_t)((received_end + 1u) % sizeof received);
  if (next == received_first) return;
  received[received_end] = byte;
  received_end = next;
}

ISR(TIMER0_COMPA_vect) { ++milliseconds; }

int board_write(void *context, const uint8_t *bytes, size_t count) {
  (void)context;
  for (; count > 0; --count) {
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = *bytes++;
  }
  return 0;
}

int board_read(void) {
  uint8_t byte;
  if (received_first == received_end) return -1;
  byte = received[received_first];
  received_first = (uint8_t)((received_first + 1u) % sizeof received);
  return byte;
}

uint32_t board_milliseconds(void) {
  uint32_t now;
  cli();
  now = milliseconds;
  sei();
  return now;
}

/* It has no knob. */
int board_knob_steps(void) { return 0; }
int board_knob_pressed(void) { return 0; }

int main(void) {
  UCSR0A = _BV(U2X0);
  UBRR0 = (F_CPU / 4 / ROASTER_UI_BAUD - 1) / 2;
  UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);
  TCCR0A = _BV(WGM01);
  TCCR0B = _BV(CS01) | _BV(CS00);
  OCR0A = F_CPU / 64 / 1000 - 1;
  TIMSK0 = _BV(OCIE0A);
  sei();
  firmware_setup();
  for (;;) firmware_loop();
}
