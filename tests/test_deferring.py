"""The command puts off imports, and yet each of them gives what it always did."""

import sys

from tests.programs import ROOT, run

START = """
import sys
from polyvec_engine import deferring
deferring.defer_unused_modules()
"""


def printed(program):
    done = run([sys.executable, "-c", START + program])
    assert done.stderr == ""
    return done.stdout.split()


def test_a_plain_trace_loads_none_of_the_large_packages_whole():
    assert (
        printed(f"""
from polyvec_engine import trace
assert trace({str(ROOT / "docs/images/example.png")!r}).strokes
print(*(x for x in deferring.HOMES if "__all__" in vars(sys.modules.get(x, deferring))))
""")
        == []
    )


def test_any_other_name_loads_the_whole_package_and_the_first_stays_the_same():
    assert printed("""
from scipy.spatial import cKDTree
from scipy.spatial import Delaunay, distance
from scipy.ndimage import *
import scipy.spatial
print(scipy.spatial.cKDTree is cKDTree, len(Delaunay([[0, 0], [0, 1], [1, 0]]).simplices))
print(distance.euclidean([0, 0], [3, 4]), zoom([1], 3).sum(), hasattr(scipy.spatial, "nothing"))
""") == ["True", "1", "5.0", "3", "False"]


def test_a_name_that_has_moved_to_another_module_is_still_found():
    assert printed("""
deferring.HOMES["scipy.ndimage"]["label"] = "_gone"
from scipy.ndimage import label
print(label([1, 0, 1])[1])
""") == ["2"]
