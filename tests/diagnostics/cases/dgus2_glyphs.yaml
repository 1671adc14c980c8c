display: dgus2:160x128
settings: {code_page: 874}
variables: {word: {type: string, length: 8}}
pages:
  home:
    widgets:
      - {type: text, box: [0, 0, 160, 16], variable: word}
      - {type: button, box: [0, 60, 20, 20], variable: word, set: ก}
