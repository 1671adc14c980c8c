format: 1
display: HMT043GTA-1D
settings:
  topway:
    password_sha1: abc
    files: {../outside.txt: topway-maps.yaml}
pages:
  home:
    widgets:
      - {type: button, box: [0, 0, 50, 50], topway: {patch: [{offset: 143, bytes: 01 02}]}}
      - {type: button, box: [60, 0, 50, 50], topway: {length: 20, enable_variable: nothing}}
