"""Banded, positive definite systems. SciPy's wrapper costs more than a small one, and to import."""

from __future__ import annotations

import numpy as np
from scipy.linalg.lapack import dpbsv, dptsv

from .arrays import Floats, Points


def solve_bands(bands: Floats, pull: Floats) -> Floats:
    """Row k of `bands` ties each unknown to the one k places on."""
    if len(bands) == 2 and len(pull) > 1:
        *_, values, failed = dptsv(bands[0], bands[1, :-1], pull)
    else:
        _, values, failed = dpbsv(bands, pull, lower=True)
    if failed:
        raise np.linalg.LinAlgError("a banded system is not positive definite")
    return values


def solve_points(bands: Floats, pull: Points) -> Points:
    x, y = solve_bands(bands, np.column_stack([pull.real, pull.imag])).T
    return x + 1j * y
