format: 1
name: t
display: dgus2:480x272
variables:
  a: {type: i16}
  b: {type: i16}
  look: {type: u16}
pages:
  home:
    widgets:
      - {type: number, box: [0, 0, 100, 24], variable: a, dgus2: {sp: look}}
      - {type: number, box: [0, 30, 100, 24], variable: b, dgus2: {sp: look}}
