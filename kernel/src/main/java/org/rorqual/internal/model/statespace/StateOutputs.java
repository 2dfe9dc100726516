package org.rorqual.internal.model.statespace;

import java.util.stream.IntStream;
import org.rorqual.internal.fishery.FishState;
import org.rorqual.internal.model.fish.FishOutputs;
import org.rorqual.internal.simd.Elementary;

/** Adds to the start of a future its process error, and the estimates of the year after the catches if surveys reach it. */
final class StateOutputs extends FishOutputs {
    private final double[] x;
    private final int[] logSds;
    private final boolean surveyed;

    /** Reads the point x as it changes. */
    StateOutputs(JointModel model, StatePopulation population, double[] x) {
        super(model.problem.fishery(), population, population::formula, _ -> false, "");
        this.x = x;
        surveyed = model.problem.years() > model.problem.fishery().years();
        logSds = IntStream.range(0, model.problem.ages())
                .map(a -> model.compiled
                        .indexOf(model.numbers.get(a).members.getFirst().logSd())[0])
                .toArray();
    }

    @Override
    public void read(FishState state) {
        super.read(state);
        state.surveyed = surveyed;
        state.survivors[0] = surveyed ? state.survivors[0] : 0;
        for (int a = 1; a < logSds.length; a++) {
            state.survivalSd[a] = Elementary.exp(x[logSds[a]]);
        }
    }
}
