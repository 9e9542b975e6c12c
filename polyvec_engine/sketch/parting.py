"""From traced lines to strands, and from bundles back to lines."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, ranges
from ..geometry.lines import Lines
from ..geometry.sampling import darkness_at
from ..geometry.turns import sharp_turns
from .strand import Strand

HAIRPIN = np.radians(55)  # the turn at which a traced line may change its bundle,
REACH = 2.0  # within so many widths each way
HOOK = 3.0  # widths; a shorter last piece may be the flick with which the pencil left the paper
SLIGHT = 0.15  # of its line, at most; a greater part is a side of a small shape, such as a nose
STUB = 5.0  # widths; the width of a shorter line is mostly that of the knot that it lies in
PALEST = 0.1  # the least darkness that counts, so that no stroke is weightless


@dataclass(frozen=True)
class Piece:
    """The points `start` to `last` of the traced lines, which lie on one."""

    line: int
    start: int
    last: int
    ring: bool


def part(lines: Lines, ink: Ink) -> tuple[list[Piece], list[Strand]]:
    """The lines, parted at their corners."""
    widths = lines.mean(lines.widths) / ink.width
    breadths = np.where(lines.lengths < STUB * ink.width, np.minimum(widths, 1), widths)[
        lines.owner
    ]
    mass = np.maximum(darkness_at(ink.darkness, lines.points), PALEST) * breadths
    spread = (breadths - 1).clip(0) / 3
    cuts = np.flatnonzero(lines.breaks | sharp_turns(lines, round(REACH * ink.width), HAIRPIN))
    pieces: list[Piece] = []
    strands = []
    for start, last in pairwise(cuts.tolist()):
        line, own = int(lines.owner[start]), slice(start, last + 1)
        if line == lines.owner[last]:
            points = lines.points[own] / ink.width
            strands.append(
                Strand(points, mass[own], spread[own], widths[line], len(pieces)).evenly()
            )
            pieces.append(Piece(line, start, last, bool(lines.closed[line])))
    return pieces, strands


def kinship(pieces: list[Piece], bundles: list[Strand], pen: float) -> list[int]:
    """A number for each bundle, shared by untouched pieces that follow each other in a line.

    A hook at the end of a line stands alone.
    """
    kin, places = list(range(len(bundles))), {b.source: n for n, b in enumerate(bundles)}
    sizes = [piece.last - piece.start for piece in pieces]
    wholes = np.bincount([piece.line for piece in pieces], sizes)

    def is_hook(source: int) -> bool:
        piece = pieces[source]
        inner = all(
            other in places and pieces[other].line == piece.line
            for other in (source - 1, source + 1)
        )
        is_slight = sizes[source] < min(HOOK * pen, wholes[piece.line] * SLIGHT)
        return not inner and not piece.ring and is_slight

    for source in range(1, len(pieces)):
        both = source in places and source - 1 in places
        same = both and pieces[source].line == pieces[source - 1].line
        if same and not is_hook(source) and not is_hook(source - 1):
            kin[places[source]] = kin[places[source - 1]]
    return kin


def rejoin(
    lines: Lines, pieces: list[Piece], bundles: list[Strand], pen: float
) -> tuple[Lines, Floats]:
    """Lines again, and the mass of each. What was drawn once is as it was traced."""
    kept = [pieces[bundle.source] for bundle in bundles if bundle.source is not None]
    starts, lasts = np.array([(x.start, x.last) for x in kept], np.intp).reshape(-1, 2).T
    counts = lasts - starts + 1
    merged = [bundle for bundle in bundles if bundle.source is None]
    new = Lines.of([x.points * pen for x in merged], np.array([x.width * pen for x in merged]))
    masses = [x.mass.mean() for x in sorted(bundles, key=lambda x: x.source is None)]
    old = lines.taken(ranges(starts, counts), counts, counts < 0)
    return old + new.resampled(1.0), np.array(masses)
