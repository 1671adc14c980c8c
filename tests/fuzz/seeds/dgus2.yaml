display: dgus2:160x128
name: seed
link: {baud: 115200, framing: basic, ack: true}
variables:
  n: {type: i16, initial: 1}
  w: {type: i32, count: 2, initial: [70000, -1]}
  s: {type: string, length: 8, initial: Hi}
  g: {type: graph, length: 4}
images:
  a: a.png
  b: {file: b.png, size: [8, 8], fit: cover, dither: diffusion}
  c: c.gif
  d: {file: d.jpg, as: icon, id: 20, psnr: 30}
templates:
  key: &key {type: button, size: 10, radius: 3, border: 1}
pages:
  home:
    background: "#123"
    widgets:
      - {type: label, box: [0, 0, 40, 12], text: é A, align: center, wrap: true}
      - {type: image, at: [44, 0], image: a}
      - {<<: *key, box: [0, 14, 20, 14], text: "+", variable: n, add: 1, range: [0, 3]}
      - {<<: *key, box: [22, 14, 20, 14], image: b, goto: more}
      - {type: number, box: [0, 30, 80, 16], variable: "w[1]", decimals: 1, digits: 5}
      - {type: text, box: [0, 46, 80, 16], variable: s, background: navy}
      - {type: icon, at: [60, 0], variable: n, images: [a, b], first: 1}
      - {type: bar, box: [44, 14, 12, 4], variable: n, range: [0, 3]}
      - {type: gauge, box: [84, 0, 20, 20], variable: n, range: [0, 2], ticks: 2, needle: true}
      - {type: animation, at: [74, 20], image: c, variable: n}
      - {type: qr, box: [90, 30, 64, 64], variable: s}
  more:
    id: 5
    background: white
    widgets:
      - {type: panel, box: [0, 0, 30, 30], color: red, gradient: blue, radius: 4}
      - {<<: *key, box: [0, 32, 30, 14], text: OK, variable: n, set: 1, goto: home}
      - {type: clock, box: [40, 0, 110, 16]}
      - {type: menu, box: [40, 40, 60, 20], variable: n, items: [A, B]}
      - {type: slider, box: [40, 70, 60, 10], variable: n, range: [0, 2]}
      - {type: toggle, box: [110, 70, 20, 10], variable: n}
      - {type: graph, box: [110, 40, 40, 20], variable: g}
      - {type: input, box: [40, 18, 80, 20], variable: n, digits: 2}
      - {type: swipe, left: home}
settings: {backlight: 50, beep: false}
sounds: {f: f.wav}
