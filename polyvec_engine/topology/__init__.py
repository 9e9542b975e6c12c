"""From the frame field to the graph of strokes (paper §4)."""
