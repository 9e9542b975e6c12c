"""Grey pictures and clean scans are read with less work, and others are not taken for them."""

import numpy as np
import pytest
from PIL import Image

from polyvec_engine import trace
from polyvec_engine.page.planes import fewest_channels
from polyvec_engine.page.sheet import cutout
from tests.drawings import render
from tests.scenes import SIZE, figure


def scan(paper=245):
    levels = np.asarray(render(figure(0), SIZE, 3.0, ink=40, paper=paper), float)
    levels += np.random.default_rng(0).normal(0, 2, levels.shape)
    return Image.fromarray(levels.clip(0, 255).astype(np.uint8))


def test_a_grey_scan_stored_in_colour_gives_the_same_curves():
    grey, stored = (trace(x).strokes for x in (scan(), scan().convert("RGB")))
    assert len(grey) == len(stored) > 0
    assert all(np.array_equal(a.curve, b.curve) for a, b in zip(grey, stored, strict=True))


def test_one_coloured_pixel_keeps_the_channels():
    image = scan().convert("RGB")
    assert fewest_channels(image).mode == "L"
    image.putpixel((1, 1), (200, 200, 199))
    assert fewest_channels(image) is image


def test_no_sheet_is_looked_for_in_a_clean_scan(monkeypatch):
    monkeypatch.setattr(cutout, "look_at", lambda _: pytest.fail("it was looked for"))
    assert cutout.find_sheet(scan()) is None


def test_a_small_cream_sheet_under_a_white_lid_is_found():
    sheet = scan(paper=235)
    lid = Image.new("L", (2 * sheet.width, 2 * sheet.height), 248)
    lid.paste(sheet, (sheet.width // 2, sheet.height // 2))
    found = cutout.find_sheet(lid)
    assert found.sides == 4
    assert found.mask.mean() == pytest.approx(0.25, abs=0.03)
