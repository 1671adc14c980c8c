pages:
  service:
    id: 20
    host: true
    background: black
    widgets:
      - {type: qr, box: [8, 8, 100, 100], text: "kiln $1"}
      - {type: qr, box: [120, 8, 100, 100], variable: owner}
      - {type: text, box: [8, 120, 100, 16], variable: "notes[1]", size: 16}
      - {type: button, name: done, box: [8, 200, 96, 32], text: Done, goto: home}
