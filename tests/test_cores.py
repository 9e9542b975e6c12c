"""One large drawing is shared among processes, and only on request."""

import os
import pickle
from dataclasses import replace

import numpy as np
import pytest

from polyvec_engine import Options, TraceError, trace
from polyvec_engine.band import islands
from polyvec_engine.band.finding import find_ink
from polyvec_engine.cores import Cores
from polyvec_engine.image.decode import decode
from tests.drawings import circle, line, render
from tests.traces import assert_same_strokes

TRUTH = [
    stroke
    for at in (x + 1j * y for x in range(60, 400, 110) for y in (60, 170))
    for stroke in (circle(at, 30), line(at - 42 - 20j, at + 42 + 20j))
]


@pytest.fixture
def image(monkeypatch):
    """Small, and yet traced in several parts."""
    monkeypatch.setattr(islands, "USUAL_SIZE", 2000)
    return render(TRUTH, (450, 230))


def test_the_parts_hold_each_pixel_of_the_band_once(image):
    ink = find_ink(decode(image), Options())
    held, own = 0 * ink.band, islands.split_ink(ink)
    for part in own:
        held[part.window] += part.ink.band
    assert len(own) > 2
    assert (held == ink.band).all()


@pytest.mark.parametrize("count", [3, 5, 7])
def test_many_small_marks_are_shared_evenly_between_two_cores(count, monkeypatch):
    marks = [line(complex(x, 10), complex(x, 40)) for x in range(10, 850, 20)]
    ink = find_ink(decode(render(marks, (860, 50))), Options())
    monkeypatch.setattr(islands, "USUAL_SIZE", ink.band.sum() / count)
    assert len(islands.split_ink(ink)) in (count - 1, count + 1)


def test_enlarged_ink_counts_as_the_pixels_that_it_has_in_the_image(monkeypatch):
    ink = find_ink(decode(render(TRUTH, (450, 230), 1.2)), Options())
    monkeypatch.setattr(islands, "USUAL_SIZE", ink.band.sum() / ink.scale**2 / 2)
    assert ink.scale > 2 and len(islands.split_ink(ink)) == 2


@pytest.mark.parametrize("width", [1.2, 4], ids=["enlarged", "as it is"])
def test_ink_travels_to_a_process_whole_but_without_its_paper(width):
    ink = find_ink(decode(render(TRUTH, (450, 230), width)), Options())
    parcel = pickle.dumps(replace(ink, light=None))
    copy = pickle.loads(parcel)
    assert len(parcel) < ink.darkness.nbytes / 2
    assert (ink.original is not None) == (width < 2)
    for sent, got in (ink, copy), (ink.original or ink, copy.original or copy):
        assert (got.width, got.scale, got.origin) == (sent.width, sent.scale, sent.origin)
        for name in ("darkness", "band", "solid"):
            np.testing.assert_array_equal(getattr(got, name), getattr(sent, name), strict=True)


def test_the_result_is_the_same_on_any_number_of_cores(image):
    drawings = [trace(image, jobs=jobs) for jobs in (1, 2, 3)]
    assert len({drawing.to_svg() for drawing in drawings}) == 1
    assert_same_strokes(drawings[0].strokes, TRUTH)


def test_no_process_starts_unless_it_is_asked_for(image, monkeypatch):
    monkeypatch.setattr("multiprocessing.process.BaseProcess.start", lambda _: pytest.fail())
    assert len(trace(image).strokes) == len(TRUTH)
    with pytest.raises(pytest.fail.Exception):
        trace(image, jobs=2)


def test_a_worker_that_dies_gives_a_sentence():
    with pytest.raises(TraceError), Cores(2) as cores:
        cores.map(os._exit, [3, 3])


@pytest.mark.parametrize("jobs", [0, 1.5, "2"])
def test_jobs_must_be_a_count(image, jobs):
    with pytest.raises(TraceError, match="jobs must be 1 or more"):
        trace(image, jobs=jobs)
