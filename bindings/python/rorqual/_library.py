"""Finds and binds librorqual."""

import ctypes
import functools
import os
import shutil
from ctypes import POINTER, c_char_p, c_size_t, c_uint64, c_void_p
from pathlib import Path


class RorqualError(Exception):
    """A failure in the engine. `code` is the status of rorqual.h."""

    def __init__(self, code: int, message: str) -> None:
        super().__init__(message)
        self.code = code


_BUFFER = [c_void_p, c_size_t]
_ARGUMENTS = {
    "open": [c_char_p, c_char_p, POINTER(c_uint64)],
    "close": [c_uint64],
    "parameter_count": [c_uint64, POINTER(c_size_t)],
    "parameter_name": [c_uint64, c_size_t, POINTER(c_void_p)],
    "parameters": [c_uint64, c_void_p, c_void_p, *_BUFFER],
    "optimum": [c_uint64, *_BUFFER],
    "evaluate": [c_uint64, c_size_t, *4 * _BUFFER],
    "run": [c_uint64, c_char_p, c_char_p, POINTER(c_void_p)],
}


@functools.cache
def library() -> ctypes.CDLL:
    launcher = shutil.which("rorqual")
    home = os.environ.get("RORQUAL_HOME") or (Path(launcher).resolve().parents[1] if launcher else "")
    path = Path(home, "lib", "librorqual.so")
    if not home or not path.exists():
        raise RorqualError(4, "set RORQUAL_HOME to the unpacked rorqual archive")
    loaded = ctypes.CDLL(str(path))
    loaded.rorqual_last_error.restype = c_char_p
    loaded.rorqual_free.argtypes = [c_void_p]
    loaded.rorqual_free.restype = None
    for name, arguments in _ARGUMENTS.items():
        getattr(loaded, "rorqual_" + name).argtypes = arguments
    return loaded


def call(name: str, *arguments: object) -> None:
    code = getattr(library(), "rorqual_" + name)(*arguments)
    if code:
        raise RorqualError(code, library().rorqual_last_error().decode(errors="replace"))


def call_for_text(name: str, *arguments: object) -> str:
    """Calls a function whose last argument receives a string that we must free."""
    text = c_void_p()
    call(name, *arguments, ctypes.byref(text))
    try:
        return ctypes.string_at(text).decode()
    finally:
        library().rorqual_free(text)
