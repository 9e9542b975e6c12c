"""Drawings for the window, and waiting for it."""

import numpy as np
from PIL import Image, ImageDraw

from polyvec_engine.image.decode import decode
from polyvec_engine.inkscape.placing import Subject
from tests.drawings import circle, line, polyline, render
from tests.programs import wait_until

SIZE = 200, 130
RED = (220, 30, 30)


def two_pens():
    """Black lines round a painted area, with a gap, a scrap and a solid patch; and a red line."""
    wave = np.linspace(15, 110, 60) + 1j * (112 + 3 * np.sin(np.linspace(0, 14, 60)))
    black = [circle(45 + 45j, 30), polyline(95 + 15j, 95 + 60j, 130 + 60j), wave]
    black += [line(138 + 60j, 185 + 60j), line(20 + 92j, 29 + 92j)]
    ground = Image.new("RGB", SIZE, "white")
    ImageDraw.Draw(ground).ellipse((15, 15, 75, 75), (250, 220, 120))
    ImageDraw.Draw(ground).rectangle((140, 85, 180, 118), "black")
    layers = [
        render(strokes, SIZE, 3, ink=ink, paper=[255] * 3)
        for strokes, ink in ((black, (0, 0, 0)), ([line(115 + 18j, 185 + 38j)], RED))
    ]
    return Image.fromarray(np.min([np.asarray(each) for each in (ground, *layers)], axis=0))


def subject(image=None, **more):
    return Subject(decode(image or two_pens()), **more)


def settled(session):
    wait_until(lambda: session.step() or not session.busy)
    return session.state.drawing
