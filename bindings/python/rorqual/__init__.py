"""Catch-at-age assessment of whale and fish stocks. Start with `Model`."""

from __future__ import annotations

import sys
from pathlib import Path

from . import _model
from ._fit import Fit, Replicates
from ._library import RorqualError, examples
from ._model import Model, compare, merge
from ._result import Result

__version__ = "0.1.0"
__all__ = ["Fit", "Model", "Replicates", "Result", "RorqualError", "compare", "example", "merge"]

# Stored pickles of results look for their call under this name.
sys.modules[f"{__name__}._call"] = _model


def example(name: str) -> Path:
    """The path of a bundled model file, such as "area-iv" or "fish"."""
    files = examples()
    if name not in files:
        raise RorqualError(2, f"there is no example {name!r}; there are {', '.join(files)}")
    return files[name]
