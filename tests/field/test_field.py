"""Tangents, the energy and its minimum, singularities, and layers by width."""

from dataclasses import replace

import numpy as np
import pytest

from polyvec_engine.field.frames import solve_frames, squared_roots
from polyvec_engine.field.grid import Grid
from polyvec_engine.field.layers import split_by_width
from polyvec_engine.field.objective import RIDGE, Energy
from polyvec_engine.field.singularities import find_singular, relax
from polyvec_engine.field.tangents import find_tangents
from tests.drawings import circle, heading, line
from tests.traces import MIDDLE, ink_of, ray, through


def degrees_apart(directions, degrees):
    return np.degrees(np.abs(np.angle((directions / heading(degrees)) ** 2))) / 2


def energy_of(ink):
    grid = Grid.of(ink.band)
    return grid, Energy.of(grid, find_tangents(ink.darkness, grid), 50, 0.1)


def value(energy, coefficients):
    """Paper eq. 3, term by term."""
    c0, c2 = coefficients.T.astype(complex)
    along, across = (np.abs(z**2 + c2 * z + c0) ** 2 for z in (energy.tangents, -energy.tangents))
    steps = (np.abs(coefficients[energy.neighbors] - coefficients) ** 2).sum(axis=2)
    data = energy.alignment @ (along + energy.regularity * across)
    return data + (energy.ties * steps).sum() / 2 + RIDGE * (np.abs(coefficients) ** 2).sum()


def test_tangents_weigh_less_in_a_junction():
    ink = ink_of([through(10), through(100)])
    grid = Grid.of(ink.band)
    weight, away = find_tangents(ink.darkness, grid).weight, np.abs(grid.centers - MIDDLE)
    assert weight[away < 3.5].mean() < 0.5 * weight[(away > 10) & (away < 70)].mean()


def test_roots_are_those_of_the_polynomial():
    u, v = np.random.default_rng(0).normal(size=(2, 50, 2)) @ [1, 1j]
    roots = squared_roots(np.column_stack([u * v, -(u + v)]))
    assert np.allclose(np.sort(roots, axis=1), np.sort(np.column_stack([u, v]), axis=1))


def test_the_solution_minimizes_the_energy():
    _, energy = energy_of(ink_of([through(10, 30), through(65, 30), circle(MIDDLE, 20)]))
    best, rng = energy.minimum(), np.random.default_rng(0)
    least = value(energy, best)
    nudges = [rng.normal(size=(*best.shape, 2)) @ [0.01, 0.01j] for _ in range(5)]
    nudges += [0.02 * best, 0.02j * best, np.array([0.02, 0]), np.array([0, 0.02j])]
    for nudge in nudges:
        assert min(value(energy, best + nudge), value(energy, best - nudge)) > least


def test_a_local_solve_restores_the_minimum():
    grid, energy = energy_of(ink_of([through(10), through(65)]))
    best, near = energy.minimum(), np.flatnonzero(np.abs(grid.centers - MIDDLE) < 12)
    spoilt = best.copy()
    spoilt[near] = 0
    assert np.abs(energy.minimum_within(near, spoilt) - best).max() < 0.1


@pytest.mark.parametrize("other", [55, 70, 100])
def test_the_two_roots_follow_the_two_strokes_of_a_crossing(other):
    frames = solve_frames(ink_of([through(10), through(other)]), 50, 0.1)
    roots = frames.roots.reshape(-1, 2)[np.abs(frames.grid.centers - MIDDLE) < 2]
    for degrees in (10, other):
        assert degrees_apart(roots, degrees).min(axis=1).mean() < 7


def test_a_singularity_is_found_where_the_frame_winds():
    grid = Grid.of(np.pad(np.ones((10, 10), bool), 2))
    winding = grid.centers - (7 + 7j)
    singular = find_singular(grid, np.column_stack([winding, 0 * winding]))
    assert set(grid.centers[singular]) == {6.5 + 6.5j, 7.5 + 6.5j, 6.5 + 7.5j, 7.5 + 7.5j}


def test_relaxing_removes_singularities_that_a_blot_made():
    grid, energy = energy_of(ink_of([through(0)], 8))
    offsets = grid.centers - (100 + 100j)
    blot = np.abs(offsets) < 2.5
    tangents = np.where(blot, offsets / np.abs(offsets), energy.tangents).astype(np.complex64)
    alignment = np.where(blot, 100, energy.alignment).astype(np.float32)
    energy = replace(energy, tangents=tangents, alignment=alignment)
    first, inner = energy.minimum(), np.abs(offsets) < 60
    assert find_singular(grid, first)[inner].any()
    assert not relax(grid, energy, first)[1][inner].any()


def test_a_broad_stroke_gets_a_layer_of_its_own():
    thin, broad = split_by_width(ink_of([line(20 + 30j, 180 + 30j), through(0)], [4, 14]))
    assert np.nonzero(thin.band)[0].max() < 40
    rows, columns = np.nonzero(broad.band)
    assert abs(broad.to_image((columns + 1j * rows).mean() + 0.5 + 0.5j) - MIDDLE) < 0.7


def test_a_knot_of_thin_lines_is_not_a_broad_stroke():
    assert len(split_by_width(ink_of([ray(degrees) for degrees in range(0, 360, 15)]))) == 1
