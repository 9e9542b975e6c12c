"""True lines, arcs and dashes, for plans and templates."""
