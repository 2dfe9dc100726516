from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._model import Model


class _Kept:
    """A model that outlives its `with` block. Unpickling it starts no engine until it is used."""

    def __init__(self, model: Model) -> None:
        self._state = model.__getstate__()
        self._open: Model | None = model

    def __getstate__(self) -> dict[str, Any]:
        return {"_state": self._state, "_open": None}

    def __call__(self) -> Model:
        from ._model import Model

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

    def again(self, command: str, seed: int | None, changes: dict[str, Any]) -> Any:
        from ._model import _analyse

        rivals = {name: kept() for name, kept in self._rivals.items()}
        return _analyse(self.model(), command, {**self._options, "seed": seed, **changes}, rivals)
