format: 1
name: ui
display: HMT043GTA-1D

variables:
  target: {type: i16, initial: 65}
  hours: {type: i32}
  total: {type: i64}
  levels: {type: u16, count: 2, initial: [1, 65535]}
  status: {type: string, length: 40, initial: "a\"*/??/"}
  trend: {type: graph, length: 2, initial: [1, -2]}

bitmaps:
  logo: {text: "-", size: 8, width: 8, height: 8}

pages:
  home:
    widgets:
      - {type: button, box: [0, 0, 140, 48], text: Settings, goto: settings}
  settings:
    id: 258
    widgets:
      - {type: number, box: [0, 100, 140, 48], variable: target}
      - {type: button, box: [0, 0, 140, 48], text: Start, id: 7}
