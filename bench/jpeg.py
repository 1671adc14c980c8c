"""The benchmarks of the families that store JPEG."""
import io
import math
import shutil
import statistics
import struct

import numpy
from PIL import Image

from measure import CORPUS, PANELC, cold, medians, processor_seconds, row, run

BLOCK = 32768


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


def encoded(source, **options):
    stream = io.BytesIO()
    source.save(stream, "JPEG", **options)
    return stream.getvalue()


def smallest_plain(source, least):
    """libjpeg at every quality, 4:4:4 with fitted Huffman tables. None if no quality reaches `least`."""
    encodings = (encoded(source, quality=quality, subsampling=0, optimize=True) for quality in range(1, 101))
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


def smallest_flat(source, least, halved, fitted):
    """libjpeg with one step for all 64 coefficients: the smallest that reaches `least`, of every step up to 64."""
    encodings = (encoded(source, qtables=[[step] * 64] * 2, subsampling=2 * halved, optimize=fitted) for step in range(1, 65))
    return next((len(jpeg) for jpeg in sorted(encodings, key=len) if psnr(source, jpeg) >= least), math.inf)


def held_out_backgrounds():
    """Pictures that the encoder was not tuned on, each with the vendor's JPEG of it."""
    dgus2 = CORPUS / "dgus2"
    klipper = dgus2 / "klipper" / "DWIN_SET"
    for number in (1, 4, 30, 50, 52):
        yield Image.open(numbered(klipper)[number]).convert("RGB"), library_jpegs(klipper / "32.icl")[number]
    for tutorial in sorted(dgus2.glob("tutorial-*")):
        for number, path in numbered(tutorial / "32").items():
            yield Image.open(path).convert("RGB"), library_jpegs(tutorial / "DWIN_SET" / "32.icl")[number]
    # No DWIN project has these, so they get the quality and sampling that the vendor's tool usually gives.
    for path in sorted((CORPUS / "topway" / "g2-monitor-art").glob("*.bmp"))[1::2]:
        source = Image.open(path).convert("RGB")
        yield source, encoded(source, quality=90, subsampling=2)


def sizes(work):
    cases = [(source, vendor, int(psnr(source, vendor) * 1000) / 1000) for source, vendor in held_out_backgrounds()]
    for n, case in enumerate(cases):
        case[0].save(work / f"{n}.png")
    vendor = sum(len(case[1]) for case in cases)
    peers = [[len(jpeg)] + [smallest_flat(source, least, *style) for style in ((False, True), (True, False), (True, True))]
             for source, jpeg, least in cases]
    flat, any_flat = sum(min(each[:3]) for each in peers), sum(map(min, peers))
    row(f"libjpeg with one step, {len(cases)} backgrounds", f"{flat} bytes, {flat / vendor:.3f} of the vendor's")
    row("The same, with 4:2:0 and fitted Huffman tables too", f"{any_flat} bytes, {any_flat / vendor:.3f} of the vendor's")
    for quantisers in ("fitted", "libjpeg"):
        (work / "panel.yaml").write_text(
            f"display: dgus2:1024x800\nsettings: {{quantisers: {quantisers}}}\nimages:\n" + "".join(
                f"  i{n}: {{file: {n}.png, as: icon, slot: 40, id: {n}, psnr: {case[2]}}}\n" for n, case in enumerate(cases)))
        cold(work, work / "out")
        ours = library_jpegs(next((work / "out" / "drive" / "DWIN_SET").glob("40*")))
        total = sum(map(len, ours.values()))
        met = total <= 0.92 * flat and all(psnr(source, ours[n]) >= least for n, (source, _, least) in enumerate(cases))
        row(f"panelc, `quantisers: {quantisers}`", f"{total} bytes, {total / vendor:.3f} of the vendor's, {total / flat:.3f} of one step",
            *(("at most 0.92 of one step", met) if quantisers == "fitted" else ()))


def write_art_pages(work, count, settings="{}", edited=None):
    """Pages of 800x480, each with its own background and four labels. One label of the `edited` page differs."""
    art = sorted((CORPUS / "topway" / "g2-monitor-art").glob("*.bmp"))
    lines = ["display: dgus2:800x480", f"settings: {settings}", "images:"]
    for n in range(count):
        if not (work / f"{n}.png").exists():
            shift = n // len(art)
            picture = Image.open(art[n % len(art)]).convert("RGB").crop((shift, shift, 800, 480)).resize((800, 480), Image.BICUBIC)
            for kind in ("png", "ppm"):
                picture.save(work / f"{n}.{kind}")
        lines.append(f"  i{n}: {n}.png")
    lines.append("pages:")
    for n in range(count):
        lines += [f"  p{n}:", "    host: true", f"    background: i{n}", "    widgets:"]
        texts = ["Another caption" if n == edited else f"Page {n}", "Pressure", "Flow rate", "Temperature"]
        lines += [f"      - {{type: label, box: [40, {100 + 60 * i}, 300, 36], text: {text}}}" for i, text in enumerate(texts)]
    (work / "panel.yaml").write_text("\n".join(lines) + "\n")


def cold_processor_seconds(work, description="panel.yaml", *options):
    shutil.rmtree(work / "out", ignore_errors=True)
    return processor_seconds(PANELC, "build", work / description, "-o", work / "out", *options)


def budget(work):
    write_art_pages(work, 32, "{flash_budget: 700KiB}")
    (work / "panel.yaml").rename(work / "fitted.yaml")
    write_art_pages(work, 32)

    def cjpeg():
        return sum(processor_seconds("cjpeg", "-optimize", "-quality", 90, "-sample", "1x1", "-outfile", work / "peer.jpg",
                                     work / f"{n}.ppm") for n in range(32))

    def starts():
        return sum(processor_seconds("cjpeg", "-outfile", work / "peer.jpg", work / "dot.ppm") for _ in range(31))

    Image.new("RGB", (1, 1)).save(work / "dot.ppm")
    whole, idle, free, fitted = medians(cjpeg, starts, lambda: cold_processor_seconds(work),
                                        lambda: cold_processor_seconds(work, "fitted.yaml"))
    peer = whole - idle
    row("`cjpeg -optimize`, 32 pages of 800x480", f"{peer * 1000:.0f} ms of processor time, and {idle * 1000:.0f} to start 31 more times")
    row("panelc, without a budget", f"{free * 1000:.0f} ms, {free / peer:.2f} times")
    row("panelc, fitted to 700 KiB", f"{fitted * 1000:.0f} ms, {fitted / peer:.2f} times", "at most 3", fitted / peer <= 3)


def gauges(work):
    for steps in (25, 50, 100):
        (work / "panel.yaml").write_text("variables: {v: {type: i16}}\npages:\n home:\n  widgets:\n" + "".join(
            f'  - {{type: gauge, box: [{155 * i}, 60, 150, 150], variable: v, steps: {steps}, color: "#{3 * i + 3}af"}}\n' for i in range(3)))
        dgus2, t5uic1 = medians(*(lambda family=family: cold_processor_seconds(work, "panel.yaml", "--display", f"{family}:480x272")
                                  for family in ("dgus2", "t5uic1")))
        row(f"Three gauges of {steps} steps on T5UIC1", f"{t5uic1 * 1000:.0f} ms, {t5uic1 / dgus2:.2f} times DGUS II's {dgus2 * 1000:.0f} ms",
            "at most 2", t5uic1 / dgus2 <= 2)


def check(work):
    def checked(edited):
        write_art_pages(work, 32, edited=edited)
        return processor_seconds(PANELC, "check", work / "panel.yaml")

    def built():
        write_art_pages(work, 32)
        return cold_processor_seconds(work)

    whole, same, edit = medians(built, lambda: checked(None), lambda: checked(7))
    row("`check` of 32 built pages", f"{same * 1000:.0f} ms, {same / whole:.3f} of a cold build", "at most 0.1", same / whole <= 0.1)
    row("The same, one label changed", f"{edit * 1000:.0f} ms, {edit / whole:.3f}")


def uploads(work):
    def blocks(count, settings="{}", edited=None):
        """The flash as the uploader sees it, and the bytes of the files."""
        write_art_pages(work, count, settings, edited)
        run(PANELC, "build", work / "panel.yaml", "-o", work / "out")
        files = {path.name: path.read_bytes() for path in (work / "out" / "drive" / "DWIN_SET").iterdir()}
        return {(name, at, data[at:at + BLOCK].rstrip(b"\0")) for name, data in files.items()
                for at in range(0, len(data), BLOCK)}, len(files["32_pages.icl"])

    for count in (16, 64):
        results = []
        for settings in ("{dgus2: {gaps: false}}", "{}"):
            before, size = blocks(count, settings)
            results.append((size, [len(blocks(count, settings, n)[0] - before) for n in range(count)]))
        (tight, tight_writes), (size, writes) = results
        row(f"One label changed on each of {count} pages in turn",
            f"median {statistics.median(writes):g} and mean {statistics.mean(writes):.1f} blocks, for {size / tight - 1:.0%} more flash; "
            f"without gaps, median {statistics.median(tight_writes):g} of {-(-tight // BLOCK)}",
            "at most 4, for 25%", statistics.median(writes) <= 4 and size <= 1.25 * tight)
