/* The tables.
 *
 * Whatever the display must hold is an element: a variable, one entry of an array, a touch switch, a run of a curve's
 * columns, or one of these four. As a reference to an element, 0 means none. */
enum { PUI_SENTINEL, PUI_PAGE, PUI_BACKLIGHT, PUI_STAMP, PUI_OWN_ELEMENTS };

/* The design. The first six say where a list begins in the table, which is where the one before it ends. */
enum {
  PUI_SCREENS, PUI_KEYS, PUI_KEYPADS, PUI_SWITCHES, PUI_RULES, PUI_EXTRAS,
  PUI_ELEMENTS,     /* How many there are. */
  PUI_LANGUAGE,     /* An element. */
  PUI_ENTRY,        /* The element that shows what has been typed. */
  PUI_FIRST_SWITCH, /* An element. The switches are the last. */
  PUI_KINDS,        /* A bit for each kind that occurs, so that a compiler can drop the code for the others. A
                       curve counts if its samples are sent. */
  PUI_KEY_WORD,     /* The address at which keys are reported, if they have one. */
  PUI_FRAMING,
  PUI_RATE,         /* What may be sent in a millisecond, in 1/256 bytes. */
  PUI_PERIOD,       /* Milliseconds from one round of questions to the next. */
  PUI_HEARD_BYTES,  /* The longest frame from the display. */
  PUI_DESIGN_CELLS
};
enum { PUI_BASIC, PUI_COUNTED, PUI_CHECKED };

/* The table begins with a row for each run of like elements, and then the number of elements. The row of variable n
   is PUI_OWN_ELEMENTS + n. A number of 32 bits takes two cells, the high half first. */
enum {
  PUI_ROW_FIRST,
  PUI_ROW_KIND,    /* With the marks below, and bits 16 to 23 of the address in its high byte. */
  PUI_ROW_SIZE,    /* Of one element among the values. Numbers are big-endian; text is followed by zeros. */
  PUI_ROW_OFFSET,
  PUI_ROW_ADDRESS,
  PUI_ROW_STRIDE,  /* 0 if it has no address. */
  PUI_ROW_EXTRA,   /* Where its curve lies in the table, or the characters 128 to 255 of its code page. */
  PUI_ROW_CELLS
};
enum {
  PUI_I16, PUI_U16, PUI_I32, PUI_I64, PUI_COLUMNS, PUI_CURVE, PUI_SWITCH,
  PUI_ASCII, PUI_MAPPED, PUI_DOUBLE_BYTE, PUI_UTF16, /* Text. */
  PUI_SAMPLED,                                       /* Only in PUI_KINDS: some curve has initial samples. */
  PUI_KIND_BITS = 0x0F,
  PUI_UNREAD = 0x10,  /* It is not read back. */
  PUI_OFFERED = 0x20, /* The firmware knows of it. */
  PUI_USERS = 0x40,   /* The user, or the display itself, can change it. */
  PUI_BORROWED = 0x80 /* Its first value is not ours to give. */
};

enum {
  PUI_SCREEN_ID,
  PUI_SCREEN_PAGE, /* Its number for the firmware; plus PUI_GENERATED if it only belongs to that page. */
  PUI_SCREEN_LANGUAGE,
  PUI_SCREEN_FIRST,    /* The ID under which its keys are listed. */
  PUI_SCREEN_ORIGINAL, /* The same for all its translations. */
  PUI_SCREEN_CALLER,
  PUI_SCREEN_CELLS
};
#define PUI_GENERATED 0x8000u
/* No page, no key or no brightness. */
#define PUI_NONE 0xFFFFu

enum { PUI_KEY_PAGE, PUI_KEY_ID, PUI_KEY_NUMBER, PUI_KEY_ELEMENT, PUI_KEY_CELLS };
enum {
  PUI_KEYPAD_PAGE, PUI_KEYPAD_ELEMENT, PUI_KEYPAD_DECIMALS, PUI_KEYPAD_SECRET,
  PUI_KEYPAD_LOW, PUI_KEYPAD_HIGH = PUI_KEYPAD_LOW + 2, PUI_KEYPAD_CELLS = PUI_KEYPAD_HIGH + 2
};
enum { PUI_SWITCH_GATE, PUI_SWITCH_PAGE, PUI_SWITCH_CONTROL, PUI_SWITCH_CELLS };

/* A rule is this head; a scale, if it has a level; for each input its element, a count and that many thresholds; and a
   result for each case. */
enum { PUI_RULE_LENGTH, PUI_RULE_TARGET, PUI_RULE_INPUTS, PUI_RULE_LEVEL, PUI_RULE_CLAMPS, PUI_RULE_CELLS };
enum { PUI_SCALE_LOW, PUI_SCALE_HIGH = 2, PUI_SCALE_LAST = 4, PUI_SCALE_CELLS };

/* A curve is a scale, these cells, and its initial samples. Among the values it has its newest samples in full, and
   then a byte for each column. */
enum {
  PUI_CURVE_STATE = PUI_SCALE_CELLS,
  PUI_CURVE_LENGTH, PUI_CURVE_EXACT, PUI_CURVE_COLUMNS,
  PUI_CURVE_SPAN,       /* Samples in a column. */
  PUI_CURVE_FIRST_RUN,  /* The elements that show the columns, if the display has no curves. */
  PUI_CURVE_LAST_RUN,
  PUI_CURVE_INITIAL,    /* A count. */
  PUI_CURVE_CELLS
};
