"""A stroke has one width, so the lines that an edit adds take that of the strokes they join."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Floats, Indices, leaders
from ..geometry.lines import Lines
from ..geometry.patches import groups_of
from ..graph.arms import Arms
from ..graph.pairing import Pairing


def with_one_width(
    lines: Lines, arms: Arms, pairs: Indices, pairing: Pairing
) -> tuple[Lines, Floats]:
    """Each line as wide as the longest part of its stroke; and what that width costs each arm.

    Each row of `pairs` joins two of the lines and arms, which are numbered in that order. Two arms
    that are paired with each other have paid at their node.
    """
    lengths = np.append(lines.lengths, arms.lengths)
    widths = np.append(lines.widths[lines.first], arms.widths)
    stroke = groups_of(pairs[pairs.min(axis=1) < len(lines)], len(widths))
    longest = leaders(lengths, stroke)[stroke]
    steps = pairing.width_step(widths, widths[longest], lengths, lengths[longest])
    return lines.moved(lines.points, widths[longest][lines.owner]), steps[len(lines) :]
