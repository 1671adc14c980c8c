format: 1
name: t
display: dgus2:480x272
variables:
  trend: {type: graph, length: 50, address: 0x1000}
  a: {type: i16}
  b: {type: i16}
  flags: {type: i16, count: 3, address: 0x5000}
pages:
  home:
    widgets:
      - {type: number, box: [0, 0, 100, 24], variable: a, dgus2: {sp: 0x1000}}
      - {type: number, box: [0, 30, 100, 24], variable: a, dgus2: {sp: 0x6000}}
      - {type: number, box: [0, 60, 100, 24], variable: b, dgus2: {sp: 0x6000}}
      - {type: number, box: [0, 90, 100, 24], variable: b, dgus2: {sp: 0x6100}}
      - {type: number, box: [0, 120, 100, 24], variable: b, dgus2: {sp: 0x6100}}
      - {type: number, box: [0, 150, 100, 24], variable: b, dgus2: {sp: b}}
      - {type: data_variable, at: [200, 0], vp: 0x1100}
      - {type: icon_animation, at: [200, 50], variable: "flags[0]"}
