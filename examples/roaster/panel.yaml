# A coffee roaster in four languages, two skins and two sizes, for every family. firmware.c drives it.
format: 1
name: roaster
display: HMT070DTA-D
canvas: [800, 480]
link: {baud: 115200, framing: crc}
languages: {en: source, de: lang/de.po, ru: lang/ru.po, zh: lang/zh.po}   # translated by a language model

theme: {background: "#1b1410", surface: "#2c221b", accent: "#e08a2c", text: "#f4ece4", muted: "#b3a294", radius: 10, font: brand}
constants: {gap: 8, danger: "#e5382b", live: brand}

# Such as: --variant dwin --variant light
variants:
  light: {theme: {background: "#eef2f5", surface: "#ffffff", accent: "#0b7a75", text: "#14212b", muted: "#51626f"}}
  small: {display: HMT043GTA-1D}
  dwin: {display: DMG80480C070_03W}
  knob: {display: DMT48270C043_04WN, link: {framing: basic}, constants: {live: default}, language: en}   # 512 KiB hold one language

variables:
  bean_temp: {type: f32, decimals: 1, initial: 187.4}
  rise: {type: f32, decimals: 2, initial: 12.34}
  progress: {type: i16, initial: 420}
  history: {type: graph, length: 80}
  mode: {type: i16, values: [idle, roasting, overheated]}
  burner: {type: i16}
  charge_temp: {type: f32, decimals: 1, initial: 200}
  drop_temp: {type: f32, decimals: 1, initial: 215}
  batch: {type: i16, initial: 5000}
  fan: {type: i16, initial: 6}
  recipe: {type: i16, initial: 2}
  recipe_name: {type: string, length: 16, count: 6, initial: [Ethiopia light, Kenya AA, Brazil natural, Espresso blend, Sumatra dark, Decaf]}
  pin: {type: i16}
  hours: {type: i32, initial: 1841}
  probe_offset: {type: f32, decimals: 1, initial: -0.5}

fonts:
  brand: {builtin: sans, fallback: [hanzi]}
  hanzi: lang/hanzi.ttf   # only the characters in use; see README.md

images:
  bean: {file: art/bean.svg, size: [36, 36], color: $accent}
  flame_on: {file: art/flame_on.svg, size: [40, 40], color: $accent}
  flame_off: {file: art/flame_off.svg, size: [40, 40], color: $muted}
  home: {file: art/home.svg, size: [24, 24]}
  curve: {file: art/curve.svg, size: [24, 24]}
  recipes: {file: art/list.svg, size: [24, 24]}
  setpoints: {file: art/dial.svg, size: [24, 24]}
  settings: {file: art/gear.svg, size: [24, 24]}

styles:
  card: {color: $surface, radius: 12, padding: [8, 16]}
  caption: {size: 22, color: $muted}
  button: {size: 24}
  number: {font: $live, align: right}
  text: {font: $live}
  input: {font: $live, size: 32, width: 268, height: 56, entry: keypad, align: right}

components:
  screen:
    parameters: {title: }
    widgets:
      - {type: panel, box: [0, 0, 800, 56], radius: 0}
      - {type: image, at: [16, 10], image: bean}
      - {type: label, box: [64, 8, 240, 40], text: $title, size: 30}
      - {type: icon, at: [630, 8], variable: burner, images: [flame_off, flame_on]}
      - {type: clock, box: [680, 14, 104, 28], color: $muted, align: right, except: t5uic1}
      - {type: column, box: [8, 68, 784, 340], gap: $gap, widgets: [{type: slot}]}
      - type: row
        box: [8, 420, 784, 52]
        gap: 6
        widgets:
          - {type: button, name: tab, text: $item.text, image: $item.page, goto: $item.page, size: 20,
             repeat: [{page: home, text: Roast}, {page: curve, text: Curve}, {page: recipes, text: Recipes},
                      {page: setpoints, text: Set points}, {page: settings, text: Settings}]}
  captioned:
    parameters: {text: }
    widgets: [{type: column, style: card, widgets: [{type: label, style: caption, height: 32, text: $text}, {type: slot}]}]
  line:
    parameters: {text: }
    widgets: [{type: row, style: card, widgets: [{type: label, style: caption, text: $text}, {type: slot}]}]

overlay:
  - {type: group, box: [310, 6, 310, 44], color: $danger, visible: mode == overheated,
     widgets: [{type: label, text: OVERHEAT, size: 26, color: white, align: center}]}

pages:
  home:
    widgets:
      - type: screen
        title: Roast
        widgets:
          - type: row
            height: 140
            gap: $gap
            widgets:
              - {type: captioned, text: "Bean temperature, °C", widgets: [{type: number, variable: bean_temp, size: 64, states: [{when: bean_temp > 230, color: $danger}]}]}
              - {type: captioned, text: "Rate of rise, °C/min", widgets: [{type: number, variable: rise, size: 64}]}
          - {type: captioned, text: Progress, widgets: [{type: group, padding: [12, 0], widgets: [{type: bar, variable: progress, range: [0, 1000], steps: 50}]}]}
          - type: row
            height: 84
            gap: $gap
            widgets:
              - {type: button, name: start, text: Start roast, color: $accent, enabled: mode == idle}
              - {type: button, name: abort, text: Abort roast, enabled: mode != idle, confirm: "Abort the roast and drop the beans?"}
  curve:
    widgets:
      - type: screen
        title: Curve
        widgets:
          - type: group
            color: $surface
            widgets:
              - {type: label, style: caption, repeat: 3, box: [8, $(16 + 140 * index), 60, 28], text: "$(300 - 150 * index)", align: right}
              - {type: graph, box: [84, 24, 680, 292], variable: history, range: [0, 3000], grid: 2, thickness: 3}
  recipes:
    widgets:
      - type: screen
        title: Recipes
        widgets:
          - type: grid
            columns: 2
            gap: $gap
            widgets:
              - type: group
                repeat: 6
                widgets:
                  - {type: button, name: recipe, color: $surface, variable: recipe, set: $index, selected: {border: 3, border_color: $accent}}
                  - {type: text, box: [24, 36, 340, 36], variable: "recipe_name[$index]", size: 32}
  setpoints:
    widgets:
      - type: screen
        title: Set points
        widgets:
          - {type: line, text: "Charge temperature, °C", widgets: [{type: input, name: charge, variable: charge_temp, range: [100, 260]}]}
          - {type: line, text: "Drop temperature, °C", widgets: [{type: input, name: drop, variable: drop_temp, range: [150, 250]}]}
          - {type: line, text: "Batch weight, g", widgets: [{type: input, name: batch, variable: batch, range: [500, 15000]}]}
          - {type: line, text: Fan speed, widgets: [{type: slider, name: fan, width: 268, height: 40, variable: fan, range: [0, 10]}]}
  settings:
    widgets:
      - type: screen
        title: Settings
        widgets:
          - {type: line, text: Language, widgets: [{type: menu, name: language, width: 268, height: 56, size: 24, variable: language, items: [English, Deutsch, Русский, 中文]}]}
          - {type: line, text: Enter the service PIN, widgets: [{type: input, name: pin, variable: pin, range: [0, 9999], password: true}]}
          - {type: row, gap: $gap, widgets: [{type: button, name: about, text: About, goto: about}, {type: button, text: Set clock, dialog: clock, except: t5uic1}]}
  service:
    host: true   # the firmware shows it, after the right PIN
    widgets:
      - type: screen
        title: Service
        widgets:
          - {type: line, height: 79, text: Burner hours, widgets: [{type: number, width: 268, size: 32, variable: hours}]}
          - {type: line, height: 79, text: "Probe offset, °C", widgets: [{type: input, name: offset, variable: probe_offset, range: [-10, 10]}]}
  about:
    popup: true
    widgets:
      - type: row
        box: [100, 90, 600, 300]
        color: $surface
        padding: 24
        gap: 24
        widgets:
          - {type: qr, width: 252, text: "https://example.com/r15"}
          - {type: column, widgets: [{type: label, style: caption, text: Scan for the manual and spare parts., wrap: true}, {type: button, name: close, height: 64, text: OK, color: $accent, goto: back}]}
