"""The spots at which an edit changes what meets, and what that does to the energy.

A site is a node of the graph, a point within an edge, or a corner of an added line. It is matched
anew for each edit that touches it, with the arms that the edit leaves there.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask, Points, distinct, matches
from ..geometry.lines import NONE, Lines
from ..graph.arms import Arms, arms_at
from ..graph.pairing import SETBACK
from .edits import Edits
from .evening import with_one_width
from .state import State


@dataclass(frozen=True, eq=False)
class Sites:
    edit: Indices  # of each site that an edit touches
    site: Indices  # and its number: that of the node, or a higher one
    positions: Points
    # For each arm that the strokes have at those:
    arm_site: Indices
    arm_point: Indices
    arm_inwards: Indices
    arm_left: Mask  # whether the edit leaves it
    # For each point of the added lines:
    node: Indices  # its site, if it is a corner, or NONE
    attached: Mask  # whether that site is on the strokes
    # The round tips that show where an edit cuts a stroke short:
    caps: Lines
    capped: Indices  # the point of the strokes
    cap_edits: Indices

    @classmethod
    def of(cls, edits: Edits, state: State) -> Sites:
        strokes, lines, node = state.lines, edits.lines, state.graph.walk.node
        walk, count = state.graph.walk, len(state.graph.positions)
        numbers = np.where(node == NONE, count + np.arange(len(node)), node)
        corners = np.flatnonzero(lines.corner)
        gaps, near = strokes.nearest(lines.points[corners])
        attached = (gaps == 0) & np.isin(corners, lines.ends)
        own = count + len(node) + np.unique(lines.points[corners], return_inverse=True)[1]
        size = count + len(node) + len(corners)
        added = edits.adder[lines.owner[corners]] * size + np.where(attached, numbers[near], own)

        # A point between two removed segments is gone with them, unless it is a node.
        cuts = np.append(edits.segments, edits.segments + 1)
        cuts, times = np.unique(
            np.tile(edits.remover, 2) * size + numbers[cuts], return_counts=True
        )
        keys = distinct(np.append(added, cuts[(times == 1) | (cuts % size < count)]))
        edit, site = np.divmod(keys, size)

        # A node has an arm for each half-edge, and a point within an edge has two.
        inner = distinct(site[(site >= count) & (site < count + len(node))]) - count
        points = np.concatenate([walk.at, inner, inner])
        ways = np.append(walk.inwards, np.repeat([1, -1], len(inner)))
        order = np.argsort(numbers[points], kind="stable")
        arm_site, arm = matches(site, numbers[points[order]])
        point, inwards = points[order[arm]], ways[order[arm]]
        removed = edits.remover * size + edits.segments
        left = ~np.isin(edit[arm_site] * size + point - (inwards < 0), removed)

        added_node = np.full(len(lines.points), NONE)
        is_attached = np.zeros(len(lines.points), bool)
        added_node[corners], is_attached[corners] = np.searchsorted(keys, added), attached
        positions = np.zeros(len(keys), complex)
        positions[added_node[corners]] = lines.points[corners]
        positions[arm_site] = strokes.points[point]

        # An arm that is left in the middle of an edge, with nothing added to it, shows its tip.
        bare = left & ~strokes.corner[point] & ~np.isin(arm_site, added_node[corners])
        bare &= np.isin(arm_site, arm_site[~left])
        tips = point[bare].repeat(2)
        caps = strokes.taken(tips, np.full(bare.sum(), 2), np.zeros(bare.sum(), bool))
        arms = arm_site, point, inwards, left
        return cls(
            edit,
            site,
            positions,
            *arms,
            added_node,
            is_attached,
            caps,
            point[bare],
            edit[arm_site[bare]],
        )

    def connect(self, edits: Edits, levels: Floats, state: State) -> tuple[Floats, Lines]:
        """For each edit, the change in all terms but the pixels'. `levels` are of its lines.

        The second result is those lines, each as wide as the stroke that it becomes a part of.
        """
        energy, lines, count = state.energy, edits.lines, len(edits)
        old = arms_at(state.lines, self.arm_point, self.arm_inwards, SETBACK, state.graph.crossings)
        old_levels, pens = state.painting.levels[self.arm_point], state.graph.pens_along
        is_node = self.site < len(state.graph.positions)
        was = is_node[self.arm_site]
        before, _ = self._matched(
            self.arm_site[was], old[was], old_levels[was], pens[self.arm_point[was]], state
        )

        corners = np.flatnonzero(lines.corner)
        starts, stops = np.setdiff1d(corners, lines.last), np.setdiff1d(corners, lines.first)
        at, inwards = np.append(starts, stops), np.repeat([1, -1], [len(starts), len(stops)])
        left = self.arm_left
        arms = old[left] + arms_at(lines, at, inwards, SETBACK) if len(at) else old[left]
        sites = np.append(self.arm_site[left], self.node[at])
        like = np.append(self.arm_point[left], edits.like[lines.owner[at]])
        arm_levels = np.append(old_levels[left], levels[at])
        after, pairs = self._matched(sites, arms, arm_levels, pens[like], state)

        length, bends = state.along
        bends = bends * (state.graph.walk.node == NONE)
        removed = length[edits.segments] + (bends[edits.segments] + bends[edits.segments + 1]) / 2
        deltas = np.bincount(self.edit, after - before, count)
        deltas -= np.bincount(edits.remover, removed, count)
        if not len(lines):
            return deltas, lines
        along = sum(energy.along(lines, levels[: len(lines.points)]))
        deltas += np.bincount(edits.adder[lines.owner], along, count)
        if state.canvas.varying:
            return deltas, lines
        members = np.append(len(lines) + np.arange(left.sum()), lines.owner[at])
        lines, steps = with_one_width(lines, old[left], members[pairs], energy.pairing)
        deltas += np.bincount(self.edit[self.arm_site[left]], steps * energy.price, count)
        return deltas, lines

    def _matched(
        self, sites: Indices, arms: Arms, levels: Floats, pens: Indices, state: State
    ) -> tuple[Floats, Indices]:
        """The cost of each site, if it has these arms; and the pairs of arms."""
        costs, pairs = state.energy.pairing.match(sites, self.positions, arms, pens)
        prices = np.bincount(sites, state.energy.prices(arms.widths, levels), len(costs))
        return costs * prices / np.maximum(np.bincount(sites, minlength=len(costs)), 1), pairs
