"""From traced lines to strands, and from bundles back to lines."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from ..band.ink import Ink
from ..fit.centerline import Centerline
from ..geometry.sampling import darkness_at
from .edit import section
from .strand import Strand, distances

HAIRPIN = np.radians(75)  # a turn within two widths at which a traced line may change its bundle
HOOK = 3.0  # widths; a shorter last piece may be the flick with which the pencil left the paper
STUB = 5.0  # widths; the width of a shorter line is mostly that of the knot that it lies in
PALEST = 0.1  # the least darkness that counts, so that no stroke is weightless


@dataclass(frozen=True)
class Piece:
    """Points `start` to `last` of a traced line."""

    line: int
    start: int
    last: int
    ring: bool


def cut(lines: list[Centerline], ink: Ink) -> tuple[list[Piece], list[Strand]]:
    """The lines, parted at their corners."""
    pieces: list[Piece] = []
    strands = []
    for index, line in enumerate(lines):
        cuts = sorted({0, len(line.points) - 1, *line.corners, *_hairpins(line, ink.width)})
        breadth = line.width / ink.width
        if len(line.points) < STUB * ink.width:
            breadth = min(breadth, 1)
        mass = np.maximum(darkness_at(ink.darkness, line.points), PALEST) * breadth
        spread = np.full(len(mass), max(breadth - 1, 0) / 3)
        for start, last in zip(cuts, cuts[1:], strict=False):
            own = slice(start, last + 1)
            points, width = line.points[own] / ink.width, line.width / ink.width
            strands.append(Strand(points, mass[own], spread[own], width, len(pieces)).evenly())
            pieces.append(Piece(index, start, last, line.closed))
    return pieces, strands


def _hairpins(line: Centerline, width: float) -> list[int]:
    points, arm = line.points, round(1.5 * width)
    if len(points) <= 2 * arm:
        return []
    chords = points[arm:] - points[:-arm]
    turn = np.abs(np.angle(chords[arm:] * chords[:-arm].conj()))
    peaks = (turn > HAIRPIN) & (turn == ndimage.maximum_filter1d(turn, 2 * arm + 1))
    found = (np.flatnonzero(peaks) + arm).tolist()
    return [at for at in found if all(abs(at - corner) > arm for corner in line.corners)]


def kinship(pieces: list[Piece], bundles: list[Strand], pen: float) -> list[int]:
    """A number for each bundle, shared by untouched pieces that follow each other in a line.

    A hook at the end of a line stands alone.
    """
    kin, places = list(range(len(bundles))), {b.source: n for n, b in enumerate(bundles)}

    def is_hook(source: int) -> bool:
        piece = pieces[source]
        inner = all(
            other in places and pieces[other].line == piece.line
            for other in (source - 1, source + 1)
        )
        return not inner and not piece.ring and piece.last - piece.start < HOOK * pen

    for source in range(1, len(pieces)):
        both = source in places and source - 1 in places
        same = both and pieces[source].line == pieces[source - 1].line
        if same and not is_hook(source) and not is_hook(source - 1):
            kin[places[source]] = kin[places[source - 1]]
    return kin


def rejoin(
    lines: list[Centerline], pieces: list[Piece], bundles: list[Strand], pen: float
) -> list[Centerline]:
    """Lines again. What was drawn once is as it was traced."""
    spans: list[Piece] = []
    for source in sorted(bundle.source for bundle in bundles if bundle.source is not None):
        piece = pieces[source]
        if spans and (spans[-1].line, spans[-1].last) == (piece.line, piece.start):
            piece = replace(piece, start=spans.pop().start)
        spans.append(piece)
    result = [section(lines[span.line], span.start, span.last) for span in spans]
    for bundle in bundles:
        if bundle.source is None:
            along = distances(bundle.points) * pen
            at = np.linspace(0, along[-1], round(along[-1]) + 2)
            result.append(Centerline(np.interp(at, along, bundle.points) * pen, bundle.width * pen))
    return result
