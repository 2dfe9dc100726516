from __future__ import annotations

import ctypes
import json
import os
import weakref
from typing import Any, Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _job
from ._json import columns, encode, frames
from ._library import call, call_for_text, library
from ._result import Result


class Model:
    """An open model: a model file, or a dict of its keys. There and in `set`, a DataFrame may stand for any table's file.

    `par`, `lower` and `upper` hold the starting values and bounds of the free parameters, which `names` lists. `fn`, `gr`
    and `he` take one point, or a matrix with a point in each row; the objective has the fit's weights.

    Each command is a method, with options named as on the command line. `progress` may be True, False or a function of the
    stage, the units done and their total; by default a terminal or notebook gets a bar. KeyboardInterrupt stops a run, and
    with `out` the same call resumes it.

    Threads may share a model. It can be pickled, with a copy of its inputs, for processes that are spawned and not forked.
    """

    def __init__(
        self,
        file: str | os.PathLike[str] | dict[str, Any],
        scenario: str | None = None,
        set: dict[str, Any] | None = None,
        fix: dict[str, float] | None = None,
    ) -> None:
        options = encode({"scenario": scenario, "set": set, "fix": fix})
        if isinstance(file, dict):
            self._open("a dict", "define", encode(file), options)
        else:
            self._open(os.fsdecode(file), "open", os.fsdecode(file).encode(errors="surrogateescape"), options)

    def _open(self, origin: str, how: str, *arguments: bytes) -> None:
        handle, count = ctypes.c_uint64(), ctypes.c_size_t()
        call(how, *arguments, ctypes.byref(handle))
        self._origin = origin
        self._handle = handle.value
        self._close = weakref.finalize(self, library().rorqual_close, self._handle)
        call("parameter_count", self._handle, ctypes.byref(count))
        self.names = [call_for_text("parameter_name", self._handle, i) for i in range(count.value)]
        self.par, self.lower, self.upper = (np.empty(count.value) for _ in range(3))
        call("parameters", self._handle, self.par.ctypes.data, self.lower.ctypes.data, self.upper.ctypes.data, count)

    def __getstate__(self) -> dict[str, str]:
        return {"origin": self._origin, "saved": call_for_text("save", self._handle)}

    def __setstate__(self, state: dict[str, str]) -> None:
        self._open(state["origin"], "restore", state["saved"].encode())

    def __repr__(self) -> str:
        return f"<rorqual model from {self._origin} with {len(self.names)} free parameters>"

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

    def report(self, x: ArrayLike | None = None) -> dict[str, Any]:
        """Every parameter and quantity on its natural scale, by default at the optimum. A series is a dict by year or age."""
        point = np.ascontiguousarray(self.optimum() if x is None else x, dtype=np.float64)
        found = json.loads(call_for_text("report", self._handle, point.ctypes.data, point.size))
        series = {name: dict(zip(one["at"], one["value"])) for name, one in found["series"].items()}
        return {"objective": np.inf if found["objective"] is None else found["objective"], **found["scalars"], **series}

    def simulate(self, seed: int = 1, replicate: int = 0) -> dict[str, Any]:
        """The tables of data that a bootstrap with this seed draws for a replicate."""
        return frames(json.loads(call_for_text("simulate", self._handle, seed, replicate)))

    def run(self, command: str, **options: Any) -> dict[str, Any]:
        """Runs a command and returns its JSON object, whose key "tables" holds each table as a dict of NumPy columns."""
        result = _job.run(self._handle, command, options, stacklevel=3)
        result["tables"] = {name: columns(table) for name, table in result["tables"].items()}
        return result

    def fit(self, **options: Any) -> Result:
        """The best optimum, with standard errors."""
        return _analyse(self._handle, "fit", **options)

    def profile(self, of: str | Sequence[str], **options: Any) -> Result:
        """The likelihood interval of a quantity, or the surface of two."""
        return _analyse(self._handle, "profile", of=of, **options)

    def bootstrap(self, n: int = 1000, **options: Any) -> Result:
        """Percentile intervals from refits to simulated data."""
        return _analyse(self._handle, "bootstrap", n=n, **options)

    def sample(self, **options: Any) -> Result:
        """The posterior."""
        return _analyse(self._handle, "sample", **options)

    def selftest(self, n: int = 100, **options: Any) -> Result:
        """Bias, and the coverage of intervals."""
        return _analyse(self._handle, "selftest", n=n, **options)

    def crosstest(self, n: int = 1000, among: str | Sequence[str] | None = None, **options: Any) -> Result:
        """The bias and error of each formulation when each is the truth. By default, among "base" and every scenario."""
        return _analyse(self._handle, "crosstest", n=n, among=among, **options)

    def retro(self, **options: Any) -> Result:
        """Fits without the last years, and Mohn's rho."""
        return _analyse(self._handle, "retro", **options)

    def compare(self, *files: str | os.PathLike[str], **options: Any) -> Result:
        """Every scenario, side by side; or this model beside other files, on a grid, or with `leave_one_out`.

        `vary` is a dict, as in {"fit_age": [30, 45], "M": "0.03:0.09:7"}. `profile` names quantities that get profile limits.
        """
        return _analyse(self._handle, "compare", **{"files": files, **options})

    def advise(self, n: int | None = None, **options: Any) -> Result:
        """Reference points, catch limits and projections. `n` is by default the model's `projection.simulations`."""
        return _analyse(self._handle, "advise", n=n, **options)

    def trial(self, n: int | None = None, *, to: Mapping[str, float] | str | None = None, **options: Any) -> Result:
        """Each option in a closed loop. It takes `vary` as `compare` does, and `tune="rule.f"` with `to={"rule.ever_below_limit": 0.05}`."""
        targets = [f"{name}={float(value)}" for name, value in to.items()] if isinstance(to, Mapping) else to
        return _analyse(self._handle, "trial", n=n, to=targets, **options)

    def check(self, **options: Any) -> Result:
        """What was read."""
        return _analyse(self._handle, "check", **options)

    def close(self) -> None:
        self._close()

    def __enter__(self) -> Model:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def merge(folders: Iterable[str | os.PathLike[str]], **options: Any) -> Result:
    """Joins the shards of a bootstrap, self-test or cross-test."""
    return _analyse(0, "merge", folders=list(folders), **options)


def _analyse(handle: int, command: str, **options: Any) -> Result:
    return Result(_job.run(handle, command, {**options, "text": True}, stacklevel=4))
