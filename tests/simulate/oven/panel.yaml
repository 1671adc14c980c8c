format: 1
name: oven
display: "topway:320x240"
languages: {en: source, de: de.po}
theme: {background: "#000000"}
variables:
  heat: {type: f32, decimals: 1, initial: 20.5}
  mode: {type: i16, values: [idle, baking, fault]}
  trays: {type: i16, count: 3}
  fill: {type: i16}
  title: {type: string, length: 8, initial: Bread}
  trace: {type: graph, length: 20}
pages:
  home:
    widgets:
      - {type: panel, box: [0, 0, 32, 32], color: "#ff0000", radius: 0, visible: mode == fault}
      - {type: text, box: [48, 0, 128, 32], variable: title}
      - {type: input, name: heat, box: [0, 48, 144, 32], variable: heat, range: [10, 250], entry: keypad}
      - {type: menu, name: language, box: [160, 48, 144, 32], variable: language, items: [English, Deutsch]}
      - {type: button, name: stop, box: [0, 96, 144, 32], text: Stop, variable: mode, set: idle, enabled: mode == baking, confirm: "Stop?"}
      - {type: button, name: more, box: [160, 96, 144, 32], text: "+", variable: "trays[1]", add: 1}
      - {type: button, name: help, box: [0, 144, 144, 32], text: "?", goto: help}
      - {type: button, name: chart, box: [160, 144, 144, 32], text: ">", goto: chart}
      - {type: bar, box: [0, 192, 304, 32], variable: fill, range: [0, 1000], steps: 4, color: "#00ff00"}
  chart:
    widgets:
      - {type: graph, box: [0, 0, 320, 160], variable: trace, range: [0, 100]}
      - {type: button, name: manual, box: [0, 192, 144, 32], text: "?", goto: help}
      - {type: input, name: title, box: [160, 164, 144, 32], variable: title, except: t5uic1}
      - {type: menu, name: mode, box: [160, 200, 144, 32], variable: mode, items: ["0", "1", "2"]}
  help:
    popup: true
    widgets:
      - {type: button, name: close, box: [80, 96, 160, 48], text: OK, goto: back}
