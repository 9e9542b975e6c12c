"""By how much each edit would change the energy, painted in its own window.

All edits are tried at once, each on a sheet of its own. A sheet holds the lines that the edit adds,
over the paint of the strokes that it leaves. The added lines descend there before they are judged.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from ..geometry.arrays import Floats, Indices
from ..geometry.lines import NONE, Lines
from .descent import step
from .edits import Edits
from .footprint import Footprint
from .rendering import Coat, loss, paint
from .sites import Sites
from .state import MARGIN, State, spacing

STEPS = 2  # of descent for the added lines
LEAST_GAIN = 0.05  # prices; a smaller one may be rounding, and could be undone in the next round
BATCH = 100_000  # samples that edits add and take away in one batch, which bounds the memory
NOTICED = 0.15  # the change of a pixel from which two edits that share it are rivals


@dataclass(frozen=True, eq=False)
class Trials:
    edits: Edits  # with the added lines where their descent left them
    deltas: Floats
    clutter: Floats  # the part of each delta that is not the pixels'
    claims: tuple[Indices, Indices]  # edits, and the pixels and sites that they change

    def then(self, other: Trials) -> Trials:
        owners = np.append(self.claims[0], other.claims[0] + len(self.edits))
        return Trials(
            self.edits + other.edits,
            np.append(self.deltas, other.deltas),
            np.append(self.clutter, other.clutter),
            (owners, np.append(self.claims[1], other.claims[1])),
        )

    def best(self, price: float) -> tuple[Edits, float]:
        """Those that pay, and their gain.

        Of two that change the same thing, the one that pays more is kept. In that choice the
        simpler one is favoured, for a patch would hide the fault that it mends.
        """
        paying = self.deltas < -LEAST_GAIN * price
        edit, claim = (values[paying[self.claims[0]]] for values in self.claims)
        claims = np.split(claim[np.argsort(edit, kind="stable")], np.cumsum(np.bincount(edit)))
        kept, order = np.zeros(len(paying), bool), np.flatnonzero(paying)
        taken: set[int] = set()
        ranks = (self.deltas + self.clutter)[order]
        for number in order[np.argsort(ranks, kind="stable")].tolist():
            own = claims[number].tolist()
            if taken.isdisjoint(own):
                taken.update(own)
                kept[number] = True
        return self.edits.select(kept), -float((self.deltas - self.edits.beyond)[kept].sum())


def try_edits(edits: Edits, state: State) -> Trials:
    edits = replace(edits, lines=edits.lines.resampled(spacing(edits.lines, state.canvas)))
    lines, samples = edits.lines, state.painting.footprint.counts
    sizes = np.bincount(edits.adder, lines.counts * samples.mean(), len(edits))
    batch = (
        np.cumsum(sizes + np.bincount(edits.remover, samples[edits.segments], len(edits))) // BATCH
    )
    return reduce(Trials.then, (_try(edits.select(batch == n), state) for n in np.unique(batch)))


def _try(edits: Edits, state: State) -> Trials:
    canvas, softness, count = state.canvas, state.painting.softness, len(edits)
    sites = Sites.of(edits, state)
    lines, sheets = edits.lines + sites.caps, np.append(edits.adder, sites.cap_edits)
    footprint = Footprint.of(lines, canvas, softness + MARGIN[1])
    keys, window = _window(edits, footprint, sheets[lines.owner], state)
    footprint = replace(footprint, cell=window)
    under, before = _left_under(keys, edits, state)
    edit, pixel = np.divmod(keys, canvas.darkness.size)
    after = canvas.residual(pixel, canvas.darkness.take(pixel) - under.darkness)
    levels, under = np.zeros(0), under[window]
    if len(lines):
        lines, levels = _descended(lines, footprint, under, edits, sites, state)
        edits = replace(edits, lines=lines.select(np.arange(len(lines)) < len(edits.lines)))
    clutter, paired = sites.connect(edits, levels, state)
    if len(lines):
        painting = paint(paired + sites.caps, footprint, canvas, softness, levels, under)
        after[window[painting.leads]] = painting.residual[painting.leads]
    deltas = edits.beyond + np.bincount(edit, loss(after) - loss(before), count)
    changed = np.abs(after - before) > NOTICED
    points = np.append(edits.segments, edits.segments + 1) + len(state.graph.positions)
    owners = np.concatenate([edit[changed], sites.edit, edits.remover, edits.remover])
    claims = owners, np.concatenate([pixel[changed], ~sites.site, ~points])
    return Trials(replace(edits, lines=paired), deltas + clutter, clutter, claims)


def _window(
    edits: Edits, footprint: Footprint, sheets: Indices, state: State
) -> tuple[Indices, Indices]:
    """A key for each pixel of each sheet that the edits touch; and the place of each sample."""
    old, size = state.painting.footprint, state.canvas.darkness.size
    painted = (sheets * size).repeat(footprint.counts) + footprint.pixel
    bared = (edits.remover * size).repeat(old.counts[edits.segments])
    keys = np.append(painted, bared + old.pixel[old.samples_of(edits.segments)])
    keys, _, places = np.unique(keys, return_index=True, return_inverse=True)
    return keys, places[: len(painted)]


def _left_under(keys: Indices, edits: Edits, state: State) -> tuple[Coat, Floats]:
    """At each key: the paint of the strokes that its edit leaves, and the present residual."""
    painting, old = state.painting, state.painting.footprint
    edit, pixel = np.divmod(keys, state.canvas.darkness.size)
    (at, sample), before = old.samples_at(pixel), state.canvas.darkness.take(pixel)
    before[at] = painting.residual[sample]
    size = len(old.counts)
    removed = np.sort(np.append(edits.remover * size + edits.segments, len(edits) * size))
    wanted = edit[at] * size + old.segment[sample]
    left = removed[np.searchsorted(removed, wanted)] != wanted
    at, coat = at[left], painting.coat[sample[left]]
    planes = np.zeros((5, len(keys)), np.float32)
    planes[2] = -np.inf
    if len(at):
        darkness, lead, _ = coat.together(np.cumsum(np.diff(at, prepend=at[0]) > 0))
        planes[:, at[lead]] = list(vars(replace(coat[lead], darkness=darkness)).values())
    return Coat(*planes), before


def _descended(
    lines: Lines, footprint: Footprint, under: Coat, edits: Edits, sites: Sites, state: State
) -> tuple[Lines, Floats]:
    """The lines and their darkness. Those that carry on a stroke keep that, and their width."""
    canvas, softness = state.canvas, state.painting.softness
    like = np.append(edits.like, sites.capped)[lines.owner]
    fresh = like == NONE
    pinned = np.append(sites.attached, np.ones(len(sites.caps.points), bool))
    node = np.append(sites.node, np.full(len(sites.caps.points), NONE))
    levels = np.where(fresh, np.nan, state.painting.levels[like])
    for _ in range(STEPS):
        painting = paint(lines, footprint, canvas, softness, levels, under)
        moved = step(painting, canvas, node, state.energy.bending, pinned, state.usual_width)
        free = fresh | canvas.varying & ~pinned
        lines = moved.moved(moved.points, np.where(free, moved.widths, lines.widths))
        levels = painting.levels
    return lines, levels
