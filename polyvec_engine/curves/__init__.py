"""From the graph of strokes to editable curves (paper §5)."""
