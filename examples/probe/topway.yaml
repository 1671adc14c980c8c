# The probe for TOPWAY modules; see README.md. A module starts with zeros, so buttons set what the pages show.
include: [common.yaml, touch.yaml]
display: topway:480x272
start: start
script: probe.lua
allow: [font-size]   # The module's fonts come in few sizes, and the canvas asks for others.
settings:
  topway: {omit: [Font/fntcfg.tml], last_icon: 1000}   # The module keeps its own list of fonts.

variants:
  older: {settings: {topway: {generation: 1}}}

constants:
  before_order: reports
  aligned:
    - {y: 2, height: 18, align: right, wrap: false, text: Right}
    - {y: 30, height: 44, align: center, wrap: true, text: "In the\ncentre of it"}
    - {y: 80, height: 44, align: right, wrap: true, text: "At the\nright of it"}
  small_fonts:
    - {font: font_3, x: 0, y: 0, size: 8}
    - {font: font_4, x: 75, y: 0, size: 8}
    - {font: font_5, x: 0, y: 14, size: 16}
    - {font: font_6, x: 75, y: 14, size: 16}
    - {font: font_7, x: 150, y: 14, size: 16}
    - {font: font_8, x: 0, y: 40, size: 24}
    - {font: font_9, x: 75, y: 40, size: 24}
    - {font: font_10, x: 150, y: 40, size: 24}
    - {font: font_11, x: 0, y: 76, size: 32}
    - {font: font_12, x: 112, y: 76, size: 32}
  large_fonts: [{font: font_13, y: 4, size: 48}, {font: font_14, y: 58, size: 64}]

fonts:   # The module's own; no file is written.
  font_3: {builtin: sans, id: 3}
  font_4: {builtin: sans, id: 4}
  font_5: {builtin: sans, id: 5}
  font_6: {builtin: sans, id: 6}
  font_7: {builtin: sans, id: 7}
  font_8: {builtin: sans, id: 8}
  font_9: {builtin: sans, id: 9}
  font_10: {builtin: sans, id: 10}
  font_11: {builtin: sans, id: 11}
  font_12: {builtin: sans, id: 12}
  font_13: {builtin: sans, id: 13}
  font_14: {builtin: sans, id: 14}
  font_15: {builtin: sans, id: 15}

images:
  half_gauge: art/half_gauge.png
  thousandth: {file: art/pips_3.png, size: [64, 64], id: 1000}

variables:
  zero: {type: i16}
  tenths: {type: i16}
  running: {type: i16}
  level: {type: i16}
  rising: {type: i16}
  falling: {type: i16}
  choice: {type: i16}
  word: {type: i16}
  taps: {type: i16}
  reported: {type: i16}
  enabled: {type: i16, initial: 1}
  from_lua: {type: i16, address: 0x080100}
  long: {type: i32}
  longer: {type: i64}
  long_line: {type: string, length: 40}
  link: {type: string, length: 32}
  typed: {type: string, length: 4}
  short: {type: i16, initial: 0x0102}
  four_bytes: {type: i32, initial: 0x01020304}
  words: {type: string, length: 8, count: 2, initial: [one, two]}

pages:
  start:
    widgets:
      - type: trial
        guess: topway-record-lengths
        hint: Both sides of each page should agree, but for the shape and size of letters. Here an icon, a fixed text and a number should all show.
        before: order
        next: fonts
        widgets:
          - type: drawn
            widgets:
              - {type: icon, at: [8, 31], variable: zero, images: [one]}
              - {type: text, box: [88, 31, 128, 30], text: Text, size: 24, color: white}
              - {type: number, box: [88, 65, 128, 30], variable: zero, size: 24, color: white}
          - type: painted
            widgets:
              - {type: image, at: [8, 31], image: one}
              - {type: label, box: [88, $(31 + 34 * index), 128, 30], text: $item, size: 24, repeat: [Text, 0]}
  fonts:
    widgets:
      - type: trial
        guess: topway-builtin-fonts
        hint: Tap Set. Fonts 3 to 12 each show -1.5. They keep their size, while the painted side grows with the screen.
        before: start
        next: digits
        keys: [{type: button, name: set, text: Set, variable: tenths, set: -15}]
        widgets:
          - {type: drawn, widgets: [{type: number, box: [$item.x, $item.y, 74, $item.size], variable: tenths, decimals: 1, digits: 1, font: $item.font, color: white, repeat: $small_fonts}]}
          - {type: painted, widgets: [{type: label, box: [$item.x, $item.y, 74, $item.size], text: -1.5, size: $item.size, repeat: $small_fonts}]}
  digits:
    widgets:
      - type: trial
        guess: topway-builtin-fonts
        hint: Fonts 13 and 14 show the same -1.5, with its sign and its point.
        before: fonts
        next: largest
        widgets:
          - {type: drawn, widgets: [{type: number, box: [0, $item.y, 224, $item.size], variable: tenths, decimals: 1, digits: 1, font: $item.font, color: white, repeat: $large_fonts}]}
          - {type: painted, widgets: [{type: label, box: [0, $item.y, 224, $item.size], text: -1.5, size: $item.size, repeat: $large_fonts}]}
  largest:
    widgets:
      - type: trial
        guess: topway-builtin-fonts
        hint: So does font 15.
        before: digits
        next: alignment
        widgets:
          - {type: drawn, widgets: [{type: number, box: [0, 20, 224, 80], variable: tenths, decimals: 1, digits: 1, font: font_15, color: white}]}
          - {type: painted, widgets: [{type: label, box: [0, 20, 224, 80], text: -1.5, size: 80}]}
  alignment:
    widgets:
      - type: trial
        guess: topway-alignment
        hint: One line at the right, two in the centre, and two at the right.
        before: largest
        next: wrap
        widgets:
          - {type: drawn, widgets: [{type: text, box: [4, $item.y, 216, $item.height], text: $item.text, align: $item.align, wrap: $item.wrap, size: 16, color: white, repeat: $aligned}]}
          - {type: painted, widgets: [{type: label, box: [4, $item.y, 216, $item.height], text: $item.text, align: $item.align, valign: top, size: 16, repeat: $aligned}]}
  wrap:
    widgets:
      - type: trial
        guess: topway-text-wrap
        hint: Tap Set. The text goes on below, all the way to 9. It may break at another letter.
        before: alignment
        next: icons
        keys: [{type: button, name: set, text: Set, variable: long_line, set: ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789}]
        widgets:
          - {type: drawn, widgets: [{type: text, box: [4, 4, 160, 118], variable: long_line, wrap: true, size: 16, color: white}]}
          - {type: painted, widgets: [{type: label, box: [4, 4, 160, 118], text: "ABCDEFGHIJKLMN\nOPQRSTUVWXYZ01\n23456789", valign: top, size: 16}]}
  icons:
    widgets:
      - type: trial
        guess: topway-icon-series
        hint: Three icons show the value 0. Their lowest values are 0, -1 and -2.
        before: wrap
        next: icon_number
        widgets:
          - {type: drawn, widgets: [{type: icon, at: [$(8 + 72 * index), 31], variable: zero, images: [one, two, three], first: $(0 - index), repeat: 3}]}
          - {type: painted, widgets: [{type: image, at: [$(8 + 72 * index), 31], image: $item, repeat: [one, two, three]}]}
  icon_number:
    widgets:
      - type: trial
        guess: topway-icon-numbers
        hint: This icon has the number 1000.
        before: icons
        next: animation
        widgets:
          - {type: drawn, widgets: [{type: icon, at: [80, 31], variable: zero, images: [thousandth]}]}
          - {type: painted, widgets: [{type: image, at: [80, 31], image: three}]}
  animation:
    widgets:
      - type: trial
        guess: topway-animation
        hint: Tap Hide, and both go. Tap Run. Both count to three, a step every half second. The first stays at three, and the second goes round.
        before: icon_number
        next: see_through
        keys:
          - {type: button, name: hide, text: Hide, variable: running, set: 0}
          - {type: button, name: run, text: Run, variable: running, set: 1}
        widgets:
          - {type: drawn, widgets: [{type: animation, at: [$(40 + 80 * index), 31], images: [one, two, three], interval: 500, loop: $item, variable: running, repeat: [false, true]}]}
          - type: painted
            widgets:
              - {type: image, at: [40, 31], image: three}
              - {type: image, box: [$(120 + 32 * index), 48, 30, 30], image: $item, repeat: [one, two, three]}
  see_through:
    widgets:
      - type: trial
        guess: topway-see-through
        hint: Tap Full, then Half. The arc shrinks, and the number stays.
        before: animation
        next: qr
        keys:
          - {type: button, name: full, text: Full, variable: level, set: 2}
          - {type: button, name: half, text: Half, variable: level, set: 1}
        widgets:
          - type: drawn
            widgets:
              - {type: number, box: [82, 47, 60, 32], variable: level, size: 24, color: white, align: center}
              - {type: gauge, box: [52, 3, 120, 120], variable: level, range: [0, 2], thickness: 10, track: $grey}
          - type: painted
            widgets:
              - {type: image, box: [52, 3, 120, 120], image: half_gauge}
              - {type: label, box: [82, 47, 60, 32], text: 1, size: 24, align: center}
  qr:
    widgets:
      - type: trial
        guess: topway-qr
        hint: Tap Set. The patterns may differ, but both must scan as $address
        before: see_through
        next: limits
        keys: [{type: button, name: set, text: Set, variable: link, set: $address}]
        widgets:
          - {type: drawn, widgets: [{type: plate, widgets: [{type: qr, variable: link}]}]}
          - {type: painted, widgets: [{type: plate, widgets: [{type: qr, text: $address}]}]}
  limits:
    widgets:
      - type: trial
        guess: topway-key-actions
        hint: Tap +1 and -1 five times each; the numbers stop at 3 and -2. Then open the menu and choose Two.
        before: qr
        next: wide
        keys:
          - {type: button, name: up, text: "+1", variable: rising, add: 1, range: [0, 3]}
          - {type: button, name: down, text: "-1", variable: falling, add: -1, range: [-2, 0]}
        widgets:
          - type: drawn
            widgets:
              - type: lines
                widgets:
                  - {type: number, style: line, variable: rising}
                  - {type: number, style: line, variable: falling}
                  - {type: menu, name: menu, height: 40, variable: choice, items: [One, Two], size: 24, report: none}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: $item, repeat: [3, -2, Two]}]}]}
  wide:
    widgets:
      - type: trial
        guess: topway-wide-numbers
        hint: Tap each button twice.
        before: limits
        next: unsigned
        keys:
          - {type: button, name: add_32, text: 32 bits, variable: long, add: 70000}
          - {type: button, name: add_64, text: 64 bits, variable: longer, add: 70000}
        widgets:
          - {type: drawn, widgets: [{type: lines, widgets: [{type: number, style: line, variable: long}, {type: number, style: line, variable: longer}]}]}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: $item, repeat: [140000, 140000]}]}]}
  unsigned:
    widgets:
      - type: trial
        guess: topway-unsigned-number
        hint: Tap Set, which writes the bits of 40000. We expect the display to read it as signed.
        before: wide
        next: keyboard
        keys: [{type: button, name: set, text: Set, variable: word, set: -25536}]
        widgets:
          - {type: drawn, widgets: [{type: lines, widgets: [{type: number, style: line, variable: word}]}]}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: -25536}]}]}
  keyboard:
    widgets:
      - type: trial
        guess: topway-popup-keyboard
        hint: Tap the field, type abcde and Enter. The keyboard shows whole, and takes only four letters.
        before: unsigned
        next: enable
        widgets:
          - {type: drawn, widgets: [{type: lines, widgets: [{type: input, name: field, height: 44, variable: typed, size: 24, report: none}]}]}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, height: 44, text: abcd, size: 24}]}]}
  enable:
    widgets:
      - type: trial
        guess: topway-enable-variable
        hint: Tap On, +1, Off, and +1 again. The upper number goes without a trace, and the lower stays at 1.
        before: keyboard
        next: timed
        keys:
          - {type: button, name: add, text: "+1", variable: taps, add: 1, topway: {enable_variable: enabled}}
          - {type: button, name: disable, text: "Off", variable: enabled, set: 0}
          - {type: button, name: enable, text: "On", variable: enabled, set: 1}
        widgets:
          - {type: drawn, widgets: [{type: lines, widgets: [{type: number, style: line, variable: taps, visible: enabled}, {type: number, style: line, variable: taps}]}]}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: $item, repeat: ["", 1]}]}]}
  timed:
    widgets:
      - type: trial
        guess: topway-timed-page
        hint: Tap Start, and count the seconds until this page is back.
        before: enable
        next: lua
        keys: [{type: button, name: start, text: Start, goto: waiting}]
        widgets:
          - {type: drawn, widgets: []}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: Back after 5 s}]}]}
  waiting:
    after: {seconds: 5, goto: timed}
    widgets:
      - type: trial
        guess: topway-timed-page
        hint: Do not touch. This page should leave after five seconds.
        before: timed
        next: lua
        widgets:
          - {type: drawn, widgets: [{type: lines, widgets: [{type: label, style: line, text: Waiting}]}]}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: Waiting}]}]}
  lua:
    widgets:
      - type: trial
        guess: topway-lua
        hint: A script writes this number. Only some models have Lua.
        before: timed
        next: preload
        widgets:
          - {type: drawn, widgets: [{type: lines, widgets: [{type: number, style: line, variable: from_lua}]}]}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: 42}]}]}
  preload:
    widgets:
      - type: trial
        guess: topway-usr-bin, ack-after-reply
        hint: "Run: panelc device out --port DEVICE preload. It verifies the values, and they appear. Then run it with info, and note whether the module acknowledges."
        before: lua
        next: reports
        widgets:
          - type: drawn
            widgets:
              - type: lines
                widgets:
                  - {type: number, style: line, variable: short}
                  - {type: number, style: line, variable: four_bytes}
                  - {type: text, style: line, variable: "words[$index]", repeat: 2}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: $item, repeat: [258, 16909060, one, two]}]}]}
  reports:
    widgets:
      - type: trial
        guess: topway-key-reports, topway-value-reports, touch-reports
        hint: "Run: panelc device out --port DEVICE monitor. Tap Press, Both and +1. Then tap the field, and OK."
        before: preload
        next: order
        keys:
          - {type: button, name: press, text: Press, report: press}
          - {type: button, name: both, text: Both, report: both}
          - {type: button, name: add, text: "+1", variable: reported, add: 1, report: release}
        widgets:
          - {type: drawn, widgets: [{type: lines, widgets: [{type: input, name: field, height: 44, variable: reported, range: [0, 9], size: 24}]}]}
          - {type: answer, text: "key reports.press pressed\nkey reports.both pressed\nkey reports.both released\nkey reports.add released\nreported = 1\nkey reports_field.done released\nreported = 1"}
