/* An ATmega328P in simavr, with the functions of native_board.c. */

#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>
#include <stddef.h>

static avr_t *avr;
static elf_firmware_t firmware;
static uint8_t waiting[1 << 16], sent[1 << 16];
static uint16_t waiting_first, waiting_end, sent_count, lowest_stack;
static int uart_full;

/* simavr frees little of what it allocates. */
void __lsan_disable(void) __attribute__((weak));
void __lsan_enable(void) __attribute__((weak));

static avr_irq_t *uart(int signal) { return avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), signal); }

static void on_uart(avr_irq_t *irq, uint32_t value, void *unused) {
  (void)unused;
  if (irq->irq == UART_IRQ_OUTPUT) sent[sent_count++] = (uint8_t)value;
  if (irq->irq == UART_IRQ_OUT_XON) uart_full = 0;
  if (irq->irq == UART_IRQ_OUT_XOFF) uart_full = (int)value;
}

static void on_log(avr_t *from, int level, const char *format, va_list arguments) {
  (void)from, (void)level, (void)format, (void)arguments;
}

int desk_start(const char *program, int hertz) {
  uint32_t flags = 0; /* Neither real sleeps nor printing. */
  avr_global_logger_set(on_log);
  if (__lsan_disable) __lsan_disable();
  if (elf_read_firmware(program, &firmware) != 0 || !(avr = avr_make_mcu_by_name("atmega328p"))) return 1;
  firmware.frequency = (uint32_t)hertz;
  avr_init(avr);
  avr_load_firmware(avr, &firmware);
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
  for (int signal = UART_IRQ_OUTPUT; signal <= UART_IRQ_OUT_XOFF; ++signal) avr_irq_register_notify(uart(signal), on_uart, NULL);
  if (__lsan_enable) __lsan_enable();
  lowest_stack = avr->ramend;
  return 0;
}

int desk_run(const uint8_t *heard, size_t count, int milliseconds, const uint8_t **bytes) {
  const avr_cycle_count_t end = avr->cycle + (avr_cycle_count_t)avr->frequency * (unsigned)milliseconds / 1000;
  for (; count > 0; --count) waiting[waiting_end++] = *heard++;
  sent_count = 0;
  while (avr->cycle < end) {
    if (!uart_full && waiting_first != waiting_end) avr_raise_irq(uart(UART_IRQ_INPUT), waiting[waiting_first++]);
    if (avr_run(avr) == cpu_Crashed) return -1;
    /* The pointer is set a byte at a time, so it is only read at a call or a push. */
    const uint16_t next = (uint16_t)(avr->flash[avr->pc] | avr->flash[avr->pc + 1] << 8);
    const int pushed = (next & 0xFE0F) == 0x920F ? 1 : (next & 0xFE0E) == 0x940E || (next & 0xF000) == 0xD000 || next == 0x9509 ? 2 : 0;
    const uint16_t stack = (uint16_t)((avr->data[R_SPL] | avr->data[R_SPH] << 8) - pushed);
    if (pushed && stack < lowest_stack) lowest_stack = stack;
  }
  *bytes = sent;
  return sent_count;
}

int desk_stack(void) { return avr->ramend - lowest_stack; }
