display: HMT043GTA-1D
setings: {}
link: {framing: crc16, baud: fast}
variables:
  a: {type: strng}
  b: {initial: 1}
pages:
  home:
    id: 1
    id: 2
    widgets:
      - {type: lable, text: Hi}
      - {type: label, box: [0, 0, 100], text: Hello, world, colour: red}
      - {type: menu, box: [0, 0, 90, 40]}
      - {box: [0, 0, 10, 10]}
      - {type: panel, box: [0, 0, 10, 10], color: "#12345"}
