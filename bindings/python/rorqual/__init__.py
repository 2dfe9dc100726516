"""Catch-at-age assessment of whale stocks.

The engine comes from the unpacked rorqual archive, found through RORQUAL_HOME or through `rorqual` on the path.
"""

from __future__ import annotations

import ctypes
import json
import os
import warnings
import weakref
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import RorqualError, call, call_for_text, library

__all__ = ["Model", "RorqualError"]


def _encode(options: dict[str, Any]) -> bytes:
    def plain(value: Any) -> Any:
        return value.tolist() if isinstance(value, (np.generic, np.ndarray)) else os.fspath(value)

    return json.dumps({key: value for key, value in options.items() if value is not None}, default=plain).encode()


class Model:
    """An open model file. Threads may share it.

    `par`, `lower` and `upper` hold the starting values and bounds of the free parameters, which `names` lists. `fn`, `gr`
    and `he` take one point, or a matrix with a point in each row; the objective has the fit's weights.
    """

    def __init__(
        self,
        file: str | os.PathLike[str],
        scenario: str | None = None,
        set: dict[str, Any] | None = None,
        fix: dict[str, float] | None = None,
    ) -> None:
        handle, count = ctypes.c_uint64(), ctypes.c_size_t()
        call("open", os.fsencode(file), _encode({"scenario": scenario, "set": set, "fix": fix}), ctypes.byref(handle))
        self._handle = handle.value
        self._close = weakref.finalize(self, library().rorqual_close, self._handle)
        call("parameter_count", self._handle, ctypes.byref(count))
        self.names = [call_for_text("parameter_name", self._handle, i) for i in range(count.value)]
        self.par, self.lower, self.upper = (np.empty(count.value) for _ in range(3))
        call("parameters", self._handle, self.par.ctypes.data, self.lower.ctypes.data, self.upper.ctypes.data, count)

    def _evaluate(self, x: ArrayLike, order: int) -> NDArray[np.float64]:
        points = np.ascontiguousarray(x, dtype=np.float64)
        out = np.empty(points.shape[:-1] + order * (len(self.names),))
        buffers: list[int | None] = 3 * [None, 0]
        buffers[2 * order : 2 * order + 2] = out.ctypes.data, out.size
        count = points.size // max(1, points.shape[-1])
        call("evaluate", self._handle, count, points.ctypes.data, points.size, *buffers)
        return out

    def fn(self, x: ArrayLike) -> Any:
        """The negative log likelihood."""
        return self._evaluate(x, 0)[()]

    def gr(self, x: ArrayLike) -> NDArray[np.float64]:
        return self._evaluate(x, 1)

    def he(self, x: ArrayLike) -> NDArray[np.float64]:
        return self._evaluate(x, 2)

    def optimum(self) -> NDArray[np.float64]:
        """The estimates, in the order of `par`."""
        x = np.empty(len(self.names))
        call("optimum", self._handle, x.ctypes.data, x.size)
        return x

    def run(self, command: str, **options: Any) -> dict[str, Any]:
        """Runs a command, with options named as on the command line, and returns its JSON object.

        The key "tables" holds each table as a dict of NumPy columns, which `pandas.DataFrame` accepts.
        """
        result = json.loads(call_for_text("run", self._handle, command.encode(), _encode({**options, "tables": True})))
        for message in result["warnings"]:
            warnings.warn(message, stacklevel=2)
        for table in result["tables"].values():
            for name, cells in table.items():
                table[name] = np.array([np.nan if cell is None else cell for cell in cells])
        return result

    def close(self) -> None:
        self._close()

    def __enter__(self) -> Model:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
