package org.rorqual.internal.analysis.fit;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.Registry.Calibration;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.simd.Elementary;
import org.rorqual.internal.solve.Stop;

/** Solves the weights that a model defines by a target, such as the concentration that gives sdsr = 1. */
final class WeightTuner {
    private static final double TOLERANCE = 1e-7;
    // Weights move by factors, about an origin that lets them reach zero.
    private static final double ORIGIN = 0.05;

    private final Refitter refitter;

    WeightTuner(Refitter refitter) {
        this.refitter = refitter;
    }

    /** The refitter must stand at a converged fit; it ends at the calibrated one. */
    void calibrate() {
        List<Calibration> calibrations = refitter.formulation.model().calibrations();
        for (int round = 0; round < 30; round++) {
            Optional<Calibration> unmet = calibrations.stream()
                    .filter(each -> Math.abs(gap(each)) > 10 * TOLERANCE)
                    .findFirst();
            if (unmet.isEmpty()) {
                return;
            }
            calibrations.forEach(this::solve);
        }
        throw new NoResultException(failure(calibrations.getFirst())
                + "the fit jumps between optima on either side of the target. Give it a value.");
    }

    private double gap(Calibration calibration) {
        return refitter.value(refitter.formulation.catalog().find(calibration.quantity())) - calibration.target();
    }

    private double refit(Calibration calibration, double position) {
        double[] weights = refitter.weights.values();
        double weight = Math.clamp(Elementary.exp(position) - ORIGIN, calibration.lower(), calibration.upper());
        weights[calibration.weight()] = weight;
        refitter.weights.set(weights);
        Stop stop = refitter.refit(refitter.factor());
        if (stop != Stop.CONVERGED) {
            throw new NoResultException(failure(calibration) + "the fit at " + Text.number(weight)
                    + " did not converge (" + stop.reason() + ")");
        }
        return gap(calibration);
    }

    private void solve(Calibration calibration) {
        double least = Elementary.log(calibration.lower() + ORIGIN);
        double most = Elementary.log(calibration.upper() + ORIGIN);
        double from = Elementary.log(refitter.weights.values()[calibration.weight()] + ORIGIN);
        double fromGap = gap(calibration);
        double step = 0.3 * (fromGap < 0 == calibration.rising() ? 1 : -1);
        while (Math.abs(fromGap) > TOLERANCE) {
            double to = Math.clamp(from + step, least, most);
            double toGap = refit(calibration, to);
            if (toGap * fromGap <= 0) {
                Map<Double, Double> known = Map.of(from, fromGap, to, toGap);
                double root = new BrentSolver(1e-12, 1e-9, TOLERANCE)
                        .solve(
                                200,
                                at -> Objects.requireNonNullElseGet(known.get(at), () -> refit(calibration, at)),
                                Math.min(from, to),
                                Math.max(from, to));
                refit(calibration, root);
                return;
            }
            if (to == least || to == most) {
                throw new NoResultException(failure(calibration) + "at its limit, "
                        + Text.number(to == least ? calibration.lower() : calibration.upper()) + ", "
                        + calibration.quantity() + " is " + Text.number(toGap + calibration.target()) + ". Give "
                        + calibration.name() + " a value.");
            }
            from = to;
            fromGap = toGap;
            // Steps stay short: sdsr can fall to its target and rise again as cv_add grows.
            step = Math.copySign(0.4, step);
        }
    }

    private static String failure(Calibration calibration) {
        return "no value of " + calibration.name() + " gives " + calibration.quantity() + " = "
                + Text.number(calibration.target()) + ": ";
    }
}
