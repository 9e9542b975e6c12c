"""Strokes painted, compared with the image, and changed until they explain it."""
