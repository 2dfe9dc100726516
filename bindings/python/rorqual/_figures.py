"""A result's figures, as the engine describes them."""

from __future__ import annotations

import json
import os
from html import escape
from pathlib import Path
from typing import Any

from ._library import call_for_text


class Figure:
    """One figure of the report. A notebook shows it, and `panels` holds all that it draws."""

    def __init__(self, description: dict[str, Any]) -> None:
        self.svg: str = description.pop("svg")
        self.description = description
        self.name: str = description["name"]
        self.caption: str = description["caption"]
        self.panels: list[dict[str, Any]] = description["panels"]

    def __repr__(self) -> str:
        return f"{self.name}: {self.caption}"

    def _repr_svg_(self) -> str:
        return self.svg

    def _repr_html_(self) -> str:
        svg = self.svg.replace("<svg ", '<svg style="max-width: 100%; height: auto" ', 1)
        return f"<figure>{svg}<figcaption>{escape(repr(self))}</figcaption></figure>"

    def plot(self, axes: Any = None) -> Any:
        """Draws it with matplotlib, in a new figure or on your `axes`, one for each panel. Returns matplotlib's figure."""
        from ._drawing import draw

        return draw(self.description, axes)

    def savefig(self, path: str | os.PathLike[str], **options: Any) -> None:
        """Writes the report's SVG. Any other format, or an option of matplotlib's, needs matplotlib."""
        if Path(path).suffix.lower() == ".svg" and not options:
            Path(path).write_text(self.svg, encoding="utf-8")
        else:
            from ._drawing import save

            save(self.description, path, options)


class Figures(dict[str, Figure]):
    """The figures by name. One that shows a single quantity is also found by that, such as "total"."""

    def __missing__(self, name: str) -> Figure:
        for figure in self.values():
            if figure.description["of"] == name:
                return figure
        raise KeyError(f"there is no figure {name!r}; there are {', '.join(self)}")

    def reported(self) -> Figures:
        """Those that the report shows."""
        return Figures({name: figure for name, figure in self.items() if figure.description["in_report"]})

    def __repr__(self) -> str:
        return "\n".join(map(repr, self.values()))

    def _repr_html_(self) -> str:
        return "".join(figure._repr_html_() for figure in self.reported().values())


def describe(result: dict[str, Any], tables: dict[str, Any]) -> str:
    columns = {name: {key: table[key].tolist() for key in table} for name, table in tables.items()}
    text = json.dumps({"result": {**result, "tables": columns}, "svg": True})
    return call_for_text("run", 0, b"figures", text.encode())


def parsed(descriptions: str) -> Figures:
    found = json.loads(descriptions)
    return Figures({each["name"]: Figure(each) for each in found["figures"]})
