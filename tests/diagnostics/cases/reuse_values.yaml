display: dgus2:480x272
constants:
  gap: 8
  ink: "#12345"
  sizes: [1, 2]
  half: $(gap / 0)
  width: 3
styles:
  caption: {size: huge}
  wrong: {type: label}
components:
  title:
    parameters: {text: , tone: $ink}
    widgets:
      - {type: label, text: $text, color: $tone}
  tabs:
    widgets:
      - {type: label, text: "Tab $index", colour: red}
pages:
  home:
    widgets:
      - {type: title, text: Hello}
      - {type: title, txet: Hello}
      - {type: titel, text: Hello}
      - {type: tabs, repeat: 2, widgets: [{type: panel}]}
      - {type: label, text: $gpa, style: captoin}
      - {type: label, text: "Of $sizes", style: caption}
      - {type: label, text: "${gap}", size: $(gap +), only: dgus}
      - {type: label, repeat: [{name: a}], text: $item.nme, size: $(gap +)}
      - {type: label, repeat: true, text: x}
      - {type: button, goto: spare}
      - {type: slot}
  spare: {only: topway}
