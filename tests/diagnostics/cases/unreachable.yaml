display: HMT043GTA-1D
pages:
  home: {}
  alarm: {host: true, after: {seconds: 5, goto: log}}
  log: {}
  island:
    widgets:
      - {type: button, box: [0, 0, 100, 40], goto: home}
