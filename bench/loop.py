"""A user's own loop in Python, in seconds of wall time. loop.R is its twin."""

import io
import time

import matplotlib.pyplot
import numpy as np
import pandas as pd

import rorqual


def timed(name, work):
    start = time.perf_counter()
    result = work()
    print(f"| Python | {name} | {time.perf_counter() - start:.2f} |", flush=True)
    return result


matplotlib.pyplot.switch_backend("Agg")
fit = timed("The first fit of the fish", lambda: rorqual.Model("fish").fit())
indices = pd.read_csv(rorqual.example("fish").with_name("fish-indices.csv"), index_col="year")
random = np.random.default_rng(1)
sets = [{"index_values": (indices * random.lognormal(0, 0.1, indices.shape)).reset_index()} for _ in range(200)]
timed("200 updates", lambda: [fit.update(set=one).coef() for one in sets])
timed("The same sets in one refit", lambda: fit.refit(sets))
bootstrap = timed("100,000 replicates", lambda: fit.model.bootstrap(100_000, progress=False))
timed("Their plot", lambda: [figure.savefig(io.BytesIO()) for figure in bootstrap.plot().values()])
