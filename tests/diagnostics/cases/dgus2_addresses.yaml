format: 1
name: t
display: dgus2:480x272
variables:
  name: {type: string, length: 8, address: 0x5000}
  on_terminator: {type: i16, address: 0x5004}
  before_news: {type: i16, address: 0x500E}
  news: {type: string, length: 8, address: 0x5010}
  in_sp: {type: i16, address: 0x600C}
  system: {type: i16, address: 0x0082}
  trend: {type: graph, length: 100, address: 0x1800}
  in_curve: {type: i16, address: 0x1FFF}
  askew: {type: graph, length: 100, address: 0x2001}
  beyond: {type: i64, address: 0xFFFE}
pages:
  home:
    widgets:
      - {type: scrolling_text, box: [0, 0, 200, 32], variable: news}
      - {type: text, box: [0, 40, 200, 32], variable: name, dgus2: {sp: 0x6000}}
