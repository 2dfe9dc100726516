"""Draws a figure's description with matplotlib. Its sizes are in pixels of 1/96 inch."""

from __future__ import annotations

import math
import re
import textwrap
from typing import Any

import numpy as np

try:
    from matplotlib.collections import PolyCollection
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch
    from matplotlib.ticker import FixedLocator, FuncFormatter
except ImportError as missing:
    raise ImportError('drawing needs matplotlib; without it, use result.figures[NAME].savefig("NAME.svg")') from missing

_POINTS = 0.75  # in a pixel
_FONT = 9
_LETTER = 7.2  # the pixels of a wide character at that size
_MARKERS = {"circles": "o", "triangles": "^", "squares": "s", "diamonds": "D", "rings": "o"}


def _plain(text: str) -> str:
    """Users' names are not formulas."""
    return text.replace("$", r"\$")


def _wrapped(text: str, pixels: float) -> str:
    return _plain(textwrap.fill(text, max(10, int(pixels / _LETTER))))


def _stroke(layer: dict[str, Any]) -> dict[str, Any]:
    width = layer["sizes"][0]
    dashes = (0, [dash / width for dash in layer["dashes"]]) if layer["dashes"] else "solid"
    return {"color": layer["colour"], "alpha": layer["opacity"], "linewidth": _POINTS * width, "linestyle": dashes}


def _diameters(layer: dict[str, Any]) -> Any:
    return 2 * _POINTS * np.array(layer["sizes"]) * (0.9 if layer["kind"] == "diamonds" else 1)


def _labels(ax: Any, layer: dict[str, Any], panel: dict[str, Any], room: tuple[float, float]) -> None:
    """Each goes just above its place, unless it would cover an earlier one."""
    x, y = (np.array(layer[side]) * size / (panel[side]["to"] - panel[side]["from"]) for side, size in zip("xy", room))
    wide = _LETTER * max(map(len, layer["texts"]))
    kept: list[int] = []
    for i, text in enumerate(layer["texts"]):
        if all(abs(x[i] - x[j]) > wide or abs(y[i] - y[j]) > 14 for j in kept):
            kept.append(i)
            ax.annotate(text, (layer["x"][i], layer["y"][i]), (0, 4), textcoords="offset points", ha="center", size=_FONT - 2, color=layer["colour"])


def _marks(ax: Any, layer: dict[str, Any], order: float) -> None:
    kind, x, y, colour = layer["kind"], layer["x"], layer["y"], layer["colour"]
    fill = {"facecolor": colour, "alpha": layer["opacity"], "linewidth": 0, "zorder": order}
    if kind == "line":
        ax.plot(x, y, **_stroke(layer), zorder=order)
    elif kind == "segments":
        ax.plot(np.reshape(x, (-1, 2)).T, np.reshape(y, (-1, 2)).T, **_stroke(layer), zorder=order)
    elif kind == "area":
        ax.fill(x, y, **fill)
    elif kind == "boxes":
        corners = zip(x[::2], y[::2], x[1::2], y[1::2])
        ax.add_collection(PolyCollection([[(a, b), (c, b), (c, d), (a, d)] for a, b, c, d in corners], **fill))
    elif kind == "values":
        for at, height, text in zip(x, y, layer["texts"]):
            ax.text(at, height, text, color=colour, ha="center", va="center", size=_FONT, zorder=order)
    else:
        ring = {"facecolor": "none", "edgecolor": colour, "linewidth": 0.9} if kind == "rings" else {}
        ax.scatter(x, y, _diameters(layer) ** 2, marker=_MARKERS[kind], **{**fill, **ring})


def _key(layer: dict[str, Any]) -> Any:
    if layer["kind"] == "boxes":
        return Patch(facecolor=layer["colour"], alpha=layer["opacity"])
    if layer["kind"] not in _MARKERS:
        return Line2D([], [], **_stroke(layer))
    face = "none" if layer["kind"] == "rings" else layer["colour"]
    return Line2D([], [], ls="", marker=_MARKERS[layer["kind"]], ms=_diameters(layer)[0], color=layer["colour"], mfc=face, alpha=layer["opacity"])


def _axis(ours: Any, axis: dict[str, Any], pixels: float, is_across: bool) -> None:
    ours.set_label_text(_wrapped(axis["label"], pixels + 40), size=_FONT + 1)
    ours.set_tick_params(labelsize=_FONT)
    ticks, texts = axis["ticks"], axis["texts"]
    need = _LETTER * (1 + max(map(len, texts), default=0)) if is_across else 13
    if is_across and need * len(ticks) > pixels and not all(re.fullmatch("[-0-9,.]+", text) for text in texts):
        ours.set_tick_params(labelrotation=90)
        need = 13
    names = dict(list(zip(ticks, texts))[:: max(1, math.ceil(need * len(ticks) / pixels))])
    ours.set_major_locator(FixedLocator(list(names)))
    ours.set_major_formatter(FuncFormatter(lambda at, _: _plain(names.get(at, f"{at / (axis['unit'] or 1):,.10g}"))))


def _panel(ax: Any, panel: dict[str, Any], width: float, height: float) -> None:
    x, y = panel["x"], panel["y"]
    room = (max(60, width - 50 - _LETTER * max(map(len, y["texts"]), default=0)), max(40, height - 66))
    values = [text for layer in panel["layers"] if layer["kind"] == "values" for text in layer["texts"]]
    values_fit = _LETTER * max(map(len, values), default=0) < room[0] / (x["to"] - x["from"]) and 13 < room[1] / (y["to"] - y["from"])
    for order, layer in enumerate(panel["layers"]):
        if layer["kind"] == "labels":
            _labels(ax, layer, panel, room)
        elif layer["x"] and (layer["kind"] != "values" or values_fit):
            _marks(ax, layer, order / len(panel["layers"]))
    ax.set(xlim=(x["from"], x["to"]), ylim=(y["from"], y["to"]))
    _axis(ax.xaxis, x, room[0], True)
    _axis(ax.yaxis, y, room[1], False)
    named = [layer for layer in panel["layers"] if layer["name"]]
    columns = max(1, int(room[0] / (36 + _LETTER * max((len(layer["name"]) for layer in named), default=0))))
    if named:
        ax.legend([_key(layer) for layer in named], [_plain(layer["name"]) for layer in named], loc="lower left", bbox_to_anchor=(0, 1),
                  ncol=columns, frameon=False, fontsize=_FONT, borderaxespad=0, columnspacing=1, handletextpad=0.4, labelspacing=0.3)
    ax.set_title(_wrapped(panel["title"], room[0]), size=_FONT + 1, weight="bold", pad=5 + 13 * math.ceil(len(named) / columns))


def _grid(description: dict[str, Any], new_figure: Any) -> list[Any]:
    count, columns = len(description["panels"]), description["columns"]
    rows = math.ceil(count / columns)
    figure = new_figure(figsize=(columns * description["width"] / 96, rows * (description["height"] + 30) / 96), constrained_layout=True)
    return [figure.add_subplot(rows, columns, i + 1) for i in range(count)]


def draw(description: dict[str, Any], axes: Any) -> Any:
    if axes is None:
        from matplotlib import pyplot

        axes = _grid(description, pyplot.figure)
    axes = np.ravel(axes)
    if len(axes) < len(description["panels"]):
        raise ValueError(f"the figure {description['name']!r} has {len(description['panels'])} panels, and needs as many axes")
    for ax, panel in zip(axes, description["panels"]):
        _panel(ax, panel, description["width"], description["height"])
    return axes[0].figure


def save(description: dict[str, Any], path: Any, options: dict[str, Any]) -> None:
    """Leaves pyplot alone, so that no window opens."""
    draw(description, _grid(description, Figure)).savefig(path, **options)
