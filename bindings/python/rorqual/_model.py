from __future__ import annotations

import ctypes
import json
import os
import weakref
from functools import cached_property
from typing import Any, Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _job
from ._fit import Estimates, Fit, Replicates
from ._json import encode, encode_options, frames
from ._library import call, call_for_text, example_or_file, library
from ._result import Result

_KINDS = {"fit": Fit, "bootstrap": Replicates, "sample": Replicates, "advise": Estimates, "trial": Estimates, "assess": Estimates}


class Model:
    """An open model: a model file, a bundled example's name, or a dict of a file's keys. There and in `set`, a DataFrame may
    stand for any table's file. Given an open model or a result, it lays `scenario`, `set` and `fix` over that one's own.

    `par`, `lower` and `upper` hold the starting values and bounds of the free parameters, which `names` lists. `fn`, `gr`
    and `he` take one point, or a matrix with a point in each row; the objective has the fit's weights.

    Each command is a method, with options named as on the command line, `scenario`, `set` and `fix` among them.
    `progress` may be True, False or a function of the stage, the units done and their total; by default a terminal or
    notebook gets a bar. KeyboardInterrupt stops a run, and with `out` the same call resumes it.

    Threads may share a model. It can be pickled, with a copy of its inputs, for processes that are spawned and not forked.
    """

    def __init__(
        self,
        file: str | os.PathLike[str] | dict[str, Any] | Model | Result,
        scenario: str | None = None,
        set: dict[str, Any] | None = None,
        fix: dict[str, float | None] | None = None,
    ) -> None:
        options = encode_options({"scenario": scenario, "set": set, "fix": fix})
        if isinstance(file, Result):
            file = file.model
        if isinstance(file, Model):
            self._open(file._origin, "revise", file._handle, options)
        elif isinstance(file, dict):
            self._open("a dict", "define", encode(file), options)
        else:
            self._open(os.path.basename(os.fsdecode(file)), "open", example_or_file(os.fsdecode(file)).encode(errors="surrogateescape"), options)

    def _open(self, origin: str, how: str, *arguments: bytes | int) -> None:
        handle, count = ctypes.c_uint64(), ctypes.c_size_t()
        call(how, *arguments, ctypes.byref(handle))
        self._origin = origin
        self._saved: str | None = None
        self._handle = handle.value
        self._close = weakref.finalize(self, library().rorqual_close, self._handle)
        # Files may change, so they are copied now. A revision has those of its source.
        if how != "revise":
            self._copy_inputs()
        call("parameter_count", self._handle, ctypes.byref(count))
        self.names = [call_for_text("parameter_name", self._handle, i) for i in range(count.value)]
        self.par, self.lower, self.upper = (np.empty(count.value) for _ in range(3))
        call("parameters", self._handle, self.par.ctypes.data, self.lower.ctypes.data, self.upper.ctypes.data, count)

    def _copy_inputs(self) -> str:
        if self._saved is None:
            self._saved = call_for_text("save", self._handle)
        return self._saved

    def __getstate__(self) -> dict[str, str]:
        return {"origin": self._origin, "saved": self._copy_inputs()}

    def __setstate__(self, state: dict[str, str]) -> None:
        self._open(state["origin"], "restore", state["saved"].encode())

    def __repr__(self) -> str:
        return f"<rorqual model from {self._origin} with {len(self.names)} free parameters>"

    def update(self, scenario: str | None = None, set: dict[str, Any] | None = None, fix: dict[str, float | None] | None = None) -> Model:
        """This model with further choices. The scenario "base" is none, and a fix of None frees a quantity again."""
        return self if scenario is None and not set and not fix else Model(self, scenario, set, fix)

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

    def simulate(self, seed: int = 1, replicate: int = 0, **choices: Any) -> dict[str, Any]:
        """The tables of data that a bootstrap with this seed draws for a replicate."""
        model = self.update(**choices)
        return frames(json.loads(call_for_text("simulate", model._handle, seed, replicate)))

    def fit(self, **options: Any) -> Fit:
        """The best optimum, with standard errors."""
        return _analyse(self, "fit", options)

    def refit(self, sets: Iterable[dict[str, Any]] | Mapping[Any, dict[str, Any]], limits: bool = False, **options: Any) -> dict[str, Any]:
        """Fits many data sets at once. Each is a `set`, as in [{"index_values": frame} for frame in frames].

        Returns the table "refits", with a row for each, and with `limits` the table "estimates", which has standard errors too.
        Their column `set` has a dict's keys, or a list's positions.
        """
        named = dict(sets) if isinstance(sets, Mapping) else dict(enumerate(sets))
        if not all(isinstance(one, dict) for one in named.values()):
            raise TypeError('each of the sets must be a dict, as in [{"M": 0.2}, {"M": 0.3}]')
        model = self.update(**_take_choices(options))
        tables = _job.run(model._handle, "refit", {**options, "limits": limits, "sets": [{"set": one} for one in named.values()]})["tables"]
        names = list(named)
        return frames({name: {**table, "set": [names[i - 1] for i in table["set"]]} for name, table in tables.items()})

    def profile(self, of: str | Sequence[str], **options: Any) -> Result:
        """The likelihood interval of a quantity, or the surface of two."""
        return _analyse(self, "profile", dict(options, of=of))

    def bootstrap(self, n: int = 1000, **options: Any) -> Replicates:
        """Intervals from refits to simulated data."""
        return _analyse(self, "bootstrap", dict(options, n=n))

    def sample(self, **options: Any) -> Replicates:
        """The posterior."""
        return _analyse(self, "sample", options)

    def selftest(self, n: int = 100, **options: Any) -> Result:
        """Bias, and the coverage of intervals."""
        return _analyse(self, "selftest", dict(options, n=n))

    def crosstest(self, n: int = 1000, among: str | Sequence[str] | None = None, **options: Any) -> Result:
        """The bias and error of each formulation when each is the truth. By default, among "base" and every scenario."""
        return _analyse(self, "crosstest", dict(options, n=n, among=among))

    def retro(self, **options: Any) -> Result:
        """Fits without the last years, and Mohn's rho."""
        return _analyse(self, "retro", options)

    def compare(self, *files: Any, **options: Any) -> Result:
        """Every scenario, side by side; or this model beside other files, models or fits, on a grid, or with `leave_one_out`.

        `vary` is a dict, as in {"fit_age": [30, 45], "M": "0.03:0.09:7"}. `profile` names quantities that get profile limits.
        """
        if all(map(_is_path, files)):
            return _analyse(self, "compare", {"files": [example_or_file(os.fsdecode(file)) for file in files], **options})
        return _analyse(self, "compare", options, _named([self, *files]))

    def advise(self, n: int | None = None, *, to: Mapping[str, float] | str | None = None, **options: Any) -> Estimates:
        """Reference points, catch limits and projections. `n` is by default the model's `projection.simulations`.

        Here and in `trial`, `from_` is the folder of a `sample`, whose draws the simulations start from.
        """
        return _analyse(self, "advise", dict(options, n=n, to=to))

    def trial(self, n: int | None = None, *, to: Mapping[str, float] | str | None = None, **options: Any) -> Estimates:
        """Each option in a closed loop. It takes `vary` as `compare` does, and `tune="rule.f"` with `to={"rule.ever_below_limit": 0.05}`."""
        return _analyse(self, "trial", dict(options, n=n, to=to))

    def assess(self, n: int = 100, **options: Any) -> Estimates:
        """The fit, its diagnostics and any advice. The table `checks` says what passed, and `n` counts the self-test's refits."""
        return _analyse(self, "assess", dict(options, n=n))

    def check(self, **options: Any) -> Result:
        """What was read."""
        return _analyse(self, "check", options)

    def close(self) -> None:
        self._copy_inputs()  # Its results may open it again.
        self._close()

    def __enter__(self) -> Model:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class _Kept:
    """A model that outlives its `with` block. Unpickling it starts no engine until it is used."""

    def __init__(self, model: Model) -> None:
        self._open: Model | None = model

    @cached_property
    def _state(self) -> dict[str, str]:
        assert self._open is not None
        return self._open.__getstate__()

    def __getstate__(self) -> dict[str, Any]:
        return {"_state": self._state, "_open": None}

    def __call__(self) -> Model:
        if self._open is None or not self._open._close.alive:
            model = Model.__new__(Model)
            model.__setstate__(self._state)
            self._open = model
        return self._open


class Call:
    """What a result was made from."""

    def __init__(self, model: Model | None, rivals: dict[str, Model], options: dict[str, Any]) -> None:
        self.has_model = model is not None
        if model is not None:
            self.model = _Kept(model)
        self._rivals = {name: _Kept(each) for name, each in rivals.items()}
        # The folder holds the first run, a path is of this machine, and a function cannot always be pickled.
        self._options = {key: value for key, value in options.items() if key not in ("out", "overwrite", "files", "folders") and not callable(value)}

    def refitted(self, choices: dict[str, Any]) -> Fit:
        """A fit that has only its estimates at hand."""
        model = self.model().update(**choices)
        row = _job.run(model._handle, "refit", dict(self._options))["tables"]["refits"]
        fit = Fit.__new__(Fit)
        fit._call = Call(model, {}, self._options)
        fit._pending = {name: np.nan if cells[0] is None else cells[0] for name, cells in list(row.items())[3:-2]}
        return fit

    def rest_of_fit(self) -> dict[str, Any]:
        return _job.run(self.model()._handle, "fit", {**self._options, "nearby": True, "text": True}, warn=False)

    def again(self, command: str, seed: int | None, changes: dict[str, Any]) -> Any:
        rivals = {name: kept() for name, kept in self._rivals.items()}
        return _analyse(self.model(), command, {**self._options, "seed": seed, **changes}, rivals)


def compare(*models: Any, **options: Any) -> Result:
    """Sets fits, models or files side by side, each with its own choices. They may come as one list, or as a dict by name."""
    if len(models) == 1 and isinstance(models[0], (list, tuple)):
        models = tuple(models[0])
    if not models:
        raise TypeError("give the models or fits to compare")
    if len(models) > 1 and all(map(_is_path, models)):
        return Model(models[0], **_take_choices(options)).compare(*models[1:], **options)
    if len(models) > 1:
        return _analyse(None, "compare", options, _named(models))
    if isinstance(models[0], dict) and models[0] and not isinstance(models[0].get("model"), str):
        return _analyse(None, "compare", options, models[0])
    return _analyse(models[0], "compare", options)


def merge(folders: Iterable[str | os.PathLike[str]], **options: Any) -> Result:
    """Joins the shards of a bootstrap, self-test, cross-test or trial."""
    return _analyse(None, "merge", {"folders": list(folders), **options})


def _is_path(value: Any) -> bool:
    return isinstance(value, (str, bytes, os.PathLike))


def _named(models: Iterable[Any]) -> dict[str, Any]:
    return {f"model {i}": model for i, model in enumerate(models, 1)}


def _take_choices(options: dict[str, Any]) -> dict[str, Any]:
    return {key: options.pop(key) for key in ("scenario", "set", "fix") if key in options}


def _opened(model: Any, choices: dict[str, Any]) -> Model:
    model = model.model if isinstance(model, Result) else model
    return model.update(**choices) if isinstance(model, Model) else Model(model, **choices)


def _files_opened(model: Model, options: dict[str, Any], found: dict[str, Any]) -> dict[str, Model]:
    """The models of a comparison of files, by their names in it, so that its result needs no path."""
    if not options.get("files"):
        return {}
    choices = {key: found["settings"][key] or None for key in ("scenario", "set", "fix")}
    names = dict.fromkeys(row["file"] for row in found["scenarios"])
    return dict(zip(names, [model, *(Model(file, **choices) for file in options["files"])]))


def _analyse(model: Any, command: str, options: dict[str, Any], rivals: Mapping[str, Any] | None = None) -> Any:
    """Takes the models of a comparison as `rivals`, by name. The result keeps what `update` needs to repeat the call."""
    choices = _take_choices(options)
    if command == "merge" and choices:
        raise TypeError("a merge takes its model from the folders")
    if (options.get("tune") is None) != (options.get("to") is None):
        raise TypeError('`tune` and `to` go together, as in tune="rule.f", to={"rule.ever_below_limit": 0.05}')
    opened = {name: _opened(each, choices) for name, each in (rivals or {}).items()}
    model = next(iter(opened.values())) if opened else None if command == "merge" else _opened(model, choices)
    sent = {**{key.removesuffix("_"): value for key, value in options.items()}, "text": True, "models": {name: each._handle for name, each in opened.items()}}
    if command in ("bootstrap", "sample", "merge"):
        # Their figures are drawn from long tables, which are slow to send back.
        sent.update(figures=True, svg=True)
    found = _job.run(model._handle if model else 0, command, sent)
    result = _KINDS.get(found["command"], Result)(found)
    result._call = Call(model, opened or _files_opened(model, options, found), options)
    return result
