format: 1
display: HMT043GTA-1D
variables:
  speed: {type: i16}
pages:
  home:
    widgets:
      - {type: gauge, box: [0, 0, 100, 100], variable: speed, range: [0, 8000]}
      - {type: bar, box: [0, 120, 20, 4], variable: speed, range: [0, 600]}
      - {type: bar, box: [0, 140, 20, 4], variable: speed, range: [0, 500]}
