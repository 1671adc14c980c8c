display: topway:320x240
start: note
variables:
  mode: {type: i16, values: [idle, busy]}
  name: {type: string}
  heat: {type: f32, decimals: 1, initial: 1.25}
pages:
  home:
    widgets:
      - {type: panel, box: [0, 0, 9, 9], visible: mode = idle}
      - {type: panel, box: [0, 0, 9, 9], visible: mode == bussy}
      - {type: panel, box: [0, 0, 9, 9], visible: name}
      - {type: panel, box: [0, 0, 9, 9], states: [{when: mode, text: Hot}]}
      - {type: button, box: [0, 20, 60, 30], text: Back, goto: back}
      - {type: button, box: [0, 60, 60, 30], text: Go, selected: {color: red}}
      - {type: button, box: [0, 100, 60, 30], text: A, visible: mode > 0}
      - {type: button, box: [0, 100, 60, 30], text: B, visible: mode < 2}
  note: {popup: true, background: red}
