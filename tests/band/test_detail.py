"""An image with too much line is refused from an estimate, which spares a drawing that fits."""

import numpy as np
import pytest
from PIL import Image

from polyvec_engine import TraceError, trace
from polyvec_engine.band import detail, finding


def grid(side, width, pitch):
    paper = np.full((side, side), 255, np.uint8)
    inked = np.arange(side) % pitch < width
    paper[inked] = paper[:, inked] = 0
    return paper


def test_a_dense_grid_is_refused_before_all_of_it_is_read(monkeypatch):
    monkeypatch.delattr(finding, "read_page")
    with pytest.raises(TraceError, match="too much detail"):
        trace(grid(6000, 2, 10))


def test_a_dense_scan_is_refused_before_its_band_is_sought(monkeypatch):
    monkeypatch.setattr(detail, "MAX_BAND", 10_000)
    monkeypatch.delattr(finding, "find_band")
    grain = np.random.default_rng(0).normal(30, 4, (400, 400))
    with pytest.raises(TraceError, match="too much detail"):
        trace((0.7 * grid(400, 3, 14) + grain).astype(np.uint8))


@pytest.mark.parametrize(("width", "pitch"), [(2, 50), (10, 50)], ids=["sparse", "broad"])
def test_a_grid_within_the_limit_passes(width, pitch):
    assert detail.check_sample(Image.fromarray(grid(6000, width, pitch))) is None
