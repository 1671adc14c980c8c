format: 1
name: fan
display: dgus2:480x272
start: home

variables:
  speed: {type: i16, initial: 40}

pages:
  home:
    background: "#10202f"
    widgets:
      - {type: label, box: [40, 40, 400, 40], text: Fan speed, size: 32, color: white}
      - {type: number, box: [40, 100, 200, 64], variable: speed, size: 56, color: white}
      - {type: bar, box: [40, 200, 400, 20], variable: speed, range: [0, 100], color: "#35b6ff"}
