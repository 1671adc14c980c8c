format: 1
display: topway:160x128
canvas: [320, 256]
languages: {en: source, de: source}
theme: {surface: "#345", accent: "#e82", radius: 4}
constants: {gap: 4, tabs: [home, list]}
variants: {dwin: {display: "dgus2:160x128"}, knob: {display: "t5uic1:320x240"}}
variables:
  mode: {type: i16, values: [idle, busy]}
  heat: {type: f32, decimals: 1, initial: 2.5}
  log: {type: graph, length: 8}
styles: {label: {size: 24}, wide: {grow: 2}}
components:
  frame:
    parameters: {title: , pad: 2}
    widgets:
      - type: column
        padding: $(pad * gap)
        widgets:
          - {type: label, text: $title, height: 40}
          - {type: slot}
          - {type: row, height: 48, widgets: [{type: button, repeat: $tabs, text: $item, goto: $item}]}
overlay:
  - {type: panel, box: [300, 0, 20, 20], color: red, visible: [mode == busy, heat > 9]}
pages:
  home:
    widgets:
      - type: frame
        title: Home
        widgets:
          - type: grid
            columns: 2
            widgets:
              - {type: input, variable: heat, range: [0, 99], entry: keypad, states: [{when: heat >= 50, color: red}]}
              - {type: button, text: Go, variable: mode, set: busy, confirm: "Sure?", enabled: not mode}
              - {type: menu, variable: language, items: [A, B]}
              - {type: button, text: i, goto: note, except: knob}
  list:
    widgets:
      - {type: frame, title: Log, widgets: [{type: graph, style: wide, variable: log}, {type: bar, variable: heat, range: [0, 999], visible: mode}]}
  note:
    popup: true
    except: knob
    widgets: [{type: button, box: [80, 80, 160, 96], text: OK, goto: back}]
