"""Tables as pandas leaves them, what a pickle holds, and faulthandler."""

import base64
import json
import pickle
import shutil
import subprocess
import sys
import tempfile
import unittest
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from test_objects import FISH, FOLDER

import rorqual
from rorqual import Model, RorqualError

SWITCHING = """
import faulthandler, threading, time
from faulthandler import disable, enable
import rorqual
{before}
model = rorqual.Model("fish")
for switch in (enable, disable, faulthandler.enable, faulthandler.disable):
    switch()
    model.bootstrap(1500, threads=2)
job = threading.Thread(target=model.bootstrap, args=(5000,))
job.start()
while job.is_alive():
    faulthandler.enable()
    assert faulthandler.is_enabled()
    time.sleep(0.005)
    assert faulthandler.disable() and not faulthandler.is_enabled()
    time.sleep(0.005)
print("finished")
"""


class Forms(unittest.TestCase):
    def setUp(self) -> None:
        warnings.simplefilter("ignore")
        self.fit = Model(FISH).fit()

    def assertSameFit(self, **tables: Any) -> None:
        self.assertEqual(Model({**FISH, **tables}).fit()["objective"], self.fit["objective"])

    def test_row_numbers_that_a_filter_left_are_no_ages(self) -> None:
        more = pd.concat([FISH["catches"].head(1), FISH["catches"]], ignore_index=True)
        self.assertSameFit(catches=more.iloc[1:])
        self.assertSameFit(catches=FISH["catches"].set_index("age"))
        for left in (more.iloc[1:, 1:], more[more.index > 0].drop(columns="age")):
            with self.assertRaisesRegex(RorqualError, "catches: no column holds the ages"):
                Model({**FISH, "catches": left})

    def test_pivot_tables_and_dates(self) -> None:
        long = FISH["catches"].melt("age", var_name="year", value_name="catch").astype({"year": int})
        pivot = long.pivot_table(index="age", columns="year")
        for catches in (pivot, pivot.reset_index(), long.pivot_table(index="year", columns="age"), long.groupby(["year", "age"])["catch"].sum()):
            self.assertSameFit(catches=catches)
        dated = FISH["index_values"].assign(year=lambda table: pd.to_datetime(table["year"], format="%Y"))
        for values in (dated, dated.set_index("year"), dated.set_index("year").rename_axis(None).to_period("Y")):
            self.assertSameFit(index_values=values)

    def test_a_sam_configuration_as_a_dict(self) -> None:
        def value(lines: list[str]) -> Any:
            rows = [line.replace("NA", "nan").replace('"', "").split() for line in lines if line.strip()]
            return rows[0] if rows and rows[0][0].isupper() else np.array(rows, dtype=float).squeeze()

        settings = [part.splitlines() for part in (FOLDER / "noisy" / "model.cfg").read_text().split("\n$")[1:]]
        conf = {lines[0]: value(lines[1:]) for lines in settings}
        conf["keyVarObs"] = pd.DataFrame(conf["keyVarObs"])
        given, filed = Model({"model": "state-space", "lowestoft": FOLDER / "noisy", "sam": conf}), Model("noisy-fish")
        self.assertEqual(given.names, filed.names)
        self.assertEqual(given.fn(given.par), filed.fn(filed.par))

    def test_nested_settings_merge(self) -> None:
        first = Model("fish").advise(0, set={"projection": {"intermediate": {"catch": 60000}}})
        second = first.update(set={"projection": {"last_year": 2030}})
        self.assertEqual(*(each["estimates"]["current.catch[2026]"] for each in (first, second)))
        self.assertEqual(second["last_year"], 2030)

    def test_a_pickle_holds_no_path(self) -> None:
        with tempfile.TemporaryDirectory() as home:
            for name in ("fish.toml", "fish-catch.csv", "fish-indices.csv"):
                shutil.copy(FOLDER / name, home)
            model = Model(Path(home, "fish.toml"), set={"catches": Path(home, "fish-catch.csv")})
            with self.assertRaisesRegex(RorqualError, "`overwrite=True`"):
                model.check(out=Path(home, "out"))
                model.fit(out=Path(home, "out"))
            kept = [model.fit(out=Path(home, "out"), overwrite=True), rorqual.compare(Path(home, "fish.toml"), "fish-lowestoft")]
            listed = Model({**FISH, "catches": Path(home, "fish-catch.csv")})
            saved = pickle.dumps([listed, *kept])
        files = json.loads(listed.__getstate__()["saved"])["files"]
        for text in (saved, base64.b64decode(files["model.toml"])):
            self.assertFalse(home.encode() in text or bytes(FOLDER) in text)
        listed, fit, comparison = pickle.loads(saved)
        self.assertEqual([listed.fit()["objective"], fit.update()["objective"]], 2 * [self.fit["objective"]])
        self.assertEqual(*(list(each.comparison["objective"]) for each in (comparison.update(), kept[1])))

    def test_what_was_assumed_is_listed(self) -> None:
        result = Model("fish").compare(set={"M": 0.25})
        self.assertIn("m-03", result.assumed[0])
        self.assertIn("Assumed: 1.", repr(result))


class Faults(unittest.TestCase):
    def test_faulthandler_may_be_switched_at_any_time(self) -> None:
        for before in ("", "enable()"):
            ran = subprocess.run([sys.executable, "-c", SWITCHING.format(before=before)], capture_output=True, text=True, check=False)
            self.assertEqual((ran.returncode, ran.stdout), (0, "finished\n"), ran.stderr)

    def test_it_still_reports_a_real_crash(self) -> None:
        code = "import ctypes, faulthandler, rorqual; rorqual.Model('fish'); faulthandler.enable(); ctypes.string_at(0)"
        ran = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
        self.assertIn("Fatal Python error: Segmentation fault", ran.stderr)
