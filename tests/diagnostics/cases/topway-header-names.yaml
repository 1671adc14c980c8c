format: 1
display: HMT043GTA-1D
pages:
  a:
    widgets:
      - {type: button, name: b_c, box: [0, 0, 50, 50], goto: a_b}
  a_b:
    widgets:
      - {type: button, name: c, box: [0, 0, 50, 50]}
