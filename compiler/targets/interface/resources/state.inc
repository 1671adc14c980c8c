/* The state, and the values in it. */

/* The flags of an element. */
#define PUI_DIRTY 0x01u    /* It waits to be sent. */
#define PUI_UNSURE 0x02u   /* It was sent, and has not been read back. */
#define PUI_URGENT 0x04u   /* It is to be read in the next round. */
#define PUI_ASKED 0x08u    /* It has not changed here since it was last asked for. */
#define PUI_REPORTED 0x10u /* The user has set it, to a value that is still to be read. */
#define PUI_NEWS 0x20u     /* An event waits. */
#define PUI_TOUCHED 0x40u  /* The user can change it. */
#define PUI_ON 0x80u       /* A switch is on; a curve has been emptied; a wrong stamp has been told of. */

enum { PUI_EVENT_KEY = 1, PUI_EVENT_CHANGED, PUI_EVENT_PAGE, PUI_EVENT_MISMATCH };
enum { PUI_NEXT_DIRTY, PUI_NEXT_URGENT, PUI_NEXT_UNSURE, PUI_NEXT_TOUCHED, PUI_NEXT_ANY, PUI_NEXT_CURVE, PUI_CURSORS };
enum { PUI_OUT_BYTES = 24, PUI_MOST_TYPED = 12 };

typedef int (*pui_writer)(void *context, const uint8_t *bytes, size_t count);

typedef struct {
  uint8_t kind;
  uint8_t down;   /* 1 if a key was reported as the finger came down. */
  uint16_t id;    /* The key, the variable or the page. */
  uint16_t index; /* Within an array. */
} pui_event;

typedef struct {
  uint16_t held, unsent;
  uint16_t filled;        /* Samples in the newest column; 0 if it is full. */
  uint16_t shown, before; /* What the display should hold, and what it held before the last frame. */
} pui_curve;

typedef struct {
  pui_writer write;
  void *context;
  int16_t credit; /* Bytes that may be sent now. */
  uint8_t credit_fraction;
  pui_cell next[PUI_CURSORS];
  pui_cell suspect; /* An element that has been read once with another value, whose CRC is `evidence`. */
  pui_cell text_asked, last_switch;
  uint16_t evidence, crc, since_round, heard_size;
  uint16_t key, told_page;
  uint8_t key_down, has_news;
  uint8_t vouched; /* The sentinel has been found since the suspect was read. */
  uint8_t doubts;  /* How often in a row it has been missed. */
  uint8_t silence; /* Rounds since it was last read at all. */
  uint8_t stale;   /* The rules are to be run. */
  uint8_t unaligned; /* The user may have changed the language, and the page has not been read since. */
  uint8_t failed;  /* `write` has refused, and is left alone until the next tick. */
  uint8_t rest;    /* Milliseconds until the display takes another command of the slow kind. */
  uint8_t tail, out_size;
  const pui_cell *keypad;
  char typed[PUI_MOST_TYPED + 1];
  uint8_t out[PUI_OUT_BYTES];
  PUI_MEMORY /* flags, values, curves, heard and text, whose sizes depend on the project. */
} pui_state;

#define PUI_HAS(ui, wanted) ((PUI_DESIGN(ui, PUI_KINDS) >> (wanted) & 1u) != 0)
#define PUI_IS(ui, kind, wanted) (PUI_HAS(ui, wanted) && (kind) == (wanted))
#define PUI_LIST(ui, which) (PUI_TABLE(ui) + PUI_DESIGN(ui, which))

static inline pui_cell pui_rom(const pui_cell *cell) { return PUI_READ(cell); }

static inline int32_t pui_rom32(const pui_cell *cells) {
  return (int32_t)((uint32_t)pui_rom(cells) << 16 | pui_rom(cells + 1));
}

static inline uint16_t pui_word(const uint8_t *bytes) { return (uint16_t)((unsigned)bytes[0] << 8 | bytes[1]); }

static inline const pui_cell *pui_row(const pui_state *ui, pui_cell element) {
  const pui_cell *row = PUI_TABLE(ui);
  size_t count = (size_t)PUI_DESIGN(ui, PUI_SCREENS) / PUI_ROW_CELLS;
  for (; count > 1; count -= count / 2) {
    const pui_cell *middle = row + count / 2 * PUI_ROW_CELLS;
    if (pui_rom(middle) <= element) row = middle;
  }
  return row;
}

static inline pui_cell pui_about(const pui_state *ui, pui_cell element, uint8_t column) {
  return pui_rom(pui_row(ui, element) + column);
}

static inline uint8_t pui_kind(const pui_state *ui, pui_cell element) {
  return (uint8_t)(pui_about(ui, element, PUI_ROW_KIND) & PUI_KIND_BITS);
}

static inline pui_cell pui_index(const pui_state *ui, pui_cell element) {
  return (pui_cell)(element - pui_about(ui, element, PUI_ROW_FIRST));
}

static inline size_t pui_size(const pui_state *ui, pui_cell element) {
  return (size_t)pui_about(ui, element, PUI_ROW_SIZE);
}

static inline size_t pui_offset(const pui_state *ui, pui_cell element) {
  const pui_cell *row = pui_row(ui, element);
  return (size_t)pui_rom(row + PUI_ROW_OFFSET) + (size_t)(element - pui_rom(row)) * (size_t)pui_rom(row + PUI_ROW_SIZE);
}

static inline pui_address pui_row_address(const pui_cell *row) {
  return (pui_address)((uint32_t)(pui_rom(row + PUI_ROW_KIND) >> 8) << 16 | pui_rom(row + PUI_ROW_ADDRESS));
}

static inline pui_address pui_address_of(const pui_state *ui, pui_cell element) {
  const pui_cell *row = pui_row(ui, element);
  return (pui_address)(pui_row_address(row) + (pui_address)(element - pui_rom(row)) * pui_rom(row + PUI_ROW_STRIDE));
}

/* The element that begins at an address, or the number of elements. */
static inline pui_cell pui_element_at(const pui_state *ui, pui_address address) {
  const pui_cell *row = PUI_TABLE(ui);
  for (; pui_rom(row) < PUI_DESIGN(ui, PUI_ELEMENTS); row += PUI_ROW_CELLS) {
    const pui_cell stride = pui_rom(row + PUI_ROW_STRIDE), end = pui_rom(row + PUI_ROW_CELLS);
    pui_address at = pui_row_address(row);
    pui_cell element;
    for (element = pui_rom(row); stride != 0 && element < end && at <= address; ++element) {
      if (at == address) return element;
      at = (pui_address)(at + stride);
    }
  }
  return PUI_DESIGN(ui, PUI_ELEMENTS);
}

static inline void pui_flag(pui_state *ui, pui_cell element, uint8_t lower, uint8_t raise) {
  ui->flags[element] = (uint8_t)((ui->flags[element] & ~lower) | raise);
}

/* The next element in turn that has one of these flags, or any element if they are 0. Never the sentinel. */
static inline pui_cell pui_next(pui_state *ui, uint8_t cursor, uint8_t wanted) {
  pui_cell element = ui->next[cursor], left;
  for (left = PUI_DESIGN(ui, PUI_ELEMENTS); left > 1; --left) {
    if (++element == PUI_DESIGN(ui, PUI_ELEMENTS)) element = 1;
    if (wanted == 0 || (ui->flags[element] & wanted) != 0) return ui->next[cursor] = element;
  }
  return 0;
}

/* Our value is the one that counts, whatever the display has been saying. */
static inline void pui_changed(pui_state *ui, pui_cell element) {
  pui_flag(ui, element, PUI_UNSURE | PUI_ASKED | PUI_REPORTED, PUI_DIRTY);
  if (ui->suspect == element) ui->suspect = 0;
  ui->stale = 1;
}

static inline void pui_tell(pui_state *ui, pui_cell element) {
  pui_flag(ui, element, PUI_REPORTED, PUI_NEWS);
  ui->has_news = 1;
}

/* An i64 that is out of this range gives the nearer end. */
static inline int32_t pui_load(const pui_state *ui, pui_cell element) {
  const uint8_t *bytes = ui->values + pui_offset(ui, element);
  const uint8_t kind = pui_kind(ui, element);
  if (kind == PUI_U16) return (int32_t)pui_word(bytes);
  if (kind == PUI_I16) return (int16_t)pui_word(bytes);
  if (PUI_IS(ui, kind, PUI_I64)) {
    const uint16_t sign = (uint16_t)(bytes[4] < 0x80 ? 0u : 0xFFFFu);
    if (pui_word(bytes) != sign || pui_word(bytes + 2) != sign) return bytes[0] < 0x80 ? 0x7FFFFFFF : -0x7FFFFFFF - 1;
    bytes += 4;
  }
  return (int32_t)((uint32_t)pui_word(bytes) << 16 | pui_word(bytes + 2));
}

/* Returns whether that is a change. */
static inline uint8_t pui_store(pui_state *ui, pui_cell element, int32_t number) {
  uint8_t left = (uint8_t)pui_size(ui, element), differs = 0;
  uint8_t *to = ui->values + pui_offset(ui, element) + left;
  for (; left > 0; --left, number = number < 0 ? ~(~number >> 8) : number >> 8) {
    if (*--to != (uint8_t)number) differs = 1;
    *to = (uint8_t)number;
  }
  if (differs) pui_changed(ui, element);
  return differs;
}

/* Whether `count` bytes, and then zeros, differ from an element's value. If `keep` is set, they replace it. */
static inline uint8_t pui_compare(pui_state *ui, pui_cell element, const uint8_t *bytes, size_t count, uint8_t keep) {
  uint8_t *value = ui->values + pui_offset(ui, element), differs = 0;
  const size_t size = pui_size(ui, element);
  size_t i;
  for (i = 0; i < size; ++i) {
    const uint8_t byte = i < count ? bytes[i] : (uint8_t)0;
    if (value[i] != byte) differs = 1;
    if (keep) value[i] = byte;
  }
  return differs;
}

/* The nearest step of a scale, halves going up. */
static inline uint16_t pui_step(const pui_cell *scale, int32_t number) {
  const int32_t low = pui_rom32(scale + PUI_SCALE_LOW);
  uint32_t span = (uint32_t)pui_rom32(scale + PUI_SCALE_HIGH) - (uint32_t)low, part = (uint32_t)number - (uint32_t)low;
  if (span == 0) return 0;
  for (; span > 0xFFFFu; span >>= 1) part >>= 1;
  return (uint16_t)((part * (uint16_t)pui_rom(scale + PUI_SCALE_LAST) + span / 2) / span);
}

static inline int32_t pui_clamp(const pui_cell *scale, int32_t number) {
  const int32_t low = pui_rom32(scale + PUI_SCALE_LOW), high = pui_rom32(scale + PUI_SCALE_HIGH);
  return number < low ? low : number > high ? high : number;
}

/* Sunday is 0. In Zeller's rule, a year begins in March. */
static inline uint8_t pui_weekday(const uint8_t *time) {
  const unsigned year = time[1] < 3 ? time[0] + 1999u : time[0] + 2000u, month = time[1] < 3 ? time[1] + 12u : time[1];
  return (uint8_t)((time[2] + 13u * (month + 1u) / 5u + year + year / 4u + 5u) % 7u);
}
