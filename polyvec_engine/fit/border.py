"""Lines that leave the image. Nothing is known of the ink beyond it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import cross
from ..graph.arms import arms_at, legs
from ..graph.stroke_graph import StrokeGraph

AT_BORDER = (0.3, 0.6)  # widths plus image pixels; a pen's tip that shows whole is farther inside
SETBACK = 1.5  # widths of a line before the border, in which it may curl
RULED = 0.03  # the curvature, times its width, that a straight line seems to have
SLANT = 0.25  # the sine below which a line runs along the border


def to_border(graph: StrokeGraph, ink: Ink) -> StrokeGraph:
    """They are drawn up to the border, where they close regions, and make no corner there."""
    if not len(graph):
        return graph
    graph = _without_turns(graph, ink)
    edges = graph.edges
    tips, widths = edges.points[edges.ends], edges.widths[edges.ends]
    inside = ink.from_border(tips)
    rate = inside - ink.from_border(tips + edges.headings)
    leaving = (inside < AT_BORDER[0] * widths + AT_BORDER[1] * ink.scale) & (rate > SLANT)
    onward = np.where(leaving & (graph.degrees == 1), inside / np.maximum(rate, SLANT), 0)
    return replace(graph, edges=edges.ending_at(tips + edges.headings * onward))


def _without_turns(graph: StrokeGraph, ink: Ink) -> StrokeGraph:
    """Two straight lines that cross on the border only seem to be one that turns there."""
    lines = graph.strokes
    inside, (before, after) = ink.from_border(lines.points), lines.adjacent
    turns = (inside < lines.widths) & (inside < inside[before]) & (inside <= inside[after])
    at = np.flatnonzero(turns & (after > np.arange(len(after))))
    if not len(at):
        return graph
    back = np.where(before[at] > at, before[at] + 1, at)  # round the seam of a ring
    one, other = (arms_at(lines, x, way + 0 * x, SETBACK) for x, way in ((back, -1), (at, 1)))
    vertices = one.points + one.headings * legs(one, other)[0]
    cut = np.abs(ink.from_border(vertices)) < AT_BORDER[0] * one.widths
    cut &= np.maximum(np.abs(one.curvatures), np.abs(other.curvatures)) * one.widths < RULED
    cut &= np.abs(cross(one.headings, other.headings)) > SLANT
    places = np.zeros(len(inside), complex)
    places[at[cut]] = places[back[cut]] = vertices[cut]
    places = places[graph.walk.place]
    graph, source = graph.split((places != 0) & ~graph.edges.corner)
    stops, positions = places[source[graph.edges.ends]], graph.positions.copy()
    positions[graph.node[stops != 0]] = stops[stops != 0]
    return graph.merged(np.arange(len(positions)), positions).unpaired(np.flatnonzero(stops))
