format: 1
name: demo
display: t5uic1:480x272
pages:
  home: {background: navy, t5uic1: {slot: 4}}
  other: {background: white, host: true, t5uic1: {slot: 4}}
