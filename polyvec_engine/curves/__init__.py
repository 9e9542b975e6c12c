"""From dense lines to few nodes: smoothing, Béziers, lines and arcs."""
