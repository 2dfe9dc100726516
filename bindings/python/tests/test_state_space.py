import pickle
import unittest

from scipy.optimize import Bounds, minimize

import rorqual


class StateSpaceTest(unittest.TestCase):
    def test_its_likelihood_residuals_and_pickle(self) -> None:
        model = rorqual.Model("noisy-fish")
        fit = model.fit()
        found = minimize(model.fn, model.par, jac=model.gr, bounds=Bounds(model.lower, model.upper), tol=1e-12)
        self.assertEqual(len(found.x), 14)
        self.assertAlmostEqual(found.fun, fit["objective"], 4)
        self.assertEqual(len(fit.residuals()), 499)
        self.assertAlmostEqual(fit.residuals().std(), 1, delta=0.05)
        self.assertEqual(pickle.loads(pickle.dumps(model)).fn(model.par), model.fn(model.par))
