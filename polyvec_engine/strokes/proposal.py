"""From the graph to the first strokes: the steps of paper §5 in order."""

from __future__ import annotations

from ..band.ink import Ink
from ..geometry.lines import Lines
from ..topology.analysis import Topology
from .bridges import bridge
from .centering import center
from .embedding import embed
from .ends import extend_ends
from .trimming import trim


def propose_strokes(topologies: list[Topology], ink: Ink, centering: float) -> Lines:
    strands = [strand for topology in topologies for strand in topology.strands(ink)]
    if not strands:
        return Lines.of([], 0)

    lines, shown = center(embed(strands, centering), ink)
    trusted = trim(lines, shown).resampled()
    return extend_ends(bridge(trusted, ink).resampled(), ink).resampled()
