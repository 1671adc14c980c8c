# The probe for DWIN T5UIC1 displays; see README.md. Each page is drawn by sending out/serial/pages/PAGE.bin.
include: common.yaml
display: DMT48270C043_04WN
settings: {rotation: $rotation}   # The pages turn the display until power-off; no CFG file is written.

constants:
  rotation: 0
  blue: "#3050c0"

variables:
  zero: {type: i16}
  full: {type: i16, initial: 1}
  link: {type: string, length: 32, initial: $address}

components:
  framed:
    parameters: {caption: }
    widgets:
      - type: side
        caption: $caption
        color: transparent
        widgets: [{type: group, color: transparent, border: 2, border_color: white, padding: 36, widgets: [{type: slot}]}]

pages:
  start:
    host: true
    widgets:
      - type: trial
        guess: t5uic1-stored-blocks
        hint: If you loaded the probe by serial and can read this page and the others, the blocks were stored. Both sides of each page should agree.
        widgets:
          - {type: drawn, widgets: [{type: icon, at: [$(8 + 72 * index), 31], variable: zero, images: [$item], repeat: [one, two, three]}]}
          - {type: painted, widgets: [{type: image, at: [$(8 + 72 * index), 31], image: $item, repeat: [one, two, three]}]}
  buffer:
    host: true
    t5uic1: {picture: true}
    widgets:
      - type: trial
        guess: t5uic1-receive-buffer
        hint: These squares are sent while the display still decodes the page. None may be missing.
        widgets:
          - {type: drawn, widgets: [{type: grid, columns: 10, gap: 4, widgets: [{type: bar, variable: full, range: [0, 1], radius: 0, repeat: 60}]}]}
          - {type: painted, widgets: [{type: grid, columns: 10, gap: 4, widgets: [{type: panel, color: $accent, repeat: 60}]}]}
  colors:
    host: true
    background: $blue
    t5uic1: {picture: false}
    widgets:
      - type: trial
        guess: t5uic1-jpeg-colors
        hint: The inside of each frame is a JPEG. In the first lies a fill of the same colour, whose edges should not show.
        widgets:
          - {type: framed, caption: The display draws, widgets: [{type: bar, variable: full, range: [0, 1], radius: 0, color: $blue, track: $blue}]}
          - {type: framed, caption: It should look like}
  animation:
    host: true
    widgets:
      - type: trial
        guess: t5uic1-animation
        hint: It counts to three, again and again. Earlier dots must not remain.
        widgets:
          - {type: drawn, widgets: [{type: animation, at: [80, 31], images: [one, two, three], interval: 500}]}
          - {type: painted, widgets: [{type: image, at: [$(8 + 72 * index), 31], image: $item, repeat: [one, two, three]}]}
  qr:
    host: true
    widgets:
      - type: trial
        guess: t5uic1-qr
        hint: The patterns may differ, but both must scan as $address
        widgets:
          - {type: drawn, widgets: [{type: plate, widgets: [{type: qr, variable: link}]}]}
          - {type: painted, widgets: [{type: plate, widgets: [{type: qr, text: $address}]}]}
  turned:
    host: true
    t5uic1: {picture: true}
    widgets:
      - type: trial
        guess: t5uic1-rotation
        hint: Build with a rotation of 180 or 270. The text on both sides must face the same way.
        widgets:
          - {type: drawn, widgets: [{type: lines, widgets: [{type: text, style: line, text: This way up}]}]}
          - {type: painted, widgets: [{type: lines, widgets: [{type: label, style: line, text: This way up}]}]}
