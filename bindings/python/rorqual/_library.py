"""Finds and binds librorqual."""

import contextlib
import ctypes
import functools
import os
import shutil
from ctypes import POINTER, c_char, c_char_p, c_int, c_int64, c_size_t, c_uint64, c_void_p
from pathlib import Path

from ._faults import hold_faulthandler


class RorqualError(Exception):
    """A failure in the engine. `code` is the status of rorqual.h."""

    def __init__(self, code: int, message: str) -> None:
        super().__init__(message)
        self.code = code

    def __reduce__(self) -> tuple[type, tuple[int, str]]:
        return RorqualError, (self.code, str(self))


class Progress(ctypes.Structure):
    _fields_ = [("finished", c_int64), ("done", c_int64), ("total", c_int64), ("stage", c_char * 64)]


_JAR_TIME = 946684800  # as scripts/build-engine sets it
_BUFFER = [c_void_p, c_size_t]
_ARGUMENTS = {
    "open": [c_char_p, c_char_p, POINTER(c_uint64)],
    "close": [c_uint64],
    "parameter_count": [c_uint64, POINTER(c_size_t)],
    "parameter_name": [c_uint64, c_size_t, POINTER(c_void_p)],
    "parameters": [c_uint64, c_void_p, c_void_p, *_BUFFER],
    "optimum": [c_uint64, *_BUFFER],
    "evaluate": [c_uint64, c_size_t, *4 * _BUFFER],
    "define": [c_char_p, c_char_p, POINTER(c_uint64)],
    "save": [c_uint64, POINTER(c_void_p)],
    "restore": [c_char_p, POINTER(c_uint64)],
    "revise": [c_uint64, c_char_p, POINTER(c_uint64)],
    "report": [c_uint64, *_BUFFER, POINTER(c_void_p)],
    "simulate": [c_uint64, c_int64, c_int64, POINTER(c_void_p)],
    "run": [c_uint64, c_char_p, c_char_p, POINTER(c_void_p)],
    "start": [c_uint64, c_char_p, c_char_p, POINTER(c_uint64)],
    "wait": [c_uint64, c_int, POINTER(Progress)],
    "finish": [c_uint64, POINTER(c_void_p)],
    "cancel": [c_uint64],
}


def home() -> Path:
    """The engine that came with the wheel, or else that of an unpacked archive."""
    launcher = shutil.which("rorqual")
    for folder in (Path(__file__).parent / "engine", os.environ.get("RORQUAL_HOME"), launcher and Path(launcher).resolve().parents[1]):
        if folder and Path(folder, "lib", "librorqual.so").exists():
            return Path(folder)
    raise RorqualError(4, "this copy has no engine; install it with pip from git or from a wheel, or set RORQUAL_HOME to the unpacked rorqual archive")


def examples() -> dict[str, Path]:
    return {file.stem: file for file in sorted((home() / "examples").rglob("*.toml"))}


def example_or_file(name: str) -> str:
    """Bundled data never stand in for a file or folder of the user's own."""
    return name if os.path.exists(name) or os.path.exists(name + ".toml") else str(examples().get(name, name))


def _restore_times() -> None:
    """pip gives each file the time of its install, and the JVM's class cache needs the jars' own."""
    with contextlib.suppress(OSError):
        for jar in Path(__file__).parent.glob("engine/app/lib/*.jar"):
            if jar.stat().st_mtime != _JAR_TIME:
                os.utime(jar, (_JAR_TIME, _JAR_TIME))


@functools.cache
def library() -> ctypes.CDLL:
    _restore_times()
    loaded = ctypes.CDLL(str(home() / "lib" / "librorqual.so"))
    hold_faulthandler()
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
