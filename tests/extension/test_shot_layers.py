"""Several images as the frames of a shot."""

from tests.drawings import render
from tests.extension.documents import (
    INKSCAPE,
    SIZE,
    STROKES,
    data_uri,
    document,
    encoded,
    image,
    new_layer,
    picture,
)
from tests.pictures.subjects import brush


def frame(number, attributes=""):
    """The arc moves, and the rest is held."""
    drawn = render([*STROKES[:2], STROKES[2] - number / 2], SIZE, 4)
    return image(f'id="f{number}" {attributes}', data_uri(encoded(drawn)))


def paths_of(layer):
    return {path.get("data-stroke"): path.get("d") for path in layer.iter("{*}path")}


def test_frames_get_layers_in_natural_order_and_strokes_carry_over(inkscape, tmp_path):
    (tmp_path / "drawing.svg").write_text(document(frame(10) + frame(8) + frame(9)))
    svg, said = inkscape.trace(tmp_path / "drawing.svg", ["f10", "f9", "f8"], shot="true")
    layers = list(new_layer(svg))
    assert said == ""
    assert [x.get(INKSCAPE + "label") for x in layers] == [
        "Frame 1: f8",
        "Frame 2: f9",
        "Frame 3: f10",
    ]
    assert [x.get("style") for x in layers] == [None, "display:none", "display:none"]
    first, _, last = map(paths_of, layers)
    assert first.keys() == last.keys() and len(first) == 3
    assert sorted(first[name] == last[name] for name in first) == [False, True, True]


def test_frames_side_by_side_all_show_each_with_its_own_brush_and_a_bad_one_is_named(script):
    link = data_uri(encoded(brush()))
    frames = [image(f'x="{600 * n}" inkscape:label="&lt;a&gt; {n}"', link) for n in (2, 1)]
    broken = image('id="torn"', data_uri(b"no image"))
    done = script(
        document(f'<g id="g">{"".join(frames)}{broken}</g>'),
        "--id=g",
        "--shot=true",
        "--preset=brush",
    )
    layers = list(new_layer(done.stdout))
    assert done.stderr.startswith('Image "torn": ') and done.stderr.count("\n") == 1
    assert [(x.get(INKSCAPE + "label"), x.get("style")) for x in layers] == [
        ("Frame 1: <a> 1", None),
        ("Frame 2: <a> 2", None),
    ]
    used = layers[0].xpath("//@*[local-name()='path-effect']")
    effects = layers[0].xpath("/*/*[local-name()='defs']/*/@id")
    assert len(set(used)) == len(used) > 2 and {name[1:] for name in used} == set(effects)


def test_images_of_different_sizes_are_traced_unless_a_shot_is_asked_for(script):
    small = image('id="small"', data_uri(encoded(picture().crop((0, 0, 100, 80)))))
    drawing, ids = document(frame(1) + small), ["--id=f1", "--id=small"]
    refused = script(drawing, *ids, "--shot=true")
    assert refused.stdout == "" and refused.stderr.count("\n") == 1
    assert 'one size, but "f1" shows 120 by 80 pixels and "small" shows 100 by 80' in refused.stderr
    layer = new_layer(script(drawing, *ids).stdout)
    assert len(list(layer.iter("{*}path"))) >= 6 and set(paths_of(layer)) == {None}
