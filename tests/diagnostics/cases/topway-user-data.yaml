format: 1
display: HMT043GTA-1D
variables:
  texts: {type: string, count: 1023, initial: x}
  words: {type: i16, count: 32000, initial: 1}
  longs: {type: i32, count: 16000, initial: 1}
  wide: {type: i64, count: 7000, initial: 1}
