"""The areas that the finished strokes enclose, as shapes that share their edges with them."""
