# A 3D printer's front panel for the Ender-3 V2 screen: portrait, and worked by a knob. See firmware.c for the host's side.
format: 1
name: printer
display: DMT48270C043_04WN
start: status

settings:
  rotation: 90
  t5uic1: {config: true}

variables:
  job: {type: string, length: 24, initial: lamp_shade.gcode}
  running: {type: u16, initial: 1}
  progress: {type: u16, initial: 64}
  remaining: {type: string, length: 8, initial: "1h 12m"}
  nozzle: {type: i16, initial: 209}
  nozzle_target: {type: i16, initial: 210}
  bed: {type: i16, initial: 60}
  bed_target: {type: i16, initial: 60}
  fan: {type: u16, initial: 80}
  power: {type: u16, initial: 42}
  z_offset: {type: i16, initial: -125}
  material: {type: u16}
  light: {type: u16, initial: 1}
  address: {type: string, length: 40, initial: "http://strata.local/"}
  history:
    type: graph
    length: 24
    initial: [24, 26, 41, 66, 92, 118, 142, 164, 183, 198, 209, 216, 218, 215, 211, 208, 208, 209, 210, 211, 210, 210, 209, 209]

images:
  splash: {file: art/splash.png, as: picture, slot: 0}
  nozzle: art/nozzle.png
  bed: art/bed.png
  fan: {files: [art/fan_0.png, art/fan_1.png, art/fan_2.png, art/fan_3.png]}
  paused: art/paused.png
  printing: art/printing.png
  tune: art/tune.png
  chart: art/chart.png

pages:
  status:
    background: &night "#0b1523"
    widgets:
      - {type: icon, at: [14, 14], variable: running, images: [paused, printing]}
      - {type: text, box: [46, 14, 212, 24], variable: job, size: 20, color: white}

      - {type: gauge, box: [48, 54, 176, 176], variable: progress, color: "#3ddc97", track: "#23354b", thickness: 14, steps: 25}
      - {type: number, box: [88, 108, 96, 56], variable: progress, size: 56, align: center, color: white}
      - &note {type: label, box: [96, 164, 80, 20], text: percent, size: 16, align: center, color: "#8aa0b8"}
      - {type: text, box: [92, 206, 88, 24], variable: remaining, size: 20, align: center, color: "#3ddc97"}

      - &card {type: panel, box: [12, 244, 248, 168], color: "#1b293b", radius: 12}
      - {type: image, at: [24, 258], image: nozzle}
      - &name {type: label, box: [66, 262, 90, 24], text: Nozzle, size: 20, color: "#c5d3e2"}
      - &value {type: number, box: [160, 260, 56, 28], variable: nozzle, size: 28, align: right, color: white}
      - &unit {type: label, box: [222, 262, 30, 24], text: °C, size: 18, color: "#8aa0b8"}
      - {type: image, at: [24, 310], image: bed}
      - {<<: *name, box: [66, 316, 90, 24], text: Bed}
      - {<<: *value, box: [160, 314, 56, 28], variable: bed}
      - {<<: *unit, box: [222, 316, 30, 24]}
      - {type: animation, at: [24, 366], image: fan, interval: 80, variable: fan}
      - {<<: *name, box: [66, 370, 90, 24], text: Fan}
      - {<<: *value, box: [160, 368, 56, 28], variable: fan}
      - {<<: *unit, box: [222, 370, 30, 24], text: "%"}

      - &key {type: button, box: [12, 424, 119, 44], text: Tune, size: 20, color: "#2563c9", radius: 10, image: tune, goto: tune}
      - {<<: *key, box: [141, 424, 119, 44], text: Heat, image: chart, goto: heat}

  tune:
    background: *night
    widgets:
      - &title {type: label, box: [14, 10, 244, 34], text: Tune, size: 28, bold: true, color: white}

      - {<<: *card, box: [12, 54, 248, 166]}
      - {<<: *name, box: [24, 72, 124, 24], text: "Nozzle, °C"}
      - &field {type: input, box: [156, 66, 92, 36], variable: nozzle_target, range: [0, 260], size: 24, align: right,
                color: white, background: *night, border: 0, radius: 8, t5uic1: {step: 5}}
      - {<<: *name, box: [24, 125, 124, 24], text: "Bed, °C"}
      - {<<: *field, box: [156, 119, 92, 36], variable: bed_target, range: [0, 110]}
      - {<<: *name, box: [24, 178, 124, 24], text: "Z offset, mm"}
      - {<<: *field, box: [156, 172, 92, 36], variable: z_offset, decimals: 2, range: [-500, 500], t5uic1: {step: 1}}

      - {<<: *card, box: [12, 232, 248, 180]}
      - {<<: *name, box: [24, 244, 90, 24], text: Fan}
      - {<<: *value, box: [160, 244, 56, 24], variable: fan, size: 24}
      - {<<: *unit, box: [222, 244, 30, 24], text: "%"}
      - {type: slider, box: [24, 276, 224, 24], variable: fan, color: "#4cc9f0", track: "#33475f", steps: 10}
      - {<<: *name, box: [24, 322, 100, 24], text: Material}
      - {type: menu, box: [140, 316, 108, 36], variable: material, items: [PLA, PETG, ABS, TPU], size: 20, color: "#33475f", radius: 8}
      - {<<: *name, box: [24, 372, 100, 24], text: Light}
      - {type: toggle, box: [192, 369, 56, 30], variable: light, color: "#3ddc97", track: "#33475f"}

      - &back {type: button, box: [12, 424, 248, 44], text: Back, size: 20, color: "#2563c9", radius: 10, goto: status}

  heat:
    background: *night
    after: {seconds: 60, goto: status}
    widgets:
      - {<<: *title, text: Heat, box: [14, 10, 150, 34]}
      - {type: clock, box: [178, 16, 80, 24], format: "HH:mm", size: 20, align: right, color: "#8aa0b8"}

      - {type: graph, box: [12, 54, 248, 150], variable: history, range: [0, 260], color: "#ff8a4c", thickness: 2,
         background: "#1b293b", radius: 12}
      - {<<: *name, box: [14, 214, 140, 24], text: Heater power}
      - {<<: *value, box: [172, 214, 56, 24], variable: power, size: 24}
      - {<<: *unit, box: [234, 214, 26, 24], text: "%"}
      - {type: bar, box: [14, 246, 244, 8], variable: power, color: "#ff8a4c", track: "#23354b", radius: 0}

      - {<<: *card, box: [12, 272, 248, 140]}
      - {type: qr, box: [26, 286, 112, 112], variable: address}
      - {<<: *note, box: [150, 310, 102, 72], text: Scan to watch from your phone, size: 18, align: left, wrap: true}

      - *back
