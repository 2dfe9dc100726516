package org.rorqual.internal.model.tuned;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.model.Registry;
import org.rorqual.internal.model.fish.FishOutputs;
import org.rorqual.internal.model.tuned.TunedProblem.Free;
import org.rorqual.internal.model.tuned.TunedProblem.Ratio;
import org.rorqual.internal.model.tuned.TunedProblem.Untuned;
import org.rorqual.internal.model.tuned.TunedProblem.Update;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.simd.Kernels;
import org.rorqual.model.Parameter;

/** The parameters: the last year's F, by one of three rules, and the ratios. Sets the {@link Stock} from them, and takes its derivatives back. */
final class Fishing {
    private static final double LEAST_SEARCHED = 0.03;
    private static final double MOST_SEARCHED = 1.5;

    /** The parameters for F, which come first, and the age of each; 0 for the update's f. */
    final int[] freeAges;

    private final Stock stock;
    private final @Nullable ReferenceRule rule;
    // By age, the parameter that it follows, or -1, and the log of its multiple. By year, the parameter of its ratio.
    private final int[] follows;
    private final double[] logMultiple;
    private final int[] ratioOf;
    private Kernels kernels = Kernels.SCALAR;
    private boolean settled;

    Fishing(TunedProblem problem, Stock stock, Registry registry) {
        this.stock = stock;
        follows = new int[stock.ages - 1];
        logMultiple = new double[follows.length];
        switch (problem.lastYear()) {
            case Free free -> {
                int first = problem.recruitment() == null ? 0 : 1;
                int[] own = IntStream.range(first, follows.length)
                        .filter(a -> free.follows()[a] == a)
                        .toArray();
                Arrays.stream(own)
                        .forEach(a -> register(
                                "F_last." + (problem.firstAge() + a), free.least()[a], free.most()[a], registry));
                Arrays.setAll(follows, a -> Math.max(-1, Arrays.binarySearch(own, free.follows()[a])));
                Arrays.setAll(logMultiple, a -> Elementary.log(free.multiple()[a]));
                freeAges = own;
                rule = null;
            }
            case Update update -> {
                register("F_last", update.least(), update.most(), registry);
                freeAges = new int[1];
                rule = new ReferenceRule(stock, update.reference(), true);
            }
            case Untuned untuned -> {
                freeAges = new int[0];
                rule = new ReferenceRule(stock, untuned.reference(), false);
            }
        }
        ratioOf = new int[stock.last + 1];
        for (Ratio ratio : problem.ratios()) {
            String name =
                    problem.ratios().size() == 1 ? "f_ratio" : "f_ratio." + (problem.firstYear() + ratio.firstYear());
            Parameter parameter = Parameter.positive(name, 1).within(ratio.least(), ratio.most());
            Arrays.fill(
                    ratioOf,
                    ratio.firstYear(),
                    ratioOf.length,
                    registry.add(parameter.searchedOver(0.4, 2), ratio.value()));
        }
    }

    private static void register(String name, double least, double most, Registry registry) {
        registry.add(Parameter.positive(name, 0.3).within(least, most).searchedOver(LEAST_SEARCHED, MOST_SEARCHED));
    }

    /** Returns false if the last year's rule has no fixed point. */
    boolean forward(double[] x, Kernels now) {
        kernels = now;
        for (int y = 0; y < ratioOf.length; y++) {
            stock.ratio[y] = y > 0 && ratioOf[y] == ratioOf[y - 1] ? stock.ratio[y - 1] : Elementary.exp(x[ratioOf[y]]);
        }
        if (rule != null) {
            settled = rule.solve(freeAges.length > 0 ? x[0] : 0, kernels);
            return settled;
        }
        for (int a = 0; a < follows.length; a++) {
            stock.logF[a] = follows[a] < 0 ? 0 : x[follows[a]] + logMultiple[a];
        }
        stock.forward(kernels);
        settled = true;
        return true;
    }

    /** The parameter that sets an age's last F, below the oldest; -1 if none does. */
    int parameterOf(int age) {
        return rule == null ? follows[age] : freeAges.length - 1;
    }

    /** What the last forward pass returned. */
    boolean settled() {
        return settled;
    }

    /** The kernels of the last forward pass. */
    Kernels kernels() {
        return kernels;
    }

    /** Adds the derivatives that have been left in the stock to a gradient. */
    void backward(double[] gradient) {
        stock.backward(kernels);
        if (rule != null) {
            double byScale = rule.backward();
            gradient[0] += freeAges.length > 0 ? byScale : 0;
        }
        for (int a = 0; rule == null && a < follows.length; a++) {
            gradient[Math.max(0, follows[a])] += follows[a] < 0 ? 0 : stock.byLogF[a];
        }
        for (int y = 0; y < ratioOf.length; y++) {
            gradient[ratioOf[y]] += stock.byLogRatio[y];
        }
    }

    Registry.Formula formula(FishOutputs.Output reading) {
        return (element, weight, gradient) -> {
            if (gradient == null || weight == 0) {
                return reading.at(element, 0);
            }
            stock.clear();
            double value = reading.at(element, weight);
            backward(gradient);
            return value;
        };
    }
}
