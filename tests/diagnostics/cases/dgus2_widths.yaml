format: 1
name: t
display: dgus2:480x272
variables:
  total: {type: i32}
  title: {type: string, length: 8}
  count: {type: u16}
pages:
  home:
    widgets:
      - {type: slider, box: [0, 0, 200, 24], variable: total, range: [0, 10]}
      - {type: toggle, box: [0, 30, 60, 24], variable: total}
      - {type: menu, box: [0, 60, 100, 30], variable: total, items: [a, b]}
      - {type: button, box: [0, 100, 80, 40], variable: total, add: 1, range: [0, 10]}
      - {type: button, box: [100, 100, 80, 40], variable: total, set: 5, report: none}
      - {type: increment, box: [0, 150, 80, 40], variable: total, maximum: 9}
      - {type: increment, box: [100, 150, 80, 40], variable: title, maximum: 9}
      - {type: number, box: [0, 200, 200, 24], variable: total, dgus2: {number_type: i16}}
      - {type: bar, box: [240, 0, 200, 24], variable: total, range: [0, 10]}
      - {type: slider, box: [240, 50, 200, 24], variable: count, range: [0, 40000]}
