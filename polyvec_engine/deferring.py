"""Importing SciPy brings in modules that no trace uses, and takes longer than a small trace.

Nothing here changes what an import gives: whatever is put off loads as soon as it is asked for.
"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import LazyLoader
from types import ModuleType
from typing import Any

UNUSED = {"numpy.f2py", "numpy.polynomial", "numpy.testing", "pydoc", "scipy.spatial.transform"}
# The module of each large package in which a name that most traces need is defined.
HOMES = {
    "scipy.linalg": {},  # only its module `lapack` is needed
    "scipy.ndimage": {
        "binary_fill_holes": "_morphology",
        "correlate": "_filters",
        "distance_transform_edt": "_morphology",
        "find_objects": "_measurements",
        "gaussian_filter": "_filters",
        "generate_binary_structure": "_morphology",
        "label": "_measurements",
        "maximum_filter1d": "_filters",
        "minimum_filter1d": "_filters",
        "uniform_filter": "_filters",
        "uniform_filter1d": "_filters",
    },
    "scipy.sparse.csgraph": {"connected_components": "_traversal", "dijkstra": "_shortest_path"},
    "scipy.spatial": {"cKDTree": "_ckdtree"},
    "skimage.morphology": {"skeletonize": "_skeletonize"},
}


class _Piecemeal:
    """Loads the names in HOMES alone. Any other, or one that has moved, loads the whole package."""

    def __init__(self, whole: Any) -> None:
        self.whole, self.busy = whole, False

    def create_module(self, spec: ModuleSpec) -> ModuleType | None:
        return self.whole.create_module(spec)

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = lambda name: self._fetch(module, name)

    def _fetch(self, package: ModuleType, name: str) -> object:
        if self.busy or (name.startswith("_") and name != "__all__"):
            raise AttributeError(name)  # the import system then looks for a module of that name
        if home := HOMES[package.__name__].get(name):
            self.busy = True
            with suppress(ImportError, AttributeError):
                setattr(package, name, getattr(import_module(f"{package.__name__}.{home}"), name))
            self.busy = False
        if name not in vars(package):
            del vars(package)["__getattr__"]
            self.whole.exec_module(package)
        return getattr(package, name)


class _Deferrer:
    """A finder, which only changes the loaders that the others choose."""

    def find_spec(self, name: str, path: Sequence[str] | None, *_: object) -> ModuleSpec | None:
        for finder in sys.meta_path if name in UNUSED or name in HOMES else ():
            if finder is not self and (spec := finder.find_spec(name, path)) and spec.loader:
                deferred: Any = LazyLoader if name in UNUSED else _Piecemeal
                spec.loader = deferred(spec.loader)
                return spec
        return None


def defer_unused_modules() -> None:
    if not any(isinstance(finder, _Deferrer) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Deferrer())
