import os
import pickle
import signal
import tempfile
import unittest
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import Bounds, minimize

import rorqual

EXAMPLES = rorqual.example("area-iv").parent
FISH = rorqual.example("fish")


class ModelTest(unittest.TestCase):
    def test_scipy_reaches_our_optimum_from_the_default_start(self):
        with rorqual.Model(EXAMPLES / "area-iv.toml") as model:
            options = {"maxiter": 20000, "maxfun": 40000, "ftol": 1e-15}
            found = minimize(model.fn, model.par, jac=model.gr, bounds=Bounds(model.lower, model.upper), options=options)
            self.assertAlmostEqual(found.fun, model.fit()["objective"], places=5)

    def test_newton_steps_reach_the_best_optimum_of_the_i_stock(self):
        with rorqual.Model(EXAMPLES / "i-stock.toml", set={"concentration": 12}) as model:
            start = model.optimum() + np.random.default_rng(1).normal(0, 0.01, model.par.size)
            self.assertGreater(model.fn(start), 90)
            found = minimize(model.fn, start, jac=model.gr, hess=model.he, method="trust-exact")
            self.assertAlmostEqual(found.fun, 84.90431, places=4)

    def test_a_batch_equals_its_points(self):
        with rorqual.Model(EXAMPLES / "baleen-area-iv.toml", set={"capacity_years": [1930, 1965]}) as model:
            points = model.optimum() * np.array([[1.0], [0.99]])
            for function in (model.fn, model.gr, model.he):
                np.testing.assert_array_equal(function(points)[1], function(points[1]))
            self.assertEqual(model.profile("K1", points=5).profile["K1"].shape, (5,))

    def test_errors_are_exceptions(self):
        model = rorqual.Model(EXAMPLES / "area-iv.toml")
        with self.assertRaisesRegex(rorqual.RorqualError, "length 2"):
            model.gr([1, 2])
        model.close()
        with self.assertRaisesRegex(rorqual.RorqualError, "closed"):
            model.fn(model.par)

    def test_a_dict_with_data_frames_is_the_same_model_as_its_file(self):
        whale = {
            "model": "baleen-ii", "first_year": 1900, "M": 0.04, "plus_group": 30, "msy_on": "1+", "density_dependence": "1+",
            "maturity": {"age50": 6, "age95": 8, "form": "by-age"}, "births": "standard", "msyr_max": 0.07,
            "fleets": {"whaling": {"catches": pd.read_csv(FISH.parent / "whale-catch.csv", index_col="year"), "taken_from": "1+"}},
            "surveys": {"file": pd.read_csv(FISH.parent / "whale-surveys.csv")},
            "admit": {"K1": [0, np.inf]},
        }
        fit = rorqual.Model(whale).fit()
        self.assertEqual(fit["objective"], rorqual.Model(rorqual.example("depleted-whale")).fit()["objective"])
        self.assertIsInstance(fit.estimates, pd.DataFrame)
        self.assertRegex(repr(fit), "MSYR_1plus +0.0372")
        self.assertEqual(pickle.loads(pickle.dumps(fit)).summary(), fit.summary())
        catches = pd.read_csv(FISH.parent / "fish-catch.csv", index_col=0).rename_axis(None)
        self.assertEqual(rorqual.Model(FISH, set={"catches": catches.T}).report(), rorqual.Model(FISH).report())

    def test_a_series_is_read_by_its_ages_and_infinity_is_no_catch(self):
        rates = pd.Series(np.arange(1, 8) / 10, index=range(1, 8))
        self.assertEqual(rorqual.Model(FISH, set={"M": rates[::-1]}).report(), rorqual.Model(FISH, set={"M": rates.to_numpy()}).report())
        spelt = rates.set_axis([*"123456", "7+"])[::-1]
        self.assertEqual(rorqual.Model(FISH, set={"M": spelt}).report(), rorqual.Model(FISH, set={"M": rates}).report())
        for labels in (list(range(7)), list("abcdefg")):
            with self.assertRaisesRegex(rorqual.RorqualError, "ages 1 to 7"):
                rorqual.Model(FISH, set={"M": rates.set_axis(labels)})
        with self.assertRaisesRegex(ValueError, "given twice"):
            rorqual.Model(FISH, set={"M": rates.set_axis([1, 2, 3, 4, 5, 6, 6])})
        catches = pd.read_csv(FISH.parent / "fish-catch.csv", index_col="age").astype(float)
        catches.iloc[2, 3] = np.inf
        with self.assertRaisesRegex(rorqual.RorqualError, "row 2, column '1998'.*Infinity"):
            rorqual.Model(FISH, set={"catches": catches})

    def test_advice_and_a_tuned_trial_come_back_as_frames(self):
        model = rorqual.Model(FISH, set={"projection.start": "fit", "trial.estimator": "perfect"})
        advice = model.advise(paths=True, n=20)
        self.assertEqual(list(advice.options["option"]), ["none", "current", "rule", "quota"])
        self.assertEqual(advice.options["catch"][3], advice["estimates"]["quota.catch[2026]"]["value"])
        self.assertEqual(len(advice.paths), 4 * 20 * 12)
        self.assertEqual(model.advise()["simulations"]["run"], 1000)
        trial = model.trial(50, tune="current.f", to={"current.final.mean": 5e5})
        self.assertAlmostEqual(trial.options["final"][1] / 5e5, 1, 3)

    def test_a_grid_is_a_dict_and_files_stand_side_by_side(self):
        model = rorqual.Model(FISH)
        grid = model.compare(vary={"fbar_ages": [[2, 4], [3, 5]], "M": np.arange(1, 4) * 0.1}).comparison
        self.assertEqual(list(grid["vary.M"]), 2 * [0.1, 0.2, 0.3])
        self.assertEqual(grid["Fbar[last]"][4], model.fit()["estimates"]["Fbar[last]"]["value"])
        self.assertEqual(len(model.compare(leave_one_out=True).comparison), 5)
        self.assertEqual(list(model.compare(rorqual.example("depleted-whale")).comparison["file"]), ["fish.toml", "depleted-whale.toml"])

    def test_a_cross_test_starts_with_the_bootstrap(self):
        model = rorqual.Model(FISH)
        crossed = model.crosstest(20, ["base", "m-03"], seed=3)
        self.assertEqual(list(crossed.replicates["objective"][:20]), list(model.bootstrap(20, seed=3).replicates["objective"]))
        self.assertEqual(list(crossed.pairs["fitted"]), 2 * ["base", "m-03"])

    def test_a_saved_model_opens_again(self):
        model = rorqual.Model(FISH, scenario="pope")
        self.assertEqual(pickle.loads(pickle.dumps(model)).fn(model.par), model.fn(model.par))
        released = rorqual.Model.__new__(rorqual.Model)
        released.__setstate__({"origin": "", "saved": (Path(__file__).parent / "saved-format-1.json").read_text()})
        self.assertAlmostEqual(released.fit()["estimates"]["SSB[last]"]["value"], 880.175, places=3)

    def test_an_interrupted_run_resumes_in_the_working_directory(self):
        def interrupt(stage, done, total):
            if total == 40000 and done < total:
                signal.raise_signal(signal.SIGINT)

        # A process that a script starts in the background inherits an ignored SIGINT.
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        model = rorqual.Model(FISH)
        with tempfile.TemporaryDirectory() as folder:
            self.addCleanup(os.chdir, os.getcwd())
            os.chdir(folder)
            with self.assertRaises(KeyboardInterrupt):
                model.bootstrap(40000, out="run", progress=interrupt)
            self.assertEqual([Path(folder, "run", name).exists() for name in ("checkpoint.bin", "result.json")], [True, False])
            self.assertTrue(model.bootstrap(40000, out="run").replicates.equals(model.bootstrap(40000).replicates))


if __name__ == "__main__":
    unittest.main()
