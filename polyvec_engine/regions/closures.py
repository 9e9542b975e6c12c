"""The gaps that the eye closes.

The Delaunay triangulation of the nodes gives every chord across bare paper. A chord costs the paper
that it crosses, divided by how much the lines at its two ends point along it. The cheap chords are
drawn as links, and then taken back, the dearest first, unless they cost little against the breadth
of the faces on both sides. These are the cues of Yin et al. 2022, and of the trapped ball.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import Delaunay

from ..geometry.arrays import Floats, Indices, Mask, Points, as_xy, dot, point_sums, unit
from ..geometry.patches import groups_of
from .faces import Faces
from .network import Network

DEAREST = 6.0  # line widths; a wider gap ahead of an end was left open on purpose
NARROW = 0.8  # of the breadth of the lesser face: a link that costs more is a passage, not a gap
OWN = 1.0  # of a line's length since its last junction, beyond which it points at nothing
CORNER = 0.2  # how much a sharp corner points, where a free end has 1
FOLDED = np.cos(np.radians(6))  # arms this near to their bisector are a line that doubles back
FRAME = 0.3  # likewise, an end at the image's border, which is seldom what it was drawn to meet
NECK = 0.04  # likewise, two lines that pass each other, whose ink must all but touch
SLIVER = 0.6  # line widths of bare paper across a face; nobody would colour a narrower one


@dataclass(frozen=True, eq=False)
class Closed:
    network: Network  # with the links
    face: Indices  # of each half-edge; a link that was taken back has one face on both sides
    breadth: Floats  # of each face: the bare paper on its longest chord


def close_faces(network: Network, width: float) -> Closed:
    """`width` is that of the usual line. The network's last curve is the image's border."""
    chords = _chords(network)
    spans = np.diff(network.points[chords])[:, 0]
    gaps = np.abs(spans) - network.radii[chords].sum(axis=1)
    pulls, least_pull = _pulls(network, chords, unit(spans), gaps)
    pull = np.maximum(pulls.sum(axis=1), least_pull)
    links = np.flatnonzero((pull > 0) & (gaps < DEAREST * width * pull))
    crossed = network.linked(chords[links]).crossings()[0] - len(network.nodes)
    links = np.delete(links, crossed[crossed >= 0])
    # Of the links that cross no paper at all, the shortest is taken back last.
    links = links[np.lexsort(-np.array([np.abs(spans), gaps.clip(0)])[:, links] / pull[links])]
    faces = Faces(network.linked(chords[links]))

    one, other = faces.entered(chords[:, 0], spans), faces.entered(chords[:, 1], -spans)
    inner = one == other
    inner[links] = False
    breadth, order = np.zeros(faces.face.max() + 1), np.argsort(gaps[inner])
    breadth[one[inner][order]] = gaps[inner][order].clip(0)
    face, first = faces.face, 2 * len(network.nodes)
    face, breadth = _taken_back(face, face[first:], gaps[links] / pull[links], breadth, width)

    # An end that has found its place points at other places no more than a corner does.
    kept = face[first::2] != face[first + 1 :: 2]
    links, sides = links[kept], face[first:][kept.repeat(2)]
    cheapest = np.zeros(len(network.points), np.intp)
    cheapest[chords[links]] = links[:, None]
    is_end = np.bincount(network.nodes.ravel())[chords[links]] == 1
    served = is_end & (cheapest[chords[links]] != links[:, None])
    pull = np.maximum((pulls[links] * np.where(served, CORNER, 1)).sum(axis=1), least_pull[links])
    return Closed(faces.network, *_taken_back(face, sides, gaps[links] / pull, breadth, width))


def _chords(network: Network) -> Indices:
    """A row of two nodes for each side of a triangle that is not an edge already."""
    used, count = np.flatnonzero(np.bincount(network.nodes.ravel())), len(network.points)
    starts, neighbours = Delaunay(as_xy(network.points[used])).vertex_neighbor_vertices
    chords = np.column_stack([used.repeat(np.diff(starts)), used[neighbours]])
    chords = chords[chords[:, 0] < chords[:, 1]]
    return chords[~np.isin(chords @ [count, 1], np.sort(network.nodes) @ [count, 1])]


def _pulls(network: Network, chords: Indices, ways: Points, gaps: Floats) -> tuple[Floats, Floats]:
    """How much each of the two nodes of a chord points along it, and its pull as a neck."""
    node, arms, count = network.nodes.ravel(), unit(network.spans), len(network.points)
    heading, axis = point_sums(node, -arms, count), point_sums(node, arms**2, count)
    degree, curve = np.bincount(node, minlength=count), np.zeros(count, np.intp)
    curve[node] = network.owner.repeat(2)
    run = groups_of(network.nodes[(degree[network.nodes] < 3).all(axis=1)], count)
    lengths = np.bincount(run[node], np.abs(network.spans) / 2, count)[run]
    border: Mask = curve == network.curve[-1]
    sharp = (degree == 2) & (np.abs(heading) > 1) & ~border
    weight = np.where(np.abs(heading) > FOLDED * degree, 1, CORNER * sharp)[chords]
    weight *= gaps[:, None] < OWN * lengths[chords]
    ahead = dot(unit(heading)[chords], ways[:, None] * [1, -1])
    pulls = weight * ((1 + ahead) / 2) ** 2
    across = (dot(axis[chords], ways[:, None] ** 2) < 0).all(axis=1)
    outwards = border[chords].any(axis=1)
    return pulls * np.where(outwards, FRAME, 1)[:, None], np.where(across & ~outwards, NECK, 0)


def _taken_back(
    faces: Indices, sides: Indices, costs: Floats, breadths: Floats, width: float
) -> tuple[Indices, Floats]:
    """What `faces` and their breadths become. `sides` has the two faces of each link."""
    needed = np.where(costs < DEAREST * width, np.maximum(costs / NARROW, SLIVER * width), np.inf)
    parent, breadth = list(range(len(breadths))), breadths.tolist()

    def root(face: int) -> int:
        while parent[face] != face:
            parent[face] = parent[parent[face]]
            face = parent[face]
        return face

    for pair, least in zip(sides.reshape(-1, 2).tolist(), needed.tolist(), strict=True):
        lesser, greater = sorted(map(root, pair), key=breadth.__getitem__)
        if breadth[lesser] < least:
            parent[lesser] = greater
    return np.array([root(face) for face in range(len(parent))])[faces], np.array(breadth)
