"""From the graph to whole strokes: the steps of paper §5 in order."""

from __future__ import annotations

from ..band.ink import Ink
from ..fit.centerline import Centerline
from ..geometry.lines import NONE
from ..topology.extract import Topology
from .assembly import assemble
from .centering import center
from .embedding import embed
from .ends import extend_ends, find_hosts, settle_ends
from .joining import join
from .kinship import Kinship, PenColors
from .links import through_links, turning_links
from .mending import mend
from .trimming import cut_at_bends, drop_covered, trim
from .welding import close_spikes, weld_ends


def find_centerlines(
    topologies: list[Topology], ink: Ink, centering: float, pens: PenColors
) -> list[Centerline]:
    strands = [strand for topology in topologies for strand in topology.strands(ink)]
    if not strands:
        return []

    # The stretches that can be trusted
    lines = center(embed(strands, centering), ink)
    lines = center(trim(cut_at_bends(lines), ink), ink)

    # What becomes of their ends
    lines, _ = drop_covered(*join(lines, {}, through_links(lines, ink)))
    lines, joints = join(lines, {}, turning_links(lines, ink, Kinship.of(lines, ink, pens)))
    lines, joints = drop_covered(lines, joints)
    lines = extend_ends(lines, joints, ink)
    lines, joints = close_spikes(lines, joints, Kinship.of(lines, ink, pens))

    # Their exact place, now that it is known which edge belongs to which stroke
    landed = find_hosts(lines) != NONE
    lines = center(center(lines, ink), ink)
    lines = settle_ends(lines, joints, landed, ink).resampled()

    # Whatever the ink joins, the strokes join
    lines, joints = mend(weld_ends(lines, joints, ink), joints, ink)
    return assemble(weld_ends(lines, joints, ink), joints, ink)
