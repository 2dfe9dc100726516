package org.rorqual.internal.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.rorqual.internal.solve.Minimiser;

/**
 * The search of a marginal likelihood, each of whose steps costs hundreds of gradients. The starts run on the joint density
 * instead, with its SDs held at the fit's. Each distinct optimum there is then followed to one of the marginal likelihood.
 */
final class MarginalSearch extends DispersedSearch {
    /** Hopeless minima are only rough, so they count as one within this. */
    private static final double ROUGHLY_SAME = 0.01;

    /** How far under its start a parameter's logarithm must be for it to count as zero. */
    private static final double VANISHED = 8;

    MarginalSearch(Refitter refitter) {
        super(refitter);
    }

    @Override
    public List<Solution> all(Solution centre, RunControl run) {
        if (starts() == 0 || !centre.converged()) {
            return super.all(centre, run);
        }
        Refitter first = onJointDensity(centre);
        first.minimise(null, Minimiser.TOLERANCE);
        Solution home = first.solution();
        if (!home.converged()) {
            return super.all(centre, run);
        }
        List<Solution> ends = ends(home, run, () -> onJointDensity(centre));
        List<Integer> distinct = new ArrayList<>();
        int[] leadsTo = IntStream.range(0, ends.size())
                .map(start -> group(start, ends, home, distinct))
                .toArray();
        List<Solution> followed = run.map(
                STAGE,
                distinct.size(),
                () -> new MarginalSearch(new Refitter(refitter.formulation)),
                (own, k) -> own.follow(distinct.get(k), ends.get(distinct.get(k)), centre));
        return IntStream.of(leadsTo)
                .mapToObj(k -> k < 0 ? centre : followed.get(k))
                .toList();
    }

    Refitter onJointDensity(Solution centre) {
        var own = new Refitter(refitter.formulation, Terrain::smooth);
        own.moveTo(centre);
        for (int i = 0; i < own.x.length; i++) {
            if (own.formulation.model().isDispersion(i)) {
                own.lower[i] = own.x[i];
                own.upper[i] = own.x[i];
            }
        }
        return own;
    }

    /** The place among the distinct starts of the one that ended as this did, which may be added; -1 for the fit's own optimum. */
    private static int group(int start, List<Solution> ends, Solution home, List<Integer> distinct) {
        Solution end = ends.get(start);
        double same = end.objective() > home.objective() + HOPELESS ? ROUGHLY_SAME : SAME;
        if (end.converged() && Math.abs(end.objective() - home.objective()) < same) {
            return -1;
        }
        for (int k = 0; end.converged() && k < distinct.size(); k++) {
            Solution other = ends.get(distinct.get(k));
            if (other.converged() && Math.abs(end.objective() - other.objective()) < same) {
                return k;
            }
        }
        distinct.add(start);
        return distinct.size() - 1;
    }

    /** A start that fails by the short way is made on the marginal likelihood itself. */
    private Solution follow(int start, Solution end, Solution centre) {
        if (end.abandoned()) {
            return end;
        }
        if (end.converged()) {
            refitter.moveTo(end);
            Solution reached = descend(end.x(), centre);
            double[] revived = revived(end.x());
            if (!Arrays.equals(revived, end.x())) {
                refitter.moveTo(end);
                reached = lower(reached, descend(revived, centre));
            }
            if (reached.converged()) {
                return reached;
            }
        }
        return dispersed(start, centre);
    }

    /**
     * The point with each positive fixed effect that has run to zero back at its start. Its slope has vanished with it, so it
     * could not leave zero even where the marginal likelihood is lower inside.
     */
    private double[] revived(double[] x) {
        double[] start = refitter.formulation.start();
        double[] revived = x.clone();
        for (int i : refitter.formulation.model().fixedEffects()) {
            if (refitter.formulation.model().parameters().get(i).isLogarithmic() && x[i] < start[i] - VANISHED) {
                revived[i] = start[i];
            }
        }
        return revived;
    }
}
