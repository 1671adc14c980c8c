# A little of all that the firmware interface does, for any family.
format: 1
name: kiln
display: "topway:320x240"
start: home
languages: {en: source, de: de.po}
constants: {framing: crc, ack: true, baud: 115200}
link: {framing: $framing, ack: $ack, baud: $baud}

variables:
  heat: {type: f32, decimals: 1, initial: 20.5}
  mode: {type: i16, values: [idle, firing, fault]}
  target: {type: i16, initial: 900}
  quiet: {type: i16}
  offset: {type: i16}
  zones: {type: u16, count: 3, initial: [1, 2, 3]}
  hours: {type: i32, initial: 100000}
  energy: {type: i64}
  progress: {type: i16}
  note: {type: string, length: 8, initial: Cold}
  history: {type: graph, length: 200}

overlay:
  - {type: label, box: [160, 0, 110, 24], text: Fault, size: 16, visible: mode == fault}
  - {type: button, name: mute, box: [276, 0, 40, 24], text: M, size: 14}

pages:
  home:
    widgets:
      - {type: number, box: [0, 0, 120, 32], variable: heat, size: 24, states: [{when: heat > 1000, color: red}]}
      - {type: text, box: [0, 36, 120, 24], variable: note, size: 16}
      - {type: bar, box: [130, 40, 100, 12], variable: progress, range: [0, 1000]}
      - {type: graph, box: [0, 64, 120, 60], variable: history, range: [0, 1200]}
      - {type: button, name: start, box: [4, 140, 70, 40], text: Start, size: 14, enabled: mode == idle}
      - {type: button, name: more, box: [84, 140, 70, 40], text: "+", variable: target, add: 10, range: [0, 920]}
      - {type: button, name: zone, box: [164, 140, 70, 40], text: Z, variable: "zones[2]", set: 7}
      - {type: button, name: hush, box: [244, 140, 70, 40], text: Q, variable: quiet, set: 1, report: none}
      - {type: button, name: abort, box: [4, 192, 70, 40], text: Abort, size: 14, confirm: Sure}
      - {type: button, name: setup, box: [84, 192, 70, 40], text: Setup, size: 14, goto: setup}
  setup:
    widgets:
      - {type: button, name: german, box: [4, 40, 70, 40], text: DE, variable: language, set: de}
      - {type: input, name: offset, box: [84, 40, 120, 40], variable: offset, decimals: 1, range: [-500, 500], entry: keypad}
      - {type: button, name: home, box: [4, 192, 70, 40], text: Back, size: 14, goto: home}
  warning:
    popup: true
    host: true
    widgets:
      - {type: button, name: close, box: [100, 100, 120, 40], text: Back, size: 14, goto: back}
