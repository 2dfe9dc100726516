package org.rorqual.internal.analysis.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rorqual.internal.analysis.Formulation;
import org.rorqual.internal.analysis.NamedQuantity;
import org.rorqual.internal.analysis.Refitter;
import org.rorqual.internal.analysis.Solution;
import org.rorqual.internal.analysis.Widening;
import org.rorqual.internal.model.NoResultException;
import org.rorqual.internal.model.Text;
import org.rorqual.internal.model.capability.OwnLimits;
import org.rorqual.internal.solve.Covariance;

/** A fitted formulation: its best solution, the rival optima, and the covariance of a converged fit. Immutable. */
public final class Fit {
    /** The rise in the objective at the textbook 95% limits of a profile. */
    public static final double RISE_95 = 1.920729410347062;

    /** A value with its standard error, which is NaN where it has none. */
    public record Estimate(String name, double value, double se, Status status) {}

    public enum Status {
        ESTIMATED,
        FIXED,
        ON_BOUND,
        /** Moved by a flat direction of the Hessian, or from a fit that did not converge. */
        UNDETERMINED,
        /** Does not vary with the parameters, or only describes the fit. */
        CONSTANT
    }

    private final Formulation formulation;
    private final Solution best;
    private final List<Solution> optima;
    private final List<Solution> setAside;
    private final List<Solution> ends;
    private final @Nullable Covariance covariance;
    private final String reason;
    private final List<String> warnings;
    private final boolean plain;
    private @Nullable PredictionCache cache;

    /** The refitter must stand at {@code best}. */
    Fit(
            Formulation formulation,
            Solution best,
            List<Solution> optima,
            List<Solution> ends,
            Refitter at,
            List<String> fromSearch) {
        this.formulation = formulation;
        this.best = best;
        this.ends = ends.stream()
                .filter(end -> Double.isFinite(end.objective())
                        && (end.converged() || formulation.fixes().isEmpty())
                        && end.objection().gravity() <= best.objection().gravity()
                        && end.weights().length == 0)
                .toList();
        this.optima = optima.stream()
                .filter(other -> other.objection().gravity() <= best.objection().gravity())
                .toList();
        setAside = optima.stream()
                .filter(other -> other.objection().gravity() > best.objection().gravity())
                .toList();
        List<String> all = new ArrayList<>(formulation.warnings());
        covariance = best.converged() ? covariance(at, all) : null;
        reason = reason(best, at);
        if (!best.converged()) {
            all.add("The fit did not converge: " + reason
                    + ". Its estimates cannot be used. Run check, then try more starts or fix a parameter.");
        }
        if (!Double.isFinite(best.objective())) {
            // There is no point to say anything more about.
            plain = false;
            warnings = List.copyOf(all);
            return;
        }
        all.addAll(fromSearch);
        String remedy = formulation.isCalibrated()
                ? " and are too small, so limits come from profiles."
                : " and are too small; use a profile.";
        double rise = Widening.of(at).rise(0.95, 1);
        if (best.converged() && at.terrain.touched().isPresent()) {
            all.add("The optimum lies on a wall: "
                    + at.terrain.touched().orElseThrow().description()
                    + ". Standard errors hold it there" + remedy);
        }
        if (best.converged() && !at.capabilities.corner().isEmpty()) {
            all.add("The optimum lies on a corner: " + at.capabilities.corner() + ". Standard errors hold it there"
                    + remedy);
        }
        for (String name : formulation.onBound(best.x())) {
            all.add(name + " is on its bound, "
                    + Text.number(at.value(formulation.catalog().find(name)))
                    + ". Standard errors hold it there. Profile it to see what else the data allow.");
        }
        if (covariance != null && covariance.isSingular()) {
            List<String> names = Arrays.stream(covariance.flatParameters())
                    .mapToObj(i -> formulation.model().parameters().get(i).name())
                    .toList();
            all.add(
                    "The Hessian is " + (covariance.indefinite() ? "indefinite, so this is no minimum" : "singular")
                            + ": the objective is flat along " + Text.some(names)
                            + ". Quantities that move with that direction have no standard error, and their values are arbitrary. Fix one of those parameters, or add data.");
        }
        List<String> rivals = rivals(rise).stream()
                .map(other -> Text.number(other.objective()))
                .toList();
        if (!rivals.isEmpty()) {
            all.add("Rival optima lie within " + String.format(Locale.ROOT, "%.2f", rise) + " of the best objective, "
                    + Text.number(best.objective()) + ": at "
                    + Text.some(rivals)
                    + ". They fit about as well, so the standard errors, which describe the best alone, are too small. "
                    + (formulation.isCalibrated()
                            ? "The limits take in all, and profile or sample can check them."
                            : "Use profile or sample, which take in all."));
        }
        setAside.stream()
                .filter(other -> other.objective() < best.objective() + rise)
                .forEach(
                        other -> all.add(
                                "An optimum with objective " + Text.number(other.objective())
                                        + (other.objective() < best.objective() ? ", lower than this fit's," : "")
                                        + " was set aside, because "
                                        + other.objection().reason()
                                        + ". Profiles do not start from it, so the results hold only if you rule it out too. See the optima set aside."));
        if (best.setAside()) {
            all.add("Every optimum found has a fault; in this one, "
                    + best.objection().reason()
                    + ". Do not rely on its estimates until you have checked the data and the model.");
        }
        plain = all.size() == formulation.warnings().size()
                && optima.size() == 1
                && formulation.steadying().isEmpty();
        all.addAll(at.capabilities.warnings());
        String whyNoLikelihood = at.capabilities.caveats().whyNoLikelihood();
        if (!whyNoLikelihood.isEmpty()) {
            all.add("There are no standard errors or likelihood intervals, since " + whyNoLikelihood + "."
                    + (formulation.model().observations() > 0 ? " Use bootstrap for intervals." : ""));
        }
        warnings = List.copyOf(all);
    }

    private static @Nullable Covariance covariance(Refitter at, List<String> warnings) {
        Solution solution = at.solution();
        try {
            return at.covariance();
        } catch (NoResultException none) {
            warnings.add("The fit may not have converged, and has no standard errors: " + none.getMessage()
                    + ". Fix a parameter that the data do not determine.");
            at.standAt(solution);
            return null;
        }
    }

    private static String reason(Solution best, Refitter at) {
        if (!Double.isFinite(best.objective())) {
            return at.terrain
                    .breach()
                    .map(breach -> breach + ", whatever the free parameters are")
                    .orElse(best.stop().reason());
        }
        String where = at.terrain
                .touched()
                .map(wall -> ", where " + wall.description())
                .orElse("");
        return at.formulation.fixes().stream()
                .filter(fix -> !best.converged()
                        && Math.abs(at.value(fix.measure()) - fix.value()) > 1e-6 * Math.abs(fix.value()))
                .map(fix -> fix.measure().name() + " = " + Text.number(fix.value())
                        + " may be out of the model's reach; the fit came to " + Text.number(at.value(fix.measure()))
                        + where)
                .findFirst()
                .orElse(best.stop().reason());
    }

    /** Whether the search found this optimum alone, as a smooth bowl inside the bounds. */
    boolean isPlain() {
        return plain;
    }

    /** Why the fit stopped. */
    public String reason() {
        return reason;
    }

    public Formulation formulation() {
        return formulation;
    }

    public Solution best() {
        return best;
    }

    /** The distinct optima at the best one's weights, lowest first. */
    public List<Solution> optima() {
        return optima;
    }

    /** The other optima that are less than some rise above the best. */
    public List<Solution> rivals(double rise) {
        return optima.stream()
                .filter(other -> !other.equals(best) && other.objective() < best.objective() + rise)
                .toList();
    }

    /**
     * Where each start of the search ended, in a model without weights. Optima are told apart by their objectives, but
     * two plateaus far from each other can be equally high.
     */
    public List<Solution> ends() {
        return ends;
    }

    /** The optima that the model objects to. */
    public List<Solution> setAside() {
        return setAside;
    }

    public List<String> warnings() {
        return warnings;
    }

    /**
     * Stops an analysis that needs a converged fit.
     *
     * @throws NoResultException if the fit did not converge
     */
    public void requireConverged() {
        if (!best.converged()) {
            throw new NoResultException("the base fit did not converge: " + reason);
        }
    }

    public boolean hasCovariance() {
        return covariance != null;
    }

    /** See {@link OwnLimits#whyBiased}. The textbook limits know no such reason. */
    public static String whyBiased(NamedQuantity measure, Refitter at) {
        return at.capabilities
                .ownLimits()
                .filter(_ -> at.formulation.isCalibrated())
                .map(own -> own.whyBiased(measure.name()))
                .orElse("");
    }

    /**
     * The covariance at the estimates.
     *
     * @throws NoResultException if the fit did not converge
     */
    public Covariance covariance() {
        requireConverged();
        if (covariance == null) {
            throw new NoResultException("the base fit has no finite Hessian, which this analysis starts from");
        }
        return covariance;
    }

    /** The cache for replicates of this fit; null unless the model has walls and no derived quantity is fixed. */
    public synchronized @Nullable PredictionCache cache() {
        if (cache == null && formulation.fixes().isEmpty()) {
            Refitter at = refitter();
            cache = at.capabilities
                    .walled()
                    .map(walled -> new PredictionCache(this, walled, at))
                    .orElse(null);
        }
        return cache;
    }

    /** The reported quantities by name, in their order. */
    public Map<String, Double> values() {
        Refitter at = refitter();
        Map<String, Double> values = new LinkedHashMap<>();
        formulation.reported().forEach(quantity -> values.put(quantity.name(), at.value(quantity)));
        return values;
    }

    /** A new refitter that stands at the estimates. */
    public Refitter refitter() {
        return new Refitter(formulation).standAt(best);
    }

    /** Estimates a quantity, with a refitter that stands at the estimates. */
    public Estimate estimate(NamedQuantity measure, Refitter at) {
        return estimate(measure, at, covariance);
    }

    /** Whether the data fix a quantity at all. Replicates of one that they do not only reflect where each refit started. */
    public boolean determines(NamedQuantity measure, Refitter at) {
        return !covariance().isSingular() || estimate(measure, at).status() != Status.UNDETERMINED;
    }

    public static Estimate estimate(NamedQuantity measure, Refitter at, @Nullable Covariance covariance) {
        String name = measure.name();
        double value = at.value(measure);
        if (!Double.isFinite(at.objective())
                && !(measure instanceof NamedQuantity.OfParameter && at.formulation.isFixed(measure))) {
            return new Estimate(name, Double.NaN, Double.NaN, Status.UNDETERMINED);
        }
        if (at.formulation.isFixed(measure)) {
            return new Estimate(name, value, 0, Status.FIXED);
        }
        if (measure instanceof NamedQuantity.OfParameter
                && at.formulation.onBound(at.x).contains(name)) {
            return new Estimate(name, value, Double.NaN, Status.ON_BOUND);
        }
        if (measure.whyNotProfiled().isEmpty() && !at.formulation.isEstimand(measure)) {
            // A diagnostic has no true value for an interval to hold.
            return new Estimate(name, value, Double.NaN, Status.CONSTANT);
        }
        if (measure.whyNotProfiled().isEmpty()
                && !at.capabilities.caveats().whyNoLikelihood().isEmpty()) {
            return new Estimate(
                    name,
                    value,
                    Double.NaN,
                    covariance == null || Double.isNaN(at.standardError(measure, covariance))
                            ? Status.UNDETERMINED
                            : Status.ESTIMATED);
        }
        if (measure.whyNotProfiled().isPresent()) {
            double own = at.capabilities.ownStandardError(name);
            return Double.isInfinite(own)
                    ? new Estimate(name, value, Double.NaN, Status.UNDETERMINED)
                    : new Estimate(name, value, own, Double.isNaN(own) ? Status.CONSTANT : Status.ESTIMATED);
        }
        double se = covariance == null ? Double.NaN : at.standardError(measure, covariance);
        return new Estimate(name, value, se, Double.isNaN(se) ? Status.UNDETERMINED : Status.ESTIMATED);
    }
}
