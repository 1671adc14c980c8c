format: 1
name: t
display: dgus2:480x272
settings:
  dgus2:
    cfg:
      baud_divider: 0
      brightness: 200
      patch: {0x0D: 101, 0x40: 0x5A, 0x41: 0xA5}
variables:
  bits: {type: u16}
  title: {type: string, length: 8, initial: "aé"}
fonts:
  short: {file: dgus2_ranges.hzk, size: 8, encoding: utf-16}
pages:
  home:
    widgets:
      - {type: bit_button, box: [0, 0, 50, 50], variable: bits, bit: 40}
      - {type: curve, box: [0, 100, 100, 100], channel: 9}
      - {type: text, box: [200, 0, 100, 24], variable: title, font: short}
      - {type: text_display, box: [200, 50, 100, 24], variable: title, font: short, encoding: utf-16}
