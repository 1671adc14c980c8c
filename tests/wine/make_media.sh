#!/usr/bin/env bash
# Writes to FOLDER a description that uses each kind of picture, sound and face, and the files that it names.
# usage: make_media.sh FOLDER
set -euo pipefail
mkdir -p "$1"
cd "$1"

/usr/bin/python3 - <<'END'
import math, struct, wave
from PIL import Image, ImageCms

picture = Image.merge("RGB", [Image.effect_mandelbrot((96, 64), (-2, -1, 1, 1), depth) for depth in (10, 30, 90)])
for name in ("plain.webp", "plain.gif", "plain.bmp", "Mixed Case 背景.jpg"):
    picture.save(name)
picture.save("profiled.png", icc_profile=open("/usr/share/color/icc/ghostscript/a98.icc", "rb").read())
for rate in (44100, 48000):
    with wave.open(f"{rate}.wav", "wb") as sound:
        sound.setparams((1, 2, rate, 0, "NONE", ""))
        sound.writeframes(b"".join(struct.pack("<h", int(20000 * math.sin(n * n / 60000))) for n in range(rate)))
END
for kind in flac ogg opus mp3; do sndfile-convert 48000.wav "sweep.$kind"; done
echo '<svg xmlns="http://www.w3.org/2000/svg" width="64" height="64"><circle cx="32" cy="32" r="27" fill="teal"/></svg>' >drawn.svg
cp /usr/share/fonts/truetype/noto/Noto{ColorEmoji,NaskhArabic-Regular}.ttf .

cat >panel.yaml <<'END'
format: 1
name: media
display: dgus2:800x480
sounds: {wav: 44100.wav, flac: sweep.flac, vorbis: sweep.ogg, opus: sweep.opus, mp3: sweep.mp3}
images: {webp: plain.webp, gif: plain.gif, bmp: plain.bmp, jpeg: mixed case 背景.JPG, png: profiled.png, svg: drawn.svg}
fonts:
  arabic: {file: NotoNaskhArabic-Regular.ttf}
  emoji: {file: NotoColorEmoji.ttf}
pages:
  home:
    widgets:
      - {type: image, at: [0, 0], image: webp}
      - {type: image, at: [100, 0], image: gif}
      - {type: image, at: [200, 0], image: bmp}
      - {type: image, at: [300, 0], image: jpeg}
      - {type: image, at: [400, 0], image: png}
      - {type: image, at: [500, 0], image: svg}
      - {type: label, box: [0, 100, 400, 80], font: arabic, size: 40, text: مرحبا بالعالم}
      - {type: label, box: [0, 200, 400, 80], font: emoji, size: 40, text: 🌱🔥}
END
