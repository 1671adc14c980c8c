format: 1
display: HMT043GTA-1D
fonts:
  smooth: {builtin: sans, size: 20, grey: true}
  unknown: {builtin: sans, id: 39}
  wrong_size: {builtin: sans, id: 31, size: 20}
  korean: {builtin: sans, encoding: euc-kr}
  sizeless: {builtin: sans, id: 170}
pages: {home: {}}
