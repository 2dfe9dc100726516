"""Carries options and tables to and from the engine."""

from __future__ import annotations

import json
import os
from datetime import date
from decimal import Decimal
from typing import Any

import numpy as np

# Lower whole numbers may be those of rows.
_FIRST_YEAR = 1000


def _only_counts(index: Any) -> bool:
    """Whether an index is the one that pandas makes when it is given none."""
    return type(index).__name__ == "RangeIndex" and index.start == 0 and index.step == 1 and index.name is None


def _labelled(series: Any) -> dict[Any, Any]:
    """The engine reads a Series' labels as ages or years, or refuses them."""
    if series.index.has_duplicates:
        raise ValueError(f"the label {series.index[series.index.duplicated()][0]!r} is given twice in a Series")
    return dict(series.items())


def _by_year(labels: Any) -> Any:
    """Dates and periods as their years."""
    if labels.nlevels > 1:
        return type(labels).from_arrays([_by_year(labels.get_level_values(level)) for level in range(labels.nlevels)])
    dated = len(labels) and all(hasattr(label, "year") for label in labels)
    return labels.map(lambda label: label.year).rename(labels.name or "year") if dated else labels


def _headings(columns: Any) -> list[str]:
    """A pivot table's headings, without the levels that only name its values."""
    levels = [columns.get_level_values(level) for level in range(columns.nlevels)]
    # After reset_index, the name of the former index is in the first level, and the others are blank.
    levels = [level for level in levels if len({label for label, last in zip(level, levels[-1]) if last != ""}) > 1] or levels[-1:]
    return [" ".join(map(str, parts)) if parts[-1] != "" else str(columns.get_level_values(0)[i]) for i, parts in enumerate(zip(*levels))]


def _rows(frame: Any) -> list[list[Any]]:
    from pandas import isna

    cells = frame.to_numpy(dtype=object)
    return np.where(isna(cells), None, cells).tolist()


def _table(frame: Any) -> dict[str, Any]:
    """The index holds ages or years unless it only counts the rows, or the engine finds a column that holds those."""
    if _only_counts(frame.index) and frame.columns.nlevels == 1 and all(isinstance(name, str) for name in frame.columns):
        # The usual frame needs no relabelling, which would take longer than its fit.
        return {"table": [list(frame.columns), *_rows(frame)]}
    frame = frame.set_axis(_by_year(frame.index)).set_axis(_headings(_by_year(frame.columns)), axis=1)
    unnamed = not any(frame.index.names) and not _only_counts(frame.index)
    numbered = unnamed and frame.index.dtype.kind in "iu" and bool((frame.index < _FIRST_YEAR).all())
    if unnamed and frame.index.nlevels > 1:
        frame = frame.set_axis([" ".join(map(str, labels)) for labels in frame.index])
    if unnamed or any(frame.index.names):
        frame = frame.rename_axis([name or "" for name in frame.index.names]).reset_index()
    return {"table": [list(frame.columns), *_rows(frame)], "row_names": unnamed, "row_numbers": numbered}


def _plain(value: Any) -> Any:
    if value is None or type(value) in (str, int, float):
        return value
    if hasattr(value, "columns") and hasattr(value, "notna"):
        value = _table(value)
    elif hasattr(value, "notna") and hasattr(value, "items") and not _only_counts(value.index):
        value = _table(value.to_frame()) if value.index.nlevels > 1 else _labelled(value.set_axis(_by_year(value.index)))
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple, range)):
        return [_plain(item) for item in value]
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, Decimal):
        return float(value)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return value if isinstance(value, (str, int, float)) else str(value)


def encode(keys: dict[str, Any]) -> bytes:
    given = {key: value for key, value in keys.items() if value is not None}
    return json.dumps(_plain(given), ensure_ascii=False).encode(errors="surrogateescape")


def encode_options(options: dict[str, Any]) -> bytes:
    return encode({**options, "host": "python"})


def _columns(table: dict[str, list[Any]]) -> dict[str, Any]:
    return {name: np.array([np.nan if cell is None else cell for cell in cells]) for name, cells in table.items()}


def frames(tables: dict[str, Any]) -> dict[str, Any]:
    """Each table as a DataFrame, or without pandas as a dict of NumPy columns."""
    try:
        from pandas import DataFrame as make
    except ImportError:
        make = dict
    return {name.replace("-", "_"): make(_columns(table)) for name, table in tables.items()}
