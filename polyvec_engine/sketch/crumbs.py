"""What is left of a bundle beside its line: hooks, rungs and scraps that an inker passes over."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..geometry.arrays import as_xy, dot
from .parting import STUB
from .strand import Strand, packed

HALO = 1.4  # spreads from the middle of a bundle, within which ink is its own
PALE = 2.5  # times as far out, at most, a scrap is still fuzz if it is paler than that bundle
ACROSS = 0.5  # of the halo, for a mark that stands across the bundle, as a tooth on its jaw
COVERED = 0.85  # the share of a scrap that lies in the halo
LONGEST = 10  # halos; a longer line has a course of its own
SPUR = 0.4, 0.6  # widths that fuzz sticks out of the halo, in a tidy drawing and in a rough one
SPUR_LENGTH = 7  # widths
BEAD_LENGTH = 15  # and if both its ends are in the halo of one line
HOST = 2.5  # times as long as its scrap; two lines more alike are a shape, such as a mouth
SMUDGE = 4.0  # widths, times its paleness less one: a shorter mark is a smudge wherever it lies


def drop_crumbs(
    strands: list[Strand], kin: list[int], usual: float, strength: float, roughness: float
) -> list[Strand]:
    """Strands of one `kin` are judged as one line. `usual` is the mass of a single stroke.

    The shortest go first, so that two scraps do not excuse each other.
    """
    points, tangents, mass, spread = packed(strands, "points", "tangents", "mass", "spread")
    owner = np.repeat(kin, [len(strand) for strand in strands])
    sizes = np.bincount(owner)
    members = np.split(np.argsort(owner, kind="stable"), np.cumsum(sizes)[:-1])
    halos, tree = strength * (1 + HALO * spread), cKDTree(as_xy(points))
    fuzz = strength * np.interp(roughness, (0, 0.5), SPUR)
    widest, kept = halos.max(), np.ones(len(members), bool)
    for index in sorted(set(kin), key=lambda index: len(members[index])):
        own = points[members[index]]
        paleness = np.clip(usual / mass[members[index]].mean(), 1, PALE)
        if len(own) > max(LONGEST * widest * paleness, BEAD_LENGTH):
            continue
        radius = len(own) + widest * paleness + fuzz
        near = np.array(tree.query_ball_point(as_xy(own[0]), radius), int)
        near = near[kept[owner[near]] & (owner[near] != index)]
        near = near[len(own) < np.maximum(LONGEST * halos[near] * paleness, BEAD_LENGTH)]
        near = near[sizes[owner[near]] > HOST * len(own)]
        outweighed = np.clip(mass[near] / mass[members[index]].mean(), 1, paleness)
        alongside = dot(tangents[members[index], None], tangents[near]) ** 2
        reach = halos[near] * (ACROSS + (outweighed - ACROSS) * alongside)
        if len(own) <= STUB:  # too short to have a direction, so only where it lies can tell
            reach = np.maximum(reach, halos[near])
        gaps = np.abs(own[:, None] - points[near]) - reach
        beyond = gaps.min(axis=1, initial=np.inf)
        bead = set(owner[near[gaps[0] < 0]]) & set(owner[near[gaps[-1] < 0]])
        longest = BEAD_LENGTH if bead else SPUR_LENGTH
        spur = beyond.max() < fuzz and len(own) <= longest
        smudge = len(own) < SMUDGE * (paleness - 1) * strength
        kept[index] = not (spur or smudge or (beyond < 0).mean() > COVERED)
    return [strand for strand, index in zip(strands, kin, strict=True) if kept[index]]
