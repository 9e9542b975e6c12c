"""Strokes from parts: each chain of parts whose ends meet is one path."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..band.ink import Ink
from ..curves.finish import finish_curves
from ..geometry.arrays import Points, cross, dot, unit
from ..geometry.lines import Lines
from ..geometry.morphology import marked
from ..geometry.shapes import Arc, Stroke, reverse
from ..options import Options
from .carriers import Circle, Straight
from .parts import Part

CUBIC_ERROR = 0.01  # px, of the cubics that stand for an arc
POLYLINE_ERROR = 0.2  # px, of the chords that stand for one, unless the user sets a tolerance
BEND = 6.0  # times its move aside, over which the end of a free curve is bent
SMOOTH = math.radians(15)  # a free curve that leaves a true shape by less leaves it tangentially


@dataclass(frozen=True)
class Chain:
    entries: list[int]  # the end at which it enters each of its parts
    closed: bool


def chains(parts: list[Part], partners: dict[int, int]) -> Iterator[Chain]:
    seen = set()
    loose = [end for end in range(2 * len(parts)) if end not in partners]
    for end in [*loose, *range(0, 2 * len(parts), 2)]:
        entries = []
        while end // 2 not in seen:
            seen.add(end // 2)
            entries.append(end)
            end = partners.get(end ^ 1, end)
        if entries:
            yield Chain(entries, entries[0] in partners or parts[entries[0] // 2].closed)


def draw_parts(parts: list[Part], nodes: Points, ink: Ink, options: Options) -> list[Stroke]:
    """Each part from node to node, in the pixels of the image."""
    free = [index for index, part in enumerate(parts) if not part.carrier]
    lines = [_centerline(parts[n], *nodes[2 * n : 2 * n + 2]) for n in free]
    curves = dict(
        zip(free, finish_curves(Lines.joined(lines), ink, options) if lines else [], strict=True)
    )
    strokes = []
    for index, part in enumerate(parts):
        start, stop = ink.to_image(nodes[2 * index : 2 * index + 2])
        arcs: tuple[Arc, ...] = ()
        if isinstance(part.carrier, Circle):
            center = complex(ink.to_image(np.array(part.carrier.center)))
            arc = _arc(part, Circle(center, part.carrier.radius / ink.scale), start, stop)
            if options.polylines:
                curve = _chords(arc, start, options.tolerance or POLYLINE_ERROR)
            else:
                curve = _cubics(arc, start)
                arcs = (replace(arc, stop=len(curve) // 3),)
            curve[-1 - 1 * options.polylines :] = start if part.closed else stop
        elif isinstance(part.carrier, Straight):
            curve = np.array([start, start, stop, stop])
        else:
            curve = curves[index]
        stroke = Stroke(curve, part.width / ink.scale, part.closed, part.color, arcs=arcs)
        strokes.append(
            _dashed(stroke, part, nodes[2 * index], ink.scale) if part.dashes else stroke
        )
    return strokes


def _dashed(stroke: Stroke, part: Part, node: complex, scale: float) -> Stroke:
    """The marks stay in place, though the start may have moved to meet another line."""
    moved = dot(node - part.points[0], unit(part.points[1] - part.points[0]))
    dashes = tuple(length / scale for length in part.dashes)
    return replace(
        stroke, dashes=dashes, dash_offset=float((part.phase + moved) / scale % sum(dashes))
    )


def _centerline(part: Part, start: complex, stop: complex) -> Lines:
    """Of a free part, with its ends bent to their nodes."""
    corner = marked(part.points.shape, np.array(part.corners, np.intp))
    line = Lines.one(part.points, part.width, part.closed, corner)
    if part.closed:
        return line
    stops = np.array([start, stop])
    aside = 1j * line.headings * cross(line.headings, stops - line.points[line.ends])
    reach = np.minimum(BEND * np.abs(aside), line.room(line.ends, line.inwards)) + 1e-6
    shares = (1 - np.abs(line.along[:, None] - line.along[line.ends]) / reach).clip(0) ** 2
    return line.moved(line.points + shares @ aside, line.widths).ending_at(stops).resampled(1.0)


def _arc(part: Part, circle: Circle, start: complex, stop: complex) -> Arc:
    center, radius, traced = circle.center, circle.radius, part.sweep
    if part.closed:
        return Arc(0, 0, center, radius, math.copysign(math.tau, traced))
    turn = cmath.phase((stop - center) / (start - center))
    sweep = turn + math.tau * round((traced - turn) / math.tau)
    if np.abs(circle.offset(np.array([start, stop]))).max() > 1e-4 and abs(turn) > 1e-3:
        center = (start + stop) / 2 + 0.5j * (stop - start) / math.tan(sweep / 2)
        radius = abs(start - center)  # two arcs that do not quite meet: this one gives way
    return Arc(0, 0, complex(center), float(radius), sweep)


def _cubics(arc: Arc, start: complex) -> Points:
    longest = min((CUBIC_ERROR / (1.8e-5 * arc.radius)) ** (1 / 6), math.pi / 2)
    count = max(math.ceil(abs(arc.sweep) / longest - 1e-6), 1)
    rays = (start - arc.center) * np.exp(1j * np.linspace(0, arc.sweep, count + 1))
    handle = 4j / 3 * math.tan(arc.sweep / count / 4)
    curve = arc.center + np.outer(rays, [1 - handle, 1, 1 + handle]).ravel()[1:-1]
    curve[0] = start
    return curve


def _chords(arc: Arc, start: complex, error: float) -> Points:
    count = math.ceil(abs(arc.sweep) / min(math.sqrt(8 * error / arc.radius), math.pi / 3))
    rays = (start - arc.center) * np.exp(1j * np.linspace(0, arc.sweep, max(count, 1) + 1))
    return np.repeat(np.append(start, arc.center + rays[1:]), 3)[1:-1]


def join(chain: Chain, parts: list[Part], drawn: list[Stroke]) -> Stroke:
    if len(chain.entries) == 1:
        return drawn[chain.entries[0] // 2]
    members = [reverse(drawn[end // 2]) if end % 2 else drawn[end // 2] for end in chain.entries]
    own = [parts[end // 2] for end in chain.entries]
    curves = [member.curve.copy() for member in members]
    for at in range(0 if chain.closed else 1, len(own)):
        if not own[at].carrier:
            _leave(curves[at], curves[at - 1])
        elif not own[at - 1].carrier:
            _leave(curves[at - 1][::-1], curves[at][::-1])
    for at in range(0 if chain.closed else 1, len(own)):
        stop, start = curves[at - 1][-1], curves[at][0]
        if abs(start - stop) > 1e-6:  # two true shapes that pass each other: a step joins them
            curves[at - 1] = np.append(curves[at - 1], [stop, start, start])
    arcs, count = [], 0
    for member, curve in zip(members, curves, strict=True):
        arcs += [replace(a, start=a.start + count, stop=a.stop + count) for a in member.arcs]
        count += len(curve) // 3
    curve = np.concatenate([curves[0][:1], *(each[1:] for each in curves)])
    if chain.closed:
        curve[-1] = curve[0]
    widths = [member.width for member in members]
    width = float(np.average(widths, weights=[len(part.points) for part in own]))
    lettering = all(member.lettering for member in members)
    return Stroke(curve, width, chain.closed, own[0].color, arcs=tuple(arcs), lettering=lettering)


def _leave(free: Points, true: Points) -> None:
    """Starts a free curve exactly at the end of a true shape, and along it if it nearly is."""
    free[:2] += true[-1] - free[0]
    heading = true[-1] - (true[-2] if true[-2] != true[-1] else true[-4])
    handle = free[1] - free[0]
    if abs(handle) > 1e-6 and heading and abs(cmath.phase(handle / heading)) < SMOOTH:
        free[1] = free[0] + abs(handle) * heading / abs(heading)
