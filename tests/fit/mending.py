"""One round of one move, for the tests of the moves."""

from polyvec_engine.fit.canvas import Canvas
from polyvec_engine.fit.energy import Energy
from polyvec_engine.fit.loop import improve
from polyvec_engine.fit.state import State
from polyvec_engine.geometry.lines import Lines
from polyvec_engine.graph.stroke_graph import StrokeGraph
from tests.traces import ink_of


def mended(start, truth, move):
    """The strokes after one round of `move`, from these lines on the ink of the true ones."""
    energy = Energy(Canvas.of(ink_of(truth)))
    graph = energy.pairing.connect(StrokeGraph.of(Lines.of(start, 4.0).resampled(2.0)))
    graph = improve(State.descended(graph, energy, 0.7, 1), [move], 1).graph
    graph.check()
    return graph.strokes
