#!/usr/bin/env python3
"""Draws the pictures and the face in this folder. Needs Pillow."""
import colorsys
import math
from pathlib import Path

from PIL import Image, ImageDraw

HERE = Path(__file__).parent
SIDE = 192  # Larger than on any screen, so that panelc only scales down.
AMBER, GREY = "#ffb000", "#505860"


def save(name, draw, background="black"):
    """`draw` gets a pen on a square of 12 by 12 units, and the size of a unit."""
    large = Image.new("RGBA", (4 * SIDE, 4 * SIDE), background)
    draw(ImageDraw.Draw(large), SIDE // 3)
    large.resize((SIDE, SIDE), Image.BOX).save(HERE / f"{name}.png", optimize=True)


def disc(pen, unit, x, y, radius, color):
    pen.ellipse([unit * edge for edge in (x - radius, y - radius, x + radius, y + radius)], fill=color)


def die(pips):
    """No pip of one face lies where another face has one, so a frame that is not cleared shows."""
    def draw(pen, unit):
        pen.rectangle([0, 0, 12 * unit - 1, 12 * unit - 1], outline=GREY, width=unit // 2)
        for x, y in pips:
            disc(pen, unit, x, y, 1.4, "white")
    return draw


def half_gauge(pen, unit):
    box = [0, 0, 12 * unit - 1, 12 * unit - 1]
    for start, end, color in ((-135, 135, GREY), (-135, 0, AMBER)):
        pen.arc(box, start - 90, end - 90, color, unit)
        for angle in map(math.radians, (start, end)):
            disc(pen, unit, 6 + 5.5 * math.sin(angle), 6 - 5.5 * math.cos(angle), 0.5, color)


def test_card(pen, unit):
    """Flat colours, a gradient and ever finer lines, which between them need every quantiser."""
    for x in range(6):
        hue = tuple(round(255 * part) for part in colorsys.hsv_to_rgb(x / 6, 1, 1))
        pen.rectangle([2 * x * unit, 0, (2 * x + 2) * unit, 4 * unit], fill=hue)
    for x in range(12 * unit):
        pen.line([x, 4 * unit, x, 7 * unit], fill=(x * 256 // (12 * unit),) * 3)
    for x in range(6):
        pen.rectangle([(2 * x + 0.5) * unit, 8 * unit, (2 * x + 1.7 - x / 5) * unit, 12 * unit], fill="white")
    disc(pen, unit, 6, 5.5, 2, AMBER)


def face():
    """A BDF face of 16 pixels: a letter F, then U+0100 as its mirror image, which is the last character."""
    rows = [0, 0, 0x7E, 0x7E, 0x60, 0x60, 0x7C, 0x7C, 0x60, 0x60, 0x60, 0x60, 0x60, 0x60, 0, 0]
    glyphs = {ord("F"): rows, 0x100: [int(f"{row:08b}"[::-1], 2) for row in rows]}
    lines = ["STARTFONT 2.1", "FONT probe", "SIZE 16 72 72", "FONTBOUNDINGBOX 8 16 0 -2", "STARTPROPERTIES 5",
             "PIXEL_SIZE 16", "FONT_ASCENT 14", "FONT_DESCENT 2", 'CHARSET_REGISTRY "ISO10646"', 'CHARSET_ENCODING "1"',
             "ENDPROPERTIES", f"CHARS {len(glyphs)}"]
    for code, bitmap in glyphs.items():
        lines += [f"STARTCHAR U{code:04X}", f"ENCODING {code}", "SWIDTH 500 0", "DWIDTH 8 0", "BBX 8 16 0 -2", "BITMAP",
                  *(f"{row:02X}" for row in bitmap), "ENDCHAR"]
    (HERE / "short.bdf").write_text("\n".join(lines + ["ENDFONT", ""]))


for number, pips in enumerate(([(6, 6)], [(2.5, 6), (9.5, 6)], [(6, 2.5), (3, 9.5), (9, 9.5)]), 1):
    save(f"pips_{number}", die(pips))
save("half_gauge", half_gauge, (0, 0, 0, 0))
save("dot", lambda pen, unit: disc(pen, unit, 6, 6, 3, "white"))
save("card", test_card)
face()
