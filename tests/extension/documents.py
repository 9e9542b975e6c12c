"""Small SVG documents, and reading what the extension added to them."""

import base64
import io

import numpy as np
import svgelements
from lxml import etree

from tests.drawings import arc, line, polyline, render

SVG = "{http://www.w3.org/2000/svg}"
INKSCAPE = "{http://www.inkscape.org/namespaces/inkscape}"

SIZE = (120, 80)
# No turn or mirror maps these strokes onto themselves.
STROKES = [
    polyline(14 + 68j, 14 + 12j, 52 + 12j),
    line(30 + 40j, 106 + 68j),
    arc(88 + 28j, 16, -150, 60),
]


def picture(**style):
    return render(STROKES, SIZE, 4, **style)


def encoded(image, kind="PNG", **options):
    stream = io.BytesIO()
    image.save(stream, kind, **options)
    return stream.getvalue()


def data_uri(data, mime="image/png"):
    return f"data:{mime};base64,{base64.b64encode(data).decode()}"


PNG = data_uri(encoded(picture()))


def image(attributes='id="scan" width="120" height="80"', link=PNG):
    return f'<image {attributes} xlink:href="{link}"/>'


def document(body, page='width="120" height="80"'):
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" '
        f'xmlns:sodipodi="http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd" {page}>{body}</svg>'
    )


def parse(svg):
    data = svg.encode() if isinstance(svg, str) else svg
    return etree.fromstring(data, etree.XMLParser(huge_tree=True))


def new_layer(svg):
    layer = parse(svg)[-1]
    assert layer.get(INKSCAPE + "label").startswith("PolyVector Trace")
    assert layer.get(INKSCAPE + "groupmode") == "layer"
    return layer


def traced_lines(svg):
    """Each path of the new layer as dense points, in the document's user units."""
    lines = []
    for path in new_layer(svg).iter(SVG + "path"):
        segments = list(svgelements.Path(path.get("d")))[1:]
        points = np.concatenate([each.npoint(np.linspace(0, 1, 200)) for each in segments])
        lines.append(points @ [1, 1j])
    return lines


def worst_distance(lines, truth):
    """The furthest that either set of lines strays from the other."""
    distances = np.abs(np.concatenate(lines)[:, None] - np.concatenate(truth))
    return max(distances.min(axis=0).max(), distances.min(axis=1).max())
