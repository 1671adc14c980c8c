display: dgus2:480x272
pages:
  home:
    widgets:
      - {type: panel, width: 10}
      - {type: group, gap: 4}
      - {type: grid, widgets: [{type: panel}]}
      - {type: row, radius: 4, widgets: [{type: panel, box: [0, 0, 9, 9]}, {type: panel, width: 9, grow: 2}]}
      - {type: row, box: [0, 0, 100, 20], gap: 4, widgets: [{type: panel, width: 50}, {type: panel, width: 50}]}
      - {type: row, box: [0, 0, 100, 20], widgets: [{type: panel, height: 21}, {type: panel, span: 2}]}
      - {type: grid, columns: 2, widgets: [{type: panel, span: 3}, {type: panel, height: 9}]}
      - {type: column, box: [400, 0, 100, 20], widgets: [{type: panel, grow: much}]}
