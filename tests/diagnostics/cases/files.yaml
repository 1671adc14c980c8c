display: HMT043GTA-1X
images:
  gone: art/gone.png
  windows: C:\art\logo.png
  text: files.yaml
fonts:
  text: files.yaml
