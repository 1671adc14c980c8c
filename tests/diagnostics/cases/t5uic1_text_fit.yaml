format: 1
name: demo
display: t5uic1:480x272
variables:
  hours: {type: i32, initial: -100000}
  link: {type: string, length: 200}
pages:
  home:
    widgets:
      - {type: number, box: [10, 10, 72, 24], variable: hours, size: 24}
      - {type: number, box: [10, 40, 72, 10], variable: hours}
      - {type: text, box: [10, 60, 200, 24], text: 5 €}
      - {type: qr, box: [10, 100, 40, 40], variable: link}
      - {type: qr, box: [100, 100, 92, 92], variable: link}
