/* What the display cannot do alone: derived values, curves, languages, pop-ups and keypads. */

static inline uint16_t pui_result(const pui_state *ui, const pui_cell *rule) {
  const pui_cell level = pui_rom(rule + PUI_RULE_LEVEL);
  const pui_cell *at = rule + PUI_RULE_CELLS;
  pui_cell inputs, chosen = 0;
  uint16_t step = 0, result;
  if (level) {
    const int32_t number = pui_load(ui, level), within = pui_clamp(at, number);
    if (within != number && !pui_rom(rule + PUI_RULE_CLAMPS)) return PUI_NONE;
    step = pui_step(at, within);
    at += PUI_SCALE_CELLS;
  }
  for (inputs = pui_rom(rule + PUI_RULE_INPUTS); inputs > 0; --inputs) {
    const int32_t number = pui_load(ui, pui_rom(at));
    pui_cell thresholds = pui_rom(at + 1);
    chosen = (pui_cell)(chosen * (thresholds + 1u));
    for (at += 2; thresholds > 0; --thresholds, at += 2) {
      if (pui_rom32(at) <= number) ++chosen;
    }
  }
  result = (uint16_t)pui_rom(at + chosen);
  return result == PUI_NONE ? result : (uint16_t)(result + step);
}

/* Brings derived values and switches up to date. */
static inline void pui_follow(pui_state *ui) {
  const pui_cell *at;
  pui_cell element = PUI_DESIGN(ui, PUI_FIRST_SWITCH);
  if (!ui->stale) return;
  for (at = PUI_LIST(ui, PUI_RULES); at < PUI_LIST(ui, PUI_EXTRAS); at += pui_rom(at + PUI_RULE_LENGTH)) {
    pui_store(ui, pui_rom(at + PUI_RULE_TARGET), (int16_t)pui_result(ui, at));
  }
  for (at = PUI_LIST(ui, PUI_SWITCHES); PUI_HAS(ui, PUI_SWITCH) && at < PUI_LIST(ui, PUI_RULES); at += PUI_SWITCH_CELLS) {
    const uint8_t on = (uint8_t)(pui_load(ui, pui_rom(at + PUI_SWITCH_GATE)) != 0 ? PUI_ON : 0u);
    if ((ui->flags[element] & PUI_ON) != on) ui->flags[element] = (uint8_t)(on | PUI_DIRTY);
    ++element;
  }
  ui->stale = 0;
}

/* Curves */

static inline const pui_cell *pui_curve_cells(const pui_state *ui, pui_cell element) {
  return PUI_TABLE(ui) + pui_about(ui, element, PUI_ROW_EXTRA);
}

static inline pui_curve *pui_curve_of(pui_state *ui, pui_cell element) {
  return ui->curves + pui_rom(pui_curve_cells(ui, element) + PUI_CURVE_STATE) + pui_index(ui, element);
}

static inline void pui_keep_sample(pui_state *ui, pui_cell element, int32_t sample) {
  const pui_cell *cells = pui_curve_cells(ui, element);
  const size_t exact = 2 * (size_t)pui_rom(cells + PUI_CURVE_EXACT), columns = (size_t)pui_rom(cells + PUI_CURVE_COLUMNS);
  pui_curve *curve = pui_curve_of(ui, element);
  uint8_t *kept = ui->values + pui_offset(ui, element);
  sample = pui_clamp(cells, sample);
  if (PUI_HAS(ui, PUI_CURVE) && exact > 0) {
    memmove(kept + 2, kept, exact - 2);
    kept[0] = (uint8_t)((uint16_t)sample >> 8);
    kept[1] = (uint8_t)sample;
    if (curve->held < pui_rom(cells + PUI_CURVE_LENGTH)) ++curve->held;
    if (curve->unsent < curve->held) ++curve->unsent;
    pui_flag(ui, element, 0, PUI_DIRTY);
  }
  if (columns > 0) {
    const pui_cell last = PUI_HAS(ui, PUI_COLUMNS) ? pui_rom(cells + PUI_CURVE_LAST_RUN) : (pui_cell)0;
    pui_cell run = curve->filled == 0 ? pui_rom(cells + PUI_CURVE_FIRST_RUN) : last;
    kept += exact;
    if (curve->filled == 0) memmove(kept, kept + 1, columns - 1);
    if (++curve->filled == pui_rom(cells + PUI_CURVE_SPAN)) curve->filled = 0;
    /* Among columns that are shown, 0 stands for no sample. */
    kept[columns - 1] = (uint8_t)(pui_step(cells, sample) + (last ? 1 : 0));
    for (; last && run <= last; ++run) pui_changed(ui, run);
  }
}

/* Takes the oldest sample that has not been sent. All but the newest come from their column. */
static inline uint16_t pui_take_sample(pui_state *ui, pui_cell element) {
  const pui_cell *cells = pui_curve_cells(ui, element);
  pui_curve *curve = pui_curve_of(ui, element);
  const uint8_t *kept = ui->values + pui_offset(ui, element);
  const size_t age = --curve->unsent, span = (size_t)pui_rom(cells + PUI_CURVE_SPAN);
  const uint16_t low = (uint16_t)pui_rom(cells + PUI_SCALE_LOW + 1);
  const uint16_t range = (uint16_t)(pui_rom(cells + PUI_SCALE_HIGH + 1) - low);
  if (age < pui_rom(cells + PUI_CURVE_EXACT)) return pui_word(kept + 2 * age);
  kept += pui_size(ui, element) - 1 - (age + (curve->filled ? span - curve->filled : 0)) / span;
  return (uint16_t)(low + (((uint32_t)(uint16_t)(*kept * 257u) * range + 0x8000u) >> 16));
}

/* Pages */

/* A screen with this value in a column, over `caller` unless that is PUI_NONE. If it can be, in the present language. */
static inline const pui_cell *pui_screen(const pui_state *ui, uint8_t column, uint16_t value, uint16_t caller) {
  const uint16_t language =
      PUI_DESIGN(ui, PUI_LANGUAGE) ? pui_word(ui->values + pui_offset(ui, PUI_DESIGN(ui, PUI_LANGUAGE))) : (uint16_t)0;
  const pui_cell *screen, *found = NULL;
  for (screen = PUI_LIST(ui, PUI_SCREENS); screen < PUI_LIST(ui, PUI_KEYS); screen += PUI_SCREEN_CELLS) {
    if (pui_rom(screen + column) != value || (caller != PUI_NONE && pui_rom(screen + PUI_SCREEN_CALLER) != caller)) continue;
    if (pui_rom(screen + PUI_SCREEN_LANGUAGE) == language) return screen;
    if (!found) found = screen;
  }
  return found;
}

/* A cell of the screen with this ID, or PUI_NONE. */
static inline uint16_t pui_of_screen(const pui_state *ui, uint16_t id, uint8_t column) {
  const pui_cell *screen = pui_screen(ui, PUI_SCREEN_ID, id, PUI_NONE);
  return screen ? (uint16_t)pui_rom(screen + column) : (uint16_t)PUI_NONE;
}

/* The page's value follows the sentinel's. */
static inline uint16_t pui_shown(const pui_state *ui) { return pui_word(ui->values + 2); }

static inline uint16_t pui_page(const pui_state *ui) {
  const uint16_t page = pui_of_screen(ui, pui_shown(ui), PUI_SCREEN_PAGE);
  return page == PUI_NONE ? page : (uint16_t)(page & (PUI_GENERATED - 1));
}

/* It is sent even if it seems to be showing: the user may just have left it. */
static inline void pui_go(pui_state *ui, uint16_t id) {
  pui_store(ui, PUI_PAGE, (int32_t)id);
  pui_changed(ui, PUI_PAGE);
  ui->keypad = NULL;
  ui->has_news = 1;
}

/* Keeps the page and `language` in step. The page follows, unless it leads or has no such translation. */
static inline void pui_align(pui_state *ui, uint8_t page_leads) {
  const pui_cell language = PUI_DESIGN(ui, PUI_LANGUAGE);
  const pui_cell *screen = language ? pui_screen(ui, PUI_SCREEN_ID, pui_shown(ui), PUI_NONE) : NULL;
  ui->unaligned = 0;
  if (!screen) return;
  if (!page_leads) {
    screen = pui_screen(ui, PUI_SCREEN_ORIGINAL, (uint16_t)pui_rom(screen + PUI_SCREEN_ORIGINAL), PUI_NONE);
    if (pui_rom(screen + PUI_SCREEN_LANGUAGE) == (uint16_t)pui_load(ui, language)) {
      pui_store(ui, PUI_PAGE, (int32_t)pui_rom(screen + PUI_SCREEN_ID));
      return;
    }
  }
  if (pui_store(ui, language, pui_of_screen(ui, pui_shown(ui), PUI_SCREEN_LANGUAGE)) && page_leads) pui_tell(ui, language);
}

/* Keypads */

/* Returns whether what has been typed is a number in the keypad's range, and if so stores it. */
static inline uint8_t pui_enter(pui_state *ui) {
  const pui_cell element = pui_rom(ui->keypad + PUI_KEYPAD_ELEMENT);
  const char *at = ui->typed;
  uint8_t decimals = (uint8_t)pui_rom(ui->keypad + PUI_KEYPAD_DECIMALS), after_point = 0;
  uint32_t size = 0;
  int32_t number;
  while (*at || decimals > 0) {
    const char typed = *at ? *at++ : '0';
    if (typed >= '0') {
      if (size > 214748364u) return 0;
      size = size * 10 + (uint8_t)(typed - '0');
      decimals = (uint8_t)(decimals - after_point);
    }
    if (typed == '.' || !*at) after_point = 1;
  }
  number = (int32_t)(ui->typed[0] == '-' ? 0 - size : size);
  if (size != 0 && (number < 0) != (ui->typed[0] == '-')) return 0;
  if (pui_clamp(ui->keypad + PUI_KEYPAD_LOW, number) != number) return 0;
  pui_store(ui, element, number);
  pui_tell(ui, element);
  return 1;
}

static inline void pui_type(pui_state *ui, const pui_cell *keypad, uint16_t page, char key) {
  char *typed = ui->typed;
  const char *point;
  uint8_t count;
  if (ui->keypad != keypad) typed[0] = 0;
  ui->keypad = keypad;
  count = (uint8_t)strlen(typed);
  point = strchr(typed, '.');
  if (key == 'E' || key == 'C') {
    /* Without a digit, Enter is as Cancel. A number that is out of range is wiped, for another try. */
    if (key == 'E' && (count == (typed[0] == '-') + (point != NULL) || pui_enter(ui))) {
      pui_go(ui, pui_of_screen(ui, page, PUI_SCREEN_CALLER));
    }
    count = 0;
  } else if (key == 'D') {
    if (count > 0) --count;
  } else if (key == '-' && typed[0] == '-') {
    memmove(typed, typed + 1, --count);
  } else if (count < PUI_MOST_TYPED && count + 1u < pui_size(ui, PUI_DESIGN(ui, PUI_ENTRY))) {
    const uint8_t decimals = (uint8_t)pui_rom(keypad + PUI_KEYPAD_DECIMALS);
    if (key == '-') {
      memmove(typed + 1, typed, count++);
      typed[0] = key;
    } else if (key == '.' ? !point && decimals > 0 : key >= '0' && key <= '9' && (!point || typed + count - point <= decimals)) {
      typed[count++] = key;
    }
  }
  typed[count] = 0;
}

/* Shows what has been typed, or a star for each character. */
static inline void pui_show_entry(pui_state *ui) {
  uint8_t shown[PUI_MOST_TYPED], count = 0;
  for (; ui->keypad && ui->typed[count]; ++count) {
    shown[count] = (uint8_t)(pui_rom(ui->keypad + PUI_KEYPAD_SECRET) ? '*' : ui->typed[count]);
  }
  if (pui_compare(ui, PUI_DESIGN(ui, PUI_ENTRY), shown, count, 1)) pui_changed(ui, PUI_DESIGN(ui, PUI_ENTRY));
}

static inline const pui_cell *pui_keypad_on(const pui_state *ui, uint16_t id) {
  const pui_cell *keypad = PUI_LIST(ui, PUI_KEYPADS);
  for (id = pui_of_screen(ui, id, PUI_SCREEN_FIRST); keypad < PUI_LIST(ui, PUI_SWITCHES); keypad += PUI_KEYPAD_CELLS) {
    if (pui_rom(keypad + PUI_KEYPAD_PAGE) == id) return keypad;
  }
  return NULL;
}
