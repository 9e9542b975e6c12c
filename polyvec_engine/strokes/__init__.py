"""From the graph to whole strokes: embedding and linking (paper §5)."""
