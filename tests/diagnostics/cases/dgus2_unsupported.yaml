format: 1
name: t
display: dgus2:480x272
start: second
link: {baud: 1200, flow: cts}
settings:
  folder: 2
  screen_saver: {seconds: 900, page: first}
variables:
  total: {type: i32}
  trend: {type: graph, length: 100, initial: [1, 2]}
pages:
  first:
    id: 0
    after: {seconds: 2, goto: second}
  second:
    widgets:
      - {type: button, box: [0, 0, 80, 40], text: Jog, report: both}
      - {type: button, box: [100, 0, 80, 40], text: More, variable: total, add: 1}
      - {type: slider, box: [0, 50, 200, 24], variable: total, range: [-5, 5]}
      - {type: graph, box: [0, 80, 200, 80], variable: trend, range: [-10, 10]}
      - {type: clock, box: [0, 170, 200, 24], format: "Day dd"}
      - {type: number, box: [210, 50, 260, 200], variable: total, size: 160}
      - {type: number, box: [0, 200, 40, 24], variable: total, size: 24, digits: 6}
