"""Sums over stretches of an array. A sparse product takes a third of the time of `np.bincount`."""

from __future__ import annotations

import numpy as np
from scipy.sparse import csr_matrix

from .arrays import Floats, Indices


class Sums:
    """Stretch n runs from bounds[n] up to bounds[n + 1], and may be empty."""

    def __init__(self, bounds: Indices) -> None:
        size = int(bounds[-1])
        self._ones = np.ones(size, np.float32)
        places = np.arange(size, dtype=np.int32), bounds.astype(np.int32)
        self._matrix = csr_matrix((self._ones, *places), (len(bounds) - 1, size))

    def of(self, values: Floats, weights: Floats | None = None) -> Floats:
        """Of `values`, each times its weight."""
        self._matrix.data = self._ones if weights is None else weights
        return self._matrix @ values
