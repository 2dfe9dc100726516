package org.rorqual.internal.bench.stress;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The lowest objective of a stock, free or at a value of a quantity, by dense grids over MSYR, K1 and the extra parameter. */
final class BaleenBruteForce {
    /** The range of the log of the distance in ln K1 from the least that survives. */
    private static final double NEAREST = -24;

    private static final double FURTHEST = 2;
    private static final int CELLS = 110;

    /** A point that was evaluated. */
    record Point(double msyr, double extra, double first, double last, double objective) {}

    /** The points that came under {@link #keepUnder}. */
    final List<Point> kept = new ArrayList<>();

    double keepUnder = Double.NEGATIVE_INFINITY;
    private final HuntedStock stock;

    BaleenBruteForce(HuntedStock stock) {
        this.stock = stock;
    }

    /** The objective as a function of the log distance from the edge; and the totals likewise. */
    private record Line(PlainBaleen model, double edge, double nearest) {
        double[] totals(double logDistance) {
            return model.totals(edge + StrictMath.exp(logDistance));
        }
    }

    private Line line(double msyr, double extra) {
        var model = new PlainBaleen(stock, msyr, extra);
        double edge = Grids.root(logK -> model.totals(logK).length, 2, 18);
        double[] onEdge = model.totals(edge);
        double nearest = FURTHEST - 6;
        while (nearest > NEAREST && !alike(onEdge, model.totals(edge + StrictMath.exp(nearest)))) {
            nearest -= 2;
        }
        return new Line(model, edge, nearest);
    }

    private static boolean alike(double[] a, double[] b) {
        return a.length == b.length && IntStream.range(0, a.length).allMatch(y -> Math.abs(a[y] / b[y] - 1) < 1e-4);
    }

    /** The lowest objective over K1. */
    double overK(double msyr, double extra) {
        Line line = line(msyr, extra);
        return Grids.least(
                u -> {
                    double[] total = line.totals(u);
                    double objective = line.model.objective(total);
                    if (objective < keepUnder) {
                        kept.add(new Point(msyr, extra, total[0], total[total.length - 1], objective));
                    }
                    return objective;
                },
                line.nearest,
                FURTHEST,
                CELLS,
                4);
    }

    /** The lowest objective over the values of K1 that give a total this value. */
    double overK(double msyr, double extra, ToDoubleFunction<double[]> which, double value) {
        Line line = line(msyr, extra);
        DoubleUnaryOperator gap = u -> {
            double[] total = line.totals(u);
            return total.length == 0 ? Double.NaN : which.applyAsDouble(total) - value;
        };
        double least = Double.POSITIVE_INFINITY;
        double step = (FURTHEST - line.nearest) / CELLS;
        double before = gap.applyAsDouble(line.nearest);
        for (int i = 1; i <= CELLS; i++) {
            double u = line.nearest + i * step;
            double here = gap.applyAsDouble(u);
            if (before * here <= 0) {
                least = Math.min(least, line.model.objective(line.totals(Grids.root(gap, u - step, u))));
            }
            before = here;
        }
        return least;
    }

    /** The lowest value over the extra parameter, on a log scale, if the stock has one. */
    double overExtra(DoubleUnaryOperator f, int depth) {
        DoubleUnaryOperator ofLog = log -> f.applyAsDouble(StrictMath.exp(log));
        return switch (stock.extra()) {
            case "M" -> Grids.least(ofLog, StrictMath.log(0.005), StrictMath.log(0.3), 7, depth);
            case "K2/K1" -> Grids.least(ofLog, StrictMath.log(0.05), StrictMath.log(15), 7, depth);
            case "first_depletion" -> Grids.least(ofLog, StrictMath.log(0.02), 0, 10, depth);
            case "msyl" -> Grids.least(f, 0.4, 0.9, 7, depth);
            case HuntedStock.SURVIVAL -> Grids.least(f, 0.3, 1, 7, depth);
            default -> f.applyAsDouble(0);
        };
    }

    /** The lowest value of a function of MSYR and the extra parameter. */
    double overBoth(DoubleBinaryOperator f) {
        boolean alone = stock.extra().isEmpty();
        return overExtra(
                extra -> Grids.least(
                        msyr -> f.applyAsDouble(msyr, extra),
                        0,
                        stock.biology().mostMsyr(),
                        alone ? 30 : 8,
                        alone ? 3 : 1),
                1);
    }

    /** The MSYR at which the other MSYR has a value; NaN if there is none. */
    double msyrFor(double other, double extra) {
        DoubleUnaryOperator gap = msyr -> {
            double reached = new PlainBaleen(stock, msyr, extra).otherMsyr();
            return Double.isNaN(reached) ? 1 : reached - other;
        };
        double msyr = Grids.root(gap, stock.biology().mostMsyr(), 0);
        return Math.abs(gap.applyAsDouble(msyr)) < 1e-6 ? msyr : Double.NaN;
    }
}
