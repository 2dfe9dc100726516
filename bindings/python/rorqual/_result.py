from __future__ import annotations

from typing import Any

from ._json import frames


class Result:
    """What a command found. Each table is an attribute, as in `fit.estimates`, and `fit["objective"]` reads the JSON object."""

    def __init__(self, json: dict[str, Any]) -> None:
        self.tables = frames(json.pop("tables"))
        self._text = json.pop("text")
        self.json = json
        self.warnings: list[str] = json["warnings"]

    def __getattr__(self, name: str) -> Any:
        tables = vars(self).get("tables", {})
        if name not in tables:
            raise AttributeError(f"this result has no table {name!r}; it has {', '.join(tables)}")
        return tables[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.tables]

    def __getitem__(self, key: str) -> Any:
        return self.json[key]

    def __repr__(self) -> str:
        warned = f" Warnings: {len(self.warnings)}." if self.warnings else ""
        return f"{self._text['brief']}\nTables: {', '.join(self.tables)}.{warned} summary() has the rest."

    def summary(self) -> str:
        """All that the command line would print."""
        return self._text["full"] + "".join(f"\nWarning: {warning}" for warning in self.warnings)
