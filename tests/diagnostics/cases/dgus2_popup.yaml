display: dgus2:160x128
allow: [unreachable-page]
variables: {choice: {type: i16}}
pages:
  home:
    widgets:
      - {type: popup_menu, box: [0, 0, 40, 20], variable: choice, menu: ask, menu_box: [0, 0, 100, 50], menu_at: [0, 0]}
  ask:
    widgets:
      - {type: key, box: [0, 0, 40, 20], code: 2}
      - {type: button, box: [50, 0, 40, 20], variable: choice, set: 1}
      - {type: button, box: [0, 25, 40, 20], variable: choice, add: 1}
      - {type: button, box: [0, 80, 40, 20], variable: choice, add: 1}
