"""Every way of showing an image, with Inkscape's own rendering of it as the truth.

Each case has a cell of one large document, which is traced in one run.
"""

import sys
from urllib.parse import quote

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from tests.extension.documents import PNG, data_uri, document, encoded, image, parse, picture
from tests.image.files import turned_in_xmp
from tests.programs import ROOT, run

CELL, COLUMNS = 260, 8
ON_THE_LINE = 1.5  # px between the edge of a rendered line and its trace
AT_AN_END = 4.5  # px; where a clip cuts a line square, its trace ends in a round cap
BUNDLED_INKEX = "/usr/share/inkscape/extensions"
PLAIN_IMAGES = '//*[@id="all"]/*/*[local-name()="image"]'
FILE = "a é&%20#.png"
BOX = 'x="20" y="30" width="180" height="120"'
# No slice runs along a stroke, whose hidden half the trace would restore.
TALL, WIDE = 'x="30" y="20" width="150" height="200"', 'x="10" y="60" width="230" height="118"'
ALIGNMENTS = [f"x{x}Y{y}" for x in ("Min", "Mid", "Max") for y in ("Min", "Mid", "Max")]


def turned(orientation, kind="JPEG"):
    exif = Image.Exif()
    exif[0x0112] = orientation
    return data_uri(encoded(picture(), kind, exif=exif), f"image/{kind.lower()}")


def clipped(shapes, attributes="", on=BOX):
    return f'<clipPath id="@c" {attributes}>{shapes}</clipPath>' + image(
        f'{on} clip-path="url(#@c)"'
    )


def clone(original, attributes):
    hidden = f'<defs><g transform="scale(3) rotate(40)">{original}</g></defs>'
    return f'{hidden}<use xlink:href="#@o" {attributes}/>'


HALF = '<rect x="0" y="0" width="110" height="200"/>'
RING = "M10,20H210V160H10Z M90,40H150V160H90Z"
# In a case, @ stands for its own name and FOLDER for the document's folder.
CASES = {
    "plain": image(BOX),
    "stretched": image('x="30" y="20" width="150" height="140" preserveAspectRatio="none"'),
    **{
        f"{align}-{mode}": image(f'{box} preserveAspectRatio="{align} {mode}"')
        for index, align in enumerate(ALIGNMENTS)
        for mode, box in [("meet", (TALL, WIDE)[index % 2]), ("slice", (WIDE, TALL)[index % 2])]
    },
    "no-size": image('x="40" y="50"'),
    "no-height": image('x="10" y="50" width="200"'),
    "auto-size": image('x="40" y="50" width="auto" height="auto"'),
    "units": image('x="5mm" y="0.4in" width="5cm" height="100pt"'),
    "percentages": image('x="1%" y="1%" width="9%" height="6%"'),
    "mirrored": image(f'{BOX} transform="matrix(-1 0 0 1 240 0)"'),
    "skewed": '<g transform="skewX(15)">' + image(f'{BOX} transform="rotate(12 110 90)"') + "</g>",
    **{f"exif-{turn}": image('x="40" y="50"', turned(turn)) for turn in range(2, 9)},
    "exif-in-a-box": image(TALL, turned(6)),
    **{f"exif-png-{turn}": image(TALL, turned(turn, "PNG")) for turn in (5, 6, 8)},
    "turned-in-xmp": image(TALL, data_uri(turned_in_xmp(picture()), "image/jpeg")),
    "oblong-pixels": image('x="40" y="50"', data_uri(encoded(picture(), dpi=(200, 100)))),
    "exif-tiff": image(TALL, turned(6, "TIFF")),
    "wrong-mime-type": image(BOX, PNG.replace("image/png", "image/jpeg")),
    "spaces-in-base64": image(BOX, PNG[:90] + " " + PNG[90:166] + "&#10;" + PNG[166:]),
    "relative-link": image(BOX, "plain.png"),
    "encoded-link": image(BOX, quote(f"sub folder/{FILE}")),
    "absolute-link": image(BOX, "FOLDER/plain.png"),
    "file-link": image(BOX, "file://FOLDER/" + quote(f"sub folder/{FILE}")),
    "absref": image(f'{BOX} sodipodi:absref="FOLDER/plain.png"', "gone.png"),
    "both-links": image(f'{BOX} href="{turned(3)}"'),
    "both-links-of-a-clone": clone(
        image(f'id="@o" {BOX}') + image(f'id="@p" {TALL}'), 'href="#@p"'
    ),
    "clone": clone(
        image('id="@o" width="120" height="80" transform="scale(1.3)"'),
        'x="30" y="10" transform="rotate(20)"',
    ),
    "clone-of-clone": clone(
        image('id="@i"') + '<use id="@o" xlink:href="#@i" x="20" transform="scale(1.4)"/>',
        'y="50"',
    ),
    "clone-of-group": clone(f'<g id="@o" transform="translate(0 40)">{image(BOX)}</g>', 'x="9"'),
    "symbol": clone(
        f'<symbol id="@o" viewBox="0 0 120 80">{image("")}</symbol>',
        'x="20" y="30" width="200" height="200"',
    ),
    "nested-svg": f'<svg x="20" y="40">{image(BOX)}</svg>',
    "nested-view-box": f'<svg {TALL} viewBox="-5 5 60 40" preserveAspectRatio="xMinYMax">'
    + image('x="-5" y="5" width="100%" height="100%"')
    + "</svg>",
    "nested-overflow": f'<svg x="20" y="40" width="90" height="150">{image(BOX)}</svg>',
    "nested-transform": f'<svg x="20" y="40" transform="rotate(10)">{image("")}</svg>',
    "link-and-switch": f"<a><switch>{image(BOX)}</switch></a>",
    "hidden-neighbour": image(BOX) + image('y="150" style="display:none"'),
    "clip": clipped(HALF),
    "clip-circle": clipped('<circle cx="130" cy="80" r="62"/>'),
    "clip-two-shapes": clipped('<rect width="55" height="200"/><path d="M130,0h99v95h-99z"/>'),
    "clip-even-odd": clipped(f'<path clip-rule="evenodd" d="{RING}"/>'),
    "clip-nonzero": clipped(f'<path d="{RING}"/>'),
    "clip-transforms": clipped(
        '<rect width="60" height="99" transform="scale(2)"/>',
        'transform="translate(70)"',
        on=f'{BOX} transform="rotate(8)"',
    ),
    "clip-by-clone": f'<defs><g id="@h">{HALF}</g></defs>'
    + clipped('<use xlink:href="#@h" x="90"/>'),
    "clip-in-style": f'<clipPath id="@c">{HALF}</clipPath>'
    + image(f'{BOX} style="clip-path:url(#@c)"'),
    "clip-on-group": f'<clipPath id="@c">{HALF}</clipPath>'
    + f'<g clip-path="url(#@c)" transform="translate(20 40)">{image(BOX)}</g>',
    "clip-on-clone": f'<clipPath id="@c">{HALF}</clipPath>'
    + clone(image(f'id="@o" {BOX}'), 'x="35" clip-path="url(#@c)"'),
    "clip-on-clip-shape": '<clipPath id="@d"><rect width="200" height="80"/></clipPath>'
    + clipped(HALF.replace("/>", ' clip-path="url(#@d)"/>')),
}


def corner(index):
    return CELL * (index % COLUMNS), CELL * (index // COLUMNS)


@pytest.fixture(scope="module")
def sheet(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sheet")
    (folder / "sub folder").mkdir()
    for name in ("plain.png", f"sub folder/{FILE}"):
        picture().save(folder / name)
    cells = "".join(
        f'<g transform="translate{corner(index)}">{body.replace("@", name)}</g>'
        for index, (name, body) in enumerate(CASES.items())
    ).replace("FOLDER", folder.as_posix())
    page = f'width="{CELL * COLUMNS}" height="{corner(len(CASES))[1] + CELL}"'
    (folder / "sheet.svg").write_text(document(f'<g id="all">{cells}</g>', page), encoding="utf-8")
    return folder / "sheet.svg"


@pytest.fixture(scope="module")
def truth(inkscape, sheet):
    return inkscape.ink(sheet)


@pytest.fixture(scope="module", params=["Inkscape and its inkex", "script and the same inkex"])
def trace(request, inkscape, sheet):
    if request.param.startswith("Inkscape"):
        svg, said = inkscape.trace(sheet, ["all"], hide_image="true")
    else:
        script = [sys.executable, ROOT / "polyvec_trace.py", "--id=all", "--hide_image=true"]
        # The environment's inkex is 1.4, and the links must be read as the renderer reads them.
        done = run([*script, sheet], PYTHONPATH=BUNDLED_INKEX if inkscape.version < (1, 3) else "")
        svg, said = done.stdout.encode(), done.stderr
    assert said == ""
    result = sheet.with_name("result.svg")
    result.write_bytes(svg)
    assert all("display:none" in each.get("style") for each in parse(svg).xpath(PLAIN_IMAGES))
    return inkscape.ink(result)


@pytest.mark.parametrize("case", CASES)
def test_strokes_lie_on_what_inkscape_shows(case, truth, trace):
    x, y = corner(list(CASES).index(case))
    shown, traced = (ink[y : y + CELL, x : x + CELL] for ink in (truth, trace))
    assert shown.sum() > 200
    for ink, other in ((shown, traced), (traced, shown)):
        distances = ndimage.distance_transform_edt(~other)[ink]
        # A line that the slice cuts ends on its border, so half of its cap lies beyond.
        assert np.percentile(distances, 95 if "slice" in case else 97) <= ON_THE_LINE
        assert distances.max() <= AT_AN_END * (2 if "slice" in case else 1)
