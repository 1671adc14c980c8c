display: HMT043GTA-1D
variables:
  first: {type: i16, address: 0x080000, count: 2}
  second: {type: i16, address: 0x080002}
  odd: {type: i32, address: 0x020002}
  astray: {type: i16, address: 0x020100}
  buffer: {type: string, address: 0}
pages:
  home: {id: 3}
  other: {id: 3, host: true}
  far: {id: 1000, host: true}
