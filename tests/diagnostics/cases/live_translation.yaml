display: dgus2:320x240
languages: {en: source, ru: live_translation.po}
pages:
  home: {widgets: [{type: text, box: [0, 0, 200, 32], text: Ready}]}
