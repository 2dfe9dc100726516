import os
import unittest
from pathlib import Path

import numpy as np
from scipy.optimize import Bounds, minimize

import rorqual

EXAMPLES = Path(os.environ["RORQUAL_HOME"], "examples")


class ModelTest(unittest.TestCase):
    def test_scipy_reaches_our_optimum_from_the_default_start(self):
        with rorqual.Model(EXAMPLES / "area-iv.toml") as model:
            options = {"maxiter": 20000, "maxfun": 40000, "ftol": 1e-15}
            found = minimize(model.fn, model.par, jac=model.gr, bounds=Bounds(model.lower, model.upper), options=options)
            self.assertAlmostEqual(found.fun, model.run("fit")["objective"], places=5)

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
            self.assertEqual(model.run("profile", of="K1", points=5)["tables"]["profile"]["K1"].shape, (5,))

    def test_errors_are_exceptions(self):
        model = rorqual.Model(EXAMPLES / "area-iv.toml")
        with self.assertRaisesRegex(rorqual.RorqualError, "length 2"):
            model.gr([1, 2])
        model.close()
        with self.assertRaisesRegex(rorqual.RorqualError, "closed"):
            model.fn(model.par)


if __name__ == "__main__":
    unittest.main()
