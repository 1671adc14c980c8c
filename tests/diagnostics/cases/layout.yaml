display: HMT043GTA-1D
pages:
  home:
    widgets:
      - {type: panel, box: [400, 200, 100, 100]}
      - {type: label, box: [0, 0, 60, 30], text: Temperature, size: 28}
      - {type: label, box: [0, 40, 200, 30], text: 温度}
      - {type: button, box: [0, 100, 100, 40], text: Start}
      - {type: button, box: [90, 130, 100, 40], text: Stop}
      - type: label
        box: [0, 200, 200, 30]
        text: Room #2
