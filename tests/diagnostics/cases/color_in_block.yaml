display: HMT043GTA-1D
pages:
  home:
    background: #112233
