"""The fit: descents place the strokes, and between them moves change which they are."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..band.ink import Ink
from ..geometry.lines import Lines
from ..geometry.splicing import cut
from ..options import Options
from .additions import propose_additions
from .canvas import Canvas
from .centerline import Centerline, unpack
from .cost import Account
from .descent import descend, find_hosts
from .fills import covered, propose_fills
from .landing import land_ends, snap
from .leaks import seal
from .painting import SHARPEST
from .pens import PenColors, as_painted, find_color_changes
from .relinking import relink, with_corners
from .removals import needless, on_paper
from .splits import find_steps, narrowed
from .through import run_through
from .verdict import Verdict, judge

FIRST_STEPS, LAST_STEPS = 2, 2  # of descent, before the moves and after them


@dataclass(frozen=True, eq=False)
class Fit:
    lines: list[Centerline]
    ink: Ink  # with the fills that the fit made
    verdict: Verdict


def fit_strokes(lines: Lines, ink: Ink, options: Options, pens: PenColors) -> Fit:
    canvas = Canvas.of(ink, options.varying_width)
    softness = float(np.hypot(SHARPEST, 5**0.5 * ink.blur * (ink.original is None)))
    account = Account(descend(lines, canvas, softness, FIRST_STEPS, wary=True), canvas)
    for number, (move, steps) in enumerate(ROUNDS):
        lines = move(account) if len(account.lines) else _repair(account)
        if lines is not account.lines:
            account = Account(
                descend(lines, canvas, account.painting.softness, steps, wary=not number), canvas
            )

    gone = needless(account)
    may_fill = options.solids != "centerline" and not options.merge  # a fused bundle is a line
    if may_fill and (area := propose_fills(account)) is not None:
        gone |= covered(account, area)
        canvas = Canvas.of(
            replace(ink, band=ink.band & ~area, solid=ink.solid | area), canvas.loose
        )
    lines = cut(account.lines, without=gone)[0]
    if not len(lines):
        return Fit([], canvas.ink, Verdict())
    lines = land_ends(with_corners(lines), account)
    account = Account(descend(lines, canvas, account.painting.softness, LAST_STEPS), canvas)
    return Fit(_finished(account, pens), canvas.ink, judge(account))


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


# Each move, and the steps of descent after it. One that changes nothing returns the same lines.
ROUNDS = (
    (_untangle, 1),
    (_split_and_repair, 2),
    (relink, 1),
    (_untangle, 1),
    (_repair, 2),
    (relink, 1),
)


def _finished(account: Account, pens: PenColors) -> list[Centerline]:
    lines, ink = account.lines, account.canvas.ink
    lines = replace(lines, widths=as_painted(lines, account.painting.levels, ink, pens))
    lines = seal(snap(lines), account)
    lines = cut(lines, find_color_changes(lines, ink, pens))[0].resampled(1.0)
    return unpack(lines, find_hosts(lines), account.canvas.loose)
