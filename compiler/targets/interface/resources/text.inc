/* Text. The firmware's is UTF-8; ours is in the display's code page. */

/* Takes one character, and gives its code on the display. */
static inline uint16_t pui_take_character(const pui_state *ui, pui_cell element, const uint8_t **text) {
  const uint8_t kind = pui_kind(ui, element), lead = *(*text)++;
  uint16_t code = (uint16_t)(lead & 0x1Fu);
  uint8_t more = 0;
  if (lead < 0x80) return lead;
  if (PUI_IS(ui, kind, PUI_DOUBLE_BYTE)) return (uint16_t)(**text ? (unsigned)lead << 8 | *(*text)++ : 0x3Fu);
  for (; (**text & 0xC0u) == 0x80u; ++more) code = (uint16_t)((unsigned)code << 6 | (*(*text)++ & 0x3Fu));
  if (lead < 0xC2 || lead > 0xEF || more != (lead < 0xE0 ? 1 : 2) || code < 0x80) return '?';
  if (PUI_IS(ui, kind, PUI_UTF16) && code != 0xFFFFu) return code;
  if (PUI_IS(ui, kind, PUI_MAPPED)) {
    const pui_cell *page = PUI_TABLE(ui) + pui_about(ui, element, PUI_ROW_EXTRA);
    uint8_t i;
    for (i = 0; i < 0x80; ++i) {
      if (pui_rom(page + i) == code) return (uint16_t)(0x80u + i);
    }
  }
  return '?';
}

/* Keeps as many whole characters as fit, and returns whether that is a change. */
static inline uint8_t pui_store_text(pui_state *ui, pui_cell element, const char *text) {
  const uint8_t wide = PUI_IS(ui, pui_kind(ui, element), PUI_UTF16);
  const uint8_t *from = (const uint8_t *)text;
  uint8_t *to = ui->values + pui_offset(ui, element), differs = 0;
  size_t left = pui_size(ui, element);
  while (left > 0) {
    uint16_t code = from && *from ? pui_take_character(ui, element, &from) : (uint16_t)0;
    uint8_t count = (uint8_t)(wide || code > 0xFF ? 2 : 1);
    if (left <= (size_t)count + wide) {
      from = NULL;
      code = 0;
      count = 1;
    }
    for (; count > 0; --count, --left) {
      const uint8_t byte = (uint8_t)(count == 2 ? code >> 8 : code);
      if (*to != byte) differs = 1;
      *to++ = byte;
    }
  }
  if (differs) pui_changed(ui, element);
  return differs;
}

/* How many of `count` bytes are text that the element has room for. Zeros end it, and so does FF FF. */
static inline size_t pui_text_length(const pui_state *ui, pui_cell element, const uint8_t *bytes, size_t count) {
  const size_t unit = PUI_IS(ui, pui_kind(ui, element), PUI_UTF16) ? 2u : 1u, room = pui_size(ui, element) - unit;
  size_t length = 0;
  while (length < room && length + unit <= count && (bytes[length] | bytes[length + unit - 1]) != 0) {
    if (length + 1 < count && pui_word(bytes + length) == 0xFFFFu) break;
    length += unit;
  }
  return length;
}

static inline const char *pui_text(pui_state *ui, pui_cell element) {
  const uint8_t kind = pui_kind(ui, element), wide = PUI_IS(ui, kind, PUI_UTF16);
  const uint8_t *const stored = ui->values + pui_offset(ui, element), *from = stored;
  uint8_t *to = ui->text;
  if (!wide && !PUI_IS(ui, kind, PUI_MAPPED)) return (const char *)stored;
  while (!wide && *from != 0 && *from < 0x80) ++from;
  if (!wide && *from == 0) return (const char *)stored;
  for (from = stored;; from += 1 + wide) {
    uint16_t code = wide ? pui_word(from) : (uint16_t)*from;
    if (!wide && code >= 0x80) code = (uint16_t)pui_rom(PUI_TABLE(ui) + pui_about(ui, element, PUI_ROW_EXTRA) + (code - 0x80));
    if (code >= 0x800) *to++ = (uint8_t)(0xE0 | code >> 12);
    if (code >= 0x80) *to++ = (uint8_t)((code >= 0x800 ? 0x80 : 0xC0) | (code >> 6 & 0x3F));
    *to++ = (uint8_t)(code >= 0x80 ? 0x80 | (code & 0x3F) : code);
    if (code == 0) return (const char *)ui->text;
  }
}
