"""The Inkscape side: finding images, placing the result, installing.

It runs in two interpreters. Inkscape's own, which has inkex and usually no SciPy, starts in
`extension` and reads the document. It sends a `request` to `worker`, which runs in one that has
SciPy and no inkex, and gets back the finished layer.
"""
