display: HMT043GTA-1D
variables:
  small: {type: i16, initial: 40000}
  fraction: {type: i16, initial: 61.5}
  pair: {type: i16, count: 2, initial: [1, 2, 3]}
  word: {type: string, length: 4, initial: Heating}
  count: {type: u16}
pages:
  home:
    widgets:
      - {type: number, box: [0, 0, 100, 30], variable: word}
      - {type: number, box: [0, 0, 100, 30]}
      - {type: bar, box: [0, 40, 100, 10], variable: count, range: [10, 0]}
      - {type: button, box: [0, 60, 100, 40], variable: count, set: -1}
      - {type: button, box: [100, 60, 100, 40], variable: count, set: 1, add: 1}
      - {type: button, box: [200, 60, 100, 40], variable: count, add: 1, range: [-5, 5]}
