format: 1
name: demo
display: DMT32240C035_04WN
settings:
  t5uic1: {config: true}
link: {baud: 3000000}
