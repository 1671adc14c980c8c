format: 1
display: HMT043GTA-1D
settings: {backlight: 10, beep: 50, screen_saver: {seconds: 5}}
fonts:
  spare: {builtin: mono, size: 30}
