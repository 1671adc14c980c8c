#!/usr/bin/env python3
"""Measures panelc beside its peers, on projects that it makes from the vendor corpus. Run it as `./dev bench`.

Arguments choose among the benchmarks by name; without any, all run. docs/performance.md has the method.
"""
import os
import sys
import tempfile
from pathlib import Path

from PIL import Image

sys.dont_write_bytecode = True
from jpeg import budget, check, gauges, libraries, sizes, uploads
from live import live
from measure import CORPUS, PANELC, build, clear, cold, medians, row, run, seconds


def backgrounds(work):
    art = [Image.open(path).convert("RGB") for path in sorted((CORPUS / "topway" / "g2-monitor-art").glob("*.bmp"))]

    def picture(number):
        shift = number // len(art)
        return art[number % len(art)].crop((shift, shift, 800, 480)).resize((1024, 600), Image.BICUBIC)

    for number in range(100):
        picture(number).save(work / f"{number:03}.png")
    (work / "panel.yaml").write_text(
        "display: HMT070ETA-C\nimages:\n" + "".join(f"  i{n}: {n:03}.png\n" for n in range(100)) +
        "pages:\n" + "".join(f"  p{n}: {{background: i{n}, host: true}}\n" for n in range(100)))
    out, raw = work / "out", work / "raw"
    spare = iter(range(100, 200))

    def ffmpeg():
        clear(raw)
        raw.mkdir()
        return seconds("ffmpeg", "-v", "error", "-i", work / "%03d.png", "-pix_fmt", "bgr565le", "-sws_dither", "none",
                       "-c:v", "rawvideo", "-f", "image2", raw / "%03d.raw")

    def one_changed():
        picture(next(spare)).save(work / "050.png")
        return build(work, out)

    peer, *ours = medians(ffmpeg, lambda: cold(work, out), lambda: build(work, out), one_changed)
    row("ffmpeg, 100 backgrounds of 1024x600", f"{peer * 1000:.0f} ms")
    for name, took, limit in zip(("cold", "nothing changed", "one picture changed"), ours, (0.8, 0.05, 0.1)):
        row(f"panelc, {name}", f"{took * 1000:.0f} ms, {took / peer:.3f} of ffmpeg", f"at most {limit}", took / peer <= limit)


def write_pages(folder, count):
    lines = ["display: HMT070ETA-C", "variables:", "  v: {type: i16, count: 8}", "  s: {type: string}", "pages:"]
    for page in range(count):
        lines += [f"  p{page}:", "    widgets:"]
        for i in range(4):
            x = 16 + 250 * i
            lines += [f"      - {{type: panel, box: [{x}, 16, 240, 400]}}",
                      f"      - {{type: label, box: [{x + 10}, 30, 220, 30], text: Page {page} unit {i}}}",
                      f'      - {{type: number, box: [{x + 10}, 90, 220, 48], variable: "v[{i}]"}}',
                      f'      - {{type: bar, box: [{x + 10}, 200, 220, 16], variable: "v[{i + 4}]", range: [0, 20]}}',
                      f"      - {{type: button, box: [{x}, 480, 240, 80], text: Go {i}, goto: p{(page + i + 1) % count}}}"]
    folder.mkdir()
    (folder / "panel.yaml").write_text("\n".join(lines) + "\n")


def pages(work):
    small, large, out = work / "100", work / "1000", work / "out"
    write_pages(small, 100)
    write_pages(large, 1000)
    few, many = medians(lambda: cold(small, out), lambda: cold(large, out))
    clear(out)
    run("/usr/bin/time", "-f", "%M", "-o", work / "peak", PANELC, "build", large / "panel.yaml", "-o", out)
    peak = int((work / "peak").read_text()) / 1024
    row("1,000 pages of 20 widgets against 100", f"{many:.2f} s against {few:.2f} s, {many / few:.1f} times", "at most 11", many / few <= 11)
    row("The same, peak memory", f"{peak:.0f} MiB", "under 200", peak < 200)


PILLOW_PACKER = """
import struct, sys
from pathlib import Path
from PIL import Image
index, data = bytearray(4096), b""
for path in sorted(Path(sys.argv[1]).glob("*.jpg")):
    jpeg = path.read_bytes()
    struct.pack_into(">HHIxH", index, 16 * int(path.name[:3]), *Image.open(path).size, 4096 + len(data), len(jpeg))
    data += jpeg
Path(sys.argv[2]).write_bytes(index + data)
"""


def icons(work):
    stock = CORPUS / "t5uic1" / "stock"
    (work / "panel.yaml").write_text(f"display: t5uic1:480x272\nimages:\n  icons: {{folder: '{stock / 'icons'}', slot: 9}}\n")
    ours, peer = medians(lambda: cold(work, work / "out"),
                         lambda: seconds(sys.executable, "-c", PILLOW_PACKER, stock / "icons", work / "peer.ico"))
    packed = next((work / "out" / "drive" / "DWIN_SET").glob("9*")).read_bytes()
    same = packed == (work / "peer.ico").read_bytes() == (stock / "DWIN_SET" / "9.ICO").read_bytes()
    row("Packing the 92 stock T5UIC1 icons", f"{ours * 1000:.0f} ms; a Pillow script {peer * 1000:.0f} ms", "the vendor's bytes", same)


def main():
    chosen = [each for each in (backgrounds, pages, libraries, sizes, budget, gauges, check, uploads, icons, live)
              if each.__name__ in sys.argv[1:] or len(sys.argv) == 1]
    print("| Work | Measured | Target |\n|---|---|---|")
    for benchmark in chosen:
        if benchmark not in (pages, gauges, live) and not CORPUS.is_dir():
            row(benchmark.__name__, "skipped: the vendor corpus is not in ../shared")
            continue
        with tempfile.TemporaryDirectory() as work:
            os.environ["XDG_CACHE_HOME"] = work
            benchmark(Path(work))


main()
