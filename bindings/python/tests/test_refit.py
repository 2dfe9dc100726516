import pickle
import unittest

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

import rorqual


class RefitTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        cls.fit = rorqual.Model("fish").fit()
        values = pd.read_csv(rorqual.example("fish").with_name("fish-indices.csv"), index_col="year")
        random = np.random.default_rng(1)
        cls.sets = [{"index_values": (values * random.lognormal(0, 0.2, values.shape)).reset_index()} for _ in range(2)]
        cls.cold = [rorqual.Model("fish", set=one).fit() for one in cls.sets]

    def test_an_update_is_the_cold_fit(self) -> None:
        one = self.fit.update(set=self.sets[0])
        early = one.coef()
        assert_allclose(early, self.cold[0].coef(), rtol=1e-5, atol=1e-8)
        assert_allclose(one.trajectories["upper"], self.cold[0].trajectories["upper"], rtol=1e-4)
        pd.testing.assert_series_equal(early, one.coef())
        self.assertEqual(repr(one), repr(self.cold[0]))
        self.assertEqual(list(self.fit.update(set=self.sets[0]).figures), list(self.cold[0].figures))
        with self.assertRaisesRegex(rorqual.RorqualError, "M must be"):
            self.fit.update(set={"M": -1})

    def test_it_outlives_its_model(self) -> None:
        one = self.fit.update(set=self.sets[1])
        self.assertIn(b"trajectories", pickle.dumps(self.fit.update(set=self.sets[1])))
        one.model.close()
        again = pickle.loads(pickle.dumps(one))
        assert_allclose([again["objective"], again.model.fit()["objective"]], self.cold[1]["objective"])

    def test_many_at_once(self) -> None:
        with self.assertWarnsRegex(UserWarning, "1 of 3 refits failed"):
            many = self.fit.refit({"a": self.sets[0], "b": self.sets[1], "bad": {"M": -1}}, limits=True)
        self.assertEqual(list(many["refits"]["converged"]), [True, True, False])
        assert_allclose(many["refits"]["objective"][:2], [each["objective"] for each in self.cold])
        assert_allclose(many["estimates"].query("set == 'b'")["se"], self.cold[1].estimates["se"], rtol=1e-4)

    def test_a_bootstrap_brings_its_figures(self) -> None:
        bootstrap = self.fit.model.bootstrap(20)
        brought = {name: figure.svg for name, figure in bootstrap.figures.items()}
        del bootstrap.figures, bootstrap._described
        self.assertEqual(brought, {name: figure.svg for name, figure in bootstrap.figures.items()})
