package org.rorqual.internal.analysis.resample;

import java.util.List;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Table;
import org.rorqual.internal.model.capability.Tabulated;

/** The data of one bootstrap replicate, as tables. */
public final class SimulatedData {

    private SimulatedData() {}

    /** Replicates count from 0. */
    public static List<Table> draw(Fit fitted, long seed, long replicate) {
        Refitter at = fitted.refitter();
        double[] observations = new double[fitted.formulation().model().observations()];
        InputException.require(observations.length > 0, "this model has no data that it can simulate");
        at.workspace.simulate(new RandomStream().seek(seed, replicate), observations);
        at.workspace.observe(observations);
        at.workspace.objective(at.x, new double[at.x.length]);
        return at.capabilities.tabulated().map(Tabulated::data).orElse(List.of());
    }
}
