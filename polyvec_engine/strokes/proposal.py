"""From the graph to whole strokes: the steps of paper §5 in order."""

from __future__ import annotations

from ..band.ink import Ink
from ..geometry.lines import Lines
from ..topology.analysis import Topology
from .bridges import through_links, turning_links
from .centering import center
from .embedding import embed
from .ends import extend_ends
from .joining import join
from .trimming import cut_at_bends, trim


def propose_strokes(topologies: list[Topology], ink: Ink, centering: float) -> Lines:
    strands = [strand for topology in topologies for strand in topology.strands(ink)]
    if not strands:
        return Lines.of([], 0)

    # The stretches that can be trusted
    lines, shown = center(embed(strands, centering), ink)
    lines = center(trim(cut_at_bends(lines), shown), ink)[0].resampled()

    # What becomes of their ends
    lines = join(lines, through_links(lines, ink).cheapest()).resampled()
    return extend_ends(join(lines, turning_links(lines, ink).cheapest()).resampled(), ink)
