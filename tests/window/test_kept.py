"""A result from kept stages is the command's, and no more runs again than must."""

from dataclasses import replace

import numpy as np
import pytest

from polyvec_engine import Options, TraceError, trace
from polyvec_engine.options import SETTINGS
from polyvec_engine.pipeline import read_ink
from polyvec_engine.window.kept import STAGES, Kept
from tests.drawings import circle, line, render
from tests.styles import pencil
from tests.window.samples import subject, two_pens

# A value for each setting, and the settings beside which it has an effect.
CHANGES = {
    "threshold": (0.7, {}),
    "remove_ruling": (True, {}),
    "drop_color": ("red", {}),
    "only_color": ("red", {}),
    "solids": ("hatch", {}),
    "merge": (0.9, {"merge": 0.1}),
    "close_gaps": (14, {"regions": True}),
    "min_length": (20, {"paint": True}),
    "field_smoothness": (0.1, {"stages": True}),
    "field_regularity": (10, {"stages": True}),
    "hole_size": (1000, {}),
    "centering": (10, {}),
    "smoothing": (10, {"regions": True}),
    "tolerance": (3, {"paint": True}),
    "polylines": (True, {}),
    "stroke_width": (1, {}),
    "weight": (2, {"regions": True, "paint": True}),
    "color": ("blue", {}),
    "varying_width": (True, {}),
    "paint": (True, {"regions": True}),
    "regions": (True, {}),
    "exact_shapes": (True, {}),
    "straighten": (True, {}),
    "paper_size": ("A4", {}),
    "dpi": (300, {}),
    "width": ("10mm", {}),
    "known_length": ("0,0,100,0=1mm", {}),
    "scale": ("1:5", {"dpi": 300}),
    "order": ("hand", {"regions": True}),
    "right_to_left": (True, {"order": "hand", "retrace": True}),
    "retrace": (True, {}),
    "continuous": (True, {"solids": "hatch"}),
    "hatch_spacing": (9, {"solids": "hatch"}),
    "hatch_angle": (0, {"solids": "hatch"}),
    "dashes": ("marks", {}),
    "mark_doubts": (True, {}),
    "stages": (True, {}),
}
CASES = [(name, *CHANGES[name]) for name in SETTINGS]
CASES += [
    ("solids", "centerline", {}),
    ("merge", 0.4, {}),
    ("paint", True, {"only_color": "black"}),
]


def outcome(work):
    try:
        drawing = work()
    except TraceError as error:
        return str(error)
    return drawing.to_svg(), drawing.notes


@pytest.fixture(scope="module")
def kept():
    """One for all cases, so that a stage which spoils a kept result shows too."""
    return Kept(subject())


@pytest.mark.parametrize(("name", "value", "beside"), CASES, ids=[case[0] for case in CASES])
def test_after_a_change_the_result_is_that_of_a_whole_trace(kept, name, value, beside):
    kept.drawing(Options(**beside))
    options = Options(**{**beside, name: value})
    assert outcome(lambda: kept.drawing(options)) == outcome(lambda: trace(two_pens(), options))


def test_only_the_stages_after_a_change_run_again():
    ran, options = [], Options()
    kept = Kept(subject(), ran.append)
    kept.drawing(options)
    for change, stages in [
        ({}, ""),
        ({"weight": 2}, "route"),
        ({"smoothing": 3}, "shapes route"),
        ({"regions": True}, "areas"),
        ({"order": "hand"}, "route"),
        ({"paint": True}, "areas"),
        ({"solids": "hatch"}, "shapes areas"),
        ({"drop_color": "red"}, "ink graph shapes areas"),
        ({"threshold": 0.4}, "pens ink graph shapes areas"),
    ]:
        ran.clear()
        kept.drawing(options := replace(options, **change))
        assert ran == stages.split()
    assert set(" ".join(STAGES.values()).split()) <= set(SETTINGS)


STROKES = [circle(60 + 60j, 40), line(20 + 110j, 180 + 20j)]


@pytest.mark.parametrize(
    "image",
    [render(STROKES, (200, 130), 4, ink=150), pencil(STROKES, (200, 130), 4.0).image],
    ids=["pale", "pencil"],
)
def test_the_threshold_that_was_found_gives_about_the_same_ink(image):
    picture = subject(image).picture
    found = read_ink(picture, Options())
    given = read_ink(picture, Options(threshold=found.threshold))
    areas = [np.count_nonzero(ink.band) / ink.scale**2 for ink in (found, given)]
    assert given.threshold == found.threshold > 0
    assert areas[1] == pytest.approx(areas[0], rel=0.15)
