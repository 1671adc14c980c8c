/* The frames of a TOPWAY display. */

#define PUI_HEAD 0xAA

/* `count` bytes follow the command. */
static inline void pui_wire_begin(pui_state *ui, uint8_t command, size_t count) {
  pui_put(ui, PUI_HEAD);
  if (PUI_DESIGN(ui, PUI_FRAMING) != PUI_BASIC) pui_put16(ui, (uint16_t)(count + 5));
  ui->crc = 0xFFFFu;
  ui->tail = 0;
  pui_put(ui, command);
}

/* Basic framing cannot carry the tail, and what follows it could pass for a command. Its last byte is changed. */
static inline void pui_wire_put(pui_state *ui, uint8_t byte) {
  if (PUI_DESIGN(ui, PUI_FRAMING) == PUI_BASIC) {
    if (ui->tail == 3 && byte == 0x3C) byte = 0x3D;
    ui->tail = (uint8_t)(byte == 0xCC ? 1 : byte == 0x33 && ui->tail == 1 ? 2 : byte == 0xC3 && ui->tail == 2 ? 3 : 0);
  }
  pui_put(ui, byte);
}

static inline void pui_wire_put16(pui_state *ui, uint16_t word) {
  pui_wire_put(ui, (uint8_t)(word >> 8));
  pui_wire_put(ui, (uint8_t)word);
}

static inline void pui_wire_end(pui_state *ui) {
  pui_put16(ui, 0xCC33u);
  if (PUI_DESIGN(ui, PUI_FRAMING) == PUI_CHECKED) {
    pui_put_crc(ui);
  } else {
    pui_put16(ui, 0xC33Cu);
  }
  pui_flush(ui);
}

/* `count` bytes follow the address. */
static inline void pui_wire_address(pui_state *ui, uint8_t command, pui_cell element, size_t count) {
  const uint32_t address = pui_address_of(ui, element);
  pui_wire_begin(ui, command, 4 + count);
  pui_wire_put16(ui, (uint16_t)(address >> 16));
  pui_wire_put16(ui, (uint16_t)address);
}

/* A graph variable that no widget shows is one of the display's own, and takes a sample at a time. */
static inline uint8_t pui_wire_graph(pui_state *ui, pui_cell element) {
  pui_curve *curve = pui_curve_of(ui, element);
  if ((ui->flags[element] & PUI_ON) == 0) curve->unsent = curve->held;
  pui_flag(ui, element, 0, PUI_ON);
  while (curve->unsent > 0 && pui_may_send(ui)) {
    pui_wire_address(ui, 0x4E, element, 4);
    pui_wire_put16(ui, (uint16_t)pui_rom(pui_curve_cells(ui, element) + PUI_CURVE_LENGTH));
    pui_wire_put16(ui, pui_take_sample(ui, element));
    pui_wire_end(ui);
    if (ui->failed) ++curve->unsent;
  }
  return curve->unsent == 0;
}

static inline uint8_t pui_wire_write(pui_state *ui, pui_cell element) {
  const uint8_t kind = pui_kind(ui, element);
  const uint8_t *value = ui->values + pui_offset(ui, element);
  size_t count = pui_size(ui, element);
  if (kind == PUI_CURVE) return !PUI_HAS(ui, PUI_CURVE) || pui_wire_graph(ui, element);
  if (element == PUI_BACKLIGHT) {
    pui_wire_begin(ui, 0x5F, 1);
    pui_put(ui, (uint8_t)((value[1] * 63u + 50u) / 100u));
    count = 0;
  } else if (element == PUI_PAGE) {
    pui_wire_begin(ui, 0x70, count);
  } else if (PUI_IS(ui, kind, PUI_COLUMNS)) {
    pui_wire_address(ui, 0x82, element, 1 + 2 * count);
    pui_wire_put(ui, (uint8_t)count);
  } else {
    if (kind >= PUI_ASCII) count = strlen((const char *)value) + 1;
    pui_wire_address(ui, (uint8_t)(kind >= PUI_ASCII ? 0x42 : count == 2 ? 0x3D : count == 4 ? 0x44 : 0x48), element, count);
  }
  for (; count > 0; --count) {
    if (PUI_IS(ui, kind, PUI_COLUMNS)) pui_wire_put(ui, 0);
    pui_wire_put(ui, *value++);
  }
  pui_wire_end(ui);
  return 1;
}

/* Numbers are read with 0x83, whose answer repeats the address. The stamp is at the start of usr.bin. */
static inline void pui_wire_ask(pui_state *ui, pui_cell element) {
  const uint8_t kind = pui_kind(ui, element);
  if (element == PUI_PAGE) {
    pui_wire_begin(ui, 0x32, 0);
  } else if (element == PUI_STAMP) {
    pui_wire_address(ui, 0x93, element, 2);
    pui_put16(ui, 4);
  } else if (kind >= PUI_ASCII) {
    pui_wire_address(ui, 0x43, element, 0);
  } else {
    pui_wire_address(ui, 0x83, element, 1);
    pui_put(ui, (uint8_t)(PUI_IS(ui, kind, PUI_COLUMNS) ? pui_size(ui, element) : 1u));
  }
  pui_wire_end(ui);
}

static inline uint8_t pui_wire_is_text(const uint8_t *data, size_t count) {
  return count > 0 && memchr(data, 0, count) == data + count - 1;
}

/* A report, 0x77, or the answer to 0x83. `data` begins with the address. Returns whether it suits that element. */
static inline uint8_t pui_wire_hear_value(pui_state *ui, uint8_t command, uint8_t *data, size_t count) {
  const pui_cell element = pui_element_at(ui, (pui_address)((uint32_t)pui_word(data) << 16 | pui_word(data + 2)));
  uint8_t kind;
  size_t size, i;
  if (element == PUI_DESIGN(ui, PUI_ELEMENTS)) return 0;
  kind = pui_kind(ui, element);
  size = pui_size(ui, element);
  data += 4;
  count -= 4;
  if (command == 0x77) {
    if (kind >= PUI_ASCII ? !pui_wire_is_text(data, count) : kind > PUI_I64 || count != size) return 0;
    pui_hear_report(ui, element, data, kind >= PUI_ASCII ? pui_text_length(ui, element, data, count) : size);
    return 1;
  }
  if (kind > PUI_COLUMNS || count != 1 + (PUI_IS(ui, kind, PUI_COLUMNS) ? 2 * size : size)) return 0;
  ++data;
  for (i = 0; PUI_IS(ui, kind, PUI_COLUMNS) && i < size; ++i) data[i] = data[2 * i] ? (uint8_t)0xFF : data[2 * i + 1];
  pui_hear_answer(ui, element, data, size);
  return 1;
}

static inline uint8_t pui_wire_hear(pui_state *ui, uint8_t *bytes, size_t count) {
  const size_t head = PUI_DESIGN(ui, PUI_FRAMING) == PUI_BASIC ? 1u : 3u;
  uint8_t command;
  if (count < head + 5 || pui_word(bytes + count - 4) != 0xCC33u) return 0;
  if (head > 1 && pui_word(bytes + 1) != count - head) return 0;
  if (PUI_DESIGN(ui, PUI_FRAMING) == PUI_CHECKED ? pui_crc(bytes + head, count - head) != 0 : pui_word(bytes + count - 2) != 0xC33Cu) {
    return 0;
  }
  command = bytes[head];
  bytes += head + 1;
  count -= head + 5;
  if ((command == 0x78 || command == 0x79) && count == 3) {
    pui_hear_key(ui, pui_word(bytes), bytes[2], command == 0x79, 0);
  } else if ((command == 0x32 && count == 2) || (command == 0x93 && count == 4)) {
    pui_hear_answer(ui, (pui_cell)(count == 2 ? PUI_PAGE : PUI_STAMP), bytes, count);
  } else if (command == 0x43 && pui_wire_is_text(bytes, count)) {
    if (ui->text_asked) pui_hear_answer(ui, ui->text_asked, bytes, pui_text_length(ui, ui->text_asked, bytes, count));
  } else {
    return (command == 0x77 || command == 0x83) && count > 4 && pui_wire_hear_value(ui, command, bytes, count);
  }
  return 1;
}

static inline void pui_wire_tick(pui_state *ui, uint32_t elapsed_ms) {
  (void)ui;
  (void)elapsed_ms;
}

/* Years since 2000, month, day, hour, minute and second. */
static inline void pui_wire_clock(pui_state *ui, const uint8_t *time) {
  uint8_t i;
  pui_wire_begin(ui, 0x9C, 6);
  for (i = 0; i < 6; ++i) pui_wire_put(ui, time[i]);
  pui_wire_end(ui);
}
