package org.rorqual.internal.analysis.resample;

import static org.rorqual.internal.model.InputException.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.rorqual.internal.model.InputException;
import org.rorqual.internal.model.capability.LabelledData.Datum;
import org.rorqual.internal.model.capability.LabelledData.Kind;
import org.rorqual.internal.simd.Elementary;

/**
 * Lays one formulation's simulated data out as another takes them: {@code datum = shift + factor * sum of the truth's}. Ages
 * and years may be pooled, but not split. A formulation that rescales a recorded series, as for g(0), rescales the simulated
 * one alike, and one that gives an age sample another size does so too. The truth's own data pass unchanged, to the bit.
 * One model may hold a value where another holds its logarithm.
 */
final class DataTransfer {
    private static final double SAME = 1e-9;

    private record Key(Kind kind, String series, int year) {
        Key {
            kind = kind == Kind.LOGARITHM || kind == Kind.EXACT ? Kind.AMOUNT : kind;
        }
    }

    private record Sum(int place, int[] sources, boolean fromLog, boolean toLog, double factor, double shift) {}

    private final Sum[] sums;

    /**
     * @param redrawn whether each data set is of a new stock, beside which no recorded catch can stand
     * @throws InputException with the reason, if the fitted formulation needs data that the truth does not simulate
     */
    DataTransfer(List<Datum> truth, List<Datum> fitted, boolean redrawn) {
        Map<Key, List<Datum>> simulated = new HashMap<>();
        for (Datum datum : truth) {
            datum.years()
                    .forEach(year -> simulated
                            .computeIfAbsent(new Key(datum.kind(), datum.series(), year), _ -> new ArrayList<>())
                            .add(datum));
        }
        List<List<Datum>> sources =
                fitted.stream().map(datum -> sources(datum, simulated, redrawn)).toList();
        // By sample, or by whole series: the recorded sum of the fitted formulation, and that of the truth.
        Map<Key, double[]> totals = new HashMap<>();
        for (int i = 0; i < sources.size(); i++) {
            double[] total = totals.computeIfAbsent(scaled(fitted.get(i)), _ -> new double[2]);
            total[0] += sources.get(i).isEmpty() ? 0 : fitted.get(i).recorded();
            total[1] += sources.get(i).stream().mapToDouble(Datum::recorded).sum();
        }
        sums = new Sum[fitted.size()];
        Arrays.setAll(
                sums,
                i -> sum(fitted.get(i), sources.get(i), totals.getOrDefault(scaled(fitted.get(i)), new double[2])));
    }

    private static Key scaled(Datum datum) {
        return new Key(
                datum.kind(),
                datum.series(),
                datum.kind() == Kind.COUNT ? datum.years().getFirst() : 0);
    }

    /** The truth's data that together cover the same ages and years. */
    private static List<Datum> sources(Datum wanted, Map<Key, List<Datum>> simulated, boolean redrawn) {
        List<Datum> all = new ArrayList<>();
        for (int year : wanted.kind() == Kind.SETTING ? List.<Integer>of() : wanted.years()) {
            List<Datum> touching =
                    simulated.getOrDefault(new Key(wanted.kind(), wanted.series(), year), List.of()).stream()
                            .filter(other -> other.ages().first()
                                            <= wanted.ages().last()
                                    && other.ages().last() >= wanted.ages().first())
                            .toList();
            boolean within = touching.stream()
                    .allMatch(other -> wanted.years().containsAll(other.years())
                            && other.ages().first() >= wanted.ages().first()
                            && other.ages().last() <= wanted.ages().last());
            boolean whole =
                    within && touching.stream().mapToLong(DataTransfer::ages).sum() == ages(wanted);
            if (wanted.kind() == Kind.EXACT
                    && !redrawn
                    && (!whole || touching.getFirst().kind() == Kind.EXACT)) {
                return List.of();
            }
            if (!whole) {
                throw new InputException("it needs "
                        + (wanted.ages().first() > 0 || wanted.kind() == Kind.COUNT
                                ? "the ages " + wanted.ages().label() + " of "
                                : "")
                        + wanted.series() + (year == 0 ? "" : " in " + year) + ", which the truth "
                        + (within ? "does not simulate" : "simulates only pooled with other ages or years"));
            }
            touching.stream().filter(other -> other.years().getFirst() == year).forEach(all::add);
        }
        return all;
    }

    private static long ages(Datum datum) {
        return 1L + datum.ages().last() - datum.ages().first();
    }

    private static Sum sum(Datum datum, List<Datum> sources, double[] totals) {
        int[] places = sources.stream().mapToInt(Datum::place).toArray();
        if (sources.isEmpty()) {
            return new Sum(datum.place(), places, false, false, 0, datum.recorded());
        }
        double recorded = sources.stream().mapToDouble(Datum::recorded).sum();
        double ratio = totals[1] == 0 || Math.abs(totals[0] / totals[1] - 1) < SAME ? 1 : totals[0] / totals[1];
        require(
                datum.kind() == Kind.COUNT
                        || Math.abs(ratio * recorded - datum.recorded()) <= 2 * SAME * Math.abs(datum.recorded()),
                "it is fitted to other values of " + datum.series() + " than the truth, and not to a multiple of them");
        boolean ofLog = sources.getFirst().kind() == Kind.LOGARITHM;
        return datum.kind() == Kind.LOGARITHM
                ? new Sum(datum.place(), places, false, !ofLog, 1, StrictMath.log(ratio))
                : new Sum(datum.place(), places, ofLog, false, ratio, 0);
    }

    /** Allocates nothing. */
    void apply(double[] simulated, double[] fitted) {
        for (Sum sum : sums) {
            double total = 0;
            for (int source : sum.sources) {
                total += simulated[source];
            }
            total = sum.fromLog ? Elementary.exp(total) : sum.toLog ? Elementary.log(total) : total;
            fitted[sum.place] = sum.shift + sum.factor * total;
        }
    }
}
