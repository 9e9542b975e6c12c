"""From darkness to the narrow band and the solid areas (paper §3.1)."""
