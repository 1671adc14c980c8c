/* kiln.h: the pages of 'kiln' for a DWIN T5UIC1. Written by panelc; a build replaces it.
 *
 *   static kiln_ui ui;
 *   kiln_init(&ui, uart_write, NULL);
 *   kiln_draw(&ui, KILN_START_PAGE);
 *
 * C99 or C++, without a heap. All state is in the kiln_ui, so any number of files may include this header.
 * The project's own functions follow the runtime.
 */
#ifndef KILN_PANEL_H
#define KILN_PANEL_H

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
  uint16_t go_to;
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
  if (!running) t5ui_icon(screen, widget->box.x, widget->box.y, widget->icon, 1);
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
  if (widget->kind <= T5UI_CLOCK && (widget->flags & T5UI_FILLED)) t5ui_fill(screen, box, widget->paper);
  switch (widget->kind) {
    case T5UI_NUMBER: t5ui_draw_number(screen, widget, number); break;
    case T5UI_TEXT: t5ui_draw_text(screen, widget, widget->text ? (const uint8_t *)widget->text : bytes); break;
    case T5UI_CLOCK: t5ui_draw_clock(screen, widget, bytes); break;
    case T5UI_ICON:
      if (t5ui_in_range(screen, widget)) t5ui_icon(screen, box.x, box.y, (uint16_t)(widget->icon + (number - widget->low)), 1);
      break;
    case T5UI_LEVELS:
      t5ui_icon(screen, box.x, box.y, (uint16_t)(widget->icon + t5ui_scale(widget, number, widget->looks - 1)), 1);
      break;
    case T5UI_BAR: t5ui_draw_bar(screen, widget, number); break;
    case T5UI_ANIMATION: t5ui_draw_animation(screen, widget, number != 0); break;
    case T5UI_QR: t5ui_draw_qr(screen, widget, bytes); break;
    default: t5ui_draw_graph(screen, widget, bytes); break;
  }
}

/* Focus */

static inline const t5ui_item *t5ui_focused(const t5ui_screen *screen) {
  return screen->page && screen->focus >= 0 ? screen->page->items + screen->focus : NULL;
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

static inline void t5ui_changed(const t5ui_screen *screen, t5ui_value value) {
  if (t5ui_redraw(screen, &value, NULL)) t5ui_finish(screen);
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
  if (old && old != t5ui_focused(screen)) {
    if (old->behind.kind == T5UI_COLOR) {
      const t5ui_tile *tile = screen->page->tiles;
      uint16_t left;
      t5ui_draw_ring(screen, old, old->behind.source);
      for (left = screen->page->tile_count; left > 0; --left, ++tile) {
        const t5ui_box corner = {tile->x, tile->y, 1, 1};
        if (t5ui_overlap(corner, old->ring)) t5ui_icon(screen, tile->x, tile->y, tile->icon, 1);
      }
    } else {
      t5ui_restore(screen, old->ring, old->behind);
    }
    t5ui_redraw(screen, NULL, &old->ring);
  }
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
  const int count = screen->page ? screen->page->item_count : 0;
  if (count == 0 || steps == 0) return;
  screen->idle_ms = 0;
  if (item && screen->editing) {
    int64_t number = t5ui_number(screen, item->value);
    for (; steps != 0; steps += steps > 0 ? -1 : 1) number = t5ui_add(item, number, steps > 0 ? item->operand : -item->operand);
    t5ui_set_number(screen, item->value, number);
  } else {
    t5ui_focus(screen, ((item || steps > 0 ? screen->focus : 0) + steps % count + 2 * count) % count);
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
    t5ui_focus(screen, 0);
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

/* Pages */
#define KILN_PAGE_SERVICE 20u
#define KILN_PAGE_SETUP 2u
#define KILN_PAGE_HOME 1u

/* Keys */
#define KILN_KEY_SERVICE_DONE 0x00140000u
#define KILN_KEY_SETUP_TARGET 0x00020000u
#define KILN_KEY_SETUP_OWNER 0x00020001u
#define KILN_KEY_SETUP_PROGRAMME 0x00020002u
#define KILN_KEY_SETUP_FAN 0x00020003u
#define KILN_KEY_SETUP_POWER 0x00020004u
#define KILN_KEY_SETUP_RESET 0x00020006u
#define KILN_KEY_SETUP_BACK 0x00020005u
#define KILN_KEY_HOME_STOP 0x00010003u
#define KILN_KEY_HOME_COOLER 0x00010002u
#define KILN_KEY_HOME_HOTTER 0x00010001u
#define KILN_KEY_HOME_SETUP 0x00010000u

/* Elements of arrays, bytes of strings and samples of graphs */
#define KILN_COUNT_ZONES 3u
#define KILN_LENGTH_OWNER 16u
#define KILN_LENGTH_STATUS 24u
#define KILN_COUNT_NOTES 2u
#define KILN_LENGTH_NOTES 8u
#define KILN_LENGTH_HISTORY 8u

/* A picture's slot; an icon's library in the high byte and its ID in the low one */
#define KILN_ICON_BADGE 0x0102u
#define KILN_ICON_LOGO 0x0101u
#define KILN_PICTURE_FAREWELL 14u
#define KILN_PICTURE_SPLASH 15u
#define KILN_ICON_SIGNS_3 0x0C03u
#define KILN_ICON_SIGNS_7 0x0C07u

#define KILN_START_PAGE 1u
#define KILN_NO_KEY T5UI_NO_KEY

typedef struct {
  t5ui_screen screen;
  uint8_t values[116];
} kiln_ui;

static inline t5ui_screen *kiln_screen(kiln_ui *ui) {
  ui->screen.values = ui->values;
  return &ui->screen;
}

/* Call this first, once the display has had 750 ms since power-on. It gives the variables their initial values, and
   sets the direction and the backlight. */
static inline void kiln_init(kiln_ui *ui, t5ui_write write, void *context) {
  static const uint8_t initial[sizeof ui->values] = {
    0x00, 0x00, 0x03, 0xB6, 0xFF, 0x83, 0x00, 0x02, 0x00, 0x04, 0x00, 0x06, 0x00, 0x01, 0x00, 0x01,
    0x00, 0x03, 0x00, 0x01, 0x11, 0x70, 0x00, 0x00, 0x00, 0x01, 0x2A, 0x05, 0xF2, 0x00, 0x41, 0x64,
    0x61, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x49,
    0x64, 0x6C, 0x65, 0x2C, 0x20, 0x24, 0x35, 0x20, 0x61, 0x6E, 0x20, 0x68, 0x6F, 0x75, 0x72, 0x00,
    0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x6F, 0x6E, 0x65, 0x00, 0x00, 0x00, 0x00, 0x00,
    0x00, 0x74, 0x77, 0x6F, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x08, 0x00, 0x64, 0x00, 0xC8,
    0x01, 0x2C, 0x01, 0xF4, 0x03, 0x20, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x07, 0xD0, 0x01, 0x01,
    0x00, 0x00, 0x00, 0x06,

  };
  static const t5ui_tile tiles_20[] = { /* service */
    {8, 8, 0x0103},
    {6, 196, 0x0104},
  };
  static const t5ui_widget widgets_20[] = { /* service */
    /* owner */ {T5UI_QR, 0, {120, 8, 100, 100}, {T5UI_COLOR, 0x0000}, {T5UI_STRING, 30, 16}, 0, 0x0000, 0x0000, 2, 0, 0x0000, 0, 0, 0, NULL},
    /* notes_1 */ {T5UI_TEXT, 0, {8, 120, 100, 16}, {T5UI_COLOR, 0x0000}, {T5UI_STRING, 81, 8}, 1, 0xFFFF, 0x0000, 1, 0, 0x0000, 0, 0, 0, NULL},
  };
  static const t5ui_item items_20[] = { /* service */
    /* done */ {0x00140000u, {5, 197, 102, 38}, 11, {T5UI_PATCH, 0x0105}, T5UI_NO_ACTION, {T5UI_NO_VALUE, 0, 0}, 0, 0, 0, NULL, 0x0001},
  };
  static const t5ui_tile tiles_2[] = { /* setup */
    {166, 8, 0x0110},
    {8, 8, 0x0111},
    {8, 48, 0x0112},
    {15, 99, 0x0113},
    {166, 92, 0x0114},
    {6, 120, 0x0116},
    {6, 196, 0x0115},
  };
  static const t5ui_widget widgets_2[] = { /* setup */
    /* target */ {T5UI_NUMBER, 0, {174, 16, 130, 16}, {T5UI_PATCH, 0x0117}, {T5UI_I16, 2, 0}, 0, 0xFFFF, 0x0000, 1, 0, 0x0000, 0, 0, 0, NULL},
    /* owner */ {T5UI_TEXT, 0, {16, 16, 134, 16}, {T5UI_PATCH, 0x0118}, {T5UI_STRING, 30, 16}, 1, 0xFFFF, 0x0000, 1, 0, 0x0000, 0, 0, 0, NULL},
    /* programme */ {T5UI_LEVELS, 0, {12, 48, 126, 32}, {T5UI_NOTHING, 0x0000}, {T5UI_I16, 12, 0}, 2, 0x0000, 0x0000, 0, 0, 0x0119, 3, 0, 2, NULL},
    /* fan */ {T5UI_LEVELS, 0, {166, 52, 48, 24}, {T5UI_NOTHING, 0x0000}, {T5UI_I16, 14, 0}, 3, 0x0000, 0x0000, 0, 0, 0x011C, 2, 0, 1, NULL},
    /* power */ {T5UI_LEVELS, 0, {8, 92, 150, 20}, {T5UI_NOTHING, 0x0000}, {T5UI_I16, 16, 0}, 4, 0x0000, 0x0000, 0, 0, 0x011E, 5, 0, 4, NULL},
    /* history */ {T5UI_GRAPH, 0, {169, 95, 140, 94}, {T5UI_PATCH, 0x0123}, {T5UI_SAMPLES, 90, 8}, 5, 0xFD20, 0x0000, 2, 0, 0x0000, 0, 0, 1300, NULL},
  };
  static const t5ui_item items_2[] = { /* setup */
    /* target */ {0x00020000u, {163, 5, 152, 38}, 9, {T5UI_COLOR, 0x1106}, T5UI_EDIT, {T5UI_I16, 2, 0}, 5, 0, 1300, NULL, 0xFFFF},
    /* owner */ {0x00020001u, {5, 5, 156, 38}, 9, {T5UI_COLOR, 0x1106}, T5UI_NO_ACTION, {T5UI_STRING, 30, 16}, 0, 0, 0, NULL, 0xFFFF},
    /* programme */ {0x00020002u, {5, 45, 156, 38}, 9, {T5UI_COLOR, 0x1106}, T5UI_EDIT, {T5UI_I16, 12, 0}, 1, 0, 2, NULL, 0xFFFF},
    /* fan */ {0x00020003u, {163, 49, 54, 30}, 14, {T5UI_COLOR, 0x1106}, T5UI_FLIP, {T5UI_I16, 14, 0}, 1, 0, 1, NULL, 0xFFFF},
    /* power */ {0x00020004u, {5, 89, 156, 26}, 12, {T5UI_COLOR, 0x1106}, T5UI_EDIT, {T5UI_I16, 16, 0}, 1, 0, 4, NULL, 0xFFFF},
    /* reset */ {0x00020006u, {5, 121, 102, 38}, 9, {T5UI_PATCH, 0x0125}, T5UI_SET, {T5UI_I32, 18, 0}, 0, 0, 0, NULL, 0xFFFF},
    /* back */ {0x00020005u, {5, 197, 102, 38}, 9, {T5UI_PATCH, 0x0124}, T5UI_NO_ACTION, {T5UI_NO_VALUE, 0, 0}, 0, 0, 0, NULL, 0x0001},
  };
  static const t5ui_widget widgets_1[] = { /* home */
    /* clock */ {T5UI_CLOCK, 0, {230, 12, 80, 16}, {T5UI_PICTURE, 0x0000}, {T5UI_TIME, 108, 0}, 0, 0xFFFF, 0x0000, 1, 0, 0x0000, 0, 0, 0, "HH:mm"},
    /* heat */ {T5UI_NUMBER, 0, {8, 44, 100, 24}, {T5UI_PICTURE, 0x0000}, {T5UI_I16, 4, 0}, 1, 0xFFFF, 0x0000, 3, 1, 0x0000, 0, 0, 0, NULL},
    /* firings */ {T5UI_NUMBER, 16, {112, 44, 80, 16}, {T5UI_PICTURE, 0x0000}, {T5UI_I32, 18, 0}, 2, 0xFFFF, 0x0000, 1, 0, 0x0000, 0, 0, 0, NULL},
    /* joules */ {T5UI_NUMBER, 0, {200, 44, 112, 16}, {T5UI_PICTURE, 0x0000}, {T5UI_I64, 22, 0}, 3, 0xFFFF, 0x0000, 1, 0, 0x0000, 0, 0, 0, NULL},
    /* status */ {T5UI_TEXT, 0, {8, 76, 220, 16}, {T5UI_PICTURE, 0x0000}, {T5UI_STRING, 47, 24}, 4, 0xFFFF, 0x0000, 1, 0, 0x0000, 0, 0, 0, NULL},
    /* text */ {T5UI_TEXT, 0, {232, 76, 80, 16}, {T5UI_PICTURE, 0x0000}, {T5UI_NO_VALUE, 0, 0}, 5, 0xFFFF, 0x0000, 1, 0, 0x0000, 0, 0, 0, "US$ 19"},
    /* zones_1 */ {T5UI_BAR, 0, {8, 100, 100, 8}, {T5UI_PICTURE, 0x0000}, {T5UI_U16, 8, 0}, 6, 0xFD20, 0xFFFF, 0, 0, 0x0000, 9, 0, 8, NULL},
    /* zones_2 */ {T5UI_LEVELS, 0, {120, 100, 48, 42}, {T5UI_NOTHING, 0x0000}, {T5UI_U16, 10, 0}, 7, 0x0000, 0x0000, 0, 0, 0x0108, 5, 0, 8, NULL},
    /* door */ {T5UI_ICON, 0, {181, 101, 22, 22}, {T5UI_PICTURE, 0x0000}, {T5UI_I16, 0, 0}, 8, 0x0000, 0x0000, 0, 0, 0x0126, 2, 0, 1, NULL},
    /* fan */ {T5UI_ANIMATION, 0, {212, 100, 24, 24}, {T5UI_NOTHING, 0x0000}, {T5UI_I16, 14, 0}, 9, 0x0000, 0x0000, 0, 10, 0x010D, 3, 0, 0, NULL},
  };
  static const t5ui_item items_1[] = { /* home */
    /* stop */ {0x00010003u, {213, 153, 102, 38}, 9, {T5UI_PICTURE, 0x0000}, T5UI_NO_ACTION, {T5UI_NO_VALUE, 0, 0}, 0, 0, 0, NULL, 0xFFFF},
    /* cooler */ {0x00010002u, {109, 153, 102, 38}, 9, {T5UI_PICTURE, 0x0000}, T5UI_ADD, {T5UI_I16, 2, 0}, (-10), 0, 1300, NULL, 0xFFFF},
    /* hotter */ {0x00010001u, {5, 153, 102, 38}, 9, {T5UI_PICTURE, 0x0000}, T5UI_ADD, {T5UI_I16, 2, 0}, 10, 0, 1300, NULL, 0xFFFF},
    /* setup */ {0x00010000u, {5, 197, 102, 38}, 9, {T5UI_PICTURE, 0x0000}, T5UI_NO_ACTION, {T5UI_NO_VALUE, 0, 0}, 0, 0, 0, NULL, 0x0002},
  };
  static const t5ui_page pages[] = {
    {20, {T5UI_COLOR, 0x0000}, tiles_20, widgets_20, items_20, 2, 2, 1, 0, 0xFFFF},
    {2, {T5UI_COLOR, 0x1106}, tiles_2, widgets_2, items_2, 7, 6, 7, 60, 0x0001},
    {1, {T5UI_PICTURE, 0x0000}, NULL, widgets_1, items_1, 0, 10, 4, 0, 0xFFFF},
  };
  static const t5ui_design design = {pages, 3, 0, 0, 204, 0xFEA0, 0xF800};
  memcpy(ui->values, initial, sizeof initial);
  t5ui_start(kiln_screen(ui), &design, write, context);
}

/* Draws a page with the variables' present values. No item has the focus. */
static inline void kiln_draw(kiln_ui *ui, uint16_t page) { t5ui_draw_page(kiln_screen(ui), page); }

/* The page that is showing, or T5UI_NO_PAGE. */
static inline uint16_t kiln_page(const kiln_ui *ui) {
  return ui->screen.page ? ui->screen.page->id : (uint16_t)T5UI_NO_PAGE;
}

/* The items of that page that can have the focus, with their actions, in the order of the description. */
static inline const t5ui_item *kiln_items(const kiln_ui *ui, int *count) {
  *count = ui->screen.page ? ui->screen.page->item_count : 0;
  return ui->screen.page ? ui->screen.page->items : NULL;
}

/* The index of the item with the focus, or -1. */
static inline int kiln_focused(const kiln_ui *ui) { return ui->screen.focus; }

/* Moves the ring to an item; -1 takes it away. */
static inline void kiln_focus(kiln_ui *ui, int index) { t5ui_focus(kiln_screen(ui), index); }

/* For a knob: moves the focus round the items, or changes the value that is being edited. */
static inline void kiln_turn(kiln_ui *ui, int steps) { t5ui_turn(kiln_screen(ui), steps); }

/* For its button: applies the action of the item with the focus, and returns that item's key. On a slider, a menu or a
   number input, the first press starts editing and returns KILN_NO_KEY, and the second ends it. */
static inline uint32_t kiln_press(kiln_ui *ui) { return t5ui_press(kiln_screen(ui)); }

/* Tells of time that has passed, for pages with `after`. */
static inline void kiln_tick(kiln_ui *ui, uint32_t elapsed_ms) { t5ui_tick(kiln_screen(ui), elapsed_ms); }

/* 0 is off and 255 the brightest; 1 to 31 may flicker. */
static inline void kiln_backlight(kiln_ui *ui, uint8_t level) { t5ui_command(&ui->screen, 0x30, level, 1); }

/* Shows a full-screen picture in place of the page. */
static inline void kiln_show_picture(kiln_ui *ui, uint8_t slot) {
  ui->screen.page = NULL;
  ui->screen.focus = -1;
  t5ui_command(&ui->screen, 0x29, 0, 2);
  t5ui_command(&ui->screen, 0x22, slot, 2);
  t5ui_refresh(&ui->screen);
}

/* Shows an icon. Unless it is `opaque`, the display leaves out its black pixels. */
static inline void kiln_show_icon(kiln_ui *ui, int x, int y, uint16_t icon, int opaque) {
  t5ui_icon(&ui->screen, x, y, icon, opaque);
  t5ui_refresh(&ui->screen);
}

static inline void kiln_draw_service(kiln_ui *ui) { kiln_draw(ui, 20); }
static inline void kiln_draw_setup(kiln_ui *ui) { kiln_draw(ui, 2); }
static inline void kiln_draw_home(kiln_ui *ui) { kiln_draw(ui, 1); }

/* A setter keeps the value and, if it changed, redraws the widgets that show it on the present page. Text is
   ASCII or GB2312. */

static inline void kiln_set_door(kiln_ui *ui, int16_t value) {
  t5ui_set_number(kiln_screen(ui), t5ui_value_at(T5UI_I16, 0, 0), value);
}
static inline int16_t kiln_get_door(const kiln_ui *ui) {
  return (int16_t)t5ui_load(ui->values + 0, T5UI_I16);
}

static inline void kiln_set_target(kiln_ui *ui, int16_t value) {
  t5ui_set_number(kiln_screen(ui), t5ui_value_at(T5UI_I16, 2, 0), value);
}
static inline int16_t kiln_get_target(const kiln_ui *ui) {
  return (int16_t)t5ui_load(ui->values + 2, T5UI_I16);
}

static inline void kiln_set_temperature(kiln_ui *ui, int16_t value) {
  t5ui_set_number(kiln_screen(ui), t5ui_value_at(T5UI_I16, 4, 0), value);
}
static inline int16_t kiln_get_temperature(const kiln_ui *ui) {
  return (int16_t)t5ui_load(ui->values + 4, T5UI_I16);
}

static inline void kiln_set_zones(kiln_ui *ui, size_t index, uint16_t value) {
  if (index >= 3) return;
  t5ui_set_number(kiln_screen(ui), t5ui_value_at(T5UI_U16, 6 + 2 * index, 0), value);
}
static inline uint16_t kiln_get_zones(const kiln_ui *ui, size_t index) {
  if (index >= 3) index = 0;
  return (uint16_t)t5ui_load(ui->values + 6 + 2 * index, T5UI_U16);
}

static inline void kiln_set_programme(kiln_ui *ui, int16_t value) {
  t5ui_set_number(kiln_screen(ui), t5ui_value_at(T5UI_I16, 12, 0), value);
}
static inline int16_t kiln_get_programme(const kiln_ui *ui) {
  return (int16_t)t5ui_load(ui->values + 12, T5UI_I16);
}

static inline void kiln_set_fan(kiln_ui *ui, int16_t value) {
  t5ui_set_number(kiln_screen(ui), t5ui_value_at(T5UI_I16, 14, 0), value);
}
static inline int16_t kiln_get_fan(const kiln_ui *ui) {
  return (int16_t)t5ui_load(ui->values + 14, T5UI_I16);
}

static inline void kiln_set_power(kiln_ui *ui, int16_t value) {
  t5ui_set_number(kiln_screen(ui), t5ui_value_at(T5UI_I16, 16, 0), value);
}
static inline int16_t kiln_get_power(const kiln_ui *ui) {
  return (int16_t)t5ui_load(ui->values + 16, T5UI_I16);
}

static inline void kiln_set_firings(kiln_ui *ui, int32_t value) {
  t5ui_set_number(kiln_screen(ui), t5ui_value_at(T5UI_I32, 18, 0), value);
}
static inline int32_t kiln_get_firings(const kiln_ui *ui) {
  return (int32_t)t5ui_load(ui->values + 18, T5UI_I32);
}

static inline void kiln_set_joules(kiln_ui *ui, int64_t value) {
  t5ui_set_number(kiln_screen(ui), t5ui_value_at(T5UI_I64, 22, 0), value);
}
static inline int64_t kiln_get_joules(const kiln_ui *ui) {
  return (int64_t)t5ui_load(ui->values + 22, T5UI_I64);
}

static inline void kiln_set_owner(kiln_ui *ui, const char *text) {
  t5ui_set_text(kiln_screen(ui), t5ui_value_at(T5UI_STRING, 30, 16), text);
}
static inline const char *kiln_get_owner(const kiln_ui *ui) {
  return (const char *)ui->values + 30;
}

static inline void kiln_set_status(kiln_ui *ui, const char *text) {
  t5ui_set_text(kiln_screen(ui), t5ui_value_at(T5UI_STRING, 47, 24), text);
}
static inline const char *kiln_get_status(const kiln_ui *ui) {
  return (const char *)ui->values + 47;
}

static inline void kiln_set_notes(kiln_ui *ui, size_t index, const char *text) {
  if (index >= 2) return;
  t5ui_set_text(kiln_screen(ui), t5ui_value_at(T5UI_STRING, 72 + 9 * index, 8), text);
}
static inline const char *kiln_get_notes(const kiln_ui *ui, size_t index) {
  if (index >= 2) index = 0;
  return (const char *)ui->values + 72 + 9 * index;
}

static inline void kiln_add_history(kiln_ui *ui, int16_t sample) {
  t5ui_add_sample(kiln_screen(ui), t5ui_value_at(T5UI_SAMPLES, 90, 8), sample);
}

/* Weekday 0 is Sunday. */
static inline void kiln_set_clock(kiln_ui *ui, int year, uint8_t month, uint8_t day, uint8_t hour,
    uint8_t minute, uint8_t second, uint8_t weekday) {
  const uint8_t rest[6] = {month, day, hour, minute, second, weekday};
  t5ui_set_time(kiln_screen(ui), t5ui_value_at(T5UI_TIME, 108, 0), year, rest);
}

#endif /* KILN_PANEL_H */
