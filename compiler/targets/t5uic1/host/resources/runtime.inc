/* Drawing for a DWIN T5UIC1, driven by tables. This part is the same for every project. */
#ifndef T5UI_RUNTIME
#define T5UI_RUNTIME

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Sends one whole frame to the display. */
typedef void (*t5ui_write)(void *context, const uint8_t *bytes, size_t count);

#define T5UI_NO_KEY 0xFFFFFFFFu
#define T5UI_NO_PAGE 0xFFFFu

enum { T5UI_NO_VALUE, T5UI_I16, T5UI_U16, T5UI_I32, T5UI_I64, T5UI_STRING, T5UI_SAMPLES, T5UI_TIME };
enum { T5UI_NOTHING, T5UI_COLOR, T5UI_PICTURE, T5UI_PATCH };
enum { T5UI_NUMBER, T5UI_TEXT, T5UI_CLOCK, T5UI_ICON, T5UI_LEVELS, T5UI_BAR, T5UI_ANIMATION, T5UI_QR, T5UI_GRAPH };
enum { T5UI_RIGHT, T5UI_LEFT, T5UI_UP, T5UI_DOWN };
enum { T5UI_FILLED = 1, T5UI_WRAP = 2, T5UI_SECRET = 4, T5UI_CENTERED = 8, T5UI_FLUSH_RIGHT = 16 };
enum { T5UI_NO_ACTION, T5UI_SET, T5UI_SET_TEXT, T5UI_ADD, T5UI_FLIP, T5UI_EDIT };
enum { T5UI_MOST_COLUMNS = 80, T5UI_QR_SIDE = 46, T5UI_QR_BYTES = 154, T5UI_LINE_POINTS = 60 };

typedef struct { int16_t x, y, width, height; } t5ui_box;
/* Where a value lies among the values. Numbers are big-endian, and text ends with a zero. Samples are a count and
   `length` numbers, all of 16 bits. A time is a year of 16 bits, month, day, hour, minute, second and weekday. */
typedef struct { uint8_t type; uint16_t offset, length; } t5ui_value;
/* What brings back a part of the page: a colour, the slot of its picture, or an icon (library * 256 + ID). */
typedef struct { uint8_t kind; uint16_t source; } t5ui_backdrop;
typedef struct { int16_t x, y; uint16_t icon; } t5ui_tile;

typedef struct {
  uint8_t kind, flags;
  t5ui_box box;
  t5ui_backdrop behind;
  t5ui_value value;
  uint16_t cluster; /* Widgets that overlap have the same, and are redrawn together. */
  uint16_t ink, paper;
  uint8_t style;  /* Font size, direction of a bar, animation group, or pixels in a QR module or a curve's width. */
  uint8_t detail; /* Decimals, or an animation's interval in 10 ms. */
  uint16_t icon, looks;
  int64_t low, high;
  const char *text; /* Fixed text, or a clock's format. */
  uint16_t gate;    /* 0, or 1 + the offset of a 16-bit value. While that is 0, the widget is not there. */
} t5ui_widget;

/* Something that can have the focus. Pressing it changes `value` as `action` says, and then opens `go_to`. */
typedef struct {
  uint32_t key;
  t5ui_box ring;
  uint8_t radius;
  t5ui_backdrop behind;
  uint8_t action;
  t5ui_value value;
  int64_t operand, low, high;
  const char *text;
  uint16_t go_to, gate;
} t5ui_item;

typedef struct {
  uint16_t id;
  t5ui_backdrop base;
  const t5ui_tile *tiles;
  const t5ui_widget *widgets;
  const t5ui_item *items;
  uint16_t tile_count, widget_count, item_count;
  uint16_t idle_seconds, idle_page;
} t5ui_page;

typedef struct {
  const t5ui_page *pages;
  uint16_t page_count;
  uint8_t direction, crc;
  int16_t backlight; /* Negative leaves it alone. */
  uint16_t focus_color, edit_color;
} t5ui_design;

typedef struct {
  const t5ui_design *design;
  t5ui_write write;
  void *context;
  uint8_t *values;
  const t5ui_page *page; /* Null before the first is drawn. */
  int focus;             /* An index into the page's items, or -1. */
  uint8_t editing;
  uint32_t idle_ms;
} t5ui_screen;

/* Frames */

typedef struct { uint8_t bytes[256]; size_t size; } t5ui_frame;

static inline void t5ui_u8(t5ui_frame *frame, int32_t value) { frame->bytes[frame->size++] = (uint8_t)value; }

static inline void t5ui_u16(t5ui_frame *frame, int32_t value) {
  t5ui_u8(frame, (value & 0xFF00) >> 8);
  t5ui_u8(frame, value);
}

static inline void t5ui_begin(t5ui_frame *frame, uint8_t command) {
  frame->size = 0;
  t5ui_u8(frame, 0xAA);
  t5ui_u8(frame, command);
}

static inline void t5ui_corners(t5ui_frame *frame, t5ui_box box) {
  t5ui_u16(frame, box.x);
  t5ui_u16(frame, box.y);
  t5ui_u16(frame, box.x + box.width - 1);
  t5ui_u16(frame, box.y + box.height - 1);
}

/* A frame that holds the tail would end there, and its rest could pass for commands: it is not sent, and 0 returned. */
static inline int t5ui_send(const t5ui_screen *screen, t5ui_frame *frame) {
  static const uint8_t tail[4] = {0xCC, 0x33, 0xC3, 0x3C};
  size_t size = frame->size, i;
  if (screen->design->crc) {
    uint16_t crc = 0xFFFF;
    for (i = 8; i < size * 8; ++i) {
      if (i % 8 == 0) crc = (uint16_t)(crc ^ frame->bytes[i / 8]);
      crc = (uint16_t)(crc & 1u ? (crc >> 1) ^ 0xA001u : crc / 2u);
    }
    frame->bytes[size++] = (uint8_t)crc;
    frame->bytes[size++] = (uint8_t)(crc >> 8);
  }
  for (i = 0; i + sizeof tail <= size; ++i) {
    if (memcmp(frame->bytes + i, tail, sizeof tail) == 0) return 0;
  }
  memcpy(frame->bytes + size, tail, sizeof tail);
  screen->write(screen->context, frame->bytes, size + sizeof tail);
  return 1;
}

/* A command with `count` bytes of data, 0 to 3, which are the low bytes of `data`. */
static inline void t5ui_command(const t5ui_screen *screen, uint8_t command, int32_t data, int count) {
  t5ui_frame frame;
  t5ui_begin(&frame, command);
  while (count-- > 0) t5ui_u8(&frame, data >> (8 * count));
  t5ui_send(screen, &frame);
}

/* Some kernels show nothing until this comes. */
static inline void t5ui_refresh(const t5ui_screen *screen) { t5ui_command(screen, 0x3D, 0, 0); }

static inline void t5ui_fill(const t5ui_screen *screen, t5ui_box box, uint16_t color) {
  t5ui_frame frame;
  if (box.width <= 0 || box.height <= 0) return;
  t5ui_begin(&frame, 0x05);
  t5ui_u8(&frame, 1);
  t5ui_u16(&frame, color);
  t5ui_corners(&frame, box);
  t5ui_send(screen, &frame);
}

static inline void t5ui_icon(const t5ui_screen *screen, int x, int y, uint16_t icon, int opaque) {
  t5ui_frame frame;
  t5ui_begin(&frame, 0x23);
  t5ui_u16(&frame, x);
  t5ui_u16(&frame, y);
  t5ui_u16(&frame, (int32_t)(opaque ? 0x8000u | icon : icon));
  t5ui_send(screen, &frame);
}

static inline void t5ui_restore(const t5ui_screen *screen, t5ui_box box, t5ui_backdrop behind) {
  t5ui_frame frame;
  if (behind.kind == T5UI_COLOR) t5ui_fill(screen, box, behind.source);
  if (behind.kind == T5UI_PATCH) t5ui_icon(screen, box.x, box.y, behind.source, 1);
  if (behind.kind != T5UI_PICTURE) return;
  t5ui_begin(&frame, 0x27); /* From virtual area 0, where showing the picture left a copy. */
  t5ui_u8(&frame, 0x80);
  t5ui_corners(&frame, box);
  t5ui_u16(&frame, box.x);
  t5ui_u16(&frame, box.y);
  t5ui_send(screen, &frame);
}

/* Values */

static inline size_t t5ui_width(uint8_t type) { return type == T5UI_I64 ? 8 : type == T5UI_I32 ? 4 : 2; }

static inline int64_t t5ui_load(const uint8_t *bytes, uint8_t type) {
  int64_t number = type != T5UI_U16 && bytes[0] >= 0x80 ? bytes[0] - 256 : bytes[0];
  size_t i;
  for (i = 1; i < t5ui_width(type); ++i) number = number * 256 + bytes[i];
  return number;
}

static inline void t5ui_store(uint8_t *bytes, uint8_t type, int64_t number) {
  uint64_t bits = (uint64_t)number;
  size_t i;
  for (i = t5ui_width(type); i-- > 0; bits >>= 8) bytes[i] = (uint8_t)bits;
}

static inline int64_t t5ui_number(const t5ui_screen *screen, t5ui_value value) {
  return t5ui_load(screen->values + value.offset, value.type);
}

static inline int t5ui_open(const t5ui_screen *screen, uint16_t gate) {
  return gate == 0 || t5ui_load(screen->values + gate - 1, T5UI_U16) != 0;
}

/* 2 for a GB2312 character, else 1. A character takes as many cells as it has bytes. */
static inline int t5ui_character(const uint8_t *text) {
  return text[0] >= 0xA1 && text[0] <= 0xF7 && text[1] >= 0xA1 && text[1] <= 0xFE ? 2 : 1;
}

/* How many bytes of whole characters fit in `room`, up to the end of the text or the character `stop`. */
static inline int32_t t5ui_fitting(const uint8_t *text, int32_t room, uint8_t stop) {
  int32_t count = 0;
  while (text[count] && text[count] != stop && count + t5ui_character(text + count) <= room) {
    count += t5ui_character(text + count);
  }
  return count;
}

/* The widget's range mapped to 0 to `last`, rounded. */
static inline int t5ui_scale(const t5ui_widget *widget, int64_t number, int last) {
  uint64_t span = (uint64_t)widget->high - (uint64_t)widget->low, part = (uint64_t)number - (uint64_t)widget->low;
  if (number <= widget->low) return 0;
  if (number >= widget->high) return last;
  for (; span >> 48; span >>= 1) part >>= 1;
  return (int)((part * (uint64_t)last + span / 2) / span);
}

/* Widgets */

static inline int t5ui_cell_height(uint8_t size) { return size < 6 ? 12 + 4 * size : 8 * size - 8; }

static inline int t5ui_columns(const t5ui_widget *widget) {
  const int columns = widget->box.width / (t5ui_cell_height(widget->style) / 2);
  return columns < T5UI_MOST_COLUMNS ? columns : (int)T5UI_MOST_COLUMNS;
}

static inline void t5ui_draw_line(const t5ui_screen *screen, const t5ui_widget *widget, int y, const uint8_t *text,
                                  int count) {
  const int spare = widget->box.width - count * (t5ui_cell_height(widget->style) / 2);
  t5ui_frame frame;
  int i = 0;
  if (count == 0) return;
  t5ui_begin(&frame, 0x11);
  t5ui_u8(&frame, widget->style);
  t5ui_u16(&frame, widget->ink);
  t5ui_u16(&frame, 0);
  t5ui_u16(&frame, widget->box.x + (widget->flags & T5UI_CENTERED ? spare / 2 : widget->flags & T5UI_FLUSH_RIGHT ? spare : 0));
  t5ui_u16(&frame, y);
  /* What is not GB2312 becomes a question mark, which also keeps a tail out of the text. */
  while (i < count) {
    if (widget->flags & T5UI_SECRET) {
      t5ui_u8(&frame, '*');
    } else if (t5ui_character(text + i) == 2) {
      t5ui_u8(&frame, text[i++]);
      t5ui_u8(&frame, text[i]);
    } else {
      t5ui_u8(&frame, text[i] >= 0x80 ? '?' : text[i] >= '\b' && text[i] <= '\r' ? ' ' : text[i]);
    }
    ++i;
  }
  if (t5ui_send(screen, &frame)) return;
  frame.bytes[6] = 1; /* The CRC completed a tail; the unused background colour changes it. */
  t5ui_send(screen, &frame);
}

/* Text that is too long for its box is cut. */
static inline void t5ui_draw_text(const t5ui_screen *screen, const t5ui_widget *widget, const uint8_t *text) {
  const int height = t5ui_cell_height(widget->style), columns = t5ui_columns(widget);
  int y = widget->box.y;
  if (!(widget->flags & T5UI_WRAP)) {
    t5ui_draw_line(screen, widget, y + (widget->box.height - height) / 2, text, (int)t5ui_fitting(text, columns, 0));
    return;
  }
  for (; *text && y + height <= widget->box.y + widget->box.height; y += height) {
    int count = (int)t5ui_fitting(text, columns, '\n'), space = count;
    while (space > 0 && text[space] != ' ') --space;
    if (text[count] && text[count] != '\n' && space > 0) count = space;
    t5ui_draw_line(screen, widget, y, text, count);
    text += count;
    if (*text == ' ' || *text == '\n') ++text;
  }
}

/* As text: the display's number command has no known way with a minus sign, and a value can spell a tail. A number
   that is too long for its box shows as # signs, never as a part of itself. */
static inline void t5ui_draw_number(const t5ui_screen *screen, const t5ui_widget *widget, int64_t number) {
  uint8_t text[24] = {0};
  const int end = (int)sizeof text - 1;
  uint64_t rest = number < 0 ? 0 - (uint64_t)number : (uint64_t)number;
  int at = end, digits;
  for (digits = 0; rest > 0 || digits <= widget->detail; ++digits, rest /= 10) {
    if (digits > 0 && digits == widget->detail) text[--at] = '.';
    text[--at] = (uint8_t)('0' + rest % 10);
  }
  if (number < 0) text[--at] = '-';
  if (end - at > t5ui_columns(widget)) memset(text + at, '#', (size_t)(end - at));
  t5ui_draw_text(screen, widget, text + at);
}

static inline void t5ui_draw_clock(const t5ui_screen *screen, const t5ui_widget *widget, const uint8_t *time) {
  static const char fields[] = "MMddHHmmss", days[] = "SunMonTueWedThuFriSat";
  const char *format = widget->text;
  uint8_t text[T5UI_MOST_COLUMNS + 4] = {0};
  int count = 0;
  while (*format && count < T5UI_MOST_COLUMNS) {
    int field = 0, number, power = 10;
    while (field < 5 && strncmp(format, fields + 2 * field, 2) != 0) ++field;
    if (field < 5) {
      number = time[2 + field];
    } else if (strncmp(format, "YYYY", 4) == 0) {
      number = (int)(t5ui_load(time, T5UI_U16) % 10000);
      power = 1000;
    } else {
      const int length = *format == 'W' ? 3 : 1;
      memcpy(text + count, *format == 'W' ? days + time[7] % 7 * 3 : format, (size_t)length);
      count += length;
      ++format;
      continue;
    }
    for (; power > 0; power /= 10, ++format) text[count++] = (uint8_t)('0' + number / power % 10);
  }
  t5ui_draw_text(screen, widget, text);
}

static inline void t5ui_draw_bar(const t5ui_screen *screen, const t5ui_widget *widget, int64_t number) {
  const int upright = widget->style >= T5UI_UP, backwards = widget->style == T5UI_LEFT || widget->style == T5UI_UP;
  const int32_t whole = upright ? widget->box.height : widget->box.width, last = widget->looks - 1;
  const int32_t full = (t5ui_scale(widget, number, (int)last) * whole + last / 2) / last;
  const int16_t cut = (int16_t)(backwards ? whole - full : full);
  t5ui_box first = widget->box, second = widget->box;
  if (upright) {
    first.height = cut;
    second.y = (int16_t)(second.y + cut);
    second.height = (int16_t)(whole - cut);
  } else {
    first.width = cut;
    second.x = (int16_t)(second.x + cut);
    second.width = (int16_t)(whole - cut);
  }
  t5ui_fill(screen, backwards ? second : first, widget->ink);
  if (widget->flags & T5UI_FILLED) t5ui_fill(screen, backwards ? first : second, widget->paper);
}

static inline void t5ui_draw_animation(const t5ui_screen *screen, const t5ui_widget *widget, int running) {
  t5ui_frame frame;
  t5ui_begin(&frame, 0x28);
  t5ui_u16(&frame, widget->box.x);
  t5ui_u16(&frame, widget->box.y);
  t5ui_u8(&frame, (running ? 0xC0 : 0x40) | widget->style);
  t5ui_u16(&frame, widget->icon);
  t5ui_u8(&frame, widget->icon + widget->looks - 1);
  t5ui_u8(&frame, widget->detail);
  t5ui_send(screen, &frame);
  if (!running && t5ui_open(screen, widget->gate)) t5ui_icon(screen, widget->box.x, widget->box.y, widget->icon, 1);
}

/* Text that is empty, or that holds a tail, leaves the box without a code. */
static inline void t5ui_draw_qr(const t5ui_screen *screen, const t5ui_widget *widget, const uint8_t *text) {
  const int side = T5UI_QR_SIDE * widget->style;
  t5ui_frame frame;
  int i;
  if (!*text) return;
  t5ui_fill(screen, widget->box, 0xFFFF);
  t5ui_begin(&frame, 0x21);
  t5ui_u16(&frame, widget->box.x + (widget->box.width - side) / 2);
  t5ui_u16(&frame, widget->box.y + (widget->box.height - side) / 2);
  t5ui_u8(&frame, widget->style);
  for (i = 0; i < T5UI_QR_BYTES && text[i]; ++i) t5ui_u8(&frame, text[i]);
  t5ui_send(screen, &frame);
}

static inline void t5ui_draw_graph(const t5ui_screen *screen, const t5ui_widget *widget, const uint8_t *samples) {
  const int32_t count = (int32_t)t5ui_load(samples, T5UI_U16), span = widget->value.length - 1;
  const int rise = widget->box.height - widget->style;
  t5ui_frame frame;
  int32_t first, i;
  int row;
  for (row = 0; row < widget->style; ++row) {
    for (first = 0; first + 1 < count; first += T5UI_LINE_POINTS - 1) {
      t5ui_begin(&frame, 0x03);
      t5ui_u16(&frame, widget->ink);
      for (i = first; i < count && i < first + T5UI_LINE_POINTS; ++i) {
        t5ui_u16(&frame, widget->box.x + i * (widget->box.width - 1) / span);
        t5ui_u16(&frame, widget->box.y + row + rise - t5ui_scale(widget, t5ui_load(samples + 2 + 2 * i, T5UI_I16), rise));
      }
      t5ui_send(screen, &frame);
    }
  }
}

static inline int t5ui_in_range(const t5ui_screen *screen, const t5ui_widget *widget) {
  const int64_t number = t5ui_number(screen, widget->value);
  return number >= widget->low && number <= widget->high;
}

static inline void t5ui_draw_widget(const t5ui_screen *screen, const t5ui_widget *widget) {
  const uint8_t *bytes = screen->values + widget->value.offset;
  const int is_number = widget->value.type >= T5UI_I16 && widget->value.type <= T5UI_I64;
  const int64_t number = is_number ? t5ui_number(screen, widget->value) : 0;
  const t5ui_box box = widget->box;
  if (!t5ui_open(screen, widget->gate)) {
    if (widget->kind == T5UI_ANIMATION) t5ui_draw_animation(screen, widget, 0);
    return;
  }
  if (widget->kind <= T5UI_CLOCK && (widget->flags & T5UI_FILLED)) t5ui_fill(screen, box, widget->paper);
  switch (widget->kind) {
    case T5UI_NUMBER: t5ui_draw_number(screen, widget, number); break;
    case T5UI_TEXT: t5ui_draw_text(screen, widget, widget->text ? (const uint8_t *)widget->text : bytes); break;
    case T5UI_CLOCK: t5ui_draw_clock(screen, widget, bytes); break;
    case T5UI_ICON:
      if (t5ui_in_range(screen, widget)) t5ui_icon(screen, box.x, box.y, (uint16_t)(widget->icon + (number - widget->low)), 1);
      break;
    case T5UI_LEVELS:
      t5ui_icon(screen, box.x, box.y, (uint16_t)(widget->icon + (uint16_t)t5ui_scale(widget, number, (int)widget->looks - 1)), 1);
      break;
    case T5UI_BAR: t5ui_draw_bar(screen, widget, number); break;
    case T5UI_ANIMATION: t5ui_draw_animation(screen, widget, number != 0); break;
    case T5UI_QR: t5ui_draw_qr(screen, widget, bytes); break;
    default: t5ui_draw_graph(screen, widget, bytes); break;
  }
}

/* Focus */

static inline const t5ui_item *t5ui_focused(const t5ui_screen *screen) {
  const t5ui_item *item = screen->page && screen->focus >= 0 ? screen->page->items + screen->focus : NULL;
  return item && t5ui_open(screen, item->gate) ? item : NULL;
}

/* The first item that can have the focus, going from `index` by `step`, 1 or -1; or -1. */
static inline int t5ui_next_item(const t5ui_screen *screen, int index, int step) {
  const int count = (int)screen->page->item_count;
  int tried;
  for (tried = 0; tried < count; ++tried) {
    index = (index + step + count) % count;
    if (t5ui_open(screen, screen->page->items[index].gate)) return index;
  }
  return -1;
}

/* Two outlines, one inside the other, with three straight strokes for each round corner. */
static inline void t5ui_draw_ring(const t5ui_screen *screen, const t5ui_item *item, uint16_t color) {
  static const uint8_t sixteenths[4] = {0, 2, 8, 16};
  t5ui_frame frame;
  int inset, i;
  t5ui_begin(&frame, 0x03);
  t5ui_u16(&frame, color);
  for (inset = 0; inset < 2; ++inset) {
    const int radius = item->radius > inset ? item->radius - inset : 0;
    for (i = 0; i <= 16; ++i) {
      const int corner = i / 4 % 4, step = corner % 2 ? 3 - i % 4 : i % 4;
      const int x = inset + (radius * sixteenths[step] + 8) / 16, y = inset + (radius * sixteenths[3 - step] + 8) / 16;
      t5ui_u16(&frame, item->ring.x + (corner == 1 || corner == 2 ? item->ring.width - 1 - x : x));
      t5ui_u16(&frame, item->ring.y + (corner >= 2 ? item->ring.height - 1 - y : y));
    }
  }
  t5ui_send(screen, &frame);
}

/* Ends every change: draws the focus over it, and shows it. */
static inline void t5ui_finish(const t5ui_screen *screen) {
  const t5ui_item *item = t5ui_focused(screen);
  if (item) t5ui_draw_ring(screen, item, screen->editing ? screen->design->edit_color : screen->design->focus_color);
  t5ui_refresh(screen);
}

static inline int t5ui_overlap(t5ui_box a, t5ui_box b) {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

/* Whether the widget shows `value` or, if that is null, lies in `area`. */
static inline int t5ui_affected(const t5ui_widget *widget, const t5ui_value *value, const t5ui_box *area) {
  if (value && widget->gate == value->offset + 1) return 1;
  if (value) return widget->value.type != T5UI_NO_VALUE && widget->value.offset == value->offset;
  return t5ui_overlap(widget->box, *area);
}

/* Redraws each cluster that has an affected widget. A cluster's widgets follow one another. Returns how many. */
static inline int t5ui_redraw(const t5ui_screen *screen, const t5ui_value *value, const t5ui_box *area) {
  const t5ui_page *page = screen->page;
  int first, end, i, redrawn = 0;
  for (first = 0; page && first < (int)page->widget_count; first = end) {
    int affected = 0;
    for (end = first; end < (int)page->widget_count && page->widgets[end].cluster == page->widgets[first].cluster; ++end) {
      affected |= t5ui_affected(page->widgets + end, value, area);
    }
    if (!affected) continue;
    for (i = first; i < end; ++i) {
      const t5ui_widget *widget = page->widgets + i;
      if (widget->kind != T5UI_ICON || !t5ui_in_range(screen, widget)) t5ui_restore(screen, widget->box, widget->behind);
    }
    for (i = first; i < end; ++i) t5ui_draw_widget(screen, page->widgets + i);
    ++redrawn;
  }
  return redrawn;
}

static inline void t5ui_erase_ring(const t5ui_screen *screen, const t5ui_item *item) {
  if (item->behind.kind == T5UI_COLOR) {
    const t5ui_tile *tile = screen->page->tiles;
    uint16_t left;
    t5ui_draw_ring(screen, item, item->behind.source);
    for (left = screen->page->tile_count; left > 0; --left, ++tile) {
      const t5ui_box corner = {tile->x, tile->y, 1, 1};
      if (t5ui_overlap(corner, item->ring)) t5ui_icon(screen, tile->x, tile->y, tile->icon, 1);
    }
  } else {
    t5ui_restore(screen, item->ring, item->behind);
  }
  t5ui_redraw(screen, NULL, &item->ring);
}

static inline void t5ui_changed(const t5ui_screen *screen, t5ui_value value) {
  const t5ui_item *item = screen->page && screen->focus >= 0 ? screen->page->items + screen->focus : NULL;
  const int gates_focus = item && item->gate == value.offset + 1;
  if (gates_focus && !t5ui_focused(screen)) t5ui_erase_ring(screen, item);
  if (t5ui_redraw(screen, &value, NULL) || gates_focus) t5ui_finish(screen);
}

/* What the project's own functions call */

static inline t5ui_value t5ui_value_at(uint8_t type, size_t offset, uint16_t length) {
  t5ui_value value;
  value.type = type;
  value.offset = (uint16_t)offset;
  value.length = length;
  return value;
}

static inline void t5ui_set_number(const t5ui_screen *screen, t5ui_value value, int64_t number) {
  if (t5ui_number(screen, value) == number) return;
  t5ui_store(screen->values + value.offset, value.type, number);
  t5ui_changed(screen, value);
}

static inline void t5ui_set_text(const t5ui_screen *screen, t5ui_value value, const char *text) {
  uint8_t *stored = screen->values + value.offset;
  const uint8_t *given = (const uint8_t *)(text ? text : "");
  const int32_t count = t5ui_fitting(given, value.length, 0);
  int32_t i;
  int differs = stored[count] != 0;
  for (i = 0; i < count; ++i) {
    differs |= stored[i] != given[i];
    stored[i] = given[i];
  }
  stored[count] = 0;
  if (differs) t5ui_changed(screen, value);
}

static inline void t5ui_add_sample(const t5ui_screen *screen, t5ui_value value, int16_t sample) {
  uint8_t *samples = screen->values + value.offset;
  size_t count = (size_t)t5ui_load(samples, T5UI_U16);
  if (count == value.length) memmove(samples + 2, samples + 4, 2 * --count);
  t5ui_store(samples + 2 + 2 * count, T5UI_I16, sample);
  t5ui_store(samples, T5UI_U16, (int64_t)count + 1);
  t5ui_changed(screen, value);
}

static inline void t5ui_set_time(const t5ui_screen *screen, t5ui_value value, int year, const uint8_t rest[6]) {
  uint8_t *stored = screen->values + value.offset;
  if (t5ui_load(stored, T5UI_U16) == year && memcmp(stored + 2, rest, 6) == 0) return;
  t5ui_store(stored, T5UI_U16, year);
  memcpy(stored + 2, rest, 6);
  t5ui_changed(screen, value);
}

static inline void t5ui_start(t5ui_screen *screen, const t5ui_design *design, t5ui_write write, void *context) {
  screen->design = design;
  screen->write = write;
  screen->context = context;
  screen->page = NULL;
  screen->focus = -1;
  screen->editing = 0;
  screen->idle_ms = 0;
  t5ui_command(screen, 0x34, (int32_t)0x5AA500 | design->direction, 3);
  if (design->backlight >= 0) t5ui_command(screen, 0x30, design->backlight, 1);
}

static inline void t5ui_draw_page(t5ui_screen *screen, uint16_t id) {
  const t5ui_page *page = NULL;
  uint16_t i;
  for (i = 0; i < screen->design->page_count; ++i) {
    if (screen->design->pages[i].id == id) page = screen->design->pages + i;
  }
  if (!page) return;
  screen->page = page;
  screen->focus = -1;
  screen->editing = 0;
  screen->idle_ms = 0;
  t5ui_command(screen, 0x29, 0, 2);
  if (page->base.kind != T5UI_NOTHING) t5ui_command(screen, page->base.kind == T5UI_PICTURE ? 0x22 : 0x01, page->base.source, 2);
  for (i = 0; i < page->tile_count; ++i) t5ui_icon(screen, page->tiles[i].x, page->tiles[i].y, page->tiles[i].icon, 1);
  for (i = 0; i < page->widget_count; ++i) t5ui_draw_widget(screen, page->widgets + i);
  t5ui_finish(screen);
}

static inline void t5ui_focus(t5ui_screen *screen, int index) {
  const t5ui_item *old = t5ui_focused(screen);
  if (!screen->page) return;
  screen->focus = index >= 0 && index < (int)screen->page->item_count ? index : -1;
  screen->editing = 0;
  screen->idle_ms = 0;
  if (old && old != t5ui_focused(screen)) t5ui_erase_ring(screen, old);
  t5ui_finish(screen);
}

/* `number + amount` within the item's range, without overflow. */
static inline int64_t t5ui_add(const t5ui_item *item, int64_t number, int64_t amount) {
  if (amount > 0 && number > INT64_MAX - amount) return item->high;
  if (amount < 0 && number < INT64_MIN - amount) return item->low;
  number += amount;
  return number < item->low ? item->low : number > item->high ? item->high : number;
}

static inline void t5ui_turn(t5ui_screen *screen, int steps) {
  const t5ui_item *item = t5ui_focused(screen);
  const int count = screen->page ? (int)screen->page->item_count : 0;
  if (count == 0 || steps == 0) return;
  screen->idle_ms = 0;
  if (item && screen->editing) {
    int64_t number = t5ui_number(screen, item->value);
    for (; steps != 0; steps += steps > 0 ? -1 : 1) number = t5ui_add(item, number, steps > 0 ? item->operand : -item->operand);
    t5ui_set_number(screen, item->value, number);
  } else {
    const int step = steps > 0 ? 1 : -1;
    int index = screen->focus < 0 && steps < 0 ? 0 : screen->focus, open = 0, i;
    for (i = 0; i < count; ++i) open += t5ui_open(screen, screen->page->items[i].gate);
    for (i = open > 0 ? (steps - step) % open * step + 1 : 0; i > 0; --i) index = t5ui_next_item(screen, index, step);
    t5ui_focus(screen, index);
  }
}

static inline uint32_t t5ui_press(t5ui_screen *screen) {
  const t5ui_item *item = t5ui_focused(screen);
  screen->idle_ms = 0;
  if (!item) return T5UI_NO_KEY;
  switch (item->action) {
    case T5UI_SET: t5ui_set_number(screen, item->value, item->operand); break;
    case T5UI_SET_TEXT: t5ui_set_text(screen, item->value, item->text); break;
    case T5UI_ADD: t5ui_set_number(screen, item->value, t5ui_add(item, t5ui_number(screen, item->value), item->operand)); break;
    case T5UI_FLIP: t5ui_set_number(screen, item->value, !t5ui_number(screen, item->value)); break;
    case T5UI_EDIT:
      screen->editing = !screen->editing;
      t5ui_finish(screen);
      if (screen->editing) return T5UI_NO_KEY;
      break;
    default: break;
  }
  if (item->go_to != T5UI_NO_PAGE) {
    t5ui_draw_page(screen, item->go_to);
    t5ui_focus(screen, t5ui_next_item(screen, -1, 1));
  }
  return item->key;
}

static inline void t5ui_tick(t5ui_screen *screen, uint32_t elapsed_ms) {
  const t5ui_page *page = screen->page;
  if (!page || page->idle_page == T5UI_NO_PAGE) return;
  if (elapsed_ms >= (uint32_t)page->idle_seconds * 1000 - screen->idle_ms) {
    t5ui_draw_page(screen, page->idle_page);
  } else {
    screen->idle_ms += elapsed_ms;
  }
}

#endif /* T5UI_RUNTIME */
