"""The fit: descents place the strokes, and between them moves change which they are."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, Mask
from ..geometry.lines import Lines
from ..geometry.splicing import cut
from ..options import Options
from .additions import propose_additions
from .canvas import Canvas
from .cost import Account
from .descent import descend, resume
from .fills import covered, propose_fills
from .landing import land_ends, snap
from .leaks import seal
from .redrawing import redraw
from .relinking import relink, with_corners
from .removals import needless, on_paper
from .softness import first_softness
from .splits import find_steps, narrowed
from .swelling import within_band
from .through import run_through
from .verdict import Verdict, judge

FIRST_STEPS, LAST_STEPS = 2, 2  # of descent, before the moves and after them


@dataclass(frozen=True, eq=False)
class Fit:
    lines: Lines
    levels: Floats  # how dark each line is
    filled: Mask | None  # the ink that a fill explains better
    verdict: Verdict


def fit_strokes(lines: Lines, ink: Ink, options: Options) -> Fit:
    canvas = Canvas.of(ink, options.varying_width)
    lines = within_band(lines, canvas) if canvas.loose and len(lines) else lines
    softness = first_softness(lines, canvas)
    account = Account(descend(lines, canvas, softness, FIRST_STEPS, wary=True), canvas)
    for number, (move, steps) in enumerate(LOOSE_ROUNDS if canvas.loose else ROUNDS):
        if move is _redraw and options.merge:  # a bundle's strands are not to be told apart
            continue
        lines = move(account) if len(account.lines) else _repair(account)
        if lines is not account.lines:
            account = Account(resume(account.painting, lines, canvas, steps, not number), canvas)

    gone = needless(account)
    may_fill = options.solids != "centerline" and not options.merge  # a fused bundle is a line
    area = propose_fills(account) if may_fill else None
    if area is not None:
        gone |= covered(account, area)
        canvas = Canvas.of(ink.with_solid(area), canvas.loose)
    lines = cut(account.lines, without=gone)[0]
    if not len(lines):
        return Fit(lines, np.zeros(0), area, Verdict())
    lines = land_ends(with_corners(lines), account)
    account = Account(descend(lines, canvas, account.painting.softness, LAST_STEPS), canvas)
    lines = seal(snap(account.lines), account)
    twins = account.lines.owner[
        account.lines.nearest(lines.points[lines.first + lines.counts // 2])[1]
    ]
    levels = account.lines.mean(account.painting.levels)[twins]
    return Fit(replace(lines), levels, area, judge(account))


def _untangle(account: Account) -> Lines:
    return run_through(narrowed(account), account)


def _split_and_repair(account: Account) -> Lines:
    """A stroke whose width is about to change is judged again afterwards."""
    at, widths = find_steps(account)
    lines = account.lines
    waiting = widths != lines.widths
    gone, added = needless(account) | on_paper(account) & ~waiting, propose_additions(account)
    if waiting.any() and len(added):
        added = added.select(added.mean(waiting[lines.nearest(added.points)[1]] * 1.0) < 0.5)
    if (at | gone).any():
        lines = cut(replace(lines, widths=widths), at, gone)[0]
    return lines + added


def _repair(account: Account) -> Lines:
    lines = account.lines
    gone = needless(account) | on_paper(account)
    return (cut(lines, without=gone)[0] if gone.any() else lines) + propose_additions(account)


def _redraw(account: Account) -> Lines:
    lines, canvas = redraw(account, ((relink, 0), (_repair, 2))), account.canvas
    if lines is account.lines:
        return lines
    return relink(Account(descend(lines, canvas, account.painting.softness, 0), canvas))


# Each move, and the steps of descent after it. One that changes nothing returns the same lines.
ROUNDS = (
    (_untangle, 1),
    (_split_and_repair, 2),
    (relink, 1),
    (_untangle, 1),
    (_repair, 2),
    (_redraw, 2),
    (relink, 0),
)
LOOSE_ROUNDS = (*ROUNDS[:-1], (_repair, 2), ROUNDS[-1])  # widths have more to settle
