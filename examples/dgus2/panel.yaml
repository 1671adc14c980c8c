# A polytunnel controller for a 7-inch DWIN DGUS II display.
format: 1
name: polytunnel
display: DMG80480C070_03W
start: home

settings:
  backlight: 90
  screen_saver: {seconds: 120, backlight: 15}

variables:
  temperature: {type: i16, initial: 236}   # tenths of a degree
  humidity: {type: i16, initial: 64}
  soil: {type: i16, initial: 42}
  tank: {type: i16, initial: 78}
  fan: {type: i16, initial: 1}
  watering: {type: i16, initial: 0}
  target: {type: i16, initial: 240}
  lamp: {type: i16, initial: 60}
  minutes: {type: i16, initial: 15}
  programme: {type: i16, initial: 1}
  crop: {type: string, length: 16, initial: Tomatoes}
  history: {type: graph, length: 145}      # a sample every ten minutes
  news: {type: string, length: 80, initial: "Vents opened at 10:40. Next watering at 18:00."}

images:
  leaf: art/leaf.png
  fan: {files: [art/fan_0.png, art/fan_1.png, art/fan_2.png, art/fan_3.png]}
  drop_off: art/drop_off.png
  drop_on: art/drop_on.png

fonts:
  # An anti-aliased font for text. Numbers use the module's own font 0, which stays as it is.
  smooth: {builtin: sans, size: 24, grey: true}

sounds:
  tick: sounds/tick.wav
  chime: sounds/chime.wav

templates:
  - &logo {type: image, at: [24, 16], image: leaf}
  - &title {type: label, box: [76, 16, 400, 40], size: 32, bold: true, color: white}
  - &clock {type: clock, box: [656, 20, 120, 32], format: "HH:mm", size: 32, align: right, color: "#9dbcb0"}
  - &card {type: panel, color: "#17302a", radius: 16}
  - &caption {type: label, size: 20, color: "#9dbcb0"}
  - &tab {type: button, color: "#17302a", text_color: "#d7ebe3", size: 24, radius: 14, dgus2: {sound: tick}}
  - &current {type: panel, color: "#5ed6a0", radius: 14}
  - &current_text {type: label, size: 24, bold: true, align: center, color: "#0c1c18"}
  - &field {background: "#0c1c18", border_color: "#35594e", color: white, radius: 10, size: 32}
  - &step {type: button, color: "#28503f", text_color: white, variable: minutes, range: [0, 60], dgus2: {sound: tick}}

pages:
  home:
    background: "#0c1c18"
    widgets:
      - *logo
      - {<<: *title, text: Polytunnel}
      - *clock

      - {<<: *card, box: [24, 72, 280, 280]}
      - {type: gauge, box: [48, 92, 232, 232], variable: temperature, range: [0, 400], steps: 40, thickness: 16, color: "#5ed6a0"}
      - {type: number, box: [84, 168, 160, 64], variable: temperature, digits: 2, decimals: 1, size: 64, align: center, color: white}
      - {<<: *caption, box: [84, 236, 160, 24], text: "Air, °C", align: center}
      - {type: text, box: [64, 312, 200, 24], variable: crop, font: smooth, align: center, color: "#5ed6a0"}

      - {<<: *card, box: [320, 72, 456, 168]}
      - {<<: *caption, box: [344, 92, 130, 28], text: "Humidity, %"}
      - {type: bar, box: [484, 99, 200, 14], variable: humidity, color: "#54b8ff"}
      - {type: number, box: [696, 90, 56, 32], variable: humidity, digits: 3, size: 32, align: right, color: white}
      - {<<: *caption, box: [344, 142, 130, 28], text: "Soil, %"}
      - {type: bar, box: [484, 149, 200, 14], variable: soil, color: "#e3b25c"}
      - {type: number, box: [696, 140, 56, 32], variable: soil, digits: 3, size: 32, align: right, color: white}
      - {<<: *caption, box: [344, 192, 130, 28], text: "Tank, %"}
      - {type: bar, box: [484, 199, 200, 14], variable: tank, color: "#54b8ff"}
      - {type: number, box: [696, 190, 56, 32], variable: tank, digits: 3, size: 32, align: right, color: white}

      - {<<: *card, box: [320, 256, 220, 96]}
      - {type: animation, at: [336, 276], image: fan, interval: 80, variable: fan}
      - {<<: *caption, box: [400, 290, 50, 28], text: Fan}
      - {type: toggle, box: [460, 286, 64, 36], variable: fan, color: "#5ed6a0"}
      - {<<: *card, box: [556, 256, 220, 96]}
      - {type: icon, at: [564, 276], variable: watering, images: [drop_off, drop_on]}
      - {<<: *caption, box: [624, 290, 66, 28], text: Water}
      - {type: toggle, box: [696, 286, 64, 36], variable: watering, color: "#54b8ff", dgus2: {sound: chime}}

      # A control that only this family has.
      - {type: scrolling_text, box: [28, 366, 744, 24], variable: news, char_size: [12, 24], color: "#9dbcb0"}

      - {<<: *current, box: [24, 404, 240, 56]}
      - {<<: *current_text, box: [24, 404, 240, 56], text: Now}
      - {<<: *tab, box: [280, 404, 240, 56], text: History, goto: history}
      - {<<: *tab, box: [536, 404, 240, 56], text: Settings, goto: settings}
      - {type: swipe, left: history}

  history:
    background: "#0c1c18"
    widgets:
      - *logo
      - {<<: *title, text: The last 24 hours}
      - *clock
      - {<<: *card, box: [24, 72, 752, 316]}
      - {type: graph, box: [100, 96, 584, 240], variable: history, range: [0, 400], color: "#5ed6a0", background: "#0c1c18", border_color: "#35594e"}
      - {<<: *caption, box: [32, 86, 60, 24], text: 40 °C, align: right}
      - {<<: *caption, box: [32, 204, 60, 24], text: 20 °C, align: right}
      - {<<: *caption, box: [32, 322, 60, 24], text: 0 °C, align: right}
      - {<<: *caption, box: [100, 346, 100, 24], text: −24 h}
      - {<<: *caption, box: [342, 346, 100, 24], text: −12 h, align: center}
      - {<<: *caption, box: [584, 346, 100, 24], text: now, align: right}
      - {type: number, box: [696, 200, 64, 32], variable: temperature, digits: 2, decimals: 1, size: 32, color: white}

      - {<<: *tab, box: [24, 404, 240, 56], text: Now, goto: home}
      - {<<: *current, box: [280, 404, 240, 56]}
      - {<<: *current_text, box: [280, 404, 240, 56], text: History}
      - {<<: *tab, box: [536, 404, 240, 56], text: Settings, goto: settings}
      - {type: swipe, left: settings, right: home}

  settings:
    background: "#0c1c18"
    widgets:
      - *logo
      - {<<: *title, text: Settings}
      - *clock

      - {<<: *card, box: [24, 72, 368, 316]}
      - {<<: *caption, box: [48, 86, 320, 28], text: Crop}
      - {<<: *field, type: input, box: [48, 116, 320, 52], variable: crop}
      - {<<: *caption, box: [48, 184, 320, 28], text: "Target temperature, °C"}
      - {<<: *field, type: input, box: [48, 214, 320, 52], variable: target, digits: 2, decimals: 1, range: [50, 350]}
      - {<<: *caption, box: [48, 282, 320, 28], text: Programme}
      - type: menu
        box: [48, 312, 320, 52]
        variable: programme
        items: [Seedlings, Growth, Flowering, Winter rest]
        color: "#0c1c18"
        border_color: "#35594e"
        radius: 10

      - {<<: *card, box: [408, 72, 368, 316]}
      - {<<: *caption, box: [432, 86, 240, 28], text: "Grow lamps, %"}
      - {type: number, box: [696, 84, 56, 32], variable: lamp, digits: 3, size: 32, align: right, color: white}
      - {type: slider, box: [432, 126, 320, 32], variable: lamp, range: [0, 100], color: "#e3b25c"}
      - {<<: *caption, box: [432, 184, 320, 28], text: "Watering, minutes a day"}
      - {<<: *step, box: [432, 214, 80, 52], text: "−", add: -1}
      - {type: number, box: [532, 216, 120, 48], variable: minutes, digits: 2, size: 48, align: center, color: white}
      - {<<: *step, box: [672, 214, 80, 52], text: "+", add: 1}
      - {type: button, box: [432, 312, 320, 52], text: Water now, size: 24, color: "#2b7fc0", dgus2: {sound: chime}}

      - {<<: *tab, box: [24, 404, 240, 56], text: Now, goto: home}
      - {<<: *tab, box: [280, 404, 240, 56], text: History, goto: history}
      - {<<: *current, box: [536, 404, 240, 56]}
      - {<<: *current_text, box: [536, 404, 240, 56], text: Settings}
      # Only over the title, so that dragging the slider cannot turn the page.
      - {type: swipe, box: [0, 0, 800, 72], right: history}
