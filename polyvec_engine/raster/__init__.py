"""From an image file to the ink: its darkness and the narrow band (paper §3.1)."""
