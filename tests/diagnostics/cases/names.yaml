name: 2nd-panel
display: HMT043GTA-1D
start: hoem
variables:
  temperature: {type: i16}
  Temperature: {type: i16}
  set-point: {type: i16}
  levels: {type: i16, count: 4}
pages:
  home:
    background: backdrop
    widgets:
      - {type: number, box: [36, 104, 200, 56], variable: temprature}
      - {type: number, box: [36, 104, 200, 56], variable: "levels[4]"}
      - {type: label, box: [0, 0, 100, 30], text: Hi, font: body}
      - {type: button, box: [0, 200, 100, 40], goto: setings}
