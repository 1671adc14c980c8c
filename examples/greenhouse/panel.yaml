# A greenhouse controller for a 1024x600 TOPWAY module. art/draw.py makes the pictures.
format: 1
name: greenhouse
display: HMT070ETA-C
start: overview

settings:
  backlight: 90
  screen_saver: {seconds: 300, backlight: 20}
  code_page: 1252

link: {baud: 115200, framing: crc}

# The initial values go into usr.bin, and greenhouse.h has the commands that load it.
variables:
  temperature: {type: i16, initial: 236}   # tenths of a degree
  warmth: {type: i16, initial: 24}         # whole degrees, for the dial
  humidity: {type: i16, initial: 68}
  soil: {type: i16, count: 3, initial: [72, 55, 31]}
  target_temperature: {type: i16, initial: 24}
  target_humidity: {type: i16, initial: 70}
  pump: {type: i16, initial: 1}
  lamps: {type: i16, initial: 1}
  fan: {type: i16, initial: 1}
  litres: {type: i32, initial: 18420}
  status: {type: string, length: 40, initial: Watering bed 3 at 18 °C}
  site: {type: string, length: 20, initial: North house}
  manual: {type: string, length: 48, initial: "https://example.com/greenhouse"}

fonts:
  figures: {builtin: sans-bold, size: 56, width: 32}
  body: {builtin: mono, size: 24}

images:
  backdrop: {file: art/backdrop.png, dither: diffusion}
  leaf: art/leaf.png
  pump_off: art/pump_off.png
  pump_on: art/pump_on.png
  lamp_off: art/lamp_off.png
  lamp_on: art/lamp_on.png
  fan: {files: [art/fan/0.png, art/fan/1.png, art/fan/2.png, art/fan/3.png, art/fan/4.png, art/fan/5.png]}
  tab_overview: art/tab_overview.png
  tab_climate: art/tab_climate.png
  tab_system: art/tab_system.png

# 1-bit pictures for the host to send, in out/serial/.
bitmaps:
  stamp: art/stamp.png
  frost_warning: {text: Frost!, size: 48}

templates:
  card: &card {type: panel, color: "#ffffff10", radius: 18, border: 1, border_color: "#ffffff14"}
  heading: &heading {type: label, size: 20, color: "#9dbdb1"}
  tab: &tab {type: button, size: 24, radius: 14, color: "#ffffff14"}
  step: &step {type: button, size: 48, radius: 16, color: "#1f7a4d"}
  choice: &choice {type: button, size: 22, radius: 12, color: "#ffffff1c"}
  dial: &dial {type: gauge, thickness: 18, ticks: 10}
  reading: &reading {type: number, font: figures, align: center}
  logo: &logo {type: image, at: [28, 20], image: leaf}
  title: &title {type: label, box: [80, 20, 400, 40], text: Greenhouse, size: 34, bold: true}
  clock: &clock {type: clock, box: [864, 28, 136, 24], color: "#9dbdb1"}
  to_overview: &to_overview {<<: *tab, box: [24, 520, 314, 60], text: Overview, image: tab_overview, goto: overview}
  to_climate: &to_climate {<<: *tab, box: [355, 520, 314, 60], text: Climate, image: tab_climate, goto: climate}
  to_system: &to_system {<<: *tab, box: [686, 520, 314, 60], text: System, image: tab_system, goto: system}

pages:
  overview:
    background: backdrop
    widgets:
      - *logo
      - *title
      - *clock

      - {<<: *card, box: [24, 80, 314, 300]}
      - {<<: *heading, box: [48, 96, 260, 28], text: Air temperature}
      - {<<: *dial, box: [61, 136, 240, 240], variable: warmth, range: [0, 40], color: "#fbbf24"}
      - {<<: *reading, box: [101, 224, 160, 56], variable: temperature, decimals: 1}
      - {<<: *heading, box: [131, 284, 100, 28], text: °C, size: 24, align: center}

      - {<<: *card, box: [355, 80, 314, 300]}
      - {<<: *heading, box: [379, 96, 260, 28], text: Humidity}
      - {<<: *dial, box: [392, 136, 240, 240], variable: humidity, color: "#38bdf8"}
      - {<<: *reading, box: [432, 224, 160, 56], variable: humidity}
      - {<<: *heading, box: [462, 284, 100, 28], text: "%", size: 24, align: center}

      - {<<: *card, box: [686, 80, 314, 300]}
      - {<<: *heading, box: [710, 96, 260, 28], text: Soil moisture}
      - {type: label, box: [710, 148, 180, 28], text: Tomatoes}
      - {type: number, box: [896, 150, 80, 24], variable: "soil[0]", font: body, align: right}
      - {type: bar, box: [710, 182, 266, 14], variable: "soil[0]", color: "#4ade80"}
      - {type: label, box: [710, 222, 180, 28], text: Peppers}
      - {type: number, box: [896, 224, 80, 24], variable: "soil[1]", font: body, align: right}
      - {type: bar, box: [710, 256, 266, 14], variable: "soil[1]", color: "#4ade80"}
      - {type: label, box: [710, 296, 180, 28], text: Basil}
      - {type: number, box: [896, 298, 80, 24], variable: "soil[2]", font: body, align: right}
      - {type: bar, box: [710, 330, 266, 14], variable: "soil[2]", color: "#4ade80"}

      - {<<: *card, box: [24, 397, 976, 106]}
      - {type: icon, at: [48, 422], variable: pump, images: [pump_off, pump_on]}
      - {type: label, box: [110, 436, 80, 28], text: Pump}
      - {type: icon, at: [204, 422], variable: lamps, images: [lamp_off, lamp_on]}
      - {type: label, box: [270, 436, 90, 28], text: Lamps}
      - {type: animation, at: [379, 422], image: fan, variable: fan}
      - {type: label, box: [445, 436, 60, 28], text: Fan}
      - {type: panel, box: [530, 421, 1, 58], color: "#ffffff24"}
      - {<<: *heading, box: [556, 416, 420, 28], text: Now}
      - {type: text, box: [556, 452, 420, 24], variable: status, font: body}

      - {<<: *to_overview, color: "#1f7a4d"}
      - *to_climate
      - *to_system

  climate:
    background: backdrop
    after: {seconds: 120, goto: overview}
    widgets:
      - *logo
      - {<<: *title, text: Climate}
      - *clock

      - {<<: *card, box: [24, 80, 480, 220]}
      - {<<: *heading, box: [48, 96, 400, 28], text: "Target temperature, °C"}
      - {<<: *step, box: [48, 152, 104, 104], text: "−", variable: target_temperature, add: -1, range: [10, 35]}
      - {<<: *reading, box: [184, 176, 160, 56], variable: target_temperature}
      - {<<: *step, box: [376, 152, 104, 104], text: "+", variable: target_temperature, add: 1, range: [10, 35]}

      - {<<: *card, box: [520, 80, 480, 220]}
      - {<<: *heading, box: [544, 96, 400, 28], text: "Target humidity, %"}
      - {<<: *step, box: [544, 152, 104, 104], text: "−", variable: target_humidity, add: -5, range: [40, 90]}
      - {<<: *reading, box: [680, 176, 160, 56], variable: target_humidity}
      - {<<: *step, box: [872, 152, 104, 104], text: "+", variable: target_humidity, add: 5, range: [40, 90]}

      - {<<: *card, box: [24, 317, 480, 186]}
      - {<<: *heading, box: [48, 333, 400, 28], text: Irrigation pump}
      - {type: icon, at: [60, 398], variable: pump, images: [pump_off, pump_on]}
      - {<<: *choice, name: pump_on, box: [168, 390, 148, 72], text: Start, variable: pump, set: 1}
      - {<<: *choice, name: pump_off, box: [332, 390, 148, 72], text: Stop, variable: pump, set: 0}

      - {<<: *card, box: [520, 317, 480, 186]}
      - {<<: *heading, box: [544, 333, 400, 28], text: Grow lamps}
      - {type: icon, at: [556, 398], variable: lamps, images: [lamp_off, lamp_on]}
      - {<<: *choice, name: lamps_on, box: [664, 390, 148, 72], text: "On", variable: lamps, set: 1}
      - {<<: *choice, name: lamps_off, box: [828, 390, 148, 72], text: "Off", variable: lamps, set: 0}

      - *to_overview
      - {<<: *to_climate, color: "#1f7a4d"}
      - *to_system

  system:
    background: backdrop
    after: {seconds: 120, goto: overview}
    widgets:
      - *logo
      - {<<: *title, text: System}
      - *clock

      - {<<: *card, box: [24, 80, 645, 423]}
      - {<<: *heading, box: [48, 96, 400, 28], text: Site name}
      - {type: input, box: [48, 132, 597, 60], variable: site, font: body, radius: 12}
      - {<<: *heading, box: [48, 224, 400, 28], text: "Water used this year, litres"}
      - {<<: *reading, box: [48, 260, 400, 56], variable: litres, align: left}
      - {<<: *choice, box: [48, 400, 188, 72], text: Brightness, dialog: backlight}
      - {<<: *choice, box: [252, 400, 188, 72], text: Set clock, dialog: clock}
      - {<<: *choice, box: [457, 400, 188, 72], text: Reset meter, variable: litres, set: 0}

      - {<<: *card, box: [686, 80, 314, 423]}
      - {<<: *heading, box: [710, 96, 260, 28], text: Manual}
      - {type: qr, box: [725, 140, 236, 236], variable: manual}
      - {<<: *heading, box: [710, 404, 266, 72], text: Scan for the manual and the service log., wrap: true, align: center}

      - *to_overview
      - *to_climate
      - {<<: *to_system, color: "#1f7a4d"}
