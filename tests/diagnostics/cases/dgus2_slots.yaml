format: 1
name: t
display: DMG48270F043_01W
settings:
  dgus2:
    omit: [initial_values]
    cfg: {set_panel: true}
variables:
  level: {type: i16, initial: 1}
fonts:
  large: {size: 24, encoding: gb2312, slot: 21}
  late: {size: 24, encoding: gb2312, slot: 30}
  low: {size: 16, slot: 5}
  unsized: {slot: 16}
pages:
  home: {}
