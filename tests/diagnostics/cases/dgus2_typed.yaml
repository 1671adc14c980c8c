format: 1
name: t
display: dgus2:480x272
variables:
  level: {type: i16}
pages:
  home:
    widgets:
      - {type: return_key, box: [0, 0, 80, 40], value: 1}
      - {type: increment, box: [60, 20, 80, 40], variable: level, vp: 0x5000, goto: hoem, sound: 16}
      - {type: key, box: [200, 0, 80, 40], goto: 7, patch: {0x10: 1}}
      - {type: variable_icon, at: [0, 100], variable: level, library: 40, first_image: 3}
      - {type: data_variable, at: [0, 140], variable: level, unit: revolutions per minute}
      - {type: curve, box: [200, 100, 100, 100], variable: level}
      - {type: drag, box: [300, 0, 80, 40], variable: level, axis: diagonal}
      - {type: button, box: [400, 0, 60, 40], goto: home, dgus2: {repeat: false}}
      - {type: raw, dgus2: {touch: "00 00 00 00 00 00 00 10 00 10 00 01 FF 00 00 00"}}
      - {type: raw, dgus2: {display: "5A 17"}}
