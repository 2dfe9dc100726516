package org.rorqual.internal.analysis.sample;

import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Sweep.Row;

/**
 * The draws of a run, read in place from its rows. They are numbered chain after chain.
 *
 * @param warnings of priors that exclude the fit
 */
public record Chains(
        Unknowns unknowns, Sampler.Request request, double step, List<Row> rows, Modes modes, List<String> warnings) {
    public int size() {
        return request.chains() * request.draws();
    }

    private Row row(int draw) {
        return rows.get(draw % request.draws() / Block.DRAWS * request.chains() + draw / request.draws());
    }

    /** One of the sampler's own fields, or from {@link Sampler#FIELDS} on, a reported quantity. */
    public double value(int draw, int column) {
        return row(draw).values()[new Block(unknowns).place(draw % request.draws() % Block.DRAWS, column)];
    }

    /** The quantities that every draw has. */
    public List<NamedQuantity> reported() {
        int length = new Block(unknowns).length();
        return rows.stream().allMatch(row -> row.values().length == length)
                ? unknowns.reported
                : unknowns.reported.subList(0, unknowns.named);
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
                .mapToDouble(draw -> row(draw).series()[draw % request.draws() % Block.DRAWS * width + column])
                .toArray();
    }
}
