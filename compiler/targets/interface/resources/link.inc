/* Keeping the display in step, over a line that may lose or damage any byte.
 *
 * Nothing rests on acknowledgements. Rounds of questions read the elements back, and each round ends with the sentinel:
 * a word that is written before all else, and so is gone after a restart. Where the display differs, it is put right,
 * unless the user may have changed it. That is believed after two equal readings with the sentinel between them. */

/* The family's part. */
/* Returns 0 if there is more to send later. */
static inline uint8_t pui_wire_write(pui_state *ui, pui_cell element);
static inline void pui_wire_ask(pui_state *ui, pui_cell element);
/* Returns whether the bytes are one whole frame, and if so acts on it. */
static inline uint8_t pui_wire_hear(pui_state *ui, uint8_t *bytes, size_t count);
static inline void pui_wire_tick(pui_state *ui, uint32_t elapsed_ms);

enum { PUI_BURST_BYTES = 40, PUI_DEEPEST_DEBT = -0x4000, PUI_SLOW_TICK = 50, PUI_LONGEST_TICK = 250 };

/* CRC-16/MODBUS. */
static inline uint16_t pui_crc_step(uint16_t crc, uint8_t byte) {
  uint8_t bit;
  crc = (uint16_t)(crc ^ byte);
  for (bit = 0; bit < 8; ++bit) crc = (uint16_t)(crc & 1u ? (crc >> 1) ^ 0xA001u : crc / 2u);
  return crc;
}

/* It is 0 for a message that ends with its own CRC. */
static inline uint16_t pui_crc(const uint8_t *bytes, size_t count) {
  uint16_t crc = 0xFFFFu;
  for (; count > 0; --count) crc = pui_crc_step(crc, *bytes++);
  return crc;
}

/* Sending */

static inline void pui_emit(pui_state *ui, const uint8_t *bytes, size_t count) {
  if (ui->failed) return;
  if (ui->credit > PUI_DEEPEST_DEBT) ui->credit = (int16_t)(ui->credit - (int16_t)count);
  ui->failed = ui->write(ui->context, bytes, count) != 0;
}

static inline void pui_flush(pui_state *ui) {
  const uint8_t count = ui->out_size;
  ui->out_size = 0;
  pui_emit(ui, ui->out, count);
}

static inline void pui_put(pui_state *ui, uint8_t byte) {
  if (ui->out_size == PUI_OUT_BYTES) pui_flush(ui);
  ui->out[ui->out_size++] = byte;
  if (PUI_DESIGN(ui, PUI_FRAMING) == PUI_CHECKED) ui->crc = pui_crc_step(ui->crc, byte);
}

static inline void pui_put16(pui_state *ui, uint16_t word) {
  pui_put(ui, (uint8_t)(word >> 8));
  pui_put(ui, (uint8_t)word);
}

static inline void pui_put_crc(pui_state *ui) { pui_put16(ui, (uint16_t)((unsigned)ui->crc << 8 | ui->crc >> 8)); }

static inline uint8_t pui_may_send(const pui_state *ui) { return ui->credit > 0 && !ui->failed; }

static inline uint8_t pui_is_read(const pui_state *ui, pui_cell element) {
  return (pui_about(ui, element, PUI_ROW_KIND) & PUI_UNREAD) == 0;
}

static inline void pui_ask(pui_state *ui, pui_cell element) {
  pui_flag(ui, element, PUI_URGENT, 0);
  if ((ui->flags[element] & PUI_DIRTY) != 0 || !pui_is_read(ui, element)) return;
  if (pui_kind(ui, element) >= PUI_ASCII) {
    /* One to a round, since an answer need not say which text it is. */
    if (ui->text_asked != 0 && ui->text_asked != element) return;
    ui->text_asked = element;
  }
  pui_flag(ui, element, 0, PUI_ASKED);
  pui_wire_ask(ui, element);
}

static inline void pui_send(pui_state *ui, pui_cell element) {
  const uint8_t flags = ui->flags[element];
  if (element < PUI_OWN_ELEMENTS && (element == PUI_STAMP || pui_word(ui->values + 2 * (size_t)element) == PUI_NONE)) {
    pui_flag(ui, element, PUI_DIRTY, PUI_URGENT);
  } else if (pui_wire_write(ui, element) && !ui->failed) {
    pui_flag(ui, element, PUI_DIRTY, (uint8_t)(pui_is_read(ui, element) ? PUI_UNSURE : 0u));
    /* Until it has been read back, a change by the user would pass for a lost write. */
    if ((flags & (PUI_TOUCHED | PUI_UNSURE)) == PUI_TOUCHED) pui_ask(ui, element);
  }
}

/* Sends what waits, in turn, for as long as the pace allows. Switches are left to the family's tick. */
static inline void pui_send_waiting(pui_state *ui) {
  pui_cell left, *next = ui->next + PUI_NEXT_DIRTY;
  if (PUI_DESIGN(ui, PUI_ENTRY)) pui_show_entry(ui);
  pui_follow(ui);
  if ((ui->flags[PUI_SENTINEL] & PUI_DIRTY) != 0) *next = PUI_SENTINEL;
  for (left = PUI_DESIGN(ui, PUI_FIRST_SWITCH); left > 0 && pui_may_send(ui); --left) {
    if ((ui->flags[*next] & PUI_DIRTY) != 0) pui_send(ui, *next);
    if (++*next == PUI_DESIGN(ui, PUI_FIRST_SWITCH)) *next = 0;
  }
}

static inline void pui_ask_next(pui_state *ui, uint8_t cursor, uint8_t wanted) {
  const pui_cell element = pui_next(ui, cursor, wanted);
  if (element > PUI_PAGE) pui_ask(ui, element);
}

static inline void pui_ask_round(pui_state *ui) {
  const uint8_t trusted = ui->silence == 0 && ui->doubts == 0;
  pui_cell urgent = ui->suspect;
  uint8_t more;
  /* It waits for a quiet line if it can, so that its answers do not pile up behind others. */
  if (ui->since_round < (ui->credit < PUI_BURST_BYTES ? 2 * PUI_DESIGN(ui, PUI_PERIOD) : PUI_DESIGN(ui, PUI_PERIOD) / 4)) return;
  if (urgent == 0) urgent = pui_next(ui, PUI_NEXT_URGENT, PUI_URGENT | PUI_REPORTED);
  if (ui->since_round < PUI_DESIGN(ui, PUI_PERIOD) && (ui->silence || (trusted && !urgent))) return;
  ui->since_round = 0;
  if (trusted) {
    ui->text_asked = 0;
    if (urgent > PUI_PAGE) pui_ask(ui, urgent);
    pui_ask(ui, PUI_PAGE);
    pui_ask_next(ui, PUI_NEXT_TOUCHED, PUI_TOUCHED);
    pui_ask_next(ui, PUI_NEXT_ANY, 0);
    for (more = 3; more > 0 && pui_may_send(ui); --more) {
      const pui_cell last = ui->next[PUI_NEXT_UNSURE];
      pui_ask_next(ui, PUI_NEXT_UNSURE, PUI_UNSURE);
      if (ui->next[PUI_NEXT_UNSURE] <= last) break;
    }
  }
  /* A display that has stopped answering may be waiting for the end of a frame whose length was damaged. */
  for (more = ui->silence > 2 && ui->silence < 32 ? 8 : 0; more > 0 && pui_may_send(ui); --more) pui_ask(ui, PUI_SENTINEL);
  pui_ask(ui, PUI_SENTINEL);
  if (trusted && urgent) pui_ask(ui, urgent);
  if (ui->silence < 0xFF) ++ui->silence;
}

/* The display holds nothing of ours. */
static inline void pui_send_all(pui_state *ui) {
  pui_cell element;
  for (element = 0; element < PUI_DESIGN(ui, PUI_ELEMENTS); ++element) {
    const uint8_t marks = (uint8_t)pui_about(ui, element, PUI_ROW_KIND);
    ui->flags[element] &= PUI_NEWS;
    pui_flag(ui, element, 0, (uint8_t)((marks & PUI_BORROWED ? 0u : PUI_DIRTY) | (marks & PUI_USERS ? PUI_TOUCHED : 0u)));
  }
  ui->suspect = 0;
  ui->doubts = 0;
  ui->stale = 1;
}

/* Hearing */

/* The user has given an element this value. */
static inline void pui_accept(pui_state *ui, pui_cell element, const uint8_t *bytes, size_t count) {
  const uint16_t left = pui_shown(ui);
  pui_compare(ui, element, bytes, count, 1);
  pui_flag(ui, element, PUI_DIRTY, 0);
  pui_tell(ui, element);
  if (ui->suspect == element) ui->suspect = 0;
  ui->stale = 1;
  if (element == PUI_PAGE) {
    const uint16_t language = pui_of_screen(ui, left, PUI_SCREEN_LANGUAGE);
    pui_align(ui, language != PUI_NONE && language != pui_of_screen(ui, pui_shown(ui), PUI_SCREEN_LANGUAGE));
    if (PUI_DESIGN(ui, PUI_ENTRY) && pui_keypad_on(ui, pui_shown(ui)) != ui->keypad) ui->keypad = NULL;
  } else {
    /* The same touch may have turned the page. Without a CRC, the value may be damaged. */
    pui_flag(ui, PUI_PAGE, 0, PUI_URGENT);
    ui->unaligned = 1;
    if (PUI_DESIGN(ui, PUI_FRAMING) != PUI_CHECKED) pui_flag(ui, element, 0, PUI_URGENT);
  }
}

/* The user has set an element. `bytes` is null if the value is not known. */
static inline void pui_hear_report(pui_state *ui, pui_cell element, const uint8_t *bytes, size_t count) {
  if ((pui_about(ui, element, PUI_ROW_KIND) & PUI_OFFERED) == 0) {
    pui_flag(ui, element, 0, PUI_URGENT);
  } else if (bytes) {
    pui_accept(ui, element, bytes, count);
  } else if (pui_is_read(ui, element)) {
    pui_flag(ui, element, PUI_DIRTY, PUI_REPORTED);
  } else {
    pui_tell(ui, element);
  }
}

static inline void pui_hear_answer(pui_state *ui, pui_cell element, const uint8_t *bytes, size_t count) {
  const uint8_t flags = ui->flags[element], differs = pui_compare(ui, element, bytes, count, 0);
  const uint16_t evidence = differs ? pui_crc(bytes, count) : (uint16_t)0;
  if ((flags & (PUI_ASKED | PUI_DIRTY | PUI_ON)) != PUI_ASKED) return;
  if (element == PUI_SENTINEL) {
    ui->silence = 0;
    ui->vouched = !differs;
    ui->doubts = (uint8_t)(differs ? ui->doubts + 1 : 0);
    if (ui->doubts == 2) pui_send_all(ui);
  } else if (!differs) {
    pui_flag(ui, element, PUI_UNSURE, 0);
    if (ui->suspect == element) ui->suspect = 0;
    if ((flags & PUI_REPORTED) != 0) pui_tell(ui, element);
    if (element == PUI_PAGE && ui->unaligned) pui_align(ui, 0);
  } else if ((flags & PUI_REPORTED) == 0 && (flags & (PUI_TOUCHED | PUI_UNSURE)) != PUI_TOUCHED) {
    pui_flag(ui, element, PUI_ASKED, PUI_DIRTY);
  } else if (ui->suspect != 0 && ui->suspect != element) {
    pui_flag(ui, element, 0, PUI_URGENT);
  } else if (ui->suspect == 0 || ui->evidence != evidence) {
    ui->suspect = element;
    ui->evidence = evidence;
    ui->vouched = 0;
  } else if (ui->vouched && element == PUI_STAMP) {
    ui->suspect = 0;
    pui_flag(ui, element, 0, PUI_ON);
    pui_tell(ui, element);
  } else if (ui->vouched) {
    pui_flag(ui, element, PUI_UNSURE, 0);
    pui_accept(ui, element, bytes, count);
  }
}

/* With `anywhere`, `page` only decides between keys that have the same ID. */
static inline void pui_hear_key(pui_state *ui, uint16_t page, uint16_t id, uint8_t down, uint8_t anywhere) {
  const uint16_t first = pui_of_screen(ui, page, PUI_SCREEN_FIRST);
  const pui_cell *key, *found = NULL;
  pui_flag(ui, PUI_PAGE, 0, PUI_URGENT);
  for (key = PUI_LIST(ui, PUI_KEYS); key < PUI_LIST(ui, PUI_KEYPADS); key += PUI_KEY_CELLS) {
    if (pui_rom(key + PUI_KEY_ID) == id && (pui_rom(key + PUI_KEY_PAGE) == first || (anywhere && !found))) found = key;
  }
  if (found) {
    ui->key = (uint16_t)pui_rom(found + PUI_KEY_NUMBER);
    ui->key_down = down;
    /* A key acts as the finger leaves it. */
    if (!down && pui_rom(found + PUI_KEY_ELEMENT)) pui_hear_report(ui, pui_rom(found + PUI_KEY_ELEMENT), NULL, 0);
  } else if (PUI_DESIGN(ui, PUI_ENTRY) && (key = pui_keypad_on(ui, page)) != NULL) {
    pui_type(ui, key, page, (char)id);
  }
}
