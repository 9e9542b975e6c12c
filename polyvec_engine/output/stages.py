"""Pictures of the method's steps, for seeing why a trace came out as it did."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from skimage.measure import find_contours

from ..geometry.arrays import Points
from ..geometry.shapes import Stage
from ..topology.analysis import Topology
from ..topology.streamlines import find_seeds, whole_streamlines

EVERY = 2  # px between the frames that are drawn
SHOWN = 23  # seeds for each streamline that is drawn; a prime, to keep out of step with the rows
ARM = 0.8  # px: half the length of the dash for a root


def draw_stages(topologies: list[Topology]) -> tuple[Stage, ...]:
    painters = {"band": _band, "field": _field, "streamlines": _streamlines, "graph": _graph}
    return tuple(
        Stage(name, tuple(x.layer.to_image(line) for x in topologies for line in paint(x)))
        for name, paint in painters.items()
    )


def _band(topology: Topology) -> Iterable[Points]:
    return (ring @ [1j, 1] + (0.5 + 0.5j) for ring in find_contours(topology.layer.band, 0.5))


def _field(topology: Topology) -> Iterable[Points]:
    centers = np.repeat(topology.frames.grid.centers, 2)
    shown = (centers.real % EVERY < 1) & (centers.imag % EVERY < 1)
    return centers[shown, None] + topology.frames.roots[shown, None] * [-ARM, ARM]


def _streamlines(topology: Topology) -> Iterable[Points]:
    seeds = np.flatnonzero(find_seeds(topology.frames))[::SHOWN]
    return whole_streamlines(topology.frames, seeds, topology.layer.width)


def _graph(topology: Topology) -> Iterable[Points]:
    return (topology.graph.centers[chain] for chain in topology.graph.chains())
