format: 1
display: HMT043GTA-1D
name: ui
