"""The way that a pen, a needle or a laser takes: its paths, their order and their direction."""
