"""Shots: a graph, its curves and their names, carried from frame to frame."""
