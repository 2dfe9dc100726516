package org.rorqual.internal.model.tuned;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.rorqual.internal.fishery.Biology;
import org.rorqual.internal.model.tuned.TunedProblem.Fitting;
import org.rorqual.internal.model.tuned.TunedProblem.Free;
import org.rorqual.internal.model.tuned.TunedProblem.Index;
import org.rorqual.internal.model.tuned.TunedProblem.Link;
import org.rorqual.internal.model.tuned.TunedProblem.Selectivity;
import org.rorqual.internal.model.tuned.TunedProblem.Untuned;
import org.rorqual.internal.model.tuned.TunedProblem.Update;
import org.rorqual.internal.stock.Span;

/** The tuned VPA written as plainly as possible: cell by cell, with every equation solved by halving. */
final class TextbookTuned {
    private final TunedProblem problem;
    private final int top;
    private final int last;
    private final double[][] c;
    private final double[][] m;
    private final double[][] n;
    private final double[][] f;
    private final Map<String, Double> parameters;
    private double ridge;

    TextbookTuned(TunedProblem problem, Map<String, Double> parameters) {
        this.problem = problem;
        this.parameters = parameters;
        c = problem.catches();
        m = problem.biology().m();
        top = c.length - 1;
        last = c[0].length - 1;
        n = new double[top + 1][last + 2];
        f = new double[top + 1][last + 2];
        switch (problem.lastYear()) {
            case Free free -> {
                backcast(a -> free.multiple()[a]
                        * parameters.getOrDefault("F_last." + (problem.firstAge() + free.follows()[a]), 1.0));
                IntStream.range(0, top)
                        .filter(a -> !UnseenCohorts.of(problem).has(last - a))
                        .forEach(a -> ridge += problem.fitting().ridgeFactors()[a]
                                * Math.pow(parameters.getOrDefault("F_last." + (problem.firstAge() + a), 0.0), 2));
            }
            case Update update -> {
                iterate(() -> {
                    double[] s = byAge(a -> over(update.reference())
                            .mapToDouble(y -> f[a][y] / max(byAge(b -> f[b][y])))
                            .average()
                            .orElseThrow());
                    return byAge(a -> parameters.get("F_last") * s[a] / max(s));
                });
                ridge = problem.fitting().ridgeFactors()[0] * Math.pow(parameters.get("F_last"), 2);
            }
            case Untuned untuned ->
                iterate(() -> byAge(a -> over(untuned.reference())
                        .mapToDouble(y -> f[a][y])
                        .average()
                        .orElseThrow()));
        }
    }

    private static IntStream over(Span span) {
        return IntStream.rangeClosed(span.first(), span.last());
    }

    private double[] byAge(IntToDoubleFunction value) {
        return IntStream.rangeClosed(0, top).mapToDouble(value).toArray();
    }

    private static double max(double[] values) {
        return Arrays.stream(values).max().orElseThrow();
    }

    /** The root of a falling function. */
    private static double root(DoubleUnaryOperator function) {
        double low = 0;
        double high = 20;
        for (int i = 0; i < 55; i++) {
            double middle = (low + high) / 2;
            low = function.applyAsDouble(middle) > 0 ? middle : low;
            high = low == middle ? high : middle;
        }
        return low;
    }

    private void iterate(Supplier<double[]> rule) {
        backcast(_ -> 0.5);
        for (double change = 1; change > 1e-11; ) {
            double[] before = byAge(a -> f[a][last]);
            double[] next = rule.get();
            backcast(a -> next[a]);
            change = max(byAge(a -> Math.abs(f[a][last] - before[a])));
        }
    }

    private static double caught(boolean baranov, double rate, double natural) {
        return baranov
                ? (1 - Math.exp(-rate - natural)) * rate / (rate + natural)
                : (1 - Math.exp(-rate)) * Math.exp(-natural / 2);
    }

    /** Sets a cell from its F, and returns its survivors. */
    private double set(int a, int y, double rate) {
        f[a][y] = rate;
        n[a][y] = c[a][y] / caught(problem.baranov(), rate, m[a][y]);
        return n[a][y] * Math.exp(-rate - m[a][y]);
    }

    private void backcast(IntToDoubleFunction lastF) {
        double recruitsF = problem.recruitment() == null
                ? lastF.applyAsDouble(0)
                : root(rate -> c[0][last] / caught(problem.baranov(), rate, m[0][last]) - problem.recruitment());
        for (int a = 0; a < top; a++) {
            n[a + 1][last + 1] = set(a, last, a == 0 ? recruitsF : lastF.applyAsDouble(a));
        }
        n[top][last + 1] +=
                set(top, last, parameters.get("f_ratio.2005") * f[top - 1][last]) * (problem.plusGroup() ? 1 : 0);
        IntStream.iterate(last - 1, y -> y >= 0, y -> y - 1).forEach(y -> {
            double ratio = parameters.get(y < 5 ? "f_ratio.2000" : "f_ratio.2005");
            IntStream.range(0, top).forEach(a -> set(a, y, root(rate -> set(a, y, rate) - n[a + 1][y + 1])));
            if (problem.plusGroup() && problem.baranov()) {
                set(top - 1, y, root(rate -> set(top - 1, y, rate) + set(top, y, ratio * rate) - n[top][y + 1]));
            }
            set(top, y, ratio * f[top - 1][y]);
            if (problem.plusGroup() && !problem.baranov()) {
                double share = ratio * c[top - 1][y] / (ratio * c[top - 1][y] + c[top][y]);
                set(top - 1, y, root(rate -> set(top - 1, y, rate) - share * n[top][y + 1]));
                f[top][y] = ratio * f[top - 1][y];
                n[top][y] = (1 - share) * n[top][y + 1] * Math.exp(m[top][y]) + c[top][y] * Math.exp(m[top][y] / 2);
            }
        });
    }

    /** The F that an index meets. */
    private double met(Index index, int a, int y) {
        boolean late = (index.timing() == null ? 0.5 : index.timing()) > problem.carriesFAfter();
        return y <= last ? f[a][y] : late ? f[a][last] : 0;
    }

    private double measured(Index index, int[] years, int y) {
        double[] s = byAge(a -> switch (index.selectivity()) {
            case GIVEN -> 1;
            case FISHERY, ANNUAL -> f[a][Math.min(y, last)] * index.share()[a][y];
            case POOLED ->
                Arrays.stream(years)
                        .mapToDouble(each -> met(index, a, each) * index.share()[a][each])
                        .sum();
        });
        double most = index.selectivity() == Selectivity.FISHERY
                ? max(s)
                : over(index.ages()).mapToDouble(a -> s[a]).max().orElseThrow();
        return over(index.ages())
                .mapToDouble(a -> {
                    double z = met(index, a, y) + m[a][y];
                    return s[a]
                            / most
                            * index.unit()[a][y]
                            * n[a][y]
                            * (index.timing() == null ? (1 - Math.exp(-z)) / z : Math.exp(-index.timing() * z));
                })
                .sum();
    }

    private int[] years(Index index) {
        return IntStream.rangeClosed(0, last + 1)
                .filter(y -> index.values()[y] > 0)
                .toArray();
    }

    private double squares(Index index) {
        int[] years = years(index);
        ToDoubleFunction<IntToDoubleFunction> sum = term -> Arrays.stream(years)
                .mapToDouble(y -> term.applyAsDouble(y) / index.variances()[y])
                .sum();
        IntToDoubleFunction x = y -> Math.log(measured(index, years, y));
        IntToDoubleFunction i = y -> Math.log(index.values()[y]);
        double meanX = sum.applyAsDouble(x) / sum.applyAsDouble(_ -> 1);
        double meanI = sum.applyAsDouble(i) / sum.applyAsDouble(_ -> 1);
        double b = index.power() != null
                ? index.power()
                : sum.applyAsDouble(y -> (x.applyAsDouble(y) - meanX) * (i.applyAsDouble(y) - meanI))
                        / sum.applyAsDouble(y -> Math.pow(x.applyAsDouble(y) - meanX, 2));
        return sum.applyAsDouble(y -> Math.pow(i.applyAsDouble(y) - meanI - b * (x.applyAsDouble(y) - meanX), 2));
    }

    private double link(Link link, int age, IntToDoubleFunction logValue) {
        double[] logs = IntStream.rangeClosed(last - link.years() + 1, last)
                .filter(y -> !link.skipped().contains(new Link.Cell(age, y)))
                .mapToDouble(logValue)
                .toArray();
        return IntStream.range(1, logs.length)
                .mapToDouble(i -> Math.log(link.sd()) + Math.pow((logs[i] - logs[i - 1]) / link.sd(), 2) / 2)
                .sum();
    }

    private double unseen() {
        UnseenCohorts unseen = UnseenCohorts.of(problem);
        var logs = new SummaryStatistics();
        Arrays.stream(unseen.recent()).forEach(y -> logs.addValue(Math.log(n[0][y])));
        return Arrays.stream(unseen.freeAges())
                .mapToDouble(a -> Math.pow(Math.log(n[0][last - a]) - logs.getMean(), 2)
                        / (2 * (logs.getVariance() * (1 + 1.0 / logs.getN()) + 1e-4)))
                .sum();
    }

    double objective() {
        Fitting fitting = problem.fitting();
        double fit = 0;
        for (Index index : problem.indices()) {
            List<Index> group = problem.indices().stream()
                    .filter(other -> other.group().equals(index.group()))
                    .toList();
            double sigma = fitting.sigmas()
                    .getOrDefault(
                            index.group(),
                            Math.sqrt(group.stream().mapToDouble(this::squares).sum()
                                    / group.stream().mapToInt(Index::count).sum()));
            fit += index.weight()
                    * (fitting.leastSquares()
                            ? squares(index)
                            : Arrays.stream(years(index))
                                            .mapToDouble(y ->
                                                    Math.log(sigma * Math.sqrt(2 * Math.PI * index.variances()[y])))
                                            .sum()
                                    + squares(index) / (2 * sigma * sigma));
        }
        return (1 - fitting.ridge()) * fit
                + fitting.ridge() * ridge
                + unseen()
                + (fitting.recruitmentLink() == null ? 0 : link(fitting.recruitmentLink(), 0, y -> Math.log(n[0][y])))
                + (fitting.selectivityLink() == null
                        ? 0
                        : over(fitting.selectivityLink().ages())
                                .mapToDouble(a -> link(
                                        fitting.selectivityLink(),
                                        a,
                                        y -> Math.log(f[a][y] / max(byAge(b -> b < top ? f[b][y] : 0)))))
                                .sum());
    }

    private double spawners(int a, int y, double rate) {
        Biology biology = problem.biology();
        return biology.weight()[a][y]
                * biology.maturity()[a][y]
                * Math.exp(-rate * biology.fBefore()[a][y] - m[a][y] * biology.mBefore()[a][y]);
    }

    double ssb(int y) {
        return Arrays.stream(byAge(a -> n[a][y] * spawners(a, y, f[a][y]))).sum();
    }

    private double future(double[][] table, int a) {
        return over(problem.reference().biology())
                .mapToDouble(y -> table[a][y])
                .average()
                .orElseThrow();
    }

    private double perRecruit(double rate, boolean ofYield) {
        var reference = problem.reference();
        var life = problem.biology();
        double[] s =
                byAge(a -> over(reference.current()).mapToDouble(y -> f[a][y]).sum());
        double unit = reference.byFbar()
                ? over(problem.fbar()).mapToDouble(a -> s[a]).average().orElseThrow()
                : max(s);
        double alive = 1;
        double sum = 0;
        for (int a = 0; a <= top; a++) {
            double own = rate * s[a] / unit;
            double natural = future(m, a);
            alive /= a == top && problem.plusGroup() ? 1 - Math.exp(-own - natural) : 1;
            sum += alive
                    * (ofYield
                            ? future(life.catchWeight(), a) * caught(reference.baranov(), own, natural)
                            : future(life.weight(), a)
                                    * future(life.maturity(), a)
                                    * Math.exp(-own * future(life.fBefore(), a) - natural * future(life.mBefore(), a)));
            alive *= Math.exp(-own - natural);
        }
        return sum;
    }

    double f30() {
        return root(rate -> perRecruit(rate, false) - 0.3 * perRecruit(0, false));
    }

    /** The slope of the yield per recruit, over that at 0. */
    double yieldSlope(double rate) {
        return (perRecruit(rate + 1e-5, true) - perRecruit(rate - 1e-5, true))
                / (perRecruit(1e-5, true) - perRecruit(-1e-5, true));
    }
}
