"""The usual questions of a fitted model, under the names that R gives them."""

from __future__ import annotations

import math
import warnings
from typing import Any, Iterable, Mapping, Sequence

import numpy as np

from . import _job
from ._json import frames
from ._result import Result

_DATA = ("surveys", "indices", "observations", "recruitment_series", "compositions")
_KEYS = ("series", "fleet", "area", "year", "first_age", "age")


def _by_name(names: Sequence[Any], values: Any) -> Any:
    """A Series, or without pandas a dict."""
    try:
        from pandas import Series
    except ImportError:
        return dict(zip(names, values))
    return Series(np.asarray(values), index=list(names))


def _matrix(rows: Sequence[str], columns: Sequence[str], values: Any) -> Any:
    """A DataFrame, or without pandas an array."""
    cells = np.asarray(values, dtype=float).reshape(len(rows), len(columns))
    try:
        from pandas import DataFrame
    except ImportError:
        return cells
    return DataFrame(cells, index=list(rows), columns=list(columns))


def _check_level(level: float) -> None:
    if not 0 < level < 1:
        raise ValueError("level must lie between 0 and 1")


def _chosen(names: str | int | Sequence[str | int] | None, known: Any) -> list[str]:
    known = list(known)
    given = known if names is None else [names] if isinstance(names, (str, int)) else names
    return [name if isinstance(name, str) else known[name] for name in given]


def _limits(names: list[str], tables: list[Any], series: Any) -> list[Any]:
    """Looks among the rows of the tables, and then among the elements of the series."""
    known = {}
    for quantity, at, *limits in zip(series["quantity"], series["at"], series["lower"], series["upper"]):
        known[f"{quantity}[{at}]"] = known[f"{quantity}[last]"] = limits
    for table in reversed(tables):
        known.update(zip(table["name"], zip(table["lower"], table["upper"])))
    if missing := [name for name in names if name not in known]:
        raise ValueError(f"this result has no interval for {', '.join(missing)}; add it to the model's key `report`")
    return [known[name] for name in names]


class Estimates(Result):
    """A fit, advice or a trial. What is named comes as a Series or a DataFrame, or without pandas as a dict or an array."""

    def coef(self) -> Any:
        """The reported quantities, on their natural scale."""
        if (values := self._pending) is not None:
            return _by_name(list(values), list(values.values()))
        return _by_name(self.estimates["name"], self.estimates["value"])


class Fit(Estimates):
    """The best optimum, with standard errors."""

    _is_fit = True

    def vcov(self) -> Any:
        """Their covariance, which is singular where some are functions of others."""
        names = list(self.covariance["name"])
        return _matrix(names, names, [self.covariance[name] for name in names])

    def confint(self, names: str | int | Sequence[str | int] | None = None, level: float = 0.95, method: str = "hessian") -> Any:
        """The fit's limits, or with method="profile" from a profile. One that it does not reach is NaN."""
        chosen = _chosen(names, self.estimates["name"])
        if method == "profile":
            found = [next(iter(self.profile(name, level=level, points=3)["intervals"].values())) for name in chosen]
            return _matrix(chosen, ["lower", "upper"], [[one["lower"], one["upper"]] for one in found])
        if method != "hessian":
            raise ValueError('method must be "hessian" or "profile"')
        fit = self._at(level)
        return _matrix(chosen, ["lower", "upper"], _limits(chosen, [fit.estimates, fit.parameters], fit.predict(level=level)))

    def _at(self, level: float) -> Any:
        """This fit with its limits at a level."""
        _check_level(level)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return self if level == self.json["level"] else self.update(level=level)

    def predict(self, series: str | Sequence[str] | None = None, level: float = 0.95) -> Any:
        """The fitted series, with their limits. `Model.advise` gives years to come."""
        table = self.trajectories if level == 0.95 else self._at(level).trajectories_at_level
        rows = {name: np.asarray(table[name]) for name in table}
        known = list(dict.fromkeys(rows["quantity"]))
        if not set(chosen := _chosen(series, known)) <= set(known):
            raise ValueError(f"series must be among {', '.join(known)}")
        kept = np.isin(rows["quantity"], chosen)
        return frames({"rows": {name: column[kept] for name, column in rows.items()}})["rows"]

    def loglik(self) -> float:
        """Without constants of the data. It warns if the objective is penalised or is no likelihood."""
        likelihood = self.json.get("likelihood", {"log": math.nan, "caveat": ""})
        if not self.json["converged"]:
            warnings.warn("this fit did not converge", stacklevel=2)
        if likelihood["caveat"]:
            warnings.warn(f"this is no likelihood to compare models by: {likelihood['caveat']}", stacklevel=2)
        return math.nan if likelihood["log"] is None else likelihood["log"]

    def nobs(self) -> float:
        """The rows of all its tables of data: surveys, index values, recruitments and age groups."""
        return self.json.get("likelihood", {}).get("observations", math.nan)

    def aic(self, k: float = 2) -> float:
        return k * self.json.get("likelihood", {}).get("parameters", math.nan) - 2 * self.loglik()

    def bic(self) -> float:
        return self.aic(math.log(self.nobs()) if self.nobs() else math.nan)

    def residuals(self, type: str | None = None) -> Any:
        """Standardised, of "surveys", "indices", "observations", "recruitment_series" or "compositions"; by default the first that it has."""
        return self._data_column(type, "residual")

    def fitted(self, type: str | None = None) -> Any:
        """What the model expects of those data."""
        return self._data_column(type, "fitted", "predicted")

    def _data_column(self, type: str | None, *columns: str) -> Any:
        types = [name for name in _DATA if name in self.tables]
        if not types or type not in (None, *types):
            raise ValueError(f"this fit's data are {', '.join(types) or 'not tabulated'}")
        table = self.tables[type or types[0]]
        names = [" ".join(map(str, keys)) for keys in zip(*(table[key] for key in _KEYS if key in table))]
        return _by_name(names, table[next(column for column in columns if column in table)])

    def refit(self, sets: Iterable[dict[str, Any]] | Mapping[Any, dict[str, Any]], limits: bool = False, **options: Any) -> dict[str, Any]:
        """See `Model.refit`."""
        return self.model.refit(sets, limits, **options)

    def profile(self, of: str | Sequence[str], **options: Any) -> Result:
        return self.model.profile(of, **options)

    def simulate(self, nsim: int = 1, seed: int = 1, **choices: Any) -> list[dict[str, Any]]:
        """The tables of each data set, which are those of a bootstrap with the same seed."""
        model = self.model.update(**choices)
        return [model.simulate(seed, replicate) for replicate in range(nsim)]


class Replicates(Result):
    """A bootstrap or a posterior."""

    def coef(self) -> Any:
        """The fit's estimates for a bootstrap, and the means for a posterior."""
        summary = self.tables["summary"]
        return _by_name(summary["name"], summary["estimate" if "estimate" in summary else "mean"])

    def vcov(self) -> Any:
        members = self._members()
        return _matrix(list(members), list(members), np.cov(list(members.values())))

    def confint(self, names: str | int | Sequence[str | int] | None = None, level: float | None = None) -> Any:
        """The limits, by default at the level of the run."""
        chosen = _chosen(names, self.tables["summary"]["name"])
        limits = _limits(chosen, [self.tables["summary"]], self.bands)
        if level not in (None, self.json["level"]):
            members = self._members()
            if absent := [name for name in chosen if name not in members]:
                raise ValueError(f"this result holds only its own level's limits of {', '.join(absent)}; call update(level={level})")
            _check_level(level)
            model = (self.json.get("saved_model") or self.model._handle) if self.json.get("calibrated") else None
            found = _job.run(0, "limits", {"model": model, "level": level, "values": {name: members[name] for name in chosen}})["limits"]
            limits = [found[name] for name in chosen]
        return _matrix(chosen, ["lower", "upper"], limits)

    def _members(self) -> dict[str, Any]:
        """The quantities of each draw, or of each replicate that converged. One that the data do not determine has none."""
        rows = self.tables["draws" if "draws" in self.tables else "replicates"]
        kept = np.asarray(rows["converged"], dtype=bool) if "converged" in rows else slice(None)
        summary = self.tables["summary"]
        return {name: np.asarray(rows[name], dtype=float)[kept] + 0 * mean for name, mean in zip(summary["name"], summary["mean"])}
