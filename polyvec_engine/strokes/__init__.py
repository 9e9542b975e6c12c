"""From the graph to the first strokes: embedding and bridging (paper §5)."""
