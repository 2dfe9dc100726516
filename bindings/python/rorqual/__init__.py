"""Catch-at-age assessment of whale and fish stocks. Start with `Model`."""

from __future__ import annotations

from pathlib import Path

from ._library import RorqualError, home
from ._model import Model, merge
from ._result import Result

__all__ = ["Model", "Result", "RorqualError", "example", "merge"]


def example(name: str) -> Path:
    """The path of a bundled model file, such as "area-iv" or "fish"."""
    files = {file.stem: file for file in sorted((home() / "examples").rglob("*.toml"))}
    if name not in files:
        raise RorqualError(2, f"there is no example {name!r}; there are {', '.join(files)}")
    return files[name]
