"""One path for each connected piece of each pen, which doubles back as little as possible."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..geometry.arrays import Indices, Points, dot
from ..geometry.lines import NONE
from ..geometry.shapes import Stroke
from ..geometry.splicing import strings
from .contacts import Network, network_of
from .doubling import doubled_edges
from .portions import between, strung


def unbroken(strokes: Sequence[Stroke], width: float) -> list[Stroke]:
    """`width` is that of the drawing's lines. Dashed lines are broken on purpose, and stay so."""
    pens = defaultdict(list)
    for stroke in strokes:
        if not stroke.dashes:
            pens[stroke.color, stroke.lettering].append(stroke)
    paths = [path for own in pens.values() for path in _paths(own, network_of(own, width))]
    return paths + [stroke for stroke in strokes if stroke.dashes]


def _paths(strokes: list[Stroke], network: Network) -> list[Stroke]:
    twice = np.flatnonzero(doubled_edges(network.node, network.lengths))
    edge: Indices = np.append(np.arange(len(network.lengths)), twice)
    half = (2 * edge[:, None] + [0, 1]).ravel()
    partner = _one_walk(network.node[half], network.headings[half])
    entries, firsts = strings(partner)
    return [
        _along(half[walk], strokes, network, closed=bool(partner[walk[0]] != NONE))
        for walk in np.split(entries, firsts[1:])
    ]


def _one_walk(node: Indices, headings: Points) -> Indices:
    """The partner of each half-edge: straight on, as far as that leaves a piece one walk."""
    partner, at_node = np.full(len(node), NONE), defaultdict(list)
    for half, own in enumerate(node.tolist()):
        at_node[own].append(half)
    ways = headings.tolist()
    for halves in at_node.values():
        pairs = itertools.combinations(halves, 2)
        for one, other in sorted(pairs, key=lambda pair: dot(ways[pair[0]], ways[pair[1]])):
            if partner[one] == partner[other] == NONE:
                partner[one], partner[other] = other, one

    # Two walks through one node become one when they swap partners there.
    entries, firsts = strings(partner)
    walk = np.empty(len(entries), np.intp)
    walk[entries // 2] = np.searchsorted(firsts, np.arange(len(entries)), "right") - 1
    leader = list(range(len(firsts)))

    def leader_of(half: int) -> int:
        own = walk[half // 2]
        while leader[own] != own:
            leader[own] = own = leader[leader[own]]
        return own

    for one, *others in at_node.values():
        for other in others:
            if leader_of(one) != leader_of(other):
                leader[leader_of(other)] = leader_of(one)
                for a, b in (one, other), partner[[one, other]].tolist():
                    if a != NONE:
                        partner[a] = b
                    if b != NONE:
                        partner[b] = a
    return partner


def _along(halves: Indices, strokes: list[Stroke], network: Network, closed: bool) -> Stroke:
    """The path that enters these half-edges in turn. It has the width of most of its length."""
    own, lengths = network.stroke[halves // 2], network.lengths[halves // 2]
    if len(halves) == 1:
        return strokes[own[0]]
    onward = (np.diff(halves) == 2 - 4 * (halves[1:] % 2)) & (np.diff(own) == 0)
    starts = np.flatnonzero(np.append(True, ~onward))
    stops = np.append(starts[1:], len(halves)) - 1
    runs = zip(own[starts], *network.place[[halves[starts], halves[stops] ^ 1]], strict=True)
    path = strung([between(strokes[number], start, stop) for number, start, stop in runs], closed)
    widths = np.array([strokes[number].width for number in own])
    order = np.argsort(widths)
    usual = order[np.searchsorted(lengths[order].cumsum(), lengths.sum() / 2)]
    return replace(path, width=float(widths[usual]), join="round")
