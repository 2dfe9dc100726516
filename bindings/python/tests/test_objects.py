"""A fit as an object, messages in Python's terms, and advice from a dict."""

import ast
import graphlib
import math
import pickle
import tempfile
import unittest
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

import rorqual
from rorqual import Model

FOLDER = rorqual.example("fish").parent
FISH = {
    "model": "tuned-vpa", "catches": pd.read_csv(FOLDER / "fish-catch.csv"), "index_values": pd.read_csv(FOLDER / "fish-indices.csv"),
    "M": 0.2, "weights": [0.2, 0.6, 1.3, 2.2, 3.2, 4.1, 5.4], "maturity": [0, 0.1, 0.5, 0.9, 1, 1, 1], "catch_equation": "baranov",
    "fbar_ages": range(3, 6), "last_f": {"tied": {5: {"to": 4}, 6: {"to": 4}}},
    "indices": {
        "recruit-survey": {"ages": 1}, "young-survey": {"ages": [2, 3], "timing": 0.25},
        "adult-survey": {"ages": [4, 7], "timing": 0.25}, "cpue": {"ages": np.arange(2, 8), "timing": 0.5, "unit": "biomass"},
    },
}
WHALE = {
    "model": "baleen-ii", "first_year": 1900, "M": 0.04, "plus_group": 30, "msy_on": "1+", "density_dependence": "1+",
    "maturity": {"age50": 6, "age95": 8, "form": "by-age"}, "births": "standard", "msyr_max": 0.07,
    "fleets": {"whaling": {"catches": pd.read_csv(FOLDER / "whale-catch.csv"), "taken_from": "1+"}},
    "surveys": {"file": pd.read_csv(FOLDER / "whale-surveys.csv")},
}


class Case(unittest.TestCase):
    def setUp(self):
        warnings.simplefilter("ignore")
        self.fit = Model(FISH).fit()

    def assertSame(self, ours, theirs):
        self.assertTrue(ours.equals(theirs), f"\n{ours}\n{theirs}")


class ObjectTest(Case):
    def test_choices_lie_over_those_of_the_model(self):
        high = Model("fish", scenario="m-03").fit()
        for other in Model("fish").fit(scenario="m-03"), self.fit.update(set={"M": 0.3}).model.fit(), Model(self.fit, set={"M": 0.3}).fit():
            self.assertSame(other.coef(), high.coef())
        # An update starts from the earlier fit, so its last bits differ.
        np.testing.assert_allclose(self.fit.update(set={"M": 0.3}).coef(), high.coef(), rtol=1e-6, atol=1e-9)
        held = self.fit.model.fit(fix={"F_last.4": 0.25})
        self.assertAlmostEqual(held.update(set={"M": 0.3}).coef()["F_last.4"], 0.25)
        self.assertSame(held.update(fix={"F_last.4": None}).coef(), self.fit.coef())
        self.assertSame(high.update(scenario="base").model.fit().coef(), self.fit.coef())
        self.assertSame(self.fit.model.bootstrap(3, seed=4).update(set={"M": 0.3}).replicates, high.model.bootstrap(3, seed=4).replicates)

    def test_a_result_outlives_its_model_and_its_process(self):
        with Model(FISH) as model:
            fit = model.fit()
        stored = pickle.dumps(fit, 0).replace(b"rorqual._model\n", b"rorqual._call\n")
        self.assertIn(b"rorqual._call\nCall", stored)
        for kept in fit, pickle.loads(pickle.dumps(fit)), pickle.loads(stored):
            self.assertSame(kept.update().coef(), self.fit.coef())

    def test_fits_stand_side_by_side(self):
        high = self.fit.update(set={"M": 0.3})
        named = rorqual.compare({"low": FISH, "high": high})
        self.assertEqual(list(named.comparison["scenario"]), ["low", "high"])
        for both in named, rorqual.compare(self.fit, high), rorqual.compare([self.fit, high]), self.fit.model.compare(high):
            assert_allclose(both.comparison["objective"], [self.fit["objective"], high["objective"]])
        assert_allclose(named.update(rank=True).comparison["aic"], [self.fit.aic(), high.aic()])
        self.assertEqual(list(rorqual.compare("fish", "depleted-whale").comparison["file"]), ["fish.toml", "depleted-whale.toml"])

    def test_the_usual_questions_of_a_fit(self):
        fit = self.fit
        self.assertEqual(fit.nobs(), 100)
        self.assertAlmostEqual(fit.bic(), 2 * fit["objective"] + 12 * math.log(100))
        assert_allclose(np.sqrt(np.diag(fit.vcov())), fit.estimates["se"])
        misfit = math.log(FISH["index_values"]["cpue"][0] / fit.fitted()["cpue 2000"])
        self.assertAlmostEqual(fit.residuals()["cpue 2000"], misfit / fit.coef()["sigma.cpue"])
        ssb = fit.predict("SSB", level=0.9).set_index("at")[["lower", "upper"]]
        assert_allclose(fit.confint(["SSB[2000]", "SSB[last]"], level=0.9), ssb.loc[[2000, 2024]])
        assert_allclose(fit.confint("SSB[last]", method="profile"), fit.confint("SSB[last]"), 0.03)
        again = fit.update(set={"index_values": fit.simulate(2, seed=5)[1]["indices"]})
        assert_allclose(again.coef()["SSB[last]"], fit.model.bootstrap(2, seed=5).replicates["SSB[last]"][1], 1e-5)

    def test_replicates_give_limits_at_any_level(self):
        bootstrap = self.fit.model.bootstrap(50)
        self.assertSame(bootstrap.coef(), self.fit.coef())
        assert_allclose(bootstrap.confint("Fmax", level=0.9), bootstrap.update(level=0.9).confint("Fmax"))
        self.assertAlmostEqual(bootstrap.vcov().loc["Fmax", "Fmax"], bootstrap.replicates["Fmax"].var())
        sample = self.fit.model.sample(draws=20, warmup=20)
        self.assertAlmostEqual(sample.coef()["Fmax"], sample.draws["Fmax"].mean())

    def test_another_level_takes_the_replicates_at_hand_even_of_a_merge(self):
        model = self.fit.model.update(set={"M": 0.3}, fix={"F_last.4": 0.25})
        with tempfile.TemporaryDirectory() as folder:
            shards = [Path(folder, name) for name in "12"]
            for shard in shards:
                model.bootstrap(20, shard=f"{shard.name}/2", out=shard)
            merged = pickle.loads(pickle.dumps(rorqual.merge(shards)))
        whole = model.bootstrap(20, level=0.8)
        self.assertSame(merged.confint(level=0.8), whole.confint())
        before = whole.confint("Fmax", level=0.9)["upper"]["Fmax"]
        whole.replicates["Fmax"] *= 2
        self.assertGreater(whole.confint("Fmax", level=0.9)["upper"]["Fmax"], 1.5 * before)

    def test_a_fit_that_needed_a_link_says_so_first(self):
        spiked = FISH["index_values"].astype(float)
        spiked.loc[spiked.index[-1], "recruit-survey"] /= 100
        linked = self.fit.update(set={"index_values": spiked})
        self.assertRegex(linked["refitted"], "^Refitted with")
        self.assertRegex(repr(linked).splitlines()[1], "^Refitted with")


class PackageTest(unittest.TestCase):
    def test_no_module_imports_itself_through_others(self):
        def imported(node):
            if isinstance(node, ast.ImportFrom) and node.level:
                yield from [node.module] if node.module else (each.name for each in node.names)
            elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
                for child in ast.iter_child_nodes(node):
                    yield from imported(child)

        imports = {file.stem: set(imported(ast.parse(file.read_text()))) for file in Path(rorqual.__file__).parent.glob("*.py")}
        order = list(graphlib.TopologicalSorter(imports).static_order())
        self.assertLess(order.index("_result"), order.index("_model"))


class MessageTest(Case):
    def test_errors_name_the_key_the_row_and_the_argument(self):
        catches = FISH["catches"].copy()
        catches.loc[1, "1999"] = -3
        for change, message in (
            ({"catches": catches}, "^catches, row 1, column '1999': a catch cannot be negative"),
            ({"plus_group": "yes"}, "^plus_group must be True or False"),
        ):
            with self.assertRaisesRegex(rorqual.RorqualError, message):
                Model({**FISH, **change})
        for typed in ("--set x=1", "[surveys]", "catches.csv, line 3", "it's --rank"):
            odd = catches.astype(object)
            odd.iloc[1, 2] = typed
            with self.assertRaises(rorqual.RorqualError) as refused:
                Model("fish", set={"catches": odd})
            self.assertIn(f"'{typed}' is not", str(refused.exception))
        with self.assertRaisesRegex(rorqual.RorqualError, "^`set`: unknown key 'unknown'"):
            self.fit.update(set={"unknown": 1})
        with self.assertWarnsRegex(UserWarning, r"`peels` has no effect here. It is an argument of retro\(\)"):
            self.fit.update(peels=3)

    def test_no_result_of_a_dict_speaks_of_a_file_a_line_or_a_flag(self):
        model = self.fit.model
        for result in self.fit, model.check(), model.sample(draws=10, warmup=20), model.compare(vary={"M": [-1, 0.2]}):
            self.assertNotRegex(result.summary(), r"\.toml|\.csv|lines? \d|--[a-z]|no effect")

    def test_the_index_that_a_selection_leaves_is_no_year(self):
        indices = FISH["index_values"].rename(columns={"year": "yr"})
        kept = indices[indices["yr"] != 2003]
        self.assertSame(*(self.fit.update(set={"index_values": table}).coef() for table in (kept, kept.reset_index(drop=True))))


class AdviceTest(Case):
    def test_a_fish_as_a_dict(self):
        options = {"none": {"f": 0}, "current": {"f": "Fcurrent"}, "rule": {"f": "Fmsy", "trigger": 490000}, "quota": {"catch": 150000}}
        plan = {"recruitment": {"curve": "hockey-stick"}, "projection": {"limit": 350000}, "options": options}
        advice = self.fit.model.advise(20, set=plan)
        self.assertSame(advice.options, Model("fish").advise(20).options)
        self.assertAlmostEqual(advice.coef()["quota.catch[2026]"], 150000, 3)
        varied = advice.model.trial(10, vary={"trial.estimator": ["perfect", "base"]})
        self.assertEqual(list(varied.options["final"][4:]), list(Model("fish").trial(10).options["final"]))

    def test_a_whale_as_a_dict(self):
        model = Model({**WHALE, "projection": {"limit": 0.54}, "options": {"rising": {"catches": {"whaling": {2026: 100, 2040: 900}}}}})
        ours, theirs = (each.advise(10).coef()["rising.total[2076].mean"] for each in (model, Model("depleted-whale")))
        self.assertEqual(ours, theirs)
        steady = model.update(set={"options.rising": False, "options.steady.catches.whaling": 300})
        assert_allclose(steady.trial(5, tune="steady.catches", to={"steady.final.mean": 0.6}).options["final"], 0.6, 1e-3)
        assert_allclose(steady.trial(5, vary={"options.steady.catches.whaling": [50, 100]}).options["mean_catch"], [50, 100])


if __name__ == "__main__":
    unittest.main()
