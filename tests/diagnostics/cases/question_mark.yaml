display: topway:160x128
pages:
  home: {widgets: [{type: button, box: [0, 0, 99, 40], confirm: Are you sure?, text: Go}]}
