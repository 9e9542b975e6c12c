"""Which ends meet, and the exact spot at which each part ends.

The two ends of part n are numbered 2n and 2n + 1.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..geometry.arrays import Points, as_xy, disjoint_pairs
from ..geometry.sampling import darkness_at
from ..graph.welding import SHALLOW
from .carriers import Carrier, Straight, contact, crossing
from .parts import Part
from .precision import Precision
from .unite import same_pen

BLUNT = 3.0  # widths; the ends of one stroke's two shapes may lie so far from their corner
MEET = 0.7  # widths between ends that meet
LANDED = 0.3  # of its width from the middle of a line, within which an end lies on it
ON_INK = 0.6  # of the darkness at a traced end; a corner is not carried out onto the paper
SLIDE = 2.0  # widths that an end may move along its carrier, and more at a sharp corner
TANGENT = np.sin(np.radians(25))  # between the traced ends of two shapes that may be tangent
GIVE = 2.0  # reaches by which the end of a true shape may leave it, to meet its partner
MISFIT = 2.5  # reaches by which their carriers, fitted one by one, may fail to touch


@dataclass(frozen=True)
class Joints:
    partners: dict[int, int]  # the end with which an end goes on as one path
    hosts: dict[int, int]  # the true shape on which an end lies, if it has no partner
    tangent: list[tuple[int, int, complex]]  # two parts that should touch, and about where


def tip(parts: list[Part], end: int) -> complex:
    return complex(parts[end // 2].points[-(end % 2)])


def find_joints(parts: list[Part], precision: Precision) -> Joints:
    ends = [end for end in range(2 * len(parts)) if not parts[end // 2].closed]
    partners = _partners(parts, [end for end in ends if not parts[end // 2].dashes])
    hosts = _hosts(parts, [end for end in ends if end not in partners])
    tangent = []
    meetings = [(end, other // 2) for end, other in partners.items() if end < other]
    for end, index in [*meetings, *hosts.items()]:
        part, other, spot = parts[end // 2], parts[index].carrier, tip(parts, end)
        if part.carrier and other and (touch := contact(part.carrier, other, spot)):
            slant = abs((part.carrier.tangent(spot) / other.tangent(spot)).imag)
            if slant < TANGENT and touch[1] < MISFIT * precision.reach:
                tangent.append((end // 2, index, spot))
    return Joints(partners, hosts, tangent)


def _partners(parts: list[Part], ends: list[int]) -> dict[int, int]:
    if not ends:
        return {}
    tips = np.array([tip(parts, end) for end in ends])
    radius, found = BLUNT * max(part.width for part in parts), []
    for a, b in cKDTree(as_xy(tips)).query_pairs(radius):
        one, other, gap = parts[ends[a] // 2], parts[ends[b] // 2], abs(tips[a] - tips[b])
        kin = one.source == other.source
        if one is other or gap > BLUNT * one.width or not (kin or same_pen(one, other)):
            continue
        if one.carrier and other.carrier:
            corner = crossing(one.carrier, other.carrier, tips[a])
            moves = np.inf if corner is None else np.abs(tips[[a, b]] - corner).max()
            meet = gap < MEET * one.width or moves < (BLUNT if kin else MEET) * one.width
        else:
            meet = gap < MEET * one.width and (kin or gap < 0.5) and (one.carrier or other.carrier)
        if meet:
            found.append((gap + (not kin) * one.width / 2, ends[a], ends[b]))
    pairs = [pair[1:] for pair in sorted(found)]
    chosen = [pairs[place] for place in disjoint_pairs(pairs)]
    return dict(chosen) | {other: one for one, other in chosen}


def _hosts(parts: list[Part], ends: list[int]) -> dict[int, int]:
    shapes = [index for index, part in enumerate(parts) if part.carrier and not part.dashes]
    if not shapes or not ends:
        return {}
    owner = np.repeat(shapes, [len(parts[index].points) for index in shapes])
    points = np.concatenate([parts[index].points for index in shapes])
    tips = np.array([tip(parts, end) for end in ends])
    radii = [2 * parts[end // 2].width + 1 for end in ends]
    found = cKDTree(as_xy(points), balanced_tree=False).query_ball_point(as_xy(tips), radii)
    hosts = {}
    for end, spot, near in zip(ends, tips, found, strict=True):
        others = np.array(near, int)[owner[near] != end // 2]
        if len(others):
            gaps = np.abs(points[others] - spot)
            host = int(owner[others[gaps.argmin()]])
            slack = parts[end // 2].width if parts[end // 2].dashes else 0.5
            if gaps.min() < LANDED * parts[host].width + slack:
                hosts[end] = host
    return hosts


def find_nodes(parts: list[Part], joints: Joints, precision: Precision) -> Points:
    """Where each end lies. Partners share a node, unless that would take one off its ink."""
    nodes, darkness = np.zeros(2 * len(parts), complex), precision.darkness
    for end in range(len(nodes)):
        part, spot, partner = parts[end // 2], tip(parts, end), joints.partners.get(end)
        if partner is not None and partner < end:
            nodes[end] = _on_own(part, nodes[partner], precision)
            continue
        index = joints.hosts.get(end) if partner is None else partner // 2
        other = None if index is None else parts[index].carrier
        if partner is not None:
            spot = (spot + tip(parts, partner)) / 2
        node = None
        if part.carrier and other and index is not None:
            room = min(len(part.points), len(parts[index].points)) / 2
            node = _meeting(part.carrier, other, spot, part, room)
        if node is None or darkness_at(darkness, np.array([node, spot])) @ [1, -ON_INK] < 0:
            bent = partner is not None and other and not isinstance(other, Straight)
            own = other if bent or not part.carrier else part.carrier
            node = own.foot(spot) if own else spot
        nodes[end] = _on_own(part, node, precision)
    return nodes


def _on_own(part: Part, node: complex, precision: Precision) -> complex:
    foot = part.carrier.foot(node) if part.carrier else node
    return foot if abs(foot - node) > GIVE * precision.reach else node


def _meeting(
    one: Carrier, other: Carrier, spot: complex, part: Part, room: float
) -> complex | None:
    width, middle = part.width, part.points[len(part.points) // 2]
    touch = contact(one, other, spot)
    if touch and touch[1] < 1e-4 and abs(touch[0] - spot) < room:
        return touch[0]
    corner = crossing(one, other, spot)
    if corner is None:
        return None
    slant = abs((one.tangent(corner) / other.tangent(corner)).imag)
    if slant < SHALLOW and abs(corner - middle) < abs(spot - middle) - width:
        return None  # they cross too flatly to be cut short there
    return corner if abs(corner - spot) < min(room, SLIDE * width / max(slant, 0.3)) else None
