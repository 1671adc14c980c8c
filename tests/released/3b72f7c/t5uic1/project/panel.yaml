format: 1
name: kiln
display: DMT32240C035_04WN
start: home
include: service.yaml

settings:
  backlight: 80
  chroma: 444
  t5uic1: {config: {glass: 2}, focus_color: gold, edit_color: red}

link: {baud: 115200}

flash: [{offset: 0x100, file: recipes.bin}]

variables:
  door: {type: i16}
  target: {type: i16, initial: 950}
  temperature: {type: i16, initial: -125}
  zones: {type: u16, count: 3, initial: [2, 4, 6]}
  programme: {type: i16, initial: 1}
  fan: {type: i16, initial: 1}
  power: {type: i16, initial: 3}
  firings: {type: i32, initial: 70000}
  joules: {type: i64, initial: 5000000000}
  owner: {type: string, length: 16, initial: Ada}
  status: {type: string, length: 24, initial: "Idle, $5 an hour"}
  notes: {type: string, length: 8, count: 2, initial: [one, two]}
  history: {type: graph, length: 8, initial: [100, 200, 300, 500, 800]}

images:
  sky: {file: art/sky.png, fit: cover}
  lamp_on: art/on.png
  lamp_off: art/off.png
  fan: {files: [art/fan_0.png, art/fan_1.png, art/fan_2.png]}
  badge: {file: art/on.png, as: icon}
  logo: {file: art/logo.png, as: icon, psnr: 36}
  farewell: {file: art/sky.png, as: picture, fit: contain}
  splash: {file: art/logo.png, as: picture, fit: contain}
  signs: {folder: art/signs, slot: 12}

templates:
  key: &key {type: button, size: 16, radius: 6, color: "#1f7a4d"}

pages:
  setup:
    background: "#102030"
    after: {seconds: 60, goto: home}
    widgets:
      - {type: input, name: target, box: [166, 8, 146, 32], variable: target, range: [0, 1300], size: 16, t5uic1: {step: 5}}
      - {type: input, name: owner, box: [8, 8, 150, 32], variable: owner, size: 16}
      - {type: menu, name: programme, box: [8, 48, 150, 32], variable: programme, items: [Bisque, Glaze, Raku], size: 16}
      - {type: toggle, name: fan, box: [166, 52, 48, 24], variable: fan}
      - {type: slider, name: power, box: [8, 92, 150, 20], variable: power, range: [0, 4], steps: 4}
      - {type: graph, box: [166, 92, 146, 100], variable: history, range: [0, 1300], color: orange}
      - {<<: *key, box: [8, 124, 96, 32], text: Reset, variable: firings, set: 0}
      - {<<: *key, name: back, box: [8, 200, 96, 32], text: Back, goto: home}
  home:
    background: sky
    widgets:
      - {type: panel, box: [4, 4, 312, 32], color: "#ffffff20", radius: 8, border: 1, border_color: gold}
      - {type: label, box: [12, 8, 190, 24], text: "Kiln $5 ${rate} $$", size: 16, bold: true}
      - {type: clock, box: [230, 12, 80, 16], format: "HH:mm", size: 16}
      - {type: number, name: heat, box: [8, 44, 100, 24], variable: temperature, decimals: 1, size: 24}
      - {type: number, box: [112, 44, 80, 16], variable: firings, size: 16, align: right}
      - {type: number, box: [200, 44, 112, 16], variable: joules, size: 16}
      - {type: text, name: status, box: [8, 76, 220, 16], variable: status, size: 16}
      - {type: text, box: [232, 76, 80, 16], text: "US$ 19", size: 16}
      - {type: bar, box: [8, 100, 100, 8], variable: "zones[1]", range: [0, 8], color: orange, radius: 0}
      - {type: gauge, box: [120, 100, 48, 48], variable: "zones[2]", range: [0, 8], thickness: 6, steps: 4}
      - {type: icon, at: [180, 100], variable: door, images: [lamp_off, lamp_on]}
      - {type: animation, at: [212, 100], image: fan, interval: 100, variable: fan}
      - {type: image, at: [248, 100], image: logo}
      - {<<: *key, name: stop, box: [216, 156, 96, 32], text: Stop}
      - {<<: *key, name: cooler, box: [112, 156, 96, 32], text: "-", variable: target, add: -10, range: [0, 1300]}
      - {<<: *key, name: hotter, box: [8, 156, 96, 32], text: "+", variable: target, add: 10, range: [0, 1300]}
      - {<<: *key, box: [8, 200, 96, 32], text: Setup, goto: setup}
