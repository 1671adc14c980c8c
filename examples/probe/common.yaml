# What the three probes share: the frame of a page, and the pictures.
format: 1
name: probe
canvas: [480, 272]
theme: {background: "#182028", surface: "#38444f", text: white, muted: "#b0bcc8", accent: "#ffb000", radius: 0}
constants:
  sides: row
  hint_height: 46
  grey: "#505860"
  green: "#008040"
  address: https://example.com/0123456789ab

variants:
  portrait: {canvas: [272, 480], constants: {sides: column, hint_height: 80}}

images:
  one: {file: art/pips_1.png, size: [64, 64]}
  two: {file: art/pips_2.png, size: [64, 64]}
  three: {file: art/pips_3.png, size: [64, 64]}

styles:
  button: {size: 16, feedback: false, report: none, selected: false}
  small: {size: 14, color: $muted}
  line: {size: 24, color: white, height: 30}

components:
  # A page: the guesses' names, what to do, its two sides, and the buttons that stand in for firmware.
  trial:
    parameters: {guess: , hint: , before: none, next: none, keys: []}
    widgets:
      - type: column
        padding: 4
        gap: 3
        widgets:
          - type: row
            height: 30
            gap: 6
            widgets:
              - {type: button, name: before, width: 44, text: "<", goto: $before, except: t5uic1}
              - {type: label, text: $guess, color: $accent, bold: true, align: center, wrap: true}
              - {type: button, name: next, width: 44, text: ">", goto: $next, except: t5uic1}
          - {type: label, height: $hint_height, text: $hint, wrap: true}
          - {type: $sides, gap: 4, widgets: [{type: slot}]}
          - {type: row, height: 30, gap: 6, widgets: $keys, except: t5uic1}
  side:
    parameters: {caption: , color: black}
    widgets:
      - type: column
        widgets:
          - {type: label, style: small, height: 16, text: $caption, align: center}
          - {type: row, color: $color, widgets: [{type: group}, {type: group, width: 224, height: 126, widgets: [{type: slot}]}, {type: group}]}
  drawn:
    widgets: [{type: side, caption: The display draws, widgets: [{type: slot}]}]
  painted:
    widgets: [{type: side, caption: It should look like, widgets: [{type: slot}]}]
  # One under another.
  lines:
    widgets: [{type: column, padding: [2, 8], widgets: [{type: slot}]}]
  # What a command should print.
  answer:
    parameters: {text: }
    widgets: [{type: side, caption: It should print, widgets: [{type: label, text: $text, size: 14, wrap: true}]}]
  # A white square for a QR code.
  plate:
    widgets: [{type: group, box: [50, 1, 124, 124], color: white, padding: 8, widgets: [{type: slot}]}]
