pages:
  service:
    id: 20
    host: true
    background: black
    widgets:
      - {type: qr, box: [8, 8, 100, 100], text: "kiln $1"}
      - {type: qr, box: [120, 8, 100, 100], variable: owner}
      - {type: text, box: [8, 120, 100, 16], variable: "notes[1]", size: 16}
      - {type: scrolling_text, box: [8, 144, 300, 16], variable: news, char_size: [8, 16], color: white}
      - {type: icon_rotation, variable: power, image: logo, pivot: [4, 20], center: [270, 60], end_value: 4, end_angle: 360}
      - {type: bit_button, name: mute, box: [112, 200, 96, 32], variable: alarms, bit: 2}
      - {type: drag, box: [8, 168, 300, 24], vp: 0x0082, part: high_byte, start_value: 10, end_value: 100, report: false}
      - {type: button, name: done, box: [8, 200, 96, 32], text: Done, goto: home, report: press}
