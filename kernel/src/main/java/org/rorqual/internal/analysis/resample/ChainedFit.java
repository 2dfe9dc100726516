package org.rorqual.internal.analysis.resample;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.QuantityCatalog;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Widening;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.SourceModel;
import org.rorqual.internal.model.Workspace;

/** Reads M and a recruitment series from another model's fit, or from a replicate of its bootstrap. */
public final class ChainedFit implements SourceModel {
    private final Fit source;
    private final NamedQuantity mortality;
    private final NamedQuantity[][] cells;
    private final SortedMap<Integer, NamedQuantity[]> laterCells = new TreeMap<>();

    /**
     * Finds the quantities to read.
     *
     * @throws InputException if the source has no constant M, or lacks a year
     */
    public ChainedFit(Fit source, int age, int halfWidth, List<Integer> years) {
        this.source = source;
        QuantityCatalog catalog = source.formulation().catalog();
        mortality = catalog.find("M");
        InputException.require(
                catalog.lookUp("young").isEmpty(),
                "its mortality has Siler's form, whose M is only a part; BALEEN II needs one rate for all ages");
        IntFunction<String> name = year -> "age" + age + "[" + year + "]";
        IntFunction<NamedQuantity[]> summed = year -> IntStream.rangeClosed(year - halfWidth, year + halfWidth)
                .mapToObj(name)
                .map(catalog::find)
                .toArray(NamedQuantity[]::new);
        cells = years.stream().map(summed::apply).toArray(NamedQuantity[][]::new);
        int step = 2 * halfWidth + 1;
        for (int year = years.getLast() + step;
                catalog.lookUp(name.apply(year + halfWidth)).isPresent();
                year += step) {
            laterCells.put(year, summed.apply(year));
        }
    }

    /** Fills the series from {@code offset} and returns M. */
    private double read(Refitter at, double[] numbers, int offset) {
        for (int i = 0; i < cells.length; i++) {
            numbers[offset + i] = 0;
            for (NamedQuantity cell : cells[i]) {
                numbers[offset + i] += at.value(cell);
            }
        }
        return at.value(mortality);
    }

    @Override
    public double mortality() {
        return source.refitter().value(mortality);
    }

    @Override
    public double[] numbers() {
        double[] numbers = new double[cells.length];
        read(source.refitter(), numbers, 0);
        return numbers;
    }

    @Override
    public SortedMap<Integer, Double> later() {
        Refitter at = source.refitter();
        SortedMap<Integer, Double> numbers = new TreeMap<>();
        laterCells.forEach((year, summed) ->
                numbers.put(year, Arrays.stream(summed).mapToDouble(at::value).sum()));
        return numbers;
    }

    @Override
    public double sdsr() {
        return Widening.of(source.refitter()).sdsr();
    }

    @Override
    public List<String> warnings() {
        return source.warnings();
    }

    @Override
    public Redraws redraws() {
        var replicate = new ReplicateFitter(source, false);
        Workspace fitted = source.refitter().workspace;
        return (random, numbers, offset) -> {
            String failure =
                    replicate.run(fitted, source.best(), source.covariance().factor(), random);
            if (!failure.isEmpty()) {
                throw new NoResultException("in the source model, " + failure);
            }
            return read(replicate.refitter, numbers, offset);
        };
    }
}
