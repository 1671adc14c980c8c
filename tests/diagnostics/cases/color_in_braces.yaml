display: HMT043GTA-1D
pages:
  home:
    widgets:
      - {type: panel, box: [0, 0, 10, 10], color: #112233}
      - {type: panel, box: [0, 0, 10, 10]}
