# The page that both families with a touch panel have. It comes last in each.
variables:
  lamp: {type: i16, values: [grey, green]}

pages:
  order:
    widgets:
      - type: trial
        guess: looks-in-order
        hint: Tap Change. The box turns green, and the number stays on top of it.
        before: $before_order
        next: start
        keys: [{type: button, name: change, text: Change, variable: lamp, set: green}]
        widgets:
          - type: drawn
            widgets:
              - {type: panel, box: [32, 23, 160, 80], color: $grey, states: [{when: lamp == green, color: $green}]}
              - {type: number, box: [72, 47, 80, 32], variable: lamp, size: 24, color: white, align: center}
          - type: painted
            widgets:
              - {type: panel, box: [32, 23, 160, 80], color: $green}
              - {type: label, box: [72, 47, 80, 32], text: 1, size: 24, align: center}
