# The probe for DWIN DGUS II modules; see README.md.
include: [common.yaml, touch.yaml]
display: dgus2:480x272
start: start
settings:
  rotation: $rotation
  quantisers: libjpeg   # So that the probe can be read even if its page about other tables fails.
  dgus2: {omit: [cfg], backgrounds_slot: $pages_slot, gaps: false, share_records: true}

variants:
  gaps: {settings: {dgus2: {gaps: true}}}
  fonts: {}

constants:
  # These two say how the module is set up already.
  rotation: 0
  pages_slot: 32
  before_order: serial
  clock_sp: 0x6000
  switch_page: 50
  bars:   # Their colours differ, so that their frames share no record.
    - {top: 1000, filled: 100, color: $accent, track: $grey}
    - {top: 100, filled: 200, color: $green, track: $surface}

fonts:   # Written only where the display draws with them, which is in the variant `fonts`.
  mono: {builtin: mono}
  bold: {builtin: mono-bold}
  smooth: {builtin: sans, grey: true}
  gb2312: {builtin: mono, encoding: gb2312}
  big5: {builtin: mono, encoding: big5}
  shift_jis: {builtin: mono, encoding: 932}
  short: {file: art/short.bdf, encoding: utf-16}

images:
  card: art/card.png
  fitted: {file: art/card.png, size: [120, 120], quantisers: fitted}
  poor: {file: art/card.png, size: [64, 64], psnr: 20, chroma: 444}
  fair: {file: art/card.png, size: [64, 64], psnr: 26, chroma: 444}
  good: {file: art/card.png, size: [64, 64], psnr: 32, chroma: 444}
  twin: {file: art/pips_2.png, size: [64, 64]}
  keyed: {file: art/dot.png, size: [64, 64], psnr: 50}

variables:
  zero: {type: i16}
  level: {type: i16}
  held: {type: i16}
  dragged: {type: i16}
  chosen: {type: i16}
  unused: {type: i16}
  counts: {type: i16, count: 2}
  long: {type: i32}
  loaded: {type: i16, initial: 123}
  link: {type: string, length: 32, initial: $address}

components:
  # A button that writes a word to a VP that is no variable.
  word_key:
    parameters: {text: , vp: , value: }
    widgets:
      - {type: panel}
      - {type: label, text: $text, size: 16, align: center}
      - {type: return_key, name: key, vp: $vp, value: $value, report: false}

pages:
  start:
    widgets:
      - type: trial
        guess: Start here
        hint: Both sides of each page should agree, but for the shape of letters. If this number is not 123, the display loads no initial values; see README.md.
        before: order
        next: quantisers
        keys: [{type: button, name: fonts, text: Font pages, goto: number_font, only: fonts}]
        widgets:
          - {type: drawn, widgets: [{type: lines, widgets: [{type: number, style: line, variable: loaded}]}]}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: 123, font: mono}]}]}
  quantisers:
    widgets:
      - type: trial
        guess: dgus2-jpeg-quantisers
        hint: The first picture has quantiser tables that are fitted to it. The second, like all else here, has libjpeg's.
        before: start
        next: quality
        widgets:
          - {type: drawn, widgets: [{type: variable_icon, at: [52, 3], variable: zero, minimum: 0, maximum: 0, first_image: fitted, last_image: fitted}]}
          - {type: painted, widgets: [{type: image, box: [52, 3, 120, 120], image: card}]}
  quality:
    widgets:
      - type: trial
        guess: dgus2-jpeg-quality
        hint: Three low qualities. They may be blurred or blotchy, but not missing, striped or in other colours.
        before: quantisers
        next: library
        widgets:
          - {type: drawn, widgets: [{type: variable_icon, at: [$(8 + 72 * index), 31], variable: zero, minimum: 0, maximum: 0, first_image: $item, last_image: $item, repeat: [poor, fair, good]}]}
          - {type: painted, widgets: [{type: image, box: [$(8 + 72 * index), 31, 64, 64], image: card, repeat: 3}]}
  library:
    widgets:
      - type: trial
        guess: dgus2-shared-records, dgus2-library-gaps
        hint: The first two icons are one record. Only a build with --variant gaps has gaps, between its pages; then every page must still show.
        before: quality
        next: scale
        widgets:
          - {type: drawn, widgets: [{type: variable_icon, at: [$(8 + 72 * index), 31], variable: zero, minimum: 0, maximum: 0, first_image: $item, last_image: $item, repeat: [two, twin, three]}]}
          - {type: painted, widgets: [{type: image, at: [$(8 + 72 * index), 31], image: $item, repeat: [two, two, three]}]}
  scale:
    widgets:
      - type: trial
        guess: dgus2-icon-scale
        hint: Tap Set. The upper bar shows 500 of 1000, and the lower one 500 of 100.
        before: library
        next: align
        keys: [{type: button, name: set, text: Set, variable: level, set: 500}]
        widgets:
          - {type: drawn, widgets: [{type: bar, box: [12, $(24 + 48 * index), 200, 30], variable: level, range: [0, $item.top], steps: 4, radius: 0, color: $item.color, track: $item.track, repeat: $bars}]}
          - type: painted
            widgets:
              - {type: panel, box: [12, 24, 200, 30], color: $grey}
              - {type: panel, box: [12, $(24 + 48 * index), $item.filled, 30], color: $item.color, repeat: $bars}
  align:
    widgets:
      - type: trial
        guess: dgus2-text-align
        hint: Each word lies where it says.
        before: scale
        next: spacing
        widgets:
          - {type: drawn, widgets: [{type: lines, widgets: [{type: text, style: line, text: $item, align: $item, repeat: [left, center, right]}]}]}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: $item, repeat: [left, center, right], align: $item, font: mono}]}]}
  spacing:
    widgets:
      - type: trial
        guess: dgus2-spacing-flag
        hint: In the upper line, i is as wide as M. The lower one has the flag set; note whether it is narrower.
        before: align
        next: drawing
        widgets:
          - {type: drawn, widgets: [{type: lines, widgets: [{type: text, style: line, text: iiiiMMMM, dgus2: {spacing_flag: $item}, repeat: [false, true]}]}]}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: $item, repeat: [iiiiMMMM, iiiiMMMM], font: mono}]}]}
  drawing:
    widgets:
      - type: trial
        guess: dgus2-drawing
        hint: 123 with room for two digits loses the first. With room for five it is aligned right. The black of the icon is transparent.
        before: spacing
        next: qr
        widgets:
          - type: drawn
            widgets:
              - {type: number, box: [8, 24, 120, 30], variable: loaded, digits: 2, size: 24, color: white}
              - {type: number, box: [8, 64, 120, 30], variable: loaded, digits: 5, size: 24, color: white, align: right}
              - {type: panel, box: [144, 23, 80, 80], color: $green}
              - {type: variable_icon, at: [152, 31], variable: zero, minimum: 0, maximum: 0, first_image: keyed, last_image: keyed, opaque: false, tolerance: 24}
          - type: painted
            widgets:
              - {type: label, box: [8, 24, 120, 30], text: 23, size: 24, font: mono}
              - {type: label, box: [8, 64, 120, 30], text: 123, size: 24, font: mono, align: right}
              - {type: panel, box: [144, 23, 80, 80], color: $green}
              - {type: panel, box: [168, 47, 32, 32], radius: 16, color: white}
  qr:
    widgets:
      - type: trial
        guess: dgus2-qr-size
        hint: The code lies in the middle of its white square. The patterns may differ, but both scan as $address
        before: drawing
        next: copy
        widgets:
          - {type: drawn, widgets: [{type: plate, widgets: [{type: qr, variable: link}]}]}
          - {type: painted, widgets: [{type: plate, widgets: [{type: qr, text: $address}]}]}
  copy:
    widgets:
      - type: trial
        guess: dgus2-touch-copy
        hint: Tap Set.
        before: qr
        next: touch
        keys: [{type: button, name: set, text: Set, variable: long, set: 100000, report: release}]
        widgets:
          - {type: drawn, widgets: [{type: lines, widgets: [{type: number, style: line, variable: long}]}]}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: 100000, font: mono}]}]}
  touch:
    widgets:
      - type: trial
        guess: dgus2-touch
        hint: Hold +1. It counts at once, and after half a second ten times a second, up to 20. Hold Clear; it acts only when you let go.
        before: copy
        next: drag
        keys:
          - {type: button, name: add, text: "+1", variable: held, add: 1, range: [0, 20]}
          - {type: button, name: clear, text: Clear, variable: held, set: 0}
        widgets:
          - {type: drawn, widgets: [{type: lines, widgets: [{type: number, style: line, variable: held}]}]}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: 20, font: mono}]}]}
  drag:
    widgets:
      - type: trial
        guess: dgus2-drag-reversed
        hint: Drag the knob to the top.
        before: touch
        next: swipe
        widgets:
          - type: drawn
            widgets:
              - {type: slider, name: slider, box: [40, 3, 36, 120], variable: dragged, range: [0, 4], direction: up, knob: white, report: none}
              - {type: number, box: [110, 47, 80, 32], variable: dragged, size: 24, color: white}
          - type: painted
            widgets:
              - {type: panel, box: [52, 15, 12, 96], radius: 6, color: $accent}
              - {type: panel, box: [40, 3, 36, 36], radius: 18, color: white}
              - {type: label, box: [110, 47, 80, 32], text: 4, size: 24, font: mono}
  swipe:
    widgets:
      - type: trial
        guess: dgus2-vertical-swipe
        hint: Swipe up across the middle of the screen, come back, and swipe left. Each leads to a page that says Swiped.
        before: drag
        next: menu
        widgets:
          - {type: drawn, widgets: []}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: Swiped}]}]}
      - {type: swipe, box: [0, 80, $width, $(height - 80)], up: swiped, left: swiped}
  swiped:
    widgets:
      - type: trial
        guess: dgus2-vertical-swipe
        hint: That swipe works. The left arrow leads back.
        before: swipe
        next: menu
        widgets:
          - {type: drawn, widgets: [{type: lines, widgets: [{type: label, style: line, text: Swiped}]}]}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: Swiped}]}]}
  menu:
    widgets:
      - type: trial
        guess: dgus2-popup-return-key
        hint: Tap Open, then the green key in the corner. The key goes, and the number is 7.
        before: swipe
        next: set_clock
        keys: [{type: group, widgets: [{type: panel}, {type: label, text: Open, size: 16, align: center}, {type: popup_menu, name: open, variable: unused, menu: menu_keys, menu_box: [0, 0, 160, 90], menu_at: [0, 0], report: false}]}]
        widgets:
          - {type: drawn, widgets: [{type: lines, widgets: [{type: number, style: line, variable: chosen}]}]}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: 7, font: mono}]}]}
  set_clock:
    widgets:
      - type: trial
        guess: dgus2-set-clock
        hint: Tap Open. A keypad opens; cancel it, so that the clock stays as it is.
        before: menu
        next: hide
        keys: [{type: button, name: open, text: Open, dialog: clock}]
        widgets:
          - {type: drawn, widgets: []}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: A keypad}]}]}
  hide:
    widgets:
      - type: trial
        guess: dgus2-hide-without-vp
        hint: Tap Hide, and the upper clock goes. Show brings it back.
        before: set_clock
        next: switch
        keys:
          - {type: word_key, name: hide, text: Hide, vp: $clock_sp, value: 0xFF00}
          - {type: word_key, name: show, text: Show, vp: $clock_sp, value: 0}
        widgets:
          - {type: drawn, widgets: [{type: lines, widgets: [{type: clock, style: line, dgus2: {sp: $clock_sp}}, {type: clock, style: line}]}]}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: $item, repeat: ["", "00:00:00"], font: mono}]}]}
  switch:
    id: $switch_page
    widgets:
      - type: trial
        guess: dgus2-touch-switch
        hint: Tap 1, 2, 3 and 4, which switch off the second control that is no arrow. Then tap A and B. Only A counts, also after you leave the page and return.
        before: hide
        next: serial
        keys:
          - {type: button, name: a, text: A, variable: "counts[0]", add: 1, range: [0, 1]}
          - {type: button, name: b, text: B, variable: "counts[1]", add: 1, range: [0, 1]}
          - {type: word_key, name: page, text: 1, vp: 0x00B1, value: $switch_page}
          - {type: word_key, name: control, text: 2, vp: 0x00B2, value: 0x0202}   # The second control, of type 02
          - {type: word_key, name: mode, text: 3, vp: 0x00B3, value: 0}
          - {type: word_key, name: go, text: 4, vp: 0x00B0, value: 0x5AA5}
        widgets:
          - {type: drawn, widgets: [{type: lines, widgets: [{type: number, style: line, variable: "counts[$index]", repeat: 2}]}]}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: $item, repeat: [1, 0], font: mono}]}]}
  serial:
    widgets:
      - type: trial
        guess: dgus2-checksum, dgus2-restart
        hint: "Do this last, after loading from a card: panelc upload out --port DEVICE. It ends within seconds, having written nothing, and the display restarts."
        before: switch
        next: order
        widgets:
          - {type: answer, text: "unchanged, for each file\n\nThe display holds every file, and has restarted."}
  number_font:
    only: fonts
    widgets:
      - type: trial
        guess: dgus2-number-font
        hint: This number is in a font of one size, not in font 0.
        before: start
        next: grey_font
        widgets:
          - {type: drawn, widgets: [{type: lines, widgets: [{type: number, style: line, variable: loaded, font: bold}]}]}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: 123, font: bold}]}]}
  grey_font:
    only: fonts
    widgets:
      - type: trial
        guess: dgus2-grey-font
        hint: The letters are smooth, and as far apart on both sides.
        before: number_font
        next: half_width
        widgets:
          - {type: drawn, widgets: [{type: lines, widgets: [{type: text, style: line, text: Willow iiMM, font: smooth}]}]}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: Willow iiMM}]}]}
  half_width:
    only: fonts
    widgets:
      - type: trial
        guess: dgus2-half-width
        hint: In GB2312, four Latin letters are as wide as two Cyrillic ones.
        before: grey_font
        next: font_index
        widgets:
          - {type: drawn, widgets: [{type: lines, widgets: [{type: text, style: line, text: $item, font: gb2312, repeat: [HHHH, ЖЖ]}]}]}
          - type: painted
            widgets:
              - {type: label, box: [$(8 + 12 * index), 2, 12, 30], text: H, size: 22, font: mono, repeat: 4}
              - {type: label, box: [$(8 + 24 * index), 32, 24, 30], text: Ж, size: 24, font: mono, align: center, repeat: 2}
  font_index:
    only: fonts
    widgets:
      - type: trial
        guess: dgus2-font-index, dgus2-font-length
        hint: The same letters in Big5 and in Shift-JIS. Then, in UTF-16, the first and last characters of a short font.
        before: half_width
        next: start
        widgets:
          - type: drawn
            widgets:
              - type: lines
                widgets:
                  - {type: text, style: line, text: ΔΩ, font: $item, size: 16, repeat: [big5, shift_jis]}
                  - {type: text, style: line, text: FĀ, font: short, size: 16}
          - type: painted
            widgets:
              - type: lines
                widgets:
                  - {type: label, style: line, text: Δ Ω, size: 16, font: mono, repeat: 2}
                  - {type: label, style: line, text: F Ā, size: 16, font: short}
  menu_keys:   # A menu's box is in the screen's pixels, so the key is larger than the part that is shown.
    background: $green
    widgets:
      - {type: label, box: [8, 8, 56, 24], text: Tap, size: 20}
      - {type: button, name: seven, box: [0, 0, 272, 200], variable: chosen, set: 7}
