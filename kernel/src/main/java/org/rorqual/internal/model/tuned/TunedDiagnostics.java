package org.rorqual.internal.model.tuned;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.capability.Diagnostics;
import org.rorqual.internal.model.capability.Scatter;
import org.rorqual.internal.model.fish.FishOutputs;
import org.rorqual.internal.model.tuned.TunedProblem.Free;

/** What is amiss at the current point: a rule for F that does not settle, F that is too light, on its floor or has run away, and a poor fit. */
record TunedDiagnostics(TunedProblem problem, Stock stock, Fishing fishing, Indices indices, FishOutputs outputs)
        implements Diagnostics {
    /** Self-tests show a bias from a lifetime F of 0.2 down, and such a stock's own estimate may be nearly twice that. */
    private static final double LIGHT_F = 0.35;

    /** The ages whose last F is a parameter, and lies on its floor. */
    private List<String> agesOnFloor() {
        if (!(problem.lastYear() instanceof Free free)) {
            return List.of();
        }
        return IntStream.range(problem.recruitment() == null ? 0 : 1, stock.ages - 1)
                .filter(a -> free.follows()[a] == a && stock.f(a, stock.last) <= free.least()[a] * (1 + 1e-9))
                .mapToObj(a -> Integer.toString(problem.firstAge() + a))
                .toList();
    }

    /** The mean over the years of the sum of F over all ages but the oldest. An error in a cohort's survivors shrinks by exp of it. */
    private double lifetimeF() {
        double sum = 0;
        for (int y = 0; y <= stock.last; y++) {
            for (int a = 0; a < stock.ages - 1; a++) {
                sum += stock.f(a, y);
            }
        }
        return sum / (stock.last + 1);
    }

    @Override
    public String objection() {
        return IntStream.range(0, stock.ages).anyMatch(a -> stock.f(a, stock.last) > LastF.RUNAWAY)
                ? "the last year's F has run away to 5 or more"
                : "";
    }

    /** An estimated sigma makes its own residuals' sdsr 1, so only the indices with a given one count. */
    @Override
    public double sdsr() {
        double squares = 0;
        int count = 0;
        for (int i = 0; i < indices.all.length && !problem.fitting().leastSquares(); i++) {
            if (problem.fitting().sigmas().containsKey(indices.all[i].index.group())) {
                squares += indices.all[i].squares / (indices.sigmaOf(i) * indices.sigmaOf(i));
                count += indices.all[i].years.length;
            }
        }
        return Math.sqrt(squares / count);
    }

    @Override
    public Scatter scatter() {
        return indices.scatter();
    }

    @Override
    public String howToWidenErrors() {
        return "Raise the given sigma, or leave it to be estimated";
    }

    @Override
    public List<String> warnings() {
        if (!fishing.settled()) {
            return List.of(
                    "The rule for the last year's F does not settle: each round takes F further towards 0 or infinity. Tune F to an index, or change f_ratio or last_f.reference_years.");
        }
        List<String> warnings = new ArrayList<>(outputs.warnings());
        if (lifetimeF() < LIGHT_F) {
            warnings.add(
                    "Fishing is very light: a cohort meets an F of only " + Text.number(lifetimeF())
                            + " in all before the oldest age. The past then does not converge, so the catches say little about"
                            + " the size of the stock. Estimates of it may be biased, and their intervals too narrow. Rely on trends, and run selftest.");
        }
        if (!agesOnFloor().isEmpty()) {
            warnings.add("The last year's F ends on its floor at age " + Text.some(agesOnFloor())
                    + ". The numbers there are about the catch over that F, so the floor caps them, and they may be too low."
                    + " Lower last_f.least, or raise zero_catch if it stands for that catch.");
        }
        new LastF(problem, stock, fishing).warning().ifPresent(warnings::add);
        return warnings;
    }
}
