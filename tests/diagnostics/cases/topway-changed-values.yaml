format: 1
display: HMT043GTA-1D
variables:
  large: {type: u16, initial: 50000}
  raised: {type: u16}
  small: {type: u16, initial: 32767}
pages:
  home:
    widgets:
      - {type: text, box: [0, 0, 300, 80], text: BIG, size: 72}
      - {type: number, box: [0, 80, 200, 32], variable: large}
      - {type: number, box: [0, 120, 200, 32], variable: raised}
      - {type: number, box: [0, 160, 200, 32], variable: small, size: 30}
      - {type: button, box: [0, 200, 80, 40], variable: raised, add: 1, range: [0, 40000]}
