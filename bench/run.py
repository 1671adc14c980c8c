#!/usr/bin/env python3
"""Measures panelc beside its peers, on projects that it makes from the vendor corpus. Run it as `./dev bench`.

Arguments choose among the benchmarks by name; without any, all run. docs/performance.md has the method.
"""
import io
import json
import os
import shutil
import statistics
import struct
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy
from PIL import Image

ROOT = Path(__file__).resolve().parent.parent
PANELC = ROOT / "build" / "panelc"
CORPUS = ROOT.parent / "shared" / "corpus"
RUNS = 9

sys.dont_write_bytecode = True
sys.path.append(str(ROOT / "tests" / "serve"))
import live_view


def run(*command):
    subprocess.run([str(word) for word in command], check=True, stdout=subprocess.DEVNULL, stdin=subprocess.DEVNULL)


def seconds(*command):
    start = time.perf_counter()
    run(*command)
    return time.perf_counter() - start


def clear(folder):
    """Also waits for the disk, so that one run's writes do not slow the next."""
    shutil.rmtree(folder, ignore_errors=True)
    os.sync()


def medians(*measurements):
    """Takes the measurements in turn, so that all meet the same noise."""
    rounds = [[measure() for measure in measurements] for _ in range(RUNS)]
    return [statistics.median(column) for column in zip(*rounds)]


def row(work, figure, target="", met=None):
    print(f"| {work} | {figure} | {target}{'' if met is None else ': met' if met else ': MISSED'} |", flush=True)


def build(project, out):
    return seconds(PANELC, "build", project / "panel.yaml", "-o", out)


def cold(project, out):
    clear(out)
    return build(project, out)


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


def library_jpegs(path):
    """The JPEGs of an ICL by ID. Written apart from panelc's own reader, so that it checks that too."""
    data = path.read_bytes()
    found, entry, end = {}, 16, len(data)
    while entry < end:
        offset, = struct.unpack_from(">I", data, entry)
        if offset:
            end = min(end, offset)
            head_size, body_size = struct.unpack_from(">HI", data, offset + 4)
            head, body = data[offset + 10:][:head_size], data[offset + 10 + head_size:][:body_size]
            scan = head.rindex(b"\xff\xda")
            found[(entry - 16) // 4] = head[:scan + 2] + b"\0\x0c" + head[scan + 4:scan + 14] + body[:body.rindex(b"\xff\xd9") + 2]
        entry += 4
    return found


def psnr(source, jpeg):
    error = numpy.mean((numpy.asarray(source, float) - numpy.asarray(Image.open(io.BytesIO(jpeg)).convert("RGB"), float)) ** 2)
    return min(99, 10 * numpy.log10(255 ** 2 / error)) if error else 99


def smallest_plain(source, least):
    """libjpeg at every quality, 4:4:4 with fitted Huffman tables. None if no quality reaches `least`."""
    encodings = []
    for quality in range(1, 101):
        stream = io.BytesIO()
        source.save(stream, "JPEG", quality=quality, subsampling=0, optimize=True)
        encodings.append(stream.getvalue())
    return next((len(jpeg) for jpeg in sorted(encodings, key=len) if psnr(source, jpeg) >= least), None)


def numbered(folder):
    files = (path for path in folder.iterdir() if path.suffix.lower() == ".png" and path.name[0].isdigit())
    return {int(path.name[:len(path.name) - len(path.name.lstrip("0123456789"))]): path for path in files}


def libraries(work):
    cr6, klipper = CORPUS / "dgus2" / "cr6", CORPUS / "dgus2" / "klipper"
    sets = [(f"cr6 {name}", cr6 / "art" / name, cr6 / "DWIN_SET" / f"{name}.icl") for name in ("32_LoadingBar", "42_Toggles", "50_Animations")]
    sets += [("klipper 32", klipper / "DWIN_SET", klipper / "DWIN_SET" / "32.icl"),
             ("klipper 40", klipper / "GFX" / "GFX20" / "Button" / "NumericValues", klipper / "DWIN_SET" / "40.icl")]
    for name, art, library in sets:
        vendor, cases = library_jpegs(library), {}
        for number, path in numbered(art).items():
            source = Image.open(path).convert("RGB")
            if number not in vendor or Image.open(io.BytesIO(vendor[number])).size != source.size:
                continue
            least = int(psnr(source, vendor[number]) * 1000) / 1000
            plain = smallest_plain(source, least)
            # Below 25 dB the source is not the picture that the vendor's tool was given.
            if least >= 25:
                source.save(work / f"{number}.png")
                cases[number] = (source, least, plain)
        (work / "panel.yaml").write_text("display: dgus2:480x800\nimages:\n" + "".join(
            f"  i{n}: {{file: {n}.png, as: icon, slot: 40, id: {n}, psnr: {case[1]}}}\n" for n, case in cases.items()))
        took = cold(work, work / "out")
        ours = library_jpegs(next((work / "out" / "drive" / "DWIN_SET").glob("40*")))
        met = all(len(ours[n]) <= (plain or len(vendor[n])) and psnr(source, ours[n]) >= least for n, (source, least, plain) in cases.items())
        total = sum(len(ours[n]) for n in cases)
        reached = [n for n in cases if cases[n][2]]
        against_plain = sum(len(ours[n]) for n in reached) / sum(cases[n][2] for n in reached)
        row(f"{name}, {len(cases)} of {len(vendor)} images",
            f"{total} bytes in {took:.1f} s, {against_plain:.3f} of libjpeg (which reaches {len(reached)}), "
            f"{total / sum(len(vendor[n]) for n in cases):.2f} of the vendor's", "each no larger than libjpeg", met)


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


def live(work):
    """From saving a label of the roaster to holding the new /screen.png, as the page would."""
    shutil.copytree(ROOT / "examples" / "roaster", work, dirs_exist_ok=True)
    labels = ["Progress"] + [f"Progress {number}" for number in range(3 * RUNS)]
    edits = zip(labels, labels[1:])
    for variant in ([], ["--variant", "dwin"], ["--variant", "knob"]):
        with live_view.Server(PANELC, work, *variant) as server:
            times = []
            for _, (old, new) in zip(range(RUNS), edits):
                state = live_view.until("the rest of the build", lambda: not (now := server.state())["building"] and now)
                builds, before = state["builds"], server.screen().crop((0, 100, 480, 272))
                start = time.perf_counter()
                live_view.save(work / "panel.yaml", f"text: {old},", f"text: {new},")
                while state["builds"] == builds:
                    state = json.loads(server.get(f"/state?version={state['version']}&line={2 ** 31 - 1}"))
                after = server.screen()
                times.append((time.perf_counter() - start, state["compile_ms"], state["load_ms"]))
                assert after.crop((0, 100, 480, 272)) != before
        took, compiling, loading = (statistics.median(column) for column in zip(*times))
        row(f"From a save to the screen, roaster on {state['display']['family']}",
            f"{took * 1000:.0f} ms, of which {compiling} to compile and {loading} to load", "at most 300 ms", took <= 0.3)


def main():
    chosen = [each for each in (backgrounds, pages, libraries, icons, live) if each.__name__ in sys.argv[1:] or len(sys.argv) == 1]
    print("| Work | Measured | Target |\n|---|---|---|")
    for benchmark in chosen:
        if benchmark not in (pages, live) and not CORPUS.is_dir():
            row(benchmark.__name__, "skipped: the vendor corpus is not in ../shared")
            continue
        with tempfile.TemporaryDirectory() as work:
            benchmark(Path(work))


main()
