from __future__ import annotations

from functools import cached_property
from html import escape
from importlib.util import find_spec
from typing import Any, Callable, Protocol

from ._figures import Figures, describe, parsed
from ._json import frames


class Origin(Protocol):
    """What a result asks of the call that made it."""

    has_model: bool
    model: Callable[[], Any]

    def refitted(self, choices: dict[str, Any]) -> Any: ...

    def rest_of_fit(self) -> dict[str, Any]: ...

    def again(self, command: str, seed: int | None, changes: dict[str, Any]) -> Any: ...


class Result:
    """What a command found. Each table is an attribute, as in `fit.estimates`, and `fit["objective"]` reads the JSON object."""

    _call: Origin | None = None
    _is_fit = False
    _described: str | None = None
    # The estimates of a fit from `update`, until the engine is asked for the rest.
    _pending: dict[str, float] | None = None

    def __init__(self, json: dict[str, Any]) -> None:
        self._take(json)

    def _take(self, json: dict[str, Any]) -> None:
        self.tables = frames(json.pop("tables"))
        self._described = json.pop("figures", None)
        self._text = json.pop("text")
        self.json = json
        self.warnings: list[str] = json["warnings"]

    @property
    def assumed(self) -> list[str]:
        """How each doubt about the input was settled."""
        return self.json.get("assumed", [])

    @property
    def model(self) -> Any:
        """The `Model` of this result, which opens again if it was closed."""
        return self._made_by().model()

    def update(self, **changes: Any) -> Any:
        """The same call with other options, or with a further `scenario`, `set` or `fix`. It keeps the seed, but not `out`."""
        if self._is_fit and changes and changes.keys() <= {"scenario", "set", "fix"}:
            return self._made_by().refitted(changes)
        return self._made_by().again(self.json["command"], self.json["settings"].get("seed"), changes)

    def _made_by(self) -> Origin:
        if self._call is None or not self._call.has_model:
            raise ValueError("this result has no model: it was merged, or saved without one")
        return self._call

    def _complete(self) -> None:
        if self._pending is not None:
            self._take(self._made_by().rest_of_fit())
            self._pending = None

    def __getstate__(self) -> dict[str, Any]:
        self._complete()
        return vars(self)

    def __getattr__(self, name: str) -> Any:
        if self._pending is not None and not name.startswith("__"):
            self._complete()
            return getattr(self, name)
        tables = vars(self).get("tables", {})
        if name not in tables:
            raise AttributeError(f"this result has no table {name!r}; it has {', '.join(tables)}")
        return tables[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.tables]

    def __getitem__(self, key: str) -> Any:
        return self.json[key]

    def __repr__(self) -> str:
        warned = "".join(f" {name}: {len(each)}." for name, each in (("Assumed", self.assumed), ("Warnings", self.warnings)) if each)
        return f"{self._text['brief']}\nTables: {', '.join(self.tables)}.{warned} summary() has the rest."

    def summary(self) -> str:
        """All that the command line would print."""
        return self._text["full"] + "".join(f"\nWarning: {warning}" for warning in self.warnings)

    @cached_property
    def figures(self) -> Figures:
        """The report's figures by name, and each series alone. A notebook shows one, or all."""
        return parsed(self._described or describe(self.json, self.tables))

    def plot(self, name: str | None = None, axes: Any = None) -> Any:
        """Draws a figure with matplotlib and returns it, or by default a dict of all the report's.

        Without matplotlib it returns the same from `figures`, which a notebook shows and `savefig` writes as SVG.
        """
        if axes is None and find_spec("matplotlib") is None:
            return self.figures.reported() if name is None else self.figures[name]
        if name is None and axes is None:
            return {each: figure.plot() for each, figure in self.figures.reported().items()}
        return self.figures[name or next(iter(self.figures), "")].plot(axes)

    def _repr_html_(self) -> str:
        first = "".join(figure._repr_html_() for figure in list(self.figures.values())[:1])
        return f"<pre>{escape(repr(self))}\nFigures: {escape(', '.join(self.figures))}.</pre>{first}"
