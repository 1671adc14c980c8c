format: 1
name: demo
display: t5uic1:480x272
settings: {beep: 50, code_page: 1252, screen_saver: {seconds: 60}}
link: {framing: length, flow: cts}
fonts:
  first: {builtin: mono, id: 0, encoding: ascii, grey: true}
  second: {builtin: sans, id: 1}
pages:
  home:
    widgets:
      - {type: button, box: [10, 10, 100, 40], text: Light, dialog: backlight}
      - {type: swipe, left: home}
      - {type: text, box: [10, 60, 100, 24], text: Ready, background: "#00000080"}
