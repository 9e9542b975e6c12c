"""Importing SciPy brings in modules that no trace uses, and takes longer than a small trace."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from importlib.util import LazyLoader

UNUSED = {"numpy.f2py", "numpy.polynomial", "numpy.testing", "scipy.spatial.transform"}


class _Deferrer:
    """A finder. Each of those modules still loads, as soon as something in it is asked for."""

    def find_spec(self, name: str, path: Sequence[str] | None, *_: object) -> ModuleSpec | None:
        for finder in sys.meta_path if name in UNUSED else ():
            if finder is not self and (spec := finder.find_spec(name, path)) and spec.loader:
                spec.loader = LazyLoader(spec.loader)
                return spec
        return None


def defer_unused_modules() -> None:
    if not any(isinstance(finder, _Deferrer) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Deferrer())
