"""Builds the wheel with the engine inside, as PEP 517 and PEP 660 ask. As a script: backend.py ENGINE FOLDER_FOR_THE_WHEEL."""

import base64
import hashlib
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
PACKAGE = HERE / "rorqual"
BUILD_ENGINE = HERE.parent.parent / "scripts" / "build-engine"
VERSION = re.search(r'__version__ = "(.*)"', (PACKAGE / "__init__.py").read_text())[1]
TAG = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
INFO = f"rorqual-{VERSION}.dist-info"
METADATA = f"""Metadata-Version: 2.1
Name: rorqual
Version: {VERSION}
Summary: Catch-at-age assessment of whale and fish stocks
License: Apache-2.0
Requires-Python: >=3.9
Requires-Dist: numpy
"""


def _build_engine(folder):
    """The sources in an archive build none, and use the archive's."""
    if BUILD_ENGINE.exists():
        if subprocess.run(["bash", BUILD_ENGINE, folder]).returncode:
            raise SystemExit("The engine was not built, for the reason above.")
    elif not (HERE.parent.parent.parent / "lib" / "librorqual.so").exists():
        raise SystemExit("""The engine's sources are not here. Use pip install "git+URL#subdirectory=bindings/python".""")


def _contents(engine):
    files = {f"rorqual/{file.name}": file for file in (*PACKAGE.glob("*.py"), PACKAGE / "py.typed")}
    files.update({f"rorqual/engine/{file.relative_to(engine)}": file for file in engine.rglob("*") if file.is_file()})
    return {name: (file.read_bytes(), file.stat().st_mode) for name, file in sorted(files.items())}


def _write(folder, contents):
    """Takes the bytes and the mode of each file, by name."""
    wheel = f"Wheel-Version: 1.0\nGenerator: rorqual\nRoot-Is-Purelib: true\nTag: {TAG}\n"
    contents = {**contents, f"{INFO}/METADATA": _text(METADATA), f"{INFO}/WHEEL": _text(wheel)}
    record = "".join(f"{name},sha256={_digest(data)},{len(data)}\n" for name, (data, _) in contents.items())
    contents[f"{INFO}/RECORD"] = _text(f"{record}{INFO}/RECORD,,\n")
    path = Path(folder, f"rorqual-{VERSION}-{TAG}.whl")
    with zipfile.ZipFile(path, "w") as archive:
        for name, (data, mode) in contents.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = mode << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return path.name


def _text(text):
    return text.encode(), 0o100644


def _digest(data):
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")


def prepare_metadata_for_build_wheel(metadata_directory, config_settings=None):
    Path(metadata_directory, INFO).mkdir()
    Path(metadata_directory, INFO, "METADATA").write_text(METADATA)
    return INFO


prepare_metadata_for_build_editable = prepare_metadata_for_build_wheel


def build_wheel(wheel_directory, config_settings=None, metadata_directory=None):
    with tempfile.TemporaryDirectory() as engine:
        _build_engine(engine)
        return _write(wheel_directory, _contents(Path(engine)))


def build_editable(wheel_directory, config_settings=None, metadata_directory=None):
    shutil.rmtree(PACKAGE / "engine", ignore_errors=True)
    _build_engine(PACKAGE / "engine")
    return _write(wheel_directory, {"rorqual.pth": _text(f"{HERE}\n")})


def build_sdist(sdist_directory, config_settings=None):
    raise SystemExit("This folder lacks the engine's sources, so there is no source distribution. Build a wheel.")


if __name__ == "__main__":
    print(Path(sys.argv[2], _write(sys.argv[2], _contents(Path(sys.argv[1])))))
