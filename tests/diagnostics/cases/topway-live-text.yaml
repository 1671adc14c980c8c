format: 1
display: HMT043GTA-1D
settings: {code_page: 1252}
variables:
  hours: {type: i32, initial: 1000000}
  greeting: {type: string, initial: Привет}
fonts:
  digits: {builtin: sans, id: 13}
  plain: {builtin: mono, id: 31, encoding: ascii}
pages:
  home:
    widgets:
      - {type: number, box: [0, 0, 100, 48], variable: hours, size: 48}
      - {type: text, box: [0, 60, 200, 48], text: 5 bar, font: digits}
      - {type: number, box: [0, 110, 200, 48], variable: hours, font: digits, size: 32}
      - {type: text, box: [0, 160, 200, 20], text: "a\nb", size: 24}
      - {type: text, box: [0, 190, 200, 20], text: 5 °C, font: plain}
