"""Writes colr0.ttf and colr1.ttf into the working folder. Each letter is a square of one em, painted in its own way."""
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen

RED, BLUE, TEXT = 0, 1, 0xFFFF


def box(left, right):
    pen = TTGlyphPen(None)
    if left < right:
        pen.moveTo((left, 0))
        for point in (left, 1000), (right, 1000), (right, 0):
            pen.lineTo(point)
        pen.closePath()
    return pen.glyph()


def save(path, paints):
    shapes = {".notdef": box(0, 0), "whole": box(0, 1000), "left": box(0, 500), **{name: box(0, 0) for name in paints}}
    face = FontBuilder(1000)
    face.setupGlyphOrder(list(shapes))
    face.setupCharacterMap({ord(name): name for name in paints})
    face.setupGlyf(shapes)
    face.setupHorizontalMetrics({name: (1000, 0) for name in shapes})
    face.setupHorizontalHeader(ascent=1000, descent=0)
    face.setupNameTable({"familyName": "Squares", "styleName": "Regular"})
    face.setupOS2()
    face.setupPost()
    face.setupCPAL([[(1, 0, 0, 1), (0, 0, 1, 1)]])
    face.setupCOLR(paints)
    face.save(path)


def solid(color):
    return {"Format": 2, "PaletteIndex": color, "Alpha": 1}


def shape(name, paint):
    return {"Format": 10, "Glyph": name, "Paint": paint}


line = {"ColorStop": [(0, RED), (1, BLUE)]}
red_left = shape("left", solid(RED))
save("colr0.ttf", {"A": [("whole", BLUE), ("left", RED)], "B": [("whole", TEXT)]})
save("colr1.ttf", {
    "A": {"Format": 1, "Layers": [shape("whole", solid(BLUE)), red_left]},
    "B": shape("whole", solid(TEXT)),
    "C": shape("whole", {"Format": 4, "ColorLine": line, "x0": 0, "y0": 0, "x1": 1000, "y1": 0, "x2": 0, "y2": 1000}),
    "D": shape("whole", {"Format": 6, "ColorLine": line, "x0": 500, "y0": 500, "r0": 100, "x1": 500, "y1": 500, "r1": 400}),
    "E": {"Format": 14, "Paint": red_left, "dx": 500, "dy": 0},
    "F": {"Format": 26, "Paint": red_left, "angle": 90, "centerX": 500, "centerY": 500},
    "G": {"Format": 32, "SourcePaint": solid(BLUE), "CompositeMode": "src_in", "BackdropPaint": red_left},
    "H": {"Format": 12, "Paint": {"Format": 16, "Paint": red_left, "scaleX": 1, "scaleY": 0.5},
          "Transform": (1, 0, 0, 1, 500, 500)},
    "I": shape("whole", {"Format": 8, "ColorLine": line, "centerX": 0, "centerY": 0, "startAngle": 0, "endAngle": 90}),
})
