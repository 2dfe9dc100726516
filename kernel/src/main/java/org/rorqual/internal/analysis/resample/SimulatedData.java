package org.rorqual.internal.analysis.resample;

import java.util.List;
import java.util.Set;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.Table;

/** The data of one bootstrap replicate, as tables. */
public final class SimulatedData {
    private static final Set<String> DATA = Set.of("surveys", "indices", "compositions", "recruitment-series");
    private static final Set<String> FITTED = Set.of("lower", "upper", "q", "fitted", "predicted", "residual");

    private SimulatedData() {}

    /** Replicates count from 0. */
    public static List<Table> draw(Fit fitted, long seed, long replicate) {
        Refitter at = fitted.refitter();
        double[] observations = new double[fitted.formulation().model().observations()];
        InputException.require(observations.length > 0, "this model has no data that it can simulate");
        at.workspace.simulate(new RandomStream().seek(seed, replicate), observations);
        at.workspace.observe(observations);
        at.workspace.objective(at.x, new double[at.x.length]);
        return at.workspace.tables().stream()
                .filter(table -> DATA.contains(table.name()))
                .map(SimulatedData::withoutFit)
                .toList();
    }

    private static Table withoutFit(Table table) {
        Table data = Table.of(
                table.name(),
                table.columns().stream()
                        .filter(column -> !FITTED.contains(column))
                        .toList());
        table.records()
                .forEach(row -> data.add(data.columns().stream().map(row::get).toArray()));
        return data;
    }
}
