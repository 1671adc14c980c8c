# A kitchen timer. arduino.ino is its firmware, on this display or any other with a touch panel.
format: 1
name: timer
display: "dgus2:480x272"
link: {baud: 115200, framing: crc}
theme: {background: "#14212b", surface: "#27394a", text: "#f2f6f9", muted: "#8fa3b3", accent: "#1f9e8e", radius: 10}

variables:
  seconds: {type: i16, initial: 60}
  running: {type: i16}

pages:
  home:
    widgets:
      - {type: label, box: [20, 16, 440, 32], text: Seconds left, size: 24, align: center}
      - {type: number, box: [140, 72, 200, 72], variable: seconds, size: 64, align: center}
      - {type: button, name: less, box: [30, 68, 80, 80], text: "-", variable: seconds, add: -10, range: [0, 990], enabled: not running}
      - {type: button, name: more, box: [370, 68, 80, 80], text: "+", variable: seconds, add: 10, range: [0, 990], enabled: not running}
      - {type: button, name: start, box: [140, 184, 200, 64], text: Start, states: [{when: running, text: Stop}]}
  done:
    popup: true
    host: true   # the sketch shows it
    widgets:
      - {type: button, name: ok, box: [120, 96, 240, 80], text: Time is up, goto: back}
