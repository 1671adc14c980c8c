format: 1
display: HMT043GTA-1D
variables:
  odd: {type: i16, address: 0x080001}
  misplaced: {type: i32, address: 0x080010}
  buffer: {type: string, address: 0}
  essay: {type: string, length: 200}
  first: {type: i16, count: 4, address: 0x080100}
  second: {type: i16, address: 0x080106}
