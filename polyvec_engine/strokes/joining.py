"""Stringing lines together along their links."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask, Points, disjoint_pairs
from ..geometry.lines import Lines
from ..geometry.splicing import splice


@dataclass(frozen=True, eq=False)
class Links:
    pairs: Indices  # a row of two ends for each link
    paths: Points  # a row from the one to the other; all of it the vertex, for a corner
    sharp: Mask
    costs: Floats

    def __getitem__(self, which: Indices | Mask) -> Links:
        return Links(*(values[which] for values in vars(self).values()))

    def __add__(self, other: Links) -> Links:
        return Links(
            *map(np.concatenate, zip(vars(self).values(), vars(other).values(), strict=True))
        )

    def cheapest(self) -> Links:
        """At most one link for each end."""
        order = np.argsort(self.costs, kind="stable")
        return self[order[disjoint_pairs(self.pairs[order].tolist())]]


def join(lines: Lines, links: Links) -> Lines:
    """Merge the linked lines, and bring those that form a corner up to its vertex."""
    stops = lines.points[lines.ends]
    stops[links.pairs] = links.paths[:, [0, -1]]
    smooth = links[~links.sharp]
    count, size = smooth.paths.shape
    start, stop = lines.widths[lines.ends[smooth.pairs]].T
    widths = np.linspace(start, stop, size).T
    bridges = Lines(smooth.paths.ravel(), np.full(count, size), smooth.sharp, widths.ravel())
    piers = np.column_stack([smooth.pairs.ravel(), 2 * len(lines) + np.arange(2 * count)])
    pairs = np.vstack([piers, links.pairs[links.sharp]])
    return splice(lines.ending_at(stops) + bridges, pairs, np.arange(len(pairs)) >= len(piers))[0]
