/* A T5UIC1 holds no variables and no pages. The runtime of the other header stands in for them, and draws. */

#define PUI_HEAD 0xAA
#define PUI_DRAWS

static inline void pui_wire_relay(void *context, const uint8_t *bytes, size_t count) {
  pui_state *ui = (pui_state *)context;
  pui_emit(ui, bytes, count);
  if (ui->failed) pui_flag(ui, PUI_PAGE, 0, PUI_DIRTY);
}

static inline t5ui_screen *pui_wire_screen(pui_state *ui) {
  t5ui_screen *screen = PUI_PANEL(ui);
  screen->context = ui;
  return screen;
}

/* What the runtime sends as it starts is dropped here, to go after the sentinel. */
static inline void pui_wire_open(pui_state *ui) {
  ui->failed = 1;
  PUI_OPEN_PANEL(ui, pui_wire_relay);
  ui->failed = 0;
}

static inline t5ui_value pui_wire_value(const pui_state *ui, pui_cell element) {
  const uint8_t kind = pui_kind(ui, element);
  const size_t offset = pui_address_of(ui, element);
  if (kind == PUI_CURVE) return t5ui_value_at(T5UI_SAMPLES, offset, (uint16_t)pui_rom(pui_curve_cells(ui, element) + PUI_CURVE_LENGTH));
  if (kind >= PUI_ASCII) return t5ui_value_at(T5UI_STRING, offset, (uint16_t)(pui_size(ui, element) - 1));
  return t5ui_value_at((uint8_t)(T5UI_I16 + kind), offset, 0);
}

/* Writes or reads the sentinel, in SRAM. `last` is its value, or its size. */
static inline void pui_wire_sram(pui_state *ui, uint8_t command, uint16_t last) {
  t5ui_frame frame;
  t5ui_begin(&frame, command);
  t5ui_u8(&frame, 0x5A);
  t5ui_u16(&frame, (int32_t)pui_address_of(ui, PUI_SENTINEL));
  if (command == 0x31) t5ui_u8(&frame, last >> 8);
  t5ui_u8(&frame, last);
  t5ui_send(pui_wire_screen(ui), &frame);
}

/* Levels from 1 to 31 may flicker. */
static inline void pui_wire_backlight(pui_state *ui, uint16_t percent) {
  const int32_t level = ((int32_t)percent * 0xFF + 50) / 100;
  t5ui_command(pui_wire_screen(ui), 0x30, level > 0 && level < 32 ? 32 : level, 1);
}

/* The same page again, or a translation of it, keeps its focus. */
static inline void pui_wire_page(pui_state *ui, uint16_t id) {
  t5ui_screen *screen = pui_wire_screen(ui);
  const uint8_t editing = screen->editing;
  const int focus = screen->focus;
  const int same = screen->page && pui_of_screen(ui, screen->page->id, PUI_SCREEN_ORIGINAL) == pui_of_screen(ui, id, PUI_SCREEN_ORIGINAL);
  t5ui_draw_page(screen, id);
  if (!same || focus < 0) return;
  t5ui_focus(screen, focus);
  screen->editing = editing;
  if (editing) t5ui_finish(screen);
}

static inline uint8_t pui_wire_write(pui_state *ui, pui_cell element) {
  t5ui_screen *screen = pui_wire_screen(ui);
  const uint8_t *bytes = ui->values + pui_offset(ui, element);
  if (element == PUI_SENTINEL) {
    pui_wire_sram(ui, 0x31, pui_word(bytes));
    t5ui_command(screen, 0x34, (int32_t)0x5AA500 | screen->design->direction, 3);
    if (screen->design->backlight >= 0) t5ui_command(screen, 0x30, screen->design->backlight, 1);
  } else if (element == PUI_PAGE) {
    pui_wire_page(ui, pui_word(bytes));
  } else if (element == PUI_BACKLIGHT) {
    pui_wire_backlight(ui, pui_word(bytes));
  } else {
    const t5ui_value value = pui_wire_value(ui, element);
    if (value.type != T5UI_SAMPLES && memcmp(screen->values + value.offset, bytes, pui_size(ui, element)) == 0) return 1;
    memcpy(screen->values + value.offset, bytes, pui_size(ui, element));
    t5ui_changed(screen, value);
  }
  return 1;
}

/* The sample is kept at once, and drawn when the pace allows. */
static inline void pui_wire_add(pui_state *ui, pui_cell element, int16_t sample) {
  t5ui_screen *screen = pui_wire_screen(ui);
  const t5ui_page *page = screen->page;
  screen->page = NULL;
  t5ui_add_sample(screen, pui_wire_value(ui, element), sample);
  screen->page = page;
  pui_flag(ui, element, 0, PUI_DIRTY);
}

/* Nothing else can be read. */
static inline void pui_wire_ask(pui_state *ui, pui_cell element) {
  if (element == PUI_SENTINEL) pui_wire_sram(ui, 0x32, 2);
}

static inline uint8_t pui_wire_hear(pui_state *ui, uint8_t *bytes, size_t count) {
  const size_t end = PUI_DESIGN(ui, PUI_FRAMING) == PUI_CHECKED ? 6u : 4u;
  if (count < 3 + end || pui_word(bytes + count - 4) != 0xCC33u || pui_word(bytes + count - 2) != 0xC33Cu) return 0;
  if (end > 4 && pui_crc(bytes + 1, count - 5) != 0) return 0;
  if (bytes[1] == 0xFF && count == 3 + end) {
    pui_flag(ui, PUI_PAGE, 0, PUI_DIRTY); /* It has dropped a damaged frame. */
  } else if (bytes[1] == 0x32 && count == 8 + end) {
    pui_hear_answer(ui, PUI_SENTINEL, bytes + 6, 2);
  } else {
    return 0;
  }
  return 1;
}

static inline void pui_wire_follow_page(pui_state *ui, const t5ui_page *before) {
  const t5ui_page *page = pui_wire_screen(ui)->page;
  uint8_t id[2];
  if (page == before) return;
  t5ui_store(id, T5UI_U16, page->id);
  pui_accept(ui, PUI_PAGE, id, 2);
  if (ui->failed) pui_flag(ui, PUI_PAGE, 0, PUI_DIRTY);
}

static inline void pui_wire_tick(pui_state *ui, uint32_t elapsed_ms) {
  t5ui_screen *screen = pui_wire_screen(ui);
  const t5ui_page *page = screen->page;
  if ((ui->flags[PUI_PAGE] & PUI_DIRTY) != 0) return;
  t5ui_tick(screen, elapsed_ms);
  pui_wire_follow_page(ui, page);
}

/* The knob acts on the runtime's page and values, so these are first brought up to date, whatever the pace. */
static inline void pui_wire_knob(pui_state *ui, int steps) {
  t5ui_screen *screen = pui_wire_screen(ui);
  const t5ui_page *page;
  const t5ui_item *item;
  uint32_t key = T5UI_NO_KEY;
  int32_t credit = ui->credit;
  ui->credit = 0x7FFF;
  pui_send_waiting(ui);
  credit += (int32_t)ui->credit - 0x7FFF;
  ui->credit = (int16_t)(credit > PUI_DEEPEST_DEBT ? credit : (int32_t)PUI_DEEPEST_DEBT);
  if (ui->failed) return;
  page = screen->page;
  item = t5ui_focused(screen);
  if (steps == 0) key = t5ui_press(screen);
  t5ui_turn(screen, steps);
  if (item && item->value.type != T5UI_NO_VALUE) {
    const pui_cell element = pui_element_at(ui, item->value.offset);
    const uint8_t *bytes = screen->values + item->value.offset;
    if (element < PUI_DESIGN(ui, PUI_ELEMENTS)) {
      size_t count = pui_size(ui, element);
      if (item->value.type == T5UI_STRING) count = pui_text_length(ui, element, bytes, count);
      if (pui_compare(ui, element, bytes, count, 0)) pui_hear_report(ui, element, bytes, count);
    }
  }
  if (key != T5UI_NO_KEY) pui_hear_key(ui, (uint16_t)(key >> 16), (uint16_t)key, 0, 0);
  pui_wire_follow_page(ui, page);
  pui_align(ui, 0);
  pui_send_waiting(ui);
}

/* Years since 2000, month, day, hour, minute and second. All clocks show one value. */
static inline void pui_wire_clock(pui_state *ui, const uint8_t *time) {
  const t5ui_screen *screen = pui_wire_screen(ui);
  const uint8_t rest[6] = {time[1], time[2], time[3], time[4], time[5], pui_weekday(time)};
  uint16_t page, i;
  for (page = 0; page < screen->design->page_count; ++page) {
    for (i = 0; i < screen->design->pages[page].widget_count; ++i) {
      const t5ui_value value = screen->design->pages[page].widgets[i].value;
      if (value.type != T5UI_TIME) continue;
      t5ui_set_time(screen, value, 2000 + time[0], rest);
      return;
    }
  }
}
