display: topway:320x240
settings:
  backlight: 80
  topway: {backlight_level: 10, omit: [THMT/usr.bin]}
variables: {count: {type: i16, initial: 4}}
pages: {home: {}}
