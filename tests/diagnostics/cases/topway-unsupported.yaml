format: 1
display: HMT043GTA-1D
variables:
  trend: {type: graph}
  pin: {type: string}
  total: {type: i64}
pages:
  home:
    widgets:
      - {type: graph, box: [0, 0, 100, 50], variable: trend}
      - {type: bitmap, box: [0, 0, 100, 50]}
      - {type: swipe, left: home}
      - {type: input, box: [0, 60, 200, 40], variable: pin, password: true}
      - {type: clock, box: [0, 110, 200, 24], format: "HH:mm"}
      - {type: bar, box: [0, 140, 200, 24], variable: total, range: [0, 3]}
