"""Pictures of the method's steps, for seeing why a trace came out as it did."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from skimage.measure import find_contours

from .arrays import Points
from .drawing import Stage
from .field.frames import Frames
from .raster.ink import Ink
from .topology.bundles import Graph
from .topology.streamlines import Streamlines

EVERY = 2  # px between the frames that are drawn
ARM = 0.8  # px: half the length of the dash for a root


def draw_stages(
    ink: Ink, frames: Frames, streamlines: Streamlines, graph: Graph
) -> tuple[Stage, ...]:
    def stage(name: str, lines: Iterable[Points]) -> Stage:
        return Stage(name, tuple(ink.to_image(line) for line in lines if len(line) > 1))

    outlines = (ring @ [1j, 1] + (0.5 + 0.5j) for ring in find_contours(ink.band, 0.5))
    return (
        stage("band", outlines),
        stage("field", _dashes(frames)),
        stage("streamlines", (line[np.diff(line, prepend=0) != 0] for line in streamlines.samples)),
        stage("graph", (graph.centers[chain] for chain in graph.chains())),
    )


def _dashes(frames: Frames) -> Points:
    centers = np.repeat(frames.grid.centers, 2)
    shown = (centers.real % EVERY < 1) & (centers.imag % EVERY < 1)
    return centers[shown, None] + frames.roots[shown, None] * [-ARM, ARM]
