/* The frames of a DGUS II display. */

#define PUI_HEAD 0x5A

/* The display looks at its curve and touch commands once in 20 ms. */
enum { PUI_WIRE_REST = 40, PUI_WIRE_MOST_SAMPLES = 110, PUI_WIRE_MOST_BYTES = 240, PUI_WIRE_CURVE_WORDS = 0x800 };

/* `count` bytes follow the VP. */
static inline void pui_wire_begin(pui_state *ui, uint8_t command, uint16_t vp, uint8_t count) {
  pui_put16(ui, 0x5AA5u);
  pui_put(ui, (uint8_t)(count + (PUI_DESIGN(ui, PUI_FRAMING) == PUI_CHECKED ? 5 : 3)));
  ui->crc = 0xFFFFu;
  pui_put(ui, command);
  pui_put16(ui, vp);
}

static inline void pui_wire_end(pui_state *ui) {
  if (PUI_DESIGN(ui, PUI_FRAMING) == PUI_CHECKED) pui_put_crc(ui);
  pui_flush(ui);
}

/* An answer looks like a report, so we ask for more words than a report of that element can have. */
static inline uint8_t pui_wire_words(const pui_state *ui, pui_cell element) {
  const uint8_t kind = pui_kind(ui, element);
  return (uint8_t)(kind >= PUI_ASCII ? pui_size(ui, element) / 2 + 2 : PUI_IS(ui, kind, PUI_I64) ? 5u : 3u);
}

static inline void pui_wire_read(pui_state *ui, pui_cell element) {
  pui_wire_begin(ui, 0x83, (uint16_t)pui_address_of(ui, element), 1);
  pui_put(ui, pui_wire_words(ui, element));
  pui_wire_end(ui);
}

static inline uint8_t pui_wire_write(pui_state *ui, pui_cell element) {
  const uint8_t kind = pui_kind(ui, element);
  const uint8_t *value = ui->values + pui_offset(ui, element);
  uint16_t vp = (uint16_t)pui_address_of(ui, element);
  size_t count = pui_size(ui, element), left;
  if (kind == PUI_CURVE) return 0;
  if (element == PUI_PAGE) {
    pui_wire_begin(ui, 0x82, 0x0084, 4);
    pui_put16(ui, 0x5A01);
    pui_put16(ui, pui_word(value));
    pui_wire_end(ui);
    return 1;
  }
  if (element == PUI_BACKLIGHT) {
    vp = 0x0082;
    ++value;
    --count;
  }
  if (kind >= PUI_ASCII) {
    while (count > 0 && value[count - 1] == 0) --count;
  }
  /* Text ends with a word of zeros. */
  for (left = kind >= PUI_ASCII ? (count + 3) & ~(size_t)1 : count; left > 0; vp = (uint16_t)(vp + PUI_WIRE_MOST_BYTES / 2)) {
    uint8_t part = (uint8_t)(left < PUI_WIRE_MOST_BYTES ? left : (size_t)PUI_WIRE_MOST_BYTES);
    pui_wire_begin(ui, 0x82, vp, part);
    for (left -= part; part > 0 && count > 0; --part, --count) pui_put(ui, *value++);
    for (; part > 0; --part) pui_put(ui, 0);
    pui_wire_end(ui);
  }
  return 1;
}

/* A curve's address is that of the word that counts its channel's samples. */
static inline void pui_wire_curve(pui_state *ui, pui_cell element) {
  const uint16_t vp = (uint16_t)pui_address_of(ui, element);
  pui_curve *curve = pui_curve_of(ui, element);
  uint8_t count;
  if ((ui->flags[element] & PUI_ON) == 0) {
    pui_wire_begin(ui, 0x82, vp, 2);
    pui_put16(ui, 0);
    pui_wire_end(ui);
    curve->unsent = curve->held;
    curve->shown = 0;
  }
  count = (uint8_t)(curve->unsent < PUI_WIRE_MOST_SAMPLES ? curve->unsent : (uint16_t)PUI_WIRE_MOST_SAMPLES);
  curve->before = curve->shown;
  curve->shown = (uint16_t)(curve->shown + count);
  if (curve->shown > PUI_WIRE_CURVE_WORDS) curve->shown = PUI_WIRE_CURVE_WORDS;
  if (count > 0) {
    pui_wire_begin(ui, 0x82, 0x0310, (uint8_t)(6 + 2 * count));
    pui_put16(ui, 0x5AA5u);
    pui_put16(ui, 0x0100);
    pui_put(ui, (uint8_t)(vp >> 1 & 7));
    pui_put(ui, count);
    for (; count > 0; --count) pui_put16(ui, pui_take_sample(ui, element));
    pui_wire_end(ui);
  }
  ui->flags[element] = (uint8_t)(ui->failed ? PUI_DIRTY : curve->unsent > 0 ? PUI_DIRTY | PUI_ON : PUI_UNSURE | PUI_ON);
}

static inline const pui_cell *pui_wire_switch_cells(const pui_state *ui, pui_cell element) {
  return PUI_LIST(ui, PUI_SWITCHES) + (size_t)(element - PUI_DESIGN(ui, PUI_FIRST_SWITCH)) * PUI_SWITCH_CELLS;
}

/* Word 0, 1 or 2 after the 5AA5 of a switch's command: page, control and mode. */
static inline uint16_t pui_wire_switch_word(const pui_state *ui, pui_cell element, uint8_t word) {
  if (word == 2) return (ui->flags[element] & PUI_ON) != 0;
  return (uint16_t)pui_rom(pui_wire_switch_cells(ui, element) + PUI_SWITCH_PAGE + word);
}

/* First tries go before second ones, the present page before others, and off before on. */
static inline pui_cell pui_wire_next_switch(const pui_state *ui) {
  pui_cell element, best = 0;
  uint8_t best_rank = 0;
  for (element = PUI_DESIGN(ui, PUI_FIRST_SWITCH); element < PUI_DESIGN(ui, PUI_ELEMENTS); ++element) {
    const uint8_t flags = ui->flags[element];
    uint8_t rank = (uint8_t)((flags & PUI_UNSURE ? 1 : 5) + (flags & PUI_ON ? 0 : 1));
    if (pui_wire_switch_word(ui, element, 0) == pui_shown(ui)) rank = (uint8_t)(rank + 2);
    if ((flags & PUI_DIRTY) == 0 || rank <= best_rank) continue;
    best = element;
    best_rank = rank;
  }
  return best;
}

/* Only here is it known how much time has passed, so the slow commands are sent from here. */
static inline void pui_wire_tick(pui_state *ui, uint32_t elapsed_ms) {
  pui_cell element, left;
  uint8_t word;
  (void)elapsed_ms;
  if (ui->rest > 0 || !pui_may_send(ui) || (ui->flags[PUI_SENTINEL] & PUI_DIRTY) != 0) return;
  if (PUI_HAS(ui, PUI_SWITCH) && (element = pui_wire_next_switch(ui)) != 0) {
    pui_wire_begin(ui, 0x82, 0x00B0, 8);
    pui_put16(ui, 0x5AA5u);
    for (word = 0; word < 3; ++word) pui_put16(ui, pui_wire_switch_word(ui, element, word));
    pui_wire_end(ui);
    /* No command tells whether a control is on, but ours can be read back. */
    pui_wire_read(ui, element);
    if (!ui->failed) pui_flag(ui, element, PUI_DIRTY, PUI_UNSURE);
    ui->last_switch = element;
    ui->rest = PUI_WIRE_REST;
  }
  element = ui->next[PUI_NEXT_CURVE];
  for (left = PUI_DESIGN(ui, PUI_FIRST_SWITCH); PUI_HAS(ui, PUI_CURVE) && left > 0; --left) {
    if (++element == PUI_DESIGN(ui, PUI_FIRST_SWITCH)) element = 0;
    if ((ui->flags[element] & PUI_DIRTY) == 0 || pui_kind(ui, element) != PUI_CURVE) continue;
    pui_wire_curve(ui, element);
    ui->next[PUI_NEXT_CURVE] = element;
    ui->rest = PUI_WIRE_REST;
    break;
  }
}

static inline void pui_wire_ask(pui_state *ui, pui_cell element) {
  const uint8_t kind = pui_kind(ui, element);
  if (PUI_IS(ui, kind, PUI_SWITCH)) {
    if ((ui->flags[element] & PUI_UNSURE) != 0) pui_flag(ui, element, 0, PUI_DIRTY);
    return;
  }
  if (PUI_IS(ui, kind, PUI_CURVE) && ui->rest == 0) {
    pui_curve *curve = pui_curve_of(ui, element);
    curve->before = curve->shown;
  }
  pui_wire_read(ui, element);
}

static inline void pui_wire_hear_switch(pui_state *ui, const uint8_t *data) {
  uint8_t word, again = 0;
  for (word = 0; word < 3; ++word, data += 2) {
    if (pui_word(data) != pui_wire_switch_word(ui, ui->last_switch, word)) again = PUI_DIRTY | PUI_UNSURE;
  }
  pui_flag(ui, ui->last_switch, PUI_DIRTY | PUI_UNSURE, again);
}

/* A curve that has lost a frame is drawn again. */
static inline void pui_wire_hear_curve(pui_state *ui, pui_cell element, uint16_t count) {
  const pui_curve *curve = pui_curve_of(ui, element);
  if ((ui->flags[element] & PUI_ASKED) == 0) return;
  if (count < curve->before || count > curve->shown) ui->flags[element] = PUI_DIRTY;
  if (count == curve->shown) pui_flag(ui, element, PUI_UNSURE, 0);
}

static inline void pui_wire_hear_words(pui_state *ui, uint16_t vp, const uint8_t *data, uint8_t words) {
  pui_cell element = pui_element_at(ui, vp);
  size_t count = 2u * words;
  uint8_t kind, back;
  if (element == PUI_DESIGN(ui, PUI_ELEMENTS)) {
    /* A control may work on the low word of a long number. */
    for (back = 1; words == 1 && back <= (PUI_HAS(ui, PUI_I64) ? 3 : 1); back = (uint8_t)(back + 2)) {
      element = pui_element_at(ui, (uint16_t)(vp - back));
      if (element < PUI_DESIGN(ui, PUI_ELEMENTS) && pui_kind(ui, element) == (back == 1 ? PUI_I32 : PUI_I64)) {
        pui_hear_report(ui, element, NULL, 0);
      }
    }
    return;
  }
  kind = pui_kind(ui, element);
  if (kind >= PUI_ASCII) count = pui_text_length(ui, element, data, count);
  if (PUI_IS(ui, kind, PUI_CURVE)) {
    pui_wire_hear_curve(ui, element, pui_word(data));
  } else if (words == pui_wire_words(ui, element) && pui_is_read(ui, element)) {
    pui_hear_answer(ui, element, data, kind >= PUI_ASCII ? count : pui_size(ui, element));
  } else if (kind >= PUI_ASCII) {
    /* Without a CRC, this may be another element's answer with a damaged VP. */
    pui_hear_report(ui, element, PUI_DESIGN(ui, PUI_FRAMING) == PUI_CHECKED || !pui_is_read(ui, element) ? data : NULL, count);
  } else if (count <= pui_size(ui, element) && words != 3) {
    pui_hear_report(ui, element, count == pui_size(ui, element) ? data : NULL, count);
  }
}

static inline uint8_t pui_wire_hear(pui_state *ui, uint8_t *bytes, size_t count) {
  const uint8_t checked = PUI_DESIGN(ui, PUI_FRAMING) == PUI_CHECKED;
  uint16_t vp;
  if (count < 6 || bytes[1] != 0xA5 || bytes[2] + 3u != count || (checked && pui_crc(bytes + 3, count - 3) != 0)) return 0;
  if (bytes[3] != 0x83) return bytes[3] == 0x82;
  if (count < 9 || count != 7u + 2u * bytes[6] + 2u * checked || bytes[6] == 0) return 0;
  vp = pui_word(bytes + 4);
  if (PUI_DESIGN(ui, PUI_KEY_WORD) && vp == PUI_DESIGN(ui, PUI_KEY_WORD) && bytes[6] == 1) {
    pui_hear_key(ui, pui_shown(ui), pui_word(bytes + 7), 0, 1);
  } else if (PUI_HAS(ui, PUI_SWITCH) && vp == 0x00B1 && bytes[6] == 3) {
    if (ui->last_switch) pui_wire_hear_switch(ui, bytes + 7);
  } else {
    pui_wire_hear_words(ui, vp, bytes + 7, bytes[6]);
  }
  return 1;
}

/* Years since 2000, month, day, hour, minute and second. First for a module without a clock chip, then for one with. */
static inline void pui_wire_clock(pui_state *ui, const uint8_t *time) {
  uint8_t i;
  pui_wire_begin(ui, 0x82, 0x0010, 8);
  for (i = 0; i < 8; ++i) pui_put(ui, i < 3 ? time[i] : i == 3 ? pui_weekday(time) : i < 7 ? time[i - 1] : (uint8_t)0);
  pui_wire_end(ui);
  pui_wire_begin(ui, 0x82, 0x009C, 8);
  pui_put16(ui, 0x5AA5u);
  for (i = 0; i < 6; ++i) pui_put(ui, time[i]);
  pui_wire_end(ui);
}
