"""The Inkscape side: finding images, placing the result, installing."""
