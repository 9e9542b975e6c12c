"""The names in our SVG, apart from the writer so that Inkscape's Python can import them."""

SVG = "http://www.w3.org/2000/svg"
INKSCAPE = "http://www.inkscape.org/namespaces/inkscape"
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
LAYER_LABEL = "PolyVector Trace"
