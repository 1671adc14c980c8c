display: dgus2:160x128
settings:
  screen_saver: {seconds: 60}
  dgus2: {cfg: {load_initial_values: false, report_touch: false, idle_delay: 0}}
variables:
  old: {type: i16, initial: 1, allow: [switched-off]}
  new: {type: i16, initial: 42}
pages:
  home:
    widgets:
      - {type: text, box: [0, 0, 160, 16], text: Fixed}
      - {type: return_key, box: [0, 20, 20, 20], variable: old, allow: [switched-off]}
      - {type: button, box: [0, 60, 20, 20], report: release}
