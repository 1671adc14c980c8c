#!/usr/bin/env python3
"""Draws the pictures in this folder. Needs Pillow."""
import math
from pathlib import Path

from PIL import Image, ImageDraw

HERE = Path(__file__).parent
SCALE = 8  # Drawn this much larger and scaled down, for smooth edges.
GREEN, BLUE, AMBER, DIM, WHITE = "#4ade80", "#38bdf8", "#fbbf24", "#4b635c", "#ffffff"


class Icon:
    """A square picture with coordinates from -1 to 1."""

    def __init__(self, size, background=(0, 0, 0, 0)):
        self.size = size
        self.image = Image.new("RGBA", (size * SCALE, size * SCALE), background)
        self.pen = ImageDraw.Draw(self.image)

    def xy(self, x, y):
        return ((x + 1) * self.size * SCALE / 2, (y + 1) * self.size * SCALE / 2)

    def shape(self, points, color):
        self.pen.polygon([self.xy(*point) for point in points], fill=color)
        return self

    def disc(self, x, y, radius, color):
        self.pen.ellipse([self.xy(x - radius, y - radius), self.xy(x + radius, y + radius)], fill=color)
        return self

    def line(self, start, end, width, color):
        self.pen.line([self.xy(*start), self.xy(*end)], fill=color, width=round(width * self.size * SCALE / 2))
        return self.disc(*start, width / 2, color).disc(*end, width / 2, color)

    def done(self):
        return self.image.resize((self.size, self.size), Image.LANCZOS)


def turned(points, degrees):
    c, s = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return [(x * c - y * s, x * s + y * c) for x, y in points]


def petal(start, end, width):
    side = [(start + (end - start) * i / 40, width * math.sin(math.pi * i / 40) ** 0.8) for i in range(40)]
    return side + [(end, 0)] + [(x, -y) for x, y in reversed(side)]


def leaf(size, color, vein):
    icon = Icon(size).shape(turned(petal(-0.85, 1.2, 0.58), -45), color)
    return icon.line((-0.85, 0.85), (-0.5, 0.5), 0.13, color).line((-0.42, 0.42), (0.35, -0.35), 0.09, vein).done()


def drop(size, color):
    curve = [math.pi * i / 40 for i in range(80)]
    return Icon(size).shape([(0.86 * math.sin(t) * math.sin(t / 2), -0.88 * math.cos(t)) for t in curve], color).done()


def sun(size, color):
    icon = Icon(size).disc(0, 0, 0.42, color)
    for ray in range(8):
        icon.line(*turned([(0.64, 0), (0.86, 0)], 45 * ray), 0.14, color)
    return icon.done()


def fan(size, degrees):
    icon = Icon(size)
    for blade in range(4):
        icon.shape(turned([(x, y + 0.22 * x * x) for x, y in petal(0.14, 0.92, 0.2)], degrees + 90 * blade), GREEN)
    return icon.disc(0, 0, 0.13, WHITE).done()


def sliders(size):
    icon = Icon(size)
    for y, x in ((-0.6, -0.3), (0, 0.4), (0.6, -0.1)):
        icon.line((-0.85, y), (0.85, y), 0.14, WHITE).disc(x, y, 0.24, WHITE)
    return icon.done()


def tiles(size):
    icon = Icon(size)
    for x in (-0.85, 0.1):
        for y in (-0.85, 0.1):
            icon.pen.rounded_rectangle([icon.xy(x, y), icon.xy(x + 0.75, y + 0.75)], 2.5 * SCALE, fill=WHITE)
    return icon.done()


def backdrop():
    image = Image.new("RGB", (1024, 600))
    for y in range(600):
        image.paste(tuple(round(a + (b - a) * y / 599) for a, b in ((16, 8), (40, 22), (34, 20))), (0, y, 1024, y + 1))
    return image


pictures = {
    "leaf": leaf(40, GREEN, "#0d201b"), "pump_on": drop(56, BLUE), "pump_off": drop(56, DIM),
    "lamp_on": sun(56, AMBER), "lamp_off": sun(56, DIM), "tab_overview": tiles(24), "tab_climate": sliders(24),
    "tab_system": leaf(24, WHITE, (0, 0, 0, 0)), "backdrop": backdrop(), "stamp": leaf(64, "#000000", WHITE),
    **{f"fan/{frame}": fan(56, 15 * frame) for frame in range(6)},
}
(HERE / "fan").mkdir(exist_ok=True)
for name, picture in pictures.items():
    picture.save(HERE / f"{name}.png", optimize=True)
