import json
import sys

import pytest

from ..drawings import circle, line, polyline
from ..styles import clean
from . import accuracy, floors, judge, skeleton, speed, workloads
from .peer import trace as autotrace
from .score import figures, score
from .table import markdown

BAR, CROSSING, STEM = (
    line(10 + 50j, 150 + 50j),
    line(30 + 15j, 60 + 85j),
    line(110 + 50j, 110 + 90j),
)
STROKES = [BAR, CROSSING, STEM, polyline(20 + 150j, 45 + 105j, 70 + 150j), circle(120 + 130j, 20)]


@pytest.fixture
def folder(tmp_path):
    folder = tmp_path / "drawings" / "clean"
    folder.mkdir(parents=True)
    clean(STROKES, (160, 160)).save(folder, "shapes")
    return folder


def scored(folder, strokes, width=4.4):
    paths = "".join(
        f'<polyline points="{" ".join(f"{p.real},{p.imag}" for p in stroke)}"/>'
        for stroke in strokes
    )
    (folder / "shapes.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="160" height="160" viewBox="0 0 160 160">'
        f'<g fill="none" stroke="black" stroke-width="{width}" stroke-linecap="round">{paths}</g>'
        "</svg>"
    )
    return figures(score(folder / "shapes.png", folder))


def cells(table):
    header, _, *rows = ([cell.strip() for cell in row.split("|")] for row in table.splitlines())
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_the_true_strokes_score_full_marks(folder):
    row = scored(folder, STROKES)
    assert [row[name] for name in ("X%", "T%", "corner%", "end%", "paths%")] == [100] * 5
    assert row["chamfer_px"] < 0.005
    assert row["width_err%"] == pytest.approx(10)


def test_a_broken_crossing_and_a_short_stem_are_wrong(folder):
    row = scored(folder, [BAR, CROSSING[:39], CROSSING[38:], STEM[2:], *STROKES[3:]])
    assert (row["X%"], row["T%"], row["corner%"]) == (0, 0, 100)


def test_without_true_strokes_a_gap_in_a_ring_unseals_it(folder):
    (folder / "shapes.json").unlink()
    assert scored(folder, STROKES)["sealed%"] == 100
    assert scored(folder, [*STROKES[:-1], STROKES[-1][:-4]])["sealed%"] == 50


def test_a_lost_stroke_is_a_flaw_and_lowers_the_likeness(folder):
    rows = []
    for strokes in (STROKES, [BAR, CROSSING, *STROKES[3:]]):
        scored(folder, strokes, width=4)
        rows.append(judge.figures(judge.judge(folder / "shapes.png", folder, pictures=False)))
    assert rows[0]["likeness%"] > 97 and rows[0]["flaws/1000px"] == 0
    assert rows[1]["likeness%"] == pytest.approx(rows[0]["likeness%"] - 8, abs=1.5)
    assert rows[1]["flaws/1000px"] > 0


def test_any_folder_can_be_judged(folder, capsys):
    assert judge.main([str(folder), "--jobs", "1"]) == 0
    (row,) = cells(capsys.readouterr().out)
    assert float(row["likeness%"]) > 97 and row["paths"] == "5"


def test_autotrace_is_placed_fairly(folder):
    (folder / "shapes.svg").write_text(autotrace(folder / "shapes.png"))
    assert figures(score(folder / "shapes.png", folder))["chamfer_px"] < 0.6


def test_markdown_leaves_missing_cells_empty():
    table = markdown([{"a": "1"}, {"a": "2", "name": "x"}])
    assert table == "| a   | name |\n| --- | ---- |\n| 1   |      |\n| 2   | x    |"


def test_accuracy_prints_a_row_for_each_tracer(folder, capsys):
    assert accuracy.main([str(folder), "--jobs", "1"]) == 0
    ours, peer = cells(capsys.readouterr().out)
    assert (ours["tracer"], peer["tracer"]) == ("PolyVector Trace", "autotrace")
    assert float(ours["chamfer px"]) < float(peer["chamfer px"])


def test_floors_are_written_with_slack_and_a_drop_fails(folder, tmp_path, capsys):
    file = tmp_path / "floors.json"
    arguments = [str(tmp_path), "--only", "clean", "--floors", str(file), "--jobs", "1"]
    assert floors.main([*arguments, "--update"]) == 0
    ranges = json.loads(file.read_text())["clean"]
    assert ranges["junctions%"] == [97.5, 100]
    file.write_text(json.dumps({"clean": ranges | {"chamfer_px": [0, 0.001]}}))
    assert floors.main(arguments) == 1
    assert "clean: chamfer_px" in capsys.readouterr().out


@pytest.mark.skipif(sys.platform == "win32", reason="peak memory comes from getrusage")
class TestSpeed:
    def test_tables_give_the_ratio_to_a_peer_and_name_the_stages(self, folder, capsys):
        only = ["--cases", "tiled", "--peers", "autotrace", "--repeats", "1"]
        assert speed.main([str(folder), *only]) == 0
        _, times, stages = capsys.readouterr().out.split("\n\n")
        (row,) = cells(times)
        assert row["megapixels"] == "0.3" and float(row["× autotrace"]) > 0
        assert {"imports", "field", "fit", "SVG"} <= set(cells(stages)[0])

    def test_peak_memory_is_the_commands_own(self):
        small, big = (
            speed.measure([sys.executable, "-c", f"b'x' * {size}"]) for size in (1, 100_000_000)
        )
        assert big.peak_bytes - small.peak_bytes == pytest.approx(100e6, rel=0.15)

    def test_a_command_that_fails_or_hangs_has_no_cost(self):
        assert speed.measure([sys.executable, "-c", "raise SystemExit(1)"]) is None
        assert speed.measure([sys.executable, "-c", "import time; time.sleep(60)"], 0.1) is None


def test_the_mesh_has_the_stated_ink():
    assert sum(workloads.mesh().histogram()[:128]) == pytest.approx(400_000, rel=0.03)


def test_the_field_is_compared_with_a_skeleton(folder, capsys):
    assert skeleton.main([str(folder)]) == 0
    rows = [row.split("|") for row in capsys.readouterr().out.splitlines()[2:]]
    assert [row[2].strip() for row in rows] == list(skeleton.VARIANTS)
    assert float(rows[0][3]) == 100
