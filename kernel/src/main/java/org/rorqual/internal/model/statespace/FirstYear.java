package org.rorqual.internal.model.statespace;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.rorqual.internal.math.yearly.Formula;
import org.rorqual.internal.model.StockModel;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.capability.Runaway;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Fleet;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Measure;
import org.rorqual.internal.model.statespace.StateSpaceProblem.Observation;
import org.rorqual.internal.solve.Covariance;
import org.rorqual.internal.solve.linear.ChainCholesky;
import org.rorqual.internal.solve.linear.ChainMatrix;

/**
 * The first year's states have flat priors. If no observation counts an age alone, the data may be explained without any of
 * its fish or its catch, by misreading or by the rest of a plus group, and the integral over its ln N or ln F does not exist. The
 * steadier form adds {@code e^2 / 2} for each of these, and no constant, so that its objective stays near the flat one's:
 *
 * <pre>
 * e = (ln N[first, a] - ln N[first, a-1] + Z[first, a-1]) / 2,   e = (ln F[first, i] - ln F[first, i-1]) / 2
 * </pre>
 */
record FirstYear(JointModel model, Evaluation evaluation, Supplier<StockModel> tied) implements Runaway {
    private static final double TIE_SD = 2;

    /** A state with a larger SD than this, at given fixed effects, is on its way to minus infinity. */
    private static final double LOST_SD = 3;

    /** Each e. */
    static List<Formula> ties(AtAge stock) {
        Formula weight = stock.graph.data(y -> y == 0 ? 1 / TIE_SD : 0);
        int ages = stock.problem.ages();
        return IntStream.range(1, stock.problem.statesPerYear())
                .filter(i -> i != ages)
                .mapToObj(i -> stock.state(i)
                        .minus(i < ages ? stock.alive(i - 1, 1).log() : stock.state(i - 1))
                        .times(weight))
                .toList();
    }

    /** The first year's states that no observation shows alone. A catch of any year shows the level of its age's F. */
    static List<Integer> unseen(StateSpaceProblem problem) {
        int ages = problem.ages();
        var seen = new boolean[problem.statesPerYear()];
        for (Observation each : problem.observations()) {
            Fleet fleet = problem.fleets().get(each.fleet());
            boolean sums = fleet.plusGroup() && each.age() == fleet.lastAge() && each.age() < ages - 1;
            if (fleet.measure().byAge()
                    && !sums
                    && (fleet.ageing().isEmpty() || fleet.ageing().get(each.year()) == null)) {
                seen[each.age()] |= each.year() == 0;
                if (fleet.measure() == Measure.CATCH_AT_AGE) {
                    seen[ages + problem.fishing().state()[each.age()]] = true;
                }
            }
        }
        return IntStream.range(0, seen.length).filter(i -> !seen[i]).boxed().toList();
    }

    @Override
    public String fault(IntPredicate free, boolean forced) {
        var hessian = new ChainMatrix(evaluation.hessianShape());
        evaluation.fillLinks(evaluation.x, hessian);
        int effects = model.effects.size();
        var held = new boolean[evaluation.x.length];
        Arrays.fill(held, 0, effects, true);
        ChainCholesky factor = hessian.newFactor();
        if (!factor.factor(held, 0)) {
            return "";
        }
        List<Integer> lost = model.unseen.stream()
                .filter(state -> {
                    double[] unit = new double[held.length];
                    unit[effects + state] = 1;
                    double[] white = factor.whitened(unit);
                    return Covariance.dot(white, white) > LOST_SD * LOST_SD;
                })
                .toList();
        return lost.isEmpty() ? "" : "the data set no lower limit to " + names(lost);
    }

    @Override
    public String failure() {
        return "the fit does not converge, and no observation shows " + names(model.unseen) + " alone";
    }

    private String names(List<Integer> states) {
        return Text.some(states.stream()
                .map(i -> model.parameters.get(model.effects.size() + i).name())
                .toList());
    }

    @Override
    public Optional<StockModel> steadier() {
        return Optional.of(tied.get());
    }

    @Override
    public String remedy() {
        return "the first year's ln N and ln F tied loosely to those of the age before, with an SD of "
                + Text.number(TIE_SD);
    }
}
