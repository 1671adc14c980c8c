display: topway:320x240
settings: {topway: {last_icon: 5}}
variables:
  speed: {type: i16}
pages:
  home:
    widgets:
      - {type: menu, box: [0, 0, 100, 40], variable: speed, items: [a, b, c, d, e, f, g]}
      - {type: gauge, box: [0, 50, 100, 100], variable: speed, range: [0, 8000]}
      - {type: bar, box: [0, 160, 20, 4], variable: speed, range: [0, 600]}
