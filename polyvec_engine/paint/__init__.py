"""The flat colours between the lines, as filled shapes."""
