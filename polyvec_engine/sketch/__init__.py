"""One line for each bundle of overdrawn strokes (paper §6)."""
