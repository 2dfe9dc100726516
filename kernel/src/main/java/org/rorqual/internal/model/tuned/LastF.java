package org.rorqual.internal.model.tuned;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Message;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.capability.Runaway;
import org.rorqual.internal.model.tuned.TunedProblem.Free;
import org.rorqual.internal.model.tuned.TunedProblem.Link;
import org.rorqual.internal.model.tuned.TunedProblem.OnRunaway;
import org.rorqual.internal.model.tuned.TunedProblem.Safeguards;

/**
 * Judges the last year's F. An age's rise is its last F over its mean of the five years before.
 *
 * <pre>
 * runaway:  F is 5 or more; or over 3, with a rise over 2
 * spike:    the rise is over 3, and over 3 times the other ages' median, and F is over 1.5 times every age's mean;
 *           or F is on its upper bound
 * collapse: the rise is under a twentieth, and under a twentieth of that median, and N is over 10 times any before
 * </pre>
 *
 * A selectivity link answers all three, and then tighter ones. After those, with a link of the user's own or without free ages, only
 * the first is a fault.
 */
record LastF(TunedProblem problem, Stock stock, Fishing fishing) implements Runaway {
    /** An optimum with an F this high yields to any other. */
    static final double RUNAWAY = 5 * (1 - 1e-9);

    private static final double HIGH = 3;
    private static final int RECENT_YEARS = 5;
    private static final double SPIKE = 3;
    private static final double COLLAPSE = 20;
    private static final double LEAST_SD = 0.125;

    private double f(int age) {
        return stock.f(age, stock.last);
    }

    private double recent(int age) {
        return Arrays.stream(stock.rows[age].f(), Math.max(0, stock.last - RECENT_YEARS), stock.last)
                .average()
                .orElseThrow();
    }

    private double rise(int age) {
        return f(age) / recent(age);
    }

    private double riseOfOthers(int age) {
        double[] rises = IntStream.range(0, stock.ages - 1)
                .filter(a -> fishing.parameterOf(a) != fishing.parameterOf(age))
                .mapToDouble(this::rise)
                .sorted()
                .toArray();
        return rises.length == 0 ? Double.NaN : (rises[(rises.length - 1) / 2] + rises[rises.length / 2]) / 2;
    }

    private boolean hasRunAway(int age) {
        return f(age) > RUNAWAY || (f(age) > HIGH && rise(age) > 2);
    }

    private boolean spikes(int age) {
        return (rise(age) > SPIKE * Math.max(1, riseOfOthers(age))
                        && IntStream.range(0, stock.ages - 1).allMatch(a -> f(age) > 1.5 * recent(a)))
                || (problem.lastYear() instanceof Free free
                        && free.follows()[age] == age
                        && f(age) >= free.most()[age] * (1 - 1e-9));
    }

    private boolean collapses(int age) {
        return rise(age) < Math.min(1, riseOfOthers(age)) / COLLAPSE
                && IntStream.range(0, stock.last).allMatch(y -> stock.n(age, stock.last) > 10 * stock.n(age, y));
    }

    private boolean canBeLinked() {
        Safeguards safeguards = problem.fitting().safeguards();
        return safeguards.runaway() == OnRunaway.LINKED
                ? safeguards.link().sd() >= LEAST_SD
                : problem.lastYear() instanceof Free && problem.fitting().selectivityLink() == null;
    }

    /** The first kind of fault that some ages have. Takes whether to look beyond a runaway. */
    private String describe(IntPredicate judged, boolean strict) {
        List<String> verbs = List.of("has run away", "spikes", "has collapsed");
        List<IntPredicate> tests = List.of(this::hasRunAway, this::spikes, this::collapses);
        for (int kind = 0; kind < (strict ? tests.size() : 1); kind++) {
            List<String> ages = IntStream.range(0, stock.ages - 1)
                    .filter(judged.and(tests.get(kind)))
                    .mapToObj(a -> "age " + (problem.firstAge() + a) + " (" + Text.number(f(a)) + ", after a mean of "
                            + Text.number(recent(a)) + ")")
                    .toList();
            if (!ages.isEmpty()) {
                return "the last year's F " + verbs.get(kind) + " at " + Text.some(ages);
            }
        }
        return "";
    }

    @Override
    public String fault(IntPredicate free, boolean forced) {
        return problem.fitting().safeguards().runaway() == OnRunaway.KEEP || !fishing.settled()
                ? ""
                : describe(
                        a -> fishing.parameterOf(a) >= 0 && free.test(fishing.parameterOf(a)),
                        canBeLinked() && !forced);
    }

    /** Of what a fit has kept all the same. */
    Optional<String> warning() {
        return Optional.of(describe(_ -> true, problem.lastYear() instanceof Free))
                .filter(fault -> !fault.isEmpty())
                .map(fault -> Character.toUpperCase(fault.charAt(0)) + fault.substring(1)
                        + ". The recent numbers of those cohorts rest on it. Tie such ages to another with last_f.tied,"
                        + " or hold them with a selectivity_link of a low sd.");
    }

    private boolean mayBeLinked() {
        return canBeLinked()
                && Set.of(OnRunaway.LINK, OnRunaway.LINKED)
                        .contains(problem.fitting().safeguards().runaway());
    }

    @Override
    public Optional<StockModel> steadier() {
        return mayBeLinked() ? Optional.of(Tuned.model(problem.linked())) : Optional.empty();
    }

    /** A link holds the shape of the last F and not its level, which ages that no index covers can carry off together. */
    private Optional<String> tiesPastTheIndices() {
        int oldest = problem.indices().stream()
                .mapToInt(index -> index.ages().last())
                .max()
                .orElse(0);
        int top = stock.ages - 2;
        if (oldest == 0
                || oldest >= top
                || !(problem.lastYear() instanceof Free free)
                || IntStream.rangeClosed(0, top).anyMatch(a -> free.follows()[a] != a)) {
            return Optional.empty();
        }
        int to = problem.firstAge() + oldest;
        return Optional.of("No index covers the ages past " + to + ". If they are fished as that age is, set "
                + Message.toml(IntStream.rangeClosed(to + 1, problem.firstAge() + top)
                        .mapToObj(age -> age + ".to = " + to)
                        .collect(Collectors.joining(", ", "last_f.tied = { ", " }"))));
    }

    @Override
    public String remedy() {
        Link link = problem.fitting().safeguards().link();
        String setting = Message.toml(
                "selectivity_link = { years = " + link.years() + ", sd = " + Text.number(link.sd()) + " }");
        if (mayBeLinked()) {
            return setting;
        }
        return (canBeLinked()
                        ? "The model file forbids a refit with a link. Set " + setting
                                + ", or tie such ages with last_f.tied"
                        : problem.lastYear() instanceof Free
                                ? "A selectivity link does not hold it. "
                                        + tiesPastTheIndices()
                                                .orElse(
                                                        "Check the last catches and index values, tie such ages"
                                                                + " with last_f.tied, or give a selectivity_link over all ages with a lower sd")
                                : "Check the last catches and index values")
                + "; last_f.runaway = \"keep\" shows the fit as it is";
    }
}
