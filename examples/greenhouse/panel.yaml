# A greenhouse controller for TOPWAY modules of 1024x600 and 800x480. art/draw.py makes the pictures.
format: 1
name: greenhouse
display: HMT070ETA-C
start: overview
canvas: [1024, 600]

# Build one with --variant NAME.
variants:
  small: {display: "topway:800x480"}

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

theme: {accent: "#1f7a4d", muted: "#9dbdb1"}
constants: {gap: 17, glass: "#ffffff14"}

styles:
  card: {color: "#ffffff10", radius: 18, border: 1, border_color: $glass, padding: [16, 24]}
  heading: {size: 20, color: $muted, height: 28}
  reading: {font: figures, align: center, height: 56}
  step: {size: 48, radius: 16, width: 104, height: 104}
  choice: {size: 22, radius: 12, color: "#ffffff1c", height: 72}

components:
  screen:
    parameters: {title: }
    widgets:
      - {type: image, at: [28, 20], image: leaf}
      - {type: label, box: [80, 20, 400, 40], text: $title, size: 34, bold: true}
      - {type: clock, box: [840, 25, 160, 30], color: $muted, align: right}
      - {type: slot, box: [24, 80, 976, 423]}
      - type: row
        box: [24, 520, 976, 60]
        gap: $gap
        widgets:
          - {type: tab, text: Overview, to: overview}
          - {type: tab, text: Climate, to: climate}
          - {type: tab, text: System, to: system}
  tab:
    parameters: {text: , to: }
    widgets:
      - {type: button, text: $text, image: tab_$to, goto: $to, size: 24, radius: 14, color: $glass}
  box:
    parameters: {title: }
    widgets:
      - {type: column, style: card, gap: 8, widgets: [{type: label, style: heading, text: $title}, {type: slot}]}
  dial_card:
    parameters: {title: , needle: , reading: , decimals: 0, unit: , top: 100, tint: }
    widgets:
      - type: box
        title: $title
        widgets:
          - type: group
            width: 232
            widgets:
              - {type: gauge, variable: $needle, range: [0, $top], color: $tint, thickness: 18, ticks: 10}
              - {type: number, style: reading, box: [36, 84, 160, 56], variable: $reading, decimals: $decimals}
              - {type: label, box: [66, 144, 100, 28], text: $unit, size: 24, color: $muted, align: center}
  stepper:
    parameters: {title: , variable: , step: , range: }
    widgets:
      - type: box
        title: $title
        widgets:
          - type: row
            widgets:
              - {type: button, style: step, text: "−", variable: $variable, add: $(-step), range: $range}
              - {type: number, style: reading, variable: $variable}
              - {type: button, style: step, text: "+", variable: $variable, add: $step, range: $range}
  switch:
    parameters: {title: , variable: , images: , words: }
    widgets:
      - type: box
        title: $title
        widgets:
          - type: row
            gap: 16
            widgets:
              - {type: icon, width: 104, variable: $variable, images: $images}
              - {type: button, style: choice, name: $(variable)_on, text: $words.start, variable: $variable, set: 1}
              - {type: button, style: choice, name: $(variable)_off, text: $words.stop, variable: $variable, set: 0}

pages:
  overview:
    background: backdrop
    widgets:
      - type: screen
        title: Greenhouse
        widgets:
          - type: column
            gap: $gap
            widgets:
              - type: row
                gap: $gap
                widgets:
                  - {type: dial_card, title: Air temperature, needle: warmth, reading: temperature, decimals: 1, unit: °C, top: 40, tint: "#fbbf24"}
                  - {type: dial_card, title: Humidity, needle: humidity, reading: humidity, unit: "%", tint: "#38bdf8"}
                  - type: box
                    title: Soil moisture
                    widgets:
                      - type: group
                        repeat: [Tomatoes, Peppers, Basil]
                        widgets:
                          - {type: label, box: [0, 14, 180, 28], text: $item}
                          - {type: number, box: [186, 14, 80, 28], variable: "soil[$index]", font: body, align: right}
                          - {type: bar, box: [0, 48, 266, 14], variable: "soil[$index]", color: "#4ade80"}
              - type: row
                style: card
                height: 106
                gap: 10
                widgets:
                  - {type: icon, width: 56, variable: pump, images: [pump_off, pump_on]}
                  - {type: label, width: 84, text: Pump}
                  - {type: icon, width: 56, variable: lamps, images: [lamp_off, lamp_on]}
                  - {type: label, width: 96, text: Lamps}
                  - {type: animation, width: 56, image: fan, variable: fan}
                  - {type: label, width: 70, text: Fan}
                  - {type: panel, width: 1, height: 58, color: "#ffffff24"}
                  - type: column
                    padding: [4, 0, 4, 16]
                    widgets: [{type: label, style: heading, text: Now}, {type: text, variable: status, font: body}]

  climate:
    background: backdrop
    after: {seconds: 120, goto: overview}
    widgets:
      - type: screen
        title: Climate
        widgets:
          - type: grid
            columns: 2
            gap: $gap
            widgets:
              - {type: stepper, title: "Target temperature, °C", variable: target_temperature, step: 1, range: [10, 35]}
              - {type: stepper, title: "Target humidity, %", variable: target_humidity, step: 5, range: [40, 90]}
              - {type: switch, title: Irrigation pump, variable: pump, images: [pump_off, pump_on], words: {start: Start, stop: Stop}}
              - {type: switch, title: Grow lamps, variable: lamps, images: [lamp_off, lamp_on], words: {start: "On", stop: "Off"}}

  system:
    background: backdrop
    after: {seconds: 120, goto: overview}
    widgets:
      - type: screen
        title: System
        widgets:
          - type: row
            gap: $gap
            widgets:
              - type: box
                title: Site name
                widgets:
                  - {type: input, height: 60, variable: site, font: body, radius: 12}
                  - {type: group, height: 16}
                  - {type: label, style: heading, text: "Water used this year, litres"}
                  - {type: number, style: reading, variable: litres, align: left}
                  - type: row
                    gap: 16
                    widgets:
                      - {type: button, style: choice, text: Brightness, dialog: backlight}
                      - {type: button, style: choice, text: Set clock, dialog: clock}
                      - {type: button, style: choice, text: Reset meter, variable: litres, set: 0}
              - type: box
                title: Manual
                width: 314
                widgets:
                  - {type: qr, width: 236, height: 236, variable: manual}
                  - {type: label, text: Scan for the manual and the service log., size: 20, color: $muted, wrap: true, align: center, valign: middle}
