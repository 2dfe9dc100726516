import pickle
import tempfile
import unittest
import warnings
from pathlib import Path
from unittest import mock

import matplotlib

import rorqual

matplotlib.use("Agg")
from matplotlib import pyplot

FISH = rorqual.Model(rorqual.example("fish"), set={"projection.start": "fit", "trial.estimator": "perfect"})
WHALE = rorqual.Model(rorqual.example("depleted-whale"))
AREA = rorqual.Model(rorqual.example("area-iv"))
RUNS = {
    "fish": FISH.fit,
    "whale": WHALE.fit,
    "area": AREA.fit,
    "check": FISH.check,
    "profile": lambda out: FISH.profile("Fmax", out=out),
    "bootstrap": lambda out: FISH.bootstrap(30, out=out),
    "sample": lambda out: FISH.sample(draws=50, out=out),
    "selftest": lambda out: FISH.selftest(3, inner=0, out=out),
    "retro": lambda out: FISH.retro(peels=2, out=out),
    "compare": FISH.compare,
    "grid": lambda out: FISH.compare(vary={"f_ratio": [0.5, 1], "M": [0.1, 0.2]}, out=out),
    "crosstest": lambda out: FISH.crosstest(10, among=["base", "m-03"], out=out),
    "advise": lambda out: FISH.advise(n=20, out=out),
    "whale advice": lambda out: WHALE.advise(n=10, out=out),
    "assess": lambda out: FISH.assess(3, peels=1, profile="Fmax", out=out),
    "robustness": lambda out: rorqual.Model("single-stock").trial(2, vary={"scenario": "ours-c*"}, out=out),
    "trial": lambda out: FISH.trial(n=10, out=out),
}


class FigureTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore")
        self.addCleanup(pyplot.close, "all")

    def test_every_command_has_its_reports_figures(self):
        for name, run in RUNS.items():
            with self.subTest(name):
                result = pickle.loads(pickle.dumps(run(out=self.folder / name)))
                files = sorted((self.folder / name / "figures").iterdir())
                self.assertEqual([figure.svg for figure in result.figures.reported().values()], [file.read_text() for file in files])
                self.assertIn(files[0].read_text().split("\n", 1)[1], result._repr_html_())
                self.assertEqual(len(result.plot()), len(files))
                pyplot.close("all")

    def test_advice_from_a_stored_posterior_says_so(self):
        drawn = FISH.sample(draws=10, warmup=20, depth=3, out=self.folder / "draws")
        self.assertIn("each from its own posterior draw", FISH.advise(20, from_=self.folder / "draws").summary())
        self.assertAlmostEqual(drawn.confint("Fmax", level=0.5)["upper"].iloc[0], drawn.draws["Fmax"].quantile(0.75))

    def test_matplotlib_draws_the_data_and_cuts_no_label(self):
        fit = FISH.fit()
        points = [y for ax in fit.plot("indices").axes for _, y in ax.collections[0].get_offsets()]
        self.assertEqual(sorted(points), sorted(fit.indices["estimate"]))
        figure = fit.plot("summary")
        figure.canvas.draw()
        self.assertIn("400,000", [label.get_text() for label in figure.axes[3].get_yticklabels()])
        for ax in figure.axes:
            self.assertTrue(all(figure.bbox.contains(*corner) for corner in ax.get_tightbbox(figure.canvas.get_renderer()).corners()))

    def test_a_figure_goes_on_the_callers_axes_or_to_a_file(self):
        fit = FISH.fit()
        figure, ax = pyplot.subplots()
        self.assertIs(fit.plot("SSB", ax), figure)
        self.assertEqual(ax.get_ylabel(), "Spawning biomass (tonnes)")
        self.assertRaisesRegex(ValueError, "has 4 panels", fit.plot, "summary", ax)
        self.assertRaisesRegex(KeyError, "there are summary, ", fit.plot, "nothing")
        for name, start in ("a.svg", b"<svg"), ("a.png", b"\x89PNG"):
            fit.figures["summary"].savefig(self.folder / name)
            self.assertTrue((self.folder / name).read_bytes().startswith(start))

    def test_a_notebook_needs_no_matplotlib(self):
        with mock.patch("rorqual._result.find_spec", return_value=None):
            self.assertIn("Mature females over capacity", WHALE.fit().plot("depletion")._repr_svg_())


if __name__ == "__main__":
    unittest.main()
