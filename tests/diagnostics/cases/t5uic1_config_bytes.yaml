format: 1
name: demo
display: t5uic1:480x272
settings:
  rotation: 180
  t5uic1: {config: {bytes: "54 35 43 31 81 00 00 00 00 44 00 00 00 00 00 00", cpu_mhz: 250}}
link: {framing: crc, baud: 460800}
