"""The stroke graph: what connects to what, its edits, and the walk that gives the strokes."""
