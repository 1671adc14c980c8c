/* What the project's own functions call. */

static inline void pui_forget_heard(pui_state *ui, size_t count) {
  ui->heard_size = (uint16_t)(ui->heard_size - count);
  memmove(ui->heard, ui->heard + count, ui->heard_size);
}

static inline int pui_poll(pui_state *ui, pui_event *event) {
  pui_cell element;
  event->down = 0;
  event->index = 0;
  if (ui->key != PUI_NONE) {
    event->kind = PUI_EVENT_KEY;
    event->id = ui->key;
    event->down = ui->key_down;
    ui->key = PUI_NONE;
    return 1;
  }
  if (!ui->has_news) return 0;
  for (element = PUI_STAMP; element < PUI_DESIGN(ui, PUI_ELEMENTS); ++element) {
    if ((ui->flags[element] & PUI_NEWS) == 0) continue;
    pui_flag(ui, element, PUI_NEWS, 0);
    event->kind = (uint8_t)(element == PUI_STAMP ? PUI_EVENT_MISMATCH : PUI_EVENT_CHANGED);
    event->id = (uint16_t)((size_t)(pui_row(ui, element) - PUI_TABLE(ui)) / PUI_ROW_CELLS - PUI_OWN_ELEMENTS);
    event->index = (uint16_t)pui_index(ui, element);
    return 1;
  }
  ui->has_news = 0;
  event->kind = PUI_EVENT_PAGE;
  event->id = pui_page(ui);
  if (event->id == ui->told_page) return 0;
  ui->told_page = event->id;
  return event->id != PUI_NONE;
}

/* A frame is known by its end, so one that has lost a byte cannot hide the next. */
static inline int pui_feed(pui_state *ui, uint8_t byte, pui_event *event) {
  size_t start;
  if (ui->heard_size == PUI_DESIGN(ui, PUI_HEARD_BYTES)) pui_forget_heard(ui, 1);
  ui->heard[ui->heard_size++] = byte;
  for (start = 0; start < ui->heard_size; ++start) {
    if (ui->heard[start] == PUI_HEAD && pui_wire_hear(ui, ui->heard + start, ui->heard_size - start)) break;
  }
  start = start < ui->heard_size ? start + 1 : 0;
  while (start < ui->heard_size && ui->heard[start] != PUI_HEAD) ++start;
  if (start > 0) pui_forget_heard(ui, start);
  return pui_poll(ui, event);
}

static inline void pui_tick(pui_state *ui, uint32_t elapsed_ms) {
  const uint8_t elapsed = (uint8_t)(elapsed_ms < PUI_LONGEST_TICK ? elapsed_ms : (uint32_t)PUI_LONGEST_TICK);
  const uint32_t exact = (uint32_t)elapsed * (uint16_t)PUI_DESIGN(ui, PUI_RATE) + ui->credit_fraction;
  const int16_t earned = (int16_t)(exact >> 8);
  /* Little is saved up, so that frequent ticks never fill a UART's buffer. Nor does the time for which `write` has
     waited make each tick longer than the last. */
  int16_t most = (int16_t)(elapsed < PUI_SLOW_TICK ? earned / 2 : earned);
  if (most < PUI_BURST_BYTES) most = PUI_BURST_BYTES;
  ui->credit = (int16_t)(ui->credit + earned < most ? ui->credit + earned : most);
  ui->credit_fraction = (uint8_t)exact;
  ui->since_round = (uint16_t)(ui->since_round + elapsed);
  ui->rest = (uint8_t)(ui->rest > elapsed ? ui->rest - elapsed : 0);
  ui->failed = 0;
  pui_follow(ui);
  pui_wire_tick(ui, elapsed_ms);
  pui_send_waiting(ui);
  pui_ask_round(ui);
}

static inline void pui_set(pui_state *ui, pui_cell element, int32_t number) {
  if (!pui_store(ui, element, number)) return;
  if (element == PUI_DESIGN(ui, PUI_LANGUAGE)) pui_align(ui, 0);
  pui_send_waiting(ui);
}

/* Rounds to the nearest that the element holds; what is not a number becomes 0. It takes the IEEE 754 bits apart, which
   on a small processor is far less code than comparing and converting. */
static inline void pui_set_real(pui_state *ui, pui_cell element, float number) {
  const uint32_t most = pui_kind(ui, element) == PUI_I16 ? 0x7FFFu : 0x7FFFFFFFu;
  uint32_t size;
  uint8_t exponent, negative;
  memcpy(&size, &number, sizeof size);
  negative = size >= 0x80000000u;
  exponent = (uint8_t)(size >> 23);
  size = exponent == 0xFF && (size & 0x7FFFFFu) != 0 ? 0 : (size & 0x7FFFFFu) | 0x800000u;
  /* The number is `size` times 2 to the power of `exponent` - 150. */
  for (; exponent < 150; ++exponent) size = (size + (exponent == 149)) >> 1;
  for (; exponent > 150 && size <= most; --exponent) size <<= 1;
  if (size > most) size = most + negative;
  pui_set(ui, element, (int32_t)(negative ? 0 - size : size));
}

/* An i64, in halves. */
static inline void pui_set_long(pui_state *ui, pui_cell element, uint32_t high, uint32_t low) {
  uint8_t bytes[8], i;
  for (i = 0; i < 8; ++i) bytes[i] = (uint8_t)((i < 4 ? high : low) >> (24 - i % 4 * 8));
  if (!pui_compare(ui, element, bytes, 8, 1)) return;
  pui_changed(ui, element);
  pui_send_waiting(ui);
}

static inline uint32_t pui_half(const pui_state *ui, pui_cell element, uint8_t low) {
  const uint8_t *bytes = ui->values + pui_offset(ui, element) + (low ? 4 : 0);
  return (uint32_t)pui_word(bytes) << 16 | pui_word(bytes + 2);
}

static inline void pui_set_text(pui_state *ui, pui_cell element, const char *text) {
  if (pui_store_text(ui, element, text)) pui_send_waiting(ui);
}

/* A pop-up opens over the present screen or, if it has no copy for that, over the nearest under it. */
static inline void pui_show(pui_state *ui, uint16_t page) {
  uint16_t under = pui_shown(ui);
  const pui_cell *screen;
  if (page >= PUI_GENERATED) return;
  while ((screen = pui_screen(ui, PUI_SCREEN_PAGE, page, under)) == NULL) {
    if (under == PUI_NONE) return;
    under = pui_of_screen(ui, under, PUI_SCREEN_CALLER);
  }
  pui_go(ui, (uint16_t)pui_rom(screen + PUI_SCREEN_ID));
  pui_align(ui, 0);
  pui_send_waiting(ui);
}

static inline void pui_add(pui_state *ui, pui_cell element, int32_t sample) {
#ifdef PUI_DRAWS
  pui_wire_add(ui, element, (int16_t)pui_clamp(pui_curve_cells(ui, element), sample));
#else
  pui_keep_sample(ui, element, sample);
#endif
  pui_send_waiting(ui);
}

/* No steps stand for a press. */
static inline void pui_knob(pui_state *ui, int steps) {
#ifdef PUI_DRAWS
  pui_wire_knob(ui, steps);
#else
  (void)ui;
  (void)steps;
#endif
}

static inline void pui_backlight(pui_state *ui, uint8_t percent) { pui_set(ui, PUI_BACKLIGHT, percent < 100 ? percent : 100); }

static inline void pui_clock(pui_state *ui, int year, int month, int day, int hour, int minute, int second) {
  const uint8_t time[6] = {(uint8_t)(year - 2000), (uint8_t)month, (uint8_t)day, (uint8_t)hour, (uint8_t)minute, (uint8_t)second};
  if (year >= 2000 && year <= 2099) pui_wire_clock(ui, time);
}

/* The state is all zeros but for the initial values. */
static inline void pui_start(pui_state *ui, pui_writer write, void *context) {
  pui_cell element, i;
  ui->write = write;
  ui->context = context;
  ui->credit = PUI_BURST_BYTES;
  ui->key = PUI_NONE;
  ui->silence = 0xFF;
  for (element = 0; PUI_HAS(ui, PUI_SAMPLED) && element < PUI_DESIGN(ui, PUI_ELEMENTS); ++element) {
    const pui_cell *cells = pui_curve_cells(ui, element);
    if (pui_kind(ui, element) != PUI_CURVE) continue;
    for (i = 0; i < pui_rom(cells + PUI_CURVE_INITIAL); ++i) {
      pui_keep_sample(ui, element, pui_rom32(cells + PUI_CURVE_CELLS + 2 * (size_t)i));
    }
  }
  pui_align(ui, 0);
  ui->told_page = pui_page(ui);
#ifdef PUI_DRAWS
  pui_wire_open(ui);
#endif
  pui_send_all(ui);
  pui_send_waiting(ui);
}
