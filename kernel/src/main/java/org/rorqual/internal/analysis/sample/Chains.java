package org.rorqual.internal.analysis.sample;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Sweep.Row;

/**
 * The draws of a run, read in place from its rows. They are numbered chain after chain.
 *
 * @param reported the quantities that each draw has
 * @param warnings of priors that exclude the fit
 * @param ensemble gathers the state of every draw, while the run's ledgers are open. It runs again any block whose states were
 *     not kept, and the draws of a block that then comes out otherwise are failed members
 */
public record Chains(
        Unknowns unknowns,
        List<NamedQuantity> reported,
        Sampler.Request request,
        double step,
        List<Row> rows,
        Modes modes,
        List<String> warnings,
        Supplier<Ensemble> ensemble) {
    public int size() {
        return request.chains() * request.draws();
    }

    private Row row(int draw) {
        return rows.get(request.blockOf(draw));
    }

    /** One of the sampler's own fields, or from {@link Sampler#FIELDS} on, a reported quantity. */
    public double value(int draw, int column) {
        return row(draw).values()[new Block(unknowns, reported).place(request.placeInBlock(draw), column)];
    }

    public double[] values(int column) {
        return IntStream.range(0, size())
                .mapToDouble(draw -> value(draw, column))
                .toArray();
    }

    /** An element of the trajectories, or after those, a predicted survey estimate. */
    public double[] series(int column) {
        int width = rows.getFirst().series().length / Block.DRAWS;
        return IntStream.range(0, size())
                .mapToDouble(draw -> row(draw).series()[request.placeInBlock(draw) * width + column])
                .toArray();
    }
}
