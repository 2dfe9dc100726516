"""Runs a command on the engine's own threads, so that Python is free to draw the bar and to take an interrupt."""

from __future__ import annotations

import ctypes
import json
import sys
import time
import warnings
from typing import Any

from ._json import encode_options
from ._library import Progress, call, call_for_text, library


class _Bar:
    def __init__(self) -> None:
        self._began = time.monotonic()
        self._drawn = False

    def __call__(self, stage: str, done: int, total: int) -> None:
        if seconds := int(time.monotonic() - self._began):
            self._drawn = True
            clock = f"{seconds // 60}:{seconds % 60:02}"
            line = f"{stage} [{'#' * (30 * done // total):30}] {done}/{total}, {clock}" if done < total else f"Working, {clock} so far"
            print(f"\r{line}".ljust(80), end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._drawn:
            print("\r".ljust(80), end="\r", file=sys.stderr, flush=True)


def run(handle: int, command: str, options: dict[str, Any], warn: bool = True) -> dict[str, Any]:
    progress = options.pop("progress", None)
    if progress is None:
        progress = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
    bar = _Bar()
    listener = bar if progress is True else progress
    job, state = ctypes.c_uint64(), Progress()
    try:
        call("start", handle, command.encode(), encode_options({**options, "tables": True}), ctypes.byref(job))
        while not state.finished:
            call("wait", job, 100, ctypes.byref(state))
            if listener is bar or (listener and state.total):
                listener(state.stage.decode(errors="replace"), state.done, state.total)
        result = json.loads(call_for_text("finish", job))
    finally:
        library().rorqual_cancel(job)
        bar.clear()
    for message in result["warnings"] if warn else []:
        warnings.warn(message, stacklevel=4)
    return result
