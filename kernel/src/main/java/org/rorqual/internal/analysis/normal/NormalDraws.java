package org.rorqual.internal.analysis.normal;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.rorqual.internal.analysis.Ensemble;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.RefitCursor;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.Widening;
import org.rorqual.internal.analysis.fit.Fit;
import org.rorqual.internal.math.RandomStream;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.simd.Elementary;

/**
 * States drawn about a fit, as widely as its limits lie, with the recorded data and the fit's weights. Each picks an optimum with a
 * chance in proportion to its likelihood, and then a point of its {@link Basin}. Nothing is stored but the basins.
 */
public final class NormalDraws implements Ensemble {
    /** An optimum that is less likely than this, beside the best, is left out. */
    private static final double LEAST_CHANCE = 0.02;

    private static final int MOST_TRIES = 100;

    private record Choice(Basin basin, double chance) {}

    private final Fit fitted;
    private final long seed;
    private final int size;
    private final Widening widening;
    private final List<Choice> choices = new ArrayList<>();

    /** Takes a fit that has converged, and whose objective is a likelihood. */
    public NormalDraws(Fit fitted, long seed, int size) {
        this.fitted = fitted;
        this.seed = seed;
        this.size = size;
        Solution best = fitted.best();
        widening = Widening.of(fitted.refitter());
        choices.add(new Choice(basin(best), 1));
        for (Solution rival : fitted.optima()) {
            double chance =
                    Elementary.exp((best.objective() - rival.objective()) / (widening.scale() * widening.scale()));
            try {
                if (!rival.equals(best) && rival.converged() && chance > LEAST_CHANCE) {
                    choices.add(new Choice(basin(rival), chance));
                }
            } catch (NoResultException _) {
                // A rival without a finite Hessian has no basin to draw from.
            }
        }
    }

    private Basin basin(Solution optimum) {
        var at = new Refitter(formulation());
        return at.capabilities
                .walled()
                .<Basin>map(walled -> new RuggedBasin(at, optimum, walled.walls()))
                .orElseGet(() -> new SmoothBasin(at, optimum));
    }

    @Override
    public Formulation formulation() {
        return fitted.formulation();
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public Cursor cursor() {
        var at = new Refitter(formulation());
        var random = new RandomStream();
        return new RefitCursor(at, size, member -> {
            Basin basin = pick(random.seek(seed, member));
            for (int tries = 0; tries < MOST_TRIES; tries++) {
                if (basin.draw(at, random, widening)) {
                    return "";
                }
            }
            return "no normal draw gave a possible stock with the fixed values";
        });
    }

    private Basin pick(RandomGenerator random) {
        double left = random.nextDouble()
                * choices.stream().mapToDouble(Choice::chance).sum();
        for (Choice choice : choices) {
            left -= choice.chance;
            if (left < 0) {
                return choice.basin;
            }
        }
        return choices.getLast().basin;
    }
}
