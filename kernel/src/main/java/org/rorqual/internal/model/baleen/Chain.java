package org.rorqual.internal.model.baleen;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.QuantityCatalog;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.analysis.resample.ReplicateFitter;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.Workspace;
import org.rorqual.internal.model.baleen.BaleenProblem.RecruitmentSeries;

/** Reads M and a recruitment series from another model's fit, or from a replicate of its bootstrap. */
public final class Chain {
    private final Fit source;
    private final NamedQuantity mortality;
    private final NamedQuantity[][] cells;
    private @Nullable ReplicateFitter replicator;
    private @Nullable Workspace fitted;

    /**
     * Finds the quantities to read.
     *
     * @throws InputException if the source has no constant M, or lacks a year
     */
    public Chain(Fit source, int age, int halfWidth, int[] years) {
        this.source = source;
        QuantityCatalog catalog = source.formulation().catalog();
        mortality = catalog.find("M");
        cells = Arrays.stream(years)
                .mapToObj(year -> IntStream.rangeClosed(year - halfWidth, year + halfWidth)
                        .mapToObj(y -> catalog.find("age" + age + "[" + y + "]"))
                        .toArray(NamedQuantity[]::new))
                .toArray(NamedQuantity[][]::new);
    }

    static @Nullable Chain of(@Nullable RecruitmentSeries series) {
        return series == null || series.source() == null
                ? null
                : new Chain(series.source(), series.age(), series.halfWidth(), series.years());
    }

    /** Fills the series from {@code offset} and returns M. */
    public double read(Refitter at, double[] numbers, int offset) {
        for (int i = 0; i < cells.length; i++) {
            numbers[offset + i] = 0;
            for (NamedQuantity cell : cells[i]) {
                numbers[offset + i] += at.value(cell);
            }
        }
        return at.value(mortality);
    }

    /** As {@link #read}, from a new replicate of the source. */
    double redraw(RandomGenerator random, double[] numbers, int offset) {
        if (replicator == null || fitted == null) {
            replicator = new ReplicateFitter(source, false);
            fitted = source.refitter().workspace;
        }
        String failure =
                replicator.run(fitted, source.best(), source.covariance().factor(), random);
        if (!failure.isEmpty()) {
            throw new NoResultException("in the source model, " + failure);
        }
        return read(replicator.refitter, numbers, offset);
    }
}
